/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-changes.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "store/honbu-versions-private.h"

#define SELECT_MARK "SELECT seq || '-' || fingerprint FROM versions "
#define EMPTY_MARK "0"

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
      "SELECT seq, length (fields) + ifnull (length (geometry), 0) FROM versions"
      " WHERE seq > ? ORDER BY seq LIMIT ?",
      SQL_ARGS (SQL_INT (after), SQL_INT (MIN (max_versions, HONBU_BATCH_MAX_VERSIONS))));

  *until = after;
  for (gint64 bytes = 0; bytes < HONBU_BATCH_MAX_BYTES && honbu_rows_next (sizes);
       bytes += honbu_rows_int (sizes, 1))
    *until = honbu_rows_int (sizes, 0);

  return honbu_versions_select (
      store,
      SELECT_VERSIONS "WHERE seq IN (SELECT max (seq) FROM versions NOT INDEXED"
                      " WHERE seq > ? AND seq <= ? AND training = ? AND standing != " SET_ASIDE
                      " GROUP BY record)"
                      " ORDER BY reported DESC, seq DESC",
      SQL_ARGS (SQL_INT (after), SQL_INT (*until), SQL_INT (training)), error);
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
                                                " AND standing != " SET_ASIDE " ORDER BY number",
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
honbu_store_accept (HonbuStore *store, HonbuRecord *record, const char *sender, GError **error)
{
  g_autoptr (HonbuTxn) txn = honbu_store_begin (store, error);
  g_autoptr (HonbuRecord) current = txn != NULL ? honbu_versions_get_current (store, record->id)
                                                : NULL;

  if (txn == NULL || !honbu_store_ok (store, error) || !honbu_record_check_size (record, error))
    return FALSE;

  if (current == NULL && record->parent != NULL)
    return honbu_fail (error, HONBU_ERROR_NOT_FOUND, _("There is no record %s"), record->id);
  if (current != NULL
      && (current->klass->name != record->klass->name || current->training != record->training))
    return honbu_fail (error, HONBU_ERROR_INVALID,
                       _("Record %s cannot change its class, or change between drill and real"),
                          record->id);
  if (current != NULL && g_strcmp0 (current->change, record->parent) != 0)
    return honbu_fail (
        error, HONBU_ERROR_STALE,
        _("The record has changed since this edit was made. It is now at version %u"),
           current->version);

  record->version = current != NULL ? current->version + 1 : 1;
  honbu_versions_append (store, record, current, sender);
  return honbu_txn_commit (txn, error);
}
