/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-outbox.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "store/honbu-changes.h"
#include "store/honbu-versions-private.h"

#define UNSENT_RECORDS                                                                             \
  "SELECT record FROM outbox CROSS JOIN versions USING (seq) WHERE training = ?1"                  \
  " UNION SELECT record FROM blobs_unsent WHERE training = ?1"

/* What both sides last agreed on, before @incoming. */
static HonbuRecord *
find_base (HonbuStore *store, const HonbuRecord *incoming)
{
  if (incoming->parent != NULL)
    return honbu_versions_get_change (store, incoming->parent);

  /* Two consoles that import one file start the same record twice, alike. */
  g_autoptr (HonbuRecord) first = honbu_versions_select_one (
      store, SELECT_VERSIONS "WHERE record = ? AND number = 1 AND standing != " SET_ASIDE,
      SQL_ARGS (SQL_TEXT (incoming->id)));

  return first != NULL && honbu_record_says_same (first, incoming) ? g_steal_pointer (&first)
                                                                   : NULL;
}

static void
set_aside_from (HonbuStore *store, const HonbuRecord *incoming)
{
  const HonbuSqlArg *args = SQL_ARGS (SQL_TEXT (incoming->id), SQL_INT (incoming->version));

  honbu_sql_run (
      store,
      "DELETE FROM outbox WHERE seq IN (SELECT seq FROM versions WHERE record = ? AND number >= ?)",
      args);
  honbu_sql_run (
      store, "UPDATE versions SET standing = " SET_ASIDE " WHERE record = ? AND number >= ?", args);

  /* The merge queues again whatever attachments it keeps. */
  honbu_sql_run (store,
                 "DELETE FROM blobs_unsent WHERE record = ?1 AND NOT EXISTS ("
                 " SELECT 1 FROM versions WHERE record = ?1 AND standing != " SET_ASIDE
                 " AND instr (attachments, blobs_unsent.hash))",
                 args);
}

static void
offer_everything (HonbuStore *store, gboolean training)
{
  const HonbuSqlArg *args = SQL_ARGS (SQL_INT (training));

  honbu_sql_run (store,
                 "INSERT OR IGNORE INTO outbox (seq) SELECT seq FROM versions"
                 " WHERE training = ? AND standing != " SET_ASIDE,
                 args);
  honbu_sql_run (store,
                 "INSERT OR IGNORE INTO blobs_unsent SELECT value ->> 'hash', record, training"
                 " FROM versions, json_each (attachments)"
                 " WHERE training = ? AND standing != " SET_ASIDE,
                 args);
}

GPtrArray *
honbu_store_read_outbox (HonbuStore *store, gboolean training, gint64 *position, GError **error)
{
  g_autoptr (GPtrArray) batch = honbu_record_array_new ();
  g_autoptr (HonbuRows) rows = honbu_sql_query (
      store,
      "SELECT " VERSION_COLUMNS ", seq, length (fields) + ifnull (length (geometry), 0)"
      " FROM outbox CROSS JOIN versions v USING (seq)"
      " WHERE outbox.seq > ? AND training = ? ORDER BY outbox.seq LIMIT ?",
      SQL_ARGS (SQL_INT (*position), SQL_INT (training), SQL_INT (HONBU_BATCH_MAX_VERSIONS)));
  HonbuRecord *record = NULL;
  gint64 bytes = 0;

  while (bytes < HONBU_BATCH_MAX_BYTES && (record = honbu_versions_read (store, rows)) != NULL)
    {
      g_ptr_array_add (batch, record);
      *position = honbu_rows_int (rows, N_VERSION_COLUMNS);
      bytes += honbu_rows_int (rows, N_VERSION_COLUMNS + 1);
    }
  return honbu_store_ok (store, error) ? g_steal_pointer (&batch) : NULL;
}

gboolean
honbu_store_confirm (HonbuStore *store, const char *change, GError **error)
{
  honbu_sql_run (store,
                 "DELETE FROM outbox WHERE seq = (SELECT seq FROM versions WHERE change = ?)",
                 SQL_ARGS (SQL_TEXT (change)));
  return honbu_store_ok (store, error);
}

gboolean
honbu_store_note_refusal (HonbuStore *store, const char *change, const char *reason, GError **error)
{
  honbu_sql_run (store,
                 "UPDATE outbox SET refusal = ?2 WHERE refusal IS NOT ?2"
                 " AND seq = (SELECT seq FROM versions WHERE change = ?1)",
                 SQL_ARGS (SQL_TEXT (change), SQL_TEXT (reason)));
  return honbu_store_ok (store, error);
}

char *
honbu_store_get_refusal (HonbuStore *store, gboolean training, const char *id)
{
  g_autofree char *reason = honbu_sql_text (
      store,
      "SELECT refusal FROM outbox CROSS JOIN versions USING (seq)"
      " WHERE refusal IS NOT NULL AND training = ?1 AND (?2 IS NULL OR record = ?2)",
      SQL_ARGS (SQL_INT (training), SQL_TEXT (id)));

  return honbu_store_ok (store, NULL) ? g_steal_pointer (&reason) : NULL;
}

gboolean
honbu_store_count_unsent (HonbuStore *store, gboolean training, guint *count, GError **error)
{
  *count = (guint) honbu_sql_int (store, "SELECT count(*) FROM (" UNSENT_RECORDS ")",
                                  SQL_ARGS (SQL_INT (training)));
  return honbu_store_ok (store, error);
}

gboolean
honbu_store_is_unsent (HonbuStore *store, const char *id)
{
  gint64 found = honbu_sql_int (
      store,
      "SELECT 1 FROM versions CROSS JOIN outbox USING (seq) WHERE record = ?1"
      " UNION ALL SELECT 1 FROM blobs_unsent WHERE record = ?1",
      SQL_ARGS (SQL_TEXT (id)));

  return !honbu_store_ok (store, NULL) || found != 0;
}

gboolean
honbu_store_has_change (HonbuStore *store, const char *change)
{
  gint64 found = honbu_sql_int (store, "SELECT 1 FROM versions WHERE change = ?",
                                SQL_ARGS (SQL_TEXT (change)));

  return honbu_store_ok (store, NULL) && found != 0;
}

gboolean
honbu_store_get_hub_state (HonbuStore *store,
                           gboolean training,
                           gint64 *cursor,
                           char **mark,
                           GError **error)
{
  g_autoptr (HonbuRows) rows = honbu_sql_query (
      store, "SELECT cursor, mark FROM hubs WHERE training = ?", SQL_ARGS (SQL_INT (training)));
  gboolean found = honbu_rows_next (rows);

  *cursor = found ? honbu_rows_int (rows, 0) : 0;
  *mark = found ? g_strdup (honbu_rows_text (rows, 1)) : NULL;
  return honbu_store_ok (store, error);
}

gboolean
honbu_store_set_hub_state (HonbuStore *store,
                           gboolean training,
                           gint64 cursor,
                           const char *mark,
                           GError **error)
{
  honbu_sql_run (store,
                 "INSERT INTO hubs VALUES (?1, max (?2, 0), ?3)"
                 " ON CONFLICT DO UPDATE SET cursor = iif (?2 < 0, cursor, ?2), mark = ?3",
                 SQL_ARGS (SQL_INT (training), SQL_INT (cursor), SQL_TEXT (mark)));
  return honbu_store_ok (store, error);
}

gboolean
honbu_store_forget_hub (HonbuStore *store, gboolean training, GError **error)
{
  g_autoptr (HonbuTxn) txn = honbu_store_begin (store, error);

  if (txn == NULL)
    return FALSE;

  offer_everything (store, training);
  return honbu_store_set_hub_state (store, training, 0, NULL, error)
         && honbu_txn_commit (txn, error);
}

gboolean
honbu_store_receive (HonbuStore *store,
                     HonbuRecord *const *versions,
                     guint n_versions,
                     gboolean *changed,
                     GError **error)
{
  g_autoptr (HonbuTxn) txn = honbu_store_begin (store, error);
  guint known = 0;

  if (txn == NULL)
    return FALSE;

  /* Our own versions come back to us; that confirms them even if the reply was lost. */
  while (known < n_versions && honbu_store_has_change (store, versions[known]->change))
    {
      honbu_versions_complete (store, versions[known]);
      honbu_store_confirm (store, versions[known++]->change, NULL);
    }

  *changed = known < n_versions;
  if (!*changed)
    return honbu_txn_commit (txn, error);

  const HonbuRecord *first = versions[known];
  g_autoptr (HonbuRecord) mine = honbu_versions_get_current (store, first->id);
  gboolean diverged = mine != NULL && g_strcmp0 (mine->change, first->parent) != 0;
  g_autoptr (HonbuRecord) base = diverged ? find_base (store, first) : NULL;

  if (mine != NULL
      && (mine->klass->name != first->klass->name || mine->training != first->training))
    return honbu_fail (error, HONBU_ERROR_INVALID,
                       _("Record %s cannot change its class, or change between drill and real"),
                          first->id);
  if (diverged ? first->parent != NULL && base == NULL : mine == NULL && first->parent != NULL)
    return honbu_store_ok (store, error)
           && honbu_fail (error, HONBU_ERROR_STALE,
                          _("The hub sent record %s without its earlier versions"), first->id);

  if (diverged)
    set_aside_from (store, first);
  for (guint i = known; i < n_versions; i++)
    honbu_versions_insert (store, versions[i], NULL);
  if (diverged)
    honbu_versions_reconcile (store, base, mine, versions[n_versions - 1]);
  return honbu_txn_commit (txn, error);
}
