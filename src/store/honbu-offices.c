/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-offices.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "model/honbu-id.h"
#include "model/honbu-json.h"
#include "model/honbu-text.h"
#include "store/honbu-records.h"
#include "store/honbu-versions-private.h"

#define CURRENT_DICTIONARIES                                                                       \
  "FROM versions WHERE class = '" HONBU_DICTIONARY_CLASS "' AND standing = " CURRENT               \
  " AND deleted = 0"

/* One may inherit from another that was added before it. */
#define IN_ORDER                                                                                   \
  " ORDER BY (SELECT min (reported) FROM versions first WHERE first.record = versions.record)"

/* All the texts, with @text in place of the record @id's, or else last. */
static GStrv
list_texts (HonbuStore *store, const char *id, const char *text)
{
  g_autoptr (GStrvBuilder) texts = g_strv_builder_new ();
  g_autoptr (HonbuRows) rows = honbu_sql_query (
      store, "SELECT record, " JSON_MEMBER ("fields", "text") " " CURRENT_DICTIONARIES IN_ORDER,
      NULL);

  while (honbu_rows_next (rows))
    {
      gboolean replaced = g_strcmp0 (honbu_rows_text (rows, 0), id) == 0;

      if (replaced)
        g_strv_builder_add (texts, g_steal_pointer (&text));
      else if (honbu_rows_text (rows, 1) != NULL)
        g_strv_builder_add (texts, honbu_rows_text (rows, 1));
    }

  if (text != NULL)
    g_strv_builder_add (texts, text);
  return g_strv_builder_end (texts);
}

void
honbu_store_load_dictionaries (HonbuStore *store)
{
  g_auto (GStrv) texts = list_texts (store, NULL, NULL);

  if (honbu_store_ok (store, NULL) && !store->guest)
    honbu_dictionary_use_offices ((const char *const *) texts);
}

gboolean
honbu_store_add_dictionary (HonbuStore *store,
                            gboolean training,
                            const char *text,
                            const char *source,
                            guint *version,
                            gboolean *changed,
                            GError **error)
{
  if (strlen (text) > HONBU_DICTIONARY_MAX_BYTES)
    return honbu_fail (error, HONBU_ERROR_TOO_LARGE,
                       _("A dictionary is at most %d bytes"), HONBU_DICTIONARY_MAX_BYTES);

  g_autofree char *clean = honbu_text_clean (text);
  g_autoptr (JsonNode) root = honbu_json_parse_object (clean != NULL ? clean : "", error);
  g_autoptr (HonbuTxn) txn = root != NULL ? honbu_store_begin (store, error) : NULL;

  if (txn == NULL)
    return FALSE;

  const char *prefix = honbu_json_get_string (json_node_get_object (root), "prefix");
  g_autofree char *id = honbu_id_derive ("dictionary", training, prefix != NULL ? prefix : "");
  g_autofree char *twin = honbu_id_derive ("dictionary", !training, prefix != NULL ? prefix : "");
  g_autoptr (HonbuRecord) record = honbu_versions_get_current (store, id);

  /* One that was tried in a drill is then added for real. */
  g_auto (GStrv) texts = list_texts (store, record != NULL ? id : twin, clean);

  if (!honbu_dictionary_check_offices ((const char *const *) texts, error))
    return FALSE;

  if (record == NULL)
    {
      record = honbu_record_new (honbu_dictionary_resolve (HONBU_DICTIONARY_CLASS), training);
      honbu_text_replace (&record->id, id);
    }

  *changed = record->deleted || g_strcmp0 (honbu_record_get (record, "text"), clean) != 0;
  *version = record->version + (*changed ? 1 : 0);
  record->deleted = FALSE;
  honbu_record_put (record, "prefix", prefix);
  honbu_record_put (record, "text", clean);
  honbu_record_stamp (record, HONBU_CHANNEL_IMPORT, source);
  return honbu_store_save (store, record, error) && honbu_txn_commit (txn, error);
}
