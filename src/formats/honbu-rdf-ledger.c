/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-import-rdf.h"
#include "model/honbu-text.h"
#include "store/honbu-records.h"

#define ADDED '+'
#define NAMED '='

static GHashTable *
new_set (void)
{
  return g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
}

static GHashTable *
read_added (const char *text_or_null)
{
  g_auto (GStrv) lines = g_strsplit (text_or_null != NULL ? text_or_null : "", "\n", -1);
  GHashTable *ids = new_set ();

  for (GStrv line = lines; *line != NULL; line++)
    if (**line == ADDED)
      g_hash_table_add (ids, g_strdup (*line + 1));
  return ids;
}

void
honbu_rdf_ledger_init (HonbuRdfLedger *self)
{
  *self = (HonbuRdfLedger){ new_set (), new_set () };
}

void
honbu_rdf_ledger_clear (HonbuRdfLedger *self)
{
  g_clear_pointer (&self->named, g_hash_table_unref);
  g_clear_pointer (&self->added, g_hash_table_unref);
}

char *
honbu_rdf_ledger_to_text (const HonbuRdfLedger *self, const char *earlier_or_null)
{
  g_autoptr (GHashTable) earlier = read_added (earlier_or_null);
  g_autoptr (GList) ids = g_list_sort (g_hash_table_get_keys (self->named),
                                       (GCompareFunc) g_strcmp0);
  GString *text = g_string_new ("\n");

  for (const GList *link = ids; link != NULL; link = link->next)
    {
      gboolean added = g_hash_table_contains (self->added, link->data)
                       || g_hash_table_contains (earlier, link->data);

      g_string_append_printf (text, "%c%s\n", added ? ADDED : NAMED, (const char *) link->data);
    }
  return g_string_free (text, FALSE);
}

gboolean
honbu_rdf_ledger_settle (const HonbuRdfLedger *self,
                         HonbuStore *store,
                         const char *earlier_or_null,
                         const char *source,
                         guint *n_deleted,
                         GError **error)
{
  g_autoptr (GHashTable) earlier = read_added (earlier_or_null);
  g_autoptr (GList) ids = g_hash_table_get_keys (earlier);

  *n_deleted = 0;
  for (const GList *link = ids; link != NULL; link = link->next)
    {
      g_autoptr (HonbuRecord) current = NULL;

      if (g_hash_table_contains (self->named, link->data))
        continue;
      if (!honbu_store_find (store, link->data, &current, error))
        return FALSE;
      /* What someone has since reported of it is not the graph's to withdraw. */
      if (current == NULL || current->deleted || current->channel != HONBU_CHANNEL_IMPORT)
        continue;

      g_autoptr (HonbuRecord) tombstone = honbu_record_copy (current);

      tombstone->deleted = TRUE;
      honbu_record_stamp (tombstone, HONBU_CHANNEL_IMPORT, source);
      if (self->author != NULL)
        honbu_text_replace (&tombstone->author, self->author);
      if ((self->check != NULL && !self->check (tombstone, current, self->user_data, error))
          || !honbu_store_save (store, tombstone, error))
        return FALSE;
      (*n_deleted)++;
    }
  return TRUE;
}
