/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-changes.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "model/honbu-text.h"
#include "store/honbu-lineage-private.h"
#include "store/honbu-offices.h"

#define SELECT_MARK "SELECT seq || '-' || fingerprint FROM versions "
#define EMPTY_MARK "0"
#define LARGEST_BATCH_BYTES (8 * HONBU_BATCH_MAX_BYTES)

gint64
honbu_batch_get_max_bytes (guint max_versions)
{
  return CLAMP (HONBU_BATCH_MAX_BYTES * max_versions / HONBU_BATCH_MAX_VERSIONS, 1,
                LARGEST_BATCH_BYTES);
}

static gint64
ask_number (HonbuStore *store, const char *sql, const HonbuSqlArg *args, gint64 on_failure)
{
  gint64 number = honbu_sql_int (store, sql, args);

  return honbu_store_ok (store, NULL) ? number : on_failure;
}

gint64
honbu_store_get_last_seq (HonbuStore *store)
{
  return ask_number (store, "SELECT max (seq) FROM versions", NULL, 0);
}

gint64
honbu_store_get_last_dictionary (HonbuStore *store)
{
  return ask_number (
      store, "SELECT max (seq) FROM versions WHERE class = '" HONBU_DICTIONARY_CLASS "'", NULL, -1);
}

gboolean
honbu_store_has_class_like (HonbuStore *store, const char *prefix)
{
  g_autofree char *pattern = g_strconcat (prefix, "%", NULL);

  return ask_number (store, "SELECT 1 FROM kinds WHERE class LIKE ? LIMIT 1",
                     SQL_ARGS (SQL_TEXT (pattern)), 1)
         != 0;
}

char *
honbu_store_get_mark_at (HonbuStore *store, gint64 seq)
{
  g_autofree char *mark = honbu_sql_text (store, SELECT_MARK "WHERE seq = ?",
                                          SQL_ARGS (SQL_INT (seq)));

  return honbu_store_ok (store, NULL) ? g_steal_pointer (&mark) : NULL;
}

char *
honbu_store_get_mark (HonbuStore *store, GError **error)
{
  g_autofree char *mark = honbu_sql_text (store, SELECT_MARK "ORDER BY seq DESC LIMIT 1", NULL);

  return honbu_store_ok (store, error) ? g_strdup (mark != NULL ? mark : EMPTY_MARK) : NULL;
}

gboolean
honbu_store_check_mark (HonbuStore *store, const char *mark, GError **error)
{
  g_autofree char *own = honbu_sql_text (store, SELECT_MARK "WHERE seq = ?",
                                         SQL_ARGS (SQL_INT (g_ascii_strtoll (mark, NULL, 10))));

  if (!honbu_store_ok (store, error))
    return FALSE;
  return g_str_equal (mark, own != NULL ? own : EMPTY_MARK)
         || honbu_fail (error, HONBU_ERROR_STALE,
                        _("The hub has been replaced, or restored from a backup"));
}

char *
honbu_store_get_news_token (HonbuStore *store)
{
  g_autofree char *token = honbu_sql_text (
      store,
      "SELECT coalesce ((" SELECT_MARK
      "ORDER BY seq DESC LIMIT 1), '0') || '-' || coalesce ((SELECT max (rowid) FROM blobs), 0)",
      NULL);

  return honbu_store_ok (store, NULL) ? g_steal_pointer (&token) : NULL;
}

GPtrArray *
honbu_store_get_changes (HonbuStore *store,
                         gboolean training,
                         gint64 after,
                         guint max_versions,
                         gint64 *until,
                         GError **error)
{
  g_autoptr (HonbuRows) sizes = honbu_sql_query (
      store,
      "SELECT seq, length (fields) + coalesce (length (geometry), 0) FROM versions"
      " WHERE seq > ? ORDER BY seq LIMIT ?",
      SQL_ARGS (SQL_INT (after), SQL_INT (MIN (max_versions, HONBU_BATCH_MAX_VERSIONS))));

  *until = after;
  for (gint64 bytes = 0; bytes < HONBU_BATCH_MAX_BYTES && honbu_rows_next (sizes);
       bytes += honbu_rows_int (sizes, 1))
    *until = honbu_rows_int (sizes, 0);

  return honbu_versions_select (
      store,
      SELECT_VERSIONS "WHERE seq > ? AND seq <= ? AND +training = ? AND local = 0"
                      " ORDER BY class != '" HONBU_DICTIONARY_CLASS "', reported DESC, seq DESC",
      SQL_ARGS (SQL_INT (after), SQL_INT (*until), SQL_INT (training)), error);
}

GPtrArray *
honbu_store_get_span (HonbuStore *store,
                      gboolean training,
                      gint64 after,
                      gint64 *until,
                      gint64 *bytes,
                      GError **error)
{
  g_autoptr (GPtrArray) versions = honbu_record_array_new ();
  g_autoptr (HonbuRows) rows = honbu_sql_query (
      store,
      "SELECT " VERSION_COLUMNS ", seq, length (fields) + coalesce (length (geometry), 0)"
      " FROM versions v WHERE seq > ? AND seq <= ? AND +training = ? AND local = 0 ORDER BY seq",
      SQL_ARGS (SQL_INT (after), SQL_INT (*until), SQL_INT (training)));
  HonbuRecord *version = NULL;

  *bytes = 0;
  while (*bytes < HONBU_BATCH_MAX_BYTES && (version = honbu_versions_read (store, rows)) != NULL)
    {
      g_ptr_array_add (versions, version);
      *bytes += honbu_rows_int (rows, N_VERSION_COLUMNS + 1);
    }
  if (version != NULL)
    *until = honbu_rows_int (rows, N_VERSION_COLUMNS);
  return honbu_store_ok (store, error) ? g_steal_pointer (&versions) : NULL;
}

gint64
honbu_store_skip_others (HonbuStore *store, gboolean training, gint64 after, gint64 last)
{
  return ask_number (store,
                     "SELECT coalesce ((SELECT seq - 1 FROM versions WHERE seq > ?1 AND seq <= ?2"
                     " AND +training = ?3 AND local = 0 ORDER BY seq LIMIT 1), ?2)",
                     SQL_ARGS (SQL_INT (after), SQL_INT (last), SQL_INT (training)), after);
}

GPtrArray *
honbu_store_get_versions_between (HonbuStore *store,
                                  const char *id,
                                  gint64 after,
                                  gint64 until,
                                  GError **error)
{
  return honbu_versions_select (store,
                                SELECT_VERSIONS "WHERE record = ? AND +seq > ? AND +seq <= ?"
                                                " AND local = 0 ORDER BY seq",
                                SQL_ARGS (SQL_TEXT (id), SQL_INT (after), SQL_INT (until)), error);
}

GPtrArray *
honbu_store_get_reported_between (HonbuStore *store,
                                  gboolean training,
                                  HonbuTime begin,
                                  HonbuTime end,
                                  guint limit,
                                  GError **error)
{
  return honbu_versions_select (
      store,
      SELECT_VERSIONS "WHERE standing = " CURRENT " AND training = ? AND deleted = 0"
                      " AND reported BETWEEN ? AND ? ORDER BY reported DESC, seq DESC LIMIT ?",
      SQL_ARGS (SQL_INT (training), SQL_INT (begin), SQL_INT (end), SQL_INT (limit)), error);
}

gboolean
honbu_store_find_change (HonbuStore *store,
                         const char *change,
                         HonbuRecord **record,
                         GError **error)
{
  *record = honbu_versions_get_change (store, change);
  return honbu_store_ok (store, error);
}

gboolean
honbu_store_find_seq (HonbuStore *store, gint64 seq, HonbuRecord **record, GError **error)
{
  *record = honbu_versions_select_one (store, SELECT_VERSIONS "WHERE seq = ?",
                                       SQL_ARGS (SQL_INT (seq)));
  return honbu_store_ok (store, error);
}

gint64
honbu_store_get_seq (HonbuStore *store, const char *change)
{
  return ask_number (store, "SELECT seq FROM versions WHERE change = ?",
                     SQL_ARGS (SQL_TEXT (change)), 0);
}

GStrv
honbu_store_get_changed_ids (HonbuStore *store, gint64 after, GError **error)
{
  g_auto (GStrv) ids = honbu_sql_texts (store, "SELECT record FROM versions WHERE seq > ?",
                                        SQL_ARGS (SQL_INT (after)));

  return honbu_store_ok (store, error) ? g_steal_pointer (&ids) : NULL;
}

gboolean
honbu_store_is_value_from (HonbuStore *store,
                           const HonbuRecord *record,
                           const char *name,
                           const char *sender)
{
  return honbu_sql_int (store,
                        "SELECT sender IS NOT DISTINCT FROM ?4 FROM versions, json_each (fields)"
                        " WHERE record = ?1 AND key = ?2 AND value = ?3 ORDER BY seq LIMIT 1",
                        SQL_ARGS (SQL_TEXT (record->id), SQL_TEXT (name),
                                  SQL_TEXT (honbu_record_get (record, name)), SQL_TEXT (sender)))
         != 0;
}

gboolean
honbu_store_append_for (HonbuStore *store,
                        HonbuRecord *record,
                        const HonbuRecord *base,
                        const char *sender,
                        GError **error)
{
  g_autoptr (HonbuTxn) txn = honbu_record_check_size (record, error)
                                 ? honbu_store_begin (store, error)
                                 : NULL;
  g_autofree char *change = g_strdup (record->change);

  if (txn == NULL)
    return FALSE;

  honbu_lineage_follow (record, base, NULL);
  honbu_text_replace (&record->change, change);
  honbu_lineage_append (store, record, base, sender);
  return honbu_txn_commit (txn, error);
}
