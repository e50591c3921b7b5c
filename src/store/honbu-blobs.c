/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-blobs.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "model/honbu-file.h"
#include "store/honbu-records.h"
#include "store/honbu-sql-private.h"

char *
honbu_store_add_blob (HonbuStore *store, GBytes *content, GError **error)
{
  g_autofree char *hash = g_compute_checksum_for_bytes (G_CHECKSUM_SHA256, content);

  honbu_sql_run (store, "INSERT INTO blobs VALUES (?, ?) ON CONFLICT DO NOTHING",
                 SQL_ARGS (SQL_TEXT (hash), SQL_BLOB (content)));
  honbu_sql_run (store, "DELETE FROM blobs_wanted WHERE hash = ?", SQL_ARGS (SQL_TEXT (hash)));
  return honbu_store_ok (store, error) ? g_steal_pointer (&hash) : NULL;
}

gboolean
honbu_store_attach_file (HonbuStore *store, HonbuRecord *record, const char *path, GError **error)
{
  g_autofree char *name = honbu_file_get_name (path);
  g_autoptr (GBytes) content = honbu_file_read (path, HONBU_BLOB_MAX_BYTES, error);

  if (content == NULL)
    {
      g_prefix_error (error, "%s: ", name);
      return FALSE;
    }

  g_autofree char *hash = honbu_store_add_blob (store, content, error);

  if (hash != NULL)
    honbu_record_attach (record, hash, name, 0);
  return hash != NULL;
}

gboolean
honbu_store_supply_blob (HonbuStore *store, const char *hash, GBytes *content, GError **error)
{
  g_autofree char *actual = g_compute_checksum_for_bytes (G_CHECKSUM_SHA256, content);

  if (!g_str_equal (actual, hash) || g_bytes_get_size (content) == 0)
    return honbu_fail (error, HONBU_ERROR_INVALID,
                       _("The attachment’s content does not match its hash"));

  g_autoptr (HonbuTxn) txn = honbu_store_begin (store, error);
  if (txn == NULL)
    return FALSE;

  gboolean named =
      honbu_sql_int (
          store,
          "SELECT 1 FROM blobs_wanted WHERE hash = ?1 UNION ALL SELECT 1 FROM blobs WHERE hash = ?1",
          SQL_ARGS (SQL_TEXT (hash)))
      != 0;

  if (!honbu_store_ok (store, error))
    return FALSE;
  if (!named)
    return honbu_fail (error, HONBU_ERROR_NOT_FOUND,
                       _("No record names this attachment. Send the record first"));

  g_autofree char *stored = honbu_store_add_blob (store, content, error);

  return stored != NULL && honbu_txn_commit (txn, error);
}

GBytes *
honbu_store_get_blob (HonbuStore *store, const char *hash, GError **error)
{
  g_autoptr (HonbuRows) rows = honbu_sql_query (store, "SELECT content FROM blobs WHERE hash = ?",
                                                SQL_ARGS (SQL_TEXT (hash)));
  gsize length = 0;

  if (honbu_rows_next (rows))
    {
      gconstpointer data = honbu_rows_blob (rows, 0, &length);

      return g_bytes_new (data, length);
    }

  if (!honbu_store_ok (store, error))
    return NULL;
  return honbu_fail_null (error, HONBU_ERROR_NOT_FOUND, _("The attachment has not arrived yet"));
}

gboolean
honbu_store_has_blob (HonbuStore *store, const char *hash)
{
  gint64 found = honbu_sql_int (store, "SELECT 1 FROM blobs WHERE hash = ?",
                                SQL_ARGS (SQL_TEXT (hash)));

  return honbu_store_ok (store, NULL) && found != 0;
}

gboolean
honbu_store_is_blob_unsent (HonbuStore *store, const char *hash)
{
  gint64 found = honbu_sql_int (store, "SELECT 1 FROM blobs_unsent WHERE hash = ?",
                                SQL_ARGS (SQL_TEXT (hash)));

  return !honbu_store_ok (store, NULL) || found != 0;
}

gboolean
honbu_store_is_blob_on_roll (HonbuStore *store, const char *hash)
{
  g_auto (GStrv) classes = honbu_sql_texts (
      store, "SELECT DISTINCT class FROM links JOIN versions USING (seq) WHERE target = ?",
      SQL_ARGS (SQL_TEXT (hash)));

  for (GStrv name = classes; *name != NULL; name++)
    if (!honbu_dictionary_resolve (*name)->personal)
      return FALSE;
  return *classes != NULL;
}

static gboolean
has_had_personal_data (HonbuStore *store, const char *id)
{
  g_autoptr (GPtrArray) history = honbu_store_get_history (store, id, NULL);

  for (guint i = 0; history != NULL && i < history->len; i++)
    if (honbu_record_has_personal_data (g_ptr_array_index (history, i)))
      return TRUE;
  return history == NULL;
}

gboolean
honbu_store_is_blob_personal (HonbuStore *store, const char *hash)
{
  g_auto (GStrv) ids = honbu_sql_texts (
      store, "SELECT DISTINCT record FROM links JOIN versions USING (seq) WHERE target = ?",
      SQL_ARGS (SQL_TEXT (hash)));

  for (GStrv id = ids; *id != NULL; id++)
    if (!has_had_personal_data (store, *id))
      return FALSE;
  return *ids != NULL;
}

GStrv
honbu_store_get_wanted_blobs (HonbuStore *store, gboolean training, GError **error)
{
  g_auto (GStrv) hashes = honbu_sql_texts (
      store, "SELECT hash FROM blobs_wanted WHERE training = ? ORDER BY random ()",
      SQL_ARGS (SQL_INT (training)));

  return honbu_store_ok (store, error) ? g_steal_pointer (&hashes) : NULL;
}

gboolean
honbu_store_wants_blobs (HonbuStore *store)
{
  gint64 found = honbu_sql_int (store, "SELECT 1 FROM blobs_wanted LIMIT 1", NULL);

  return !honbu_store_ok (store, NULL) || found != 0;
}

/* A record still in the outbox is one that the hub does not know names the content. */
#define RECORD_IS_SENT                                                                             \
  "NOT EXISTS (SELECT 1 FROM versions v WHERE v.record = blobs_unsent.record"                      \
  " AND EXISTS (SELECT 1 FROM outbox WHERE outbox.seq = v.seq))"

GStrv
honbu_store_get_unsent_blobs (HonbuStore *store, gboolean training, GError **error)
{
  g_auto (GStrv) hashes = honbu_sql_texts (store,
                                           "SELECT DISTINCT hash FROM blobs_unsent"
                                           " WHERE training = ? AND " RECORD_IS_SENT,
                                           SQL_ARGS (SQL_INT (training)));

  return honbu_store_ok (store, error) ? g_steal_pointer (&hashes) : NULL;
}

gboolean
honbu_store_confirm_blob (HonbuStore *store, gboolean training, const char *hash, GError **error)
{
  honbu_sql_run (store, "DELETE FROM blobs_unsent WHERE hash = ? AND training = ?",
                 SQL_ARGS (SQL_TEXT (hash), SQL_INT (training)));
  return honbu_store_ok (store, error);
}
