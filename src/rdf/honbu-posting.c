/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "rdf/honbu-posting.h"

#include "rdf/honbu-rdf-record.h"
#include "store/honbu-blobs.h"
#include "store/honbu-query.h"
#include "store/honbu-records.h"

#define NS_NOTE NS_HONBU "posting:"
#define MAX_PART_DEPTH 8

/* Notes what is said of a record itself, and passes over the nodes around it. */
typedef struct
{
  HonbuStatements statements;
  HonbuStatements *out;
  const char *name;
  const char *iri_of_id;
} Baseline;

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

static char *
name_for_keeping (const HonbuNode *node, const char *owner)
{
  if (!honbu_node_is_blank (node))
    return g_strdup (node->name);
  return node->alias != NULL ? g_strdup (node->alias)
                             : honbu_ucode_derive (HONBU_UCODE_OTHER, owner, node->name);
}

static void
baseline_cb (HonbuStatements *out,
             const char *subject,
             const char *predicate,
             const HonbuTerm *object)
{
  const Baseline *self = (Baseline *) out;
  g_autofree char *note = g_strconcat (NS_NOTE "was:", predicate, NULL);

  if (g_str_equal (subject, self->name))
    self->out->add (self->out, self->iri_of_id, note, object);
}

/* A blank node goes with the one that it hangs from. */
static const HonbuNode *
find_holder (const HonbuNode *node)
{
  for (guint i = 0; node != NULL && node->record == NULL && i < MAX_PART_DEPTH; i++)
    node = honbu_node_is_blank (node) ? node->parent : NULL;
  return node != NULL && node->record != NULL ? node : NULL;
}

static gboolean
note_record (HonbuStore *store, const HonbuNode *node, const HonbuTopic *topic, GError **error)
{
  const HonbuNode *holder = find_holder (node);
  g_autoptr (HonbuRecord) record = NULL;

  if (holder == NULL)
    return TRUE;

  g_autofree char *iri = honbu_rdf_make_iri ("urn:uuid:", holder->record);
  const char *role = holder == node ? NS_NOTE "own" : NS_NOTE "parts";

  honbu_say_link (topic, holder->alias != NULL ? role : NS_NOTE "calls", iri);
  if (node->alias == NULL)
    return TRUE;
  if (!honbu_store_find_last_from (store, node->record, HONBU_CHANNEL_IMPORT, &record, error)
      || (record == NULL && !honbu_store_find (store, node->record, &record, error)))
    return FALSE;
  if (record == NULL)
    return TRUE;
  honbu_record_drop_personal_values (record);

  Baseline baseline = { { baseline_cb }, topic->out, node->alias, iri };

  honbu_rdf_describe_record (&baseline.statements, store, record);
  return TRUE;
}

static void
note_spelling_cb (gpointer written, gpointer normal, gpointer out)
{
  if (!g_str_equal (written, normal))
    honbu_say_link (&(HonbuTopic){ out, written }, NS_NOTE "means", normal);
}

gboolean
honbu_posting_tell (HonbuStore *store,
                    const HonbuGraph *graph,
                    const char *owner,
                    HonbuStatements *out,
                    GError **error)
{
  gboolean has_records = FALSE;

  for (guint i = 0; i < graph->nodes->len; i++)
    {
      const HonbuNode *node = g_ptr_array_index (graph->nodes, i);

      if (node->is_own)
        continue;

      g_auto (HonbuTopic) topic = { out, name_for_keeping (node, owner) };

      has_records |= node->record != NULL;
      if (!note_record (store, node, &topic, error))
        return FALSE;
      FOR_EACH_ARC (arc, node)
        {
          g_autofree char *target = arc->target != NULL ? name_for_keeping (arc->target, owner)
                                                        : NULL;

          if (!g_str_has_prefix (arc->as_written, NS_NOTE))
            out->add (out, topic.name, arc->as_written,
                      target != NULL ? &(HonbuTerm){ target, TRUE } : &arc->object);
        }
    }
  if (has_records)
    g_hash_table_foreach (graph->spellings, note_spelling_cb, out);
  return TRUE;
}
