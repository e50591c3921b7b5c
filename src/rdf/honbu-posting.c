/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "rdf/honbu-posting.h"

#include "store/honbu-blobs.h"
#include "store/honbu-query.h"

typedef struct
{
  const char *graph;
  GPtrArray *found;
} Search;

static gboolean
gather_cb (const HonbuRecord *posting, gpointer user_data)
{
  const Search *search = user_data;

  if (g_strcmp0 (honbu_record_get (posting, "graph"), search->graph) == 0)
    g_ptr_array_add (search->found, honbu_record_copy (posting));
  return TRUE;
}

GPtrArray *
honbu_posting_list (HonbuStore *store, gboolean training, const char *graph, GError **error)
{
  g_autoptr (GPtrArray) found = honbu_record_array_new ();
  HonbuFilter filter = { training, .klass = honbu_dictionary_resolve (HONBU_POSTING_CLASS) };

  return honbu_store_each_record (store, &filter, gather_cb, &(Search){ graph, found }, error)
             ? g_steal_pointer (&found)
             : NULL;
}

char *
honbu_posting_read (HonbuStore *store, const HonbuRecord *posting, const char *name)
{
  for (guint i = 0; i < posting->attachments->len; i++)
    {
      const HonbuAttachment *file = &g_array_index (posting->attachments, HonbuAttachment, i);
      g_autoptr (GBytes) bytes = g_str_equal (file->name, name)
                                     ? honbu_store_get_blob (store, file->hash, NULL)
                                     : NULL;

      if (bytes != NULL)
        return g_bytes_get_size (bytes) > 0 ? g_utf8_make_valid (g_bytes_get_data (bytes, NULL),
                                                                 (gssize) g_bytes_get_size (bytes))
                                            : g_strdup ("");
    }
  return NULL;
}
