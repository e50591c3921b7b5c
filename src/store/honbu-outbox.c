/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-outbox.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "model/honbu-text.h"
#include "store/honbu-changes.h"
#include "store/honbu-index-private.h"
#include "store/honbu-lineage-private.h"
#include "store/honbu-unsent-private.h"

#define UNSENT_OF_RECORD "SELECT seq FROM versions" THEN_JOIN "outbox USING (seq) WHERE record = ?1"
#define SEQ_OF_CHANGE "(SELECT seq FROM versions WHERE change = ?1)"
#define OFFER_COLUMNS VERSION_COLUMNS ", v.seq, length (fields) + coalesce (length (geometry), 0)"

static gboolean
exists (HonbuStore *store, const char *sql, const char *key)
{
  return honbu_sql_int (store, sql, SQL_ARGS (SQL_TEXT (key))) != 0;
}

/* Returns the number of rows read. */
static guint
read_batch (HonbuStore *store,
            HonbuRows *rows,
            gint64 max_bytes,
            GPtrArray *batch,
            gint64 *position)
{
  HonbuRecord *record = NULL;

  for (gint64 bytes = 0; bytes < max_bytes && (record = honbu_versions_read (store, rows)) != NULL;
       bytes += honbu_rows_int (rows, N_VERSION_COLUMNS + 1))
    {
      g_ptr_array_add (batch, record);
      *position = honbu_rows_int (rows, N_VERSION_COLUMNS);
    }
  return batch->len;
}

gboolean
honbu_store_load_progress (HonbuStore *store, HonbuProgress *progress, GError **error)
{
  g_autoptr (HonbuRows) rows = honbu_sql_query (
      store, "SELECT pulled, pushed, doubted, mark FROM sources WHERE url = ? AND training = ?",
      SQL_ARGS (SQL_TEXT (progress->url), SQL_INT (progress->training)));

  if (honbu_rows_next (rows))
    {
      progress->pulled = honbu_rows_int (rows, 0);
      progress->pushed = honbu_rows_int (rows, 1);
      progress->doubted = honbu_rows_int (rows, 2);
      honbu_text_replace (&progress->mark, honbu_rows_text (rows, 3));
    }
  return honbu_store_ok (store, error);
}

gboolean
honbu_store_save_progress (HonbuStore *store, const HonbuProgress *progress, GError **error)
{
  honbu_sql_run (store,
                 "INSERT INTO sources VALUES (?1, ?2, ?3, ?4, ?5, ?6) ON CONFLICT (url, training)"
                 " DO UPDATE SET pulled = ?3, pushed = ?4, doubted = ?5, mark = ?6",
                 SQL_ARGS (SQL_TEXT (progress->url), SQL_INT (progress->training),
                           SQL_INT (progress->pulled), SQL_INT (progress->pushed),
                           SQL_INT (progress->doubted), SQL_TEXT (progress->mark)));
  return honbu_store_ok (store, error);
}

gboolean
honbu_store_restart_progress (HonbuStore *store, HonbuProgress *progress, GError **error)
{
  g_clear_pointer (&progress->mark, g_free);
  progress->pulled = progress->pushed = 0;
  progress->doubted = honbu_sql_int (store, "SELECT max (seq) FROM versions", NULL);
  return honbu_store_save_progress (store, progress, error);
}

void
honbu_progress_clear (HonbuProgress *progress)
{
  g_clear_pointer (&progress->mark, g_free);
}

GPtrArray *
honbu_store_read_offers (HonbuStore *store,
                         const HonbuProgress *progress,
                         guint max_versions,
                         gint64 *position,
                         GError **error)
{
  g_autoptr (GPtrArray) batch = honbu_record_array_new ();
  gint64 last = honbu_sql_int (store, "SELECT max (seq) FROM versions", NULL);
  gint64 max_bytes = honbu_batch_get_max_bytes (max_versions);
  const HonbuSqlArg *args = SQL_ARGS (SQL_TEXT (progress->url), SQL_INT (progress->training),
                                      SQL_INT (*position), SQL_INT (progress->pushed),
                                      SQL_INT (progress->doubted), SQL_INT (last),
                                      SQL_INT (max_versions));
  g_autoptr (HonbuRows) refused = honbu_sql_query (
      store,
      "SELECT " OFFER_COLUMNS " FROM refusals r" THEN_JOIN "versions v USING (seq)"
      " WHERE url = ?1 AND training = ?2 AND r.seq > ?3 AND r.seq <= ?4 ORDER BY r.seq LIMIT ?7",
      args);

  if (read_batch (store, refused, max_bytes, batch, position) == 0)
    {
      g_autoptr (HonbuRows) fresh = honbu_sql_query (
          store,
          "SELECT " OFFER_COLUMNS " FROM versions v WHERE seq > " GREATEST
          " (?3, ?4) AND seq <= ?6 AND +training = ?2"
          " AND local = 0 AND (origin IS DISTINCT FROM ?1 OR seq <= ?5) ORDER BY seq LIMIT ?7",
          args);

      if (read_batch (store, fresh, max_bytes, batch, position) == 0)
        *position = MAX (*position, last);
    }
  return honbu_store_ok (store, error) ? g_steal_pointer (&batch) : NULL;
}

gboolean
honbu_store_confirm (HonbuStore *store, const char *change, const char *url, GError **error)
{
  g_autoptr (HonbuTxn) txn = honbu_store_begin (store, error);

  if (txn == NULL)
    return FALSE;

  honbu_unsent_remove (store, change);
  if (url != NULL)
    honbu_sql_run (store, "DELETE FROM refusals WHERE seq = " SEQ_OF_CHANGE " AND url = ?2",
                   SQL_ARGS (SQL_TEXT (change), SQL_TEXT (url)));
  return honbu_txn_commit (txn, error);
}

gboolean
honbu_store_confirm_record (HonbuStore *store, const char *change, const char *url, GError **error)
{
  g_auto (GStrv) changes = honbu_sql_texts (
      store,
      "SELECT v.change FROM versions last JOIN versions v USING (record) WHERE last.change = ? AND +v.seq <= last.seq",
      SQL_ARGS (SQL_TEXT (change)));

  for (GStrv earlier = changes; *earlier != NULL; earlier++)
    if (!honbu_store_confirm (store, *earlier, url, error))
      return FALSE;
  return honbu_store_ok (store, error);
}

gboolean
honbu_store_note_refusal (HonbuStore *store,
                          const char *change,
                          const char *url,
                          const char *reason,
                          gboolean whole_record,
                          GError **error)
{
  honbu_sql_run (
      store,
      "INSERT INTO refusals SELECT v.seq, ?2, ?3 FROM versions refused JOIN versions v USING (record)"
      " WHERE refused.change = ?1 AND v.local = 0 AND (?4 = 1 OR v.seq = refused.seq)"
      " ON CONFLICT (seq, url) DO UPDATE SET reason = ?3 WHERE refusals.reason != ?3 AND ?4 = 0",
      SQL_ARGS (SQL_TEXT (change), SQL_TEXT (url), SQL_TEXT (reason), SQL_INT (whole_record)));
  return honbu_store_ok (store, error);
}

char *
honbu_store_get_refusal (HonbuStore *store, gboolean training, const char *id)
{
  g_autofree char *reason = honbu_sql_text (
      store,
      "SELECT reason FROM refusals" THEN_JOIN "outbox USING (seq)" THEN_JOIN "versions USING (seq)"
      " WHERE training = ?1 AND (?2 IS NULL OR record = ?2) ORDER BY refusals.seq",
      SQL_ARGS (SQL_INT (training), SQL_TEXT (id)));

  return honbu_store_ok (store, NULL) ? g_steal_pointer (&reason) : NULL;
}

static void
withdraw_versions (HonbuStore *store, const char *id)
{
  const HonbuSqlArg *args = SQL_ARGS (SQL_TEXT (id));
  g_auto (GStrv) changes = honbu_sql_texts (
      store, "SELECT change FROM versions WHERE seq IN (" UNSENT_OF_RECORD ")", args);

  honbu_sql_run (store, "DELETE FROM refusals WHERE seq IN (" UNSENT_OF_RECORD ")", args);
  honbu_index_restate (store,
                       "UPDATE versions SET standing = " SET_ASIDE
                       " WHERE record = ?1 AND (seq IN (" UNSENT_OF_RECORD ")"
                       " OR local = 1 AND seq > (SELECT min (seq) FROM (" UNSENT_OF_RECORD
                       ") AS unsent)) RETURNING seq",
                       args);
  honbu_versions_retime (store, id);

  /* Under a new id, so that it is news if it has reached someone after all and comes back. */
  for (GStrv change = changes; *change != NULL; change++)
    {
      g_autofree char *keepsake = g_uuid_string_random ();

      honbu_store_confirm (store, *change, NULL, NULL);
      honbu_sql_run (store, "UPDATE versions SET change = ?2, local = 1 WHERE change = ?1",
                     SQL_ARGS (SQL_TEXT (*change), SQL_TEXT (keepsake)));
    }

  honbu_sql_run (store, "DELETE FROM conflicts WHERE record = ?1", args);
  honbu_sql_run (
      store,
      "DELETE FROM blobs_unsent WHERE record = ?1 AND NOT EXISTS (SELECT 1 FROM links JOIN versions USING (seq)"
      " WHERE target = hash AND local = 0)",
      args);
}

gboolean
honbu_store_withdraw (HonbuStore *store, const char *id, GError **error)
{
  g_autoptr (HonbuTxn) txn = honbu_store_begin (store, error);
  g_autoptr (HonbuRecord) last = txn != NULL ? honbu_versions_get_current (store, id) : NULL;

  if (txn == NULL)
    return FALSE;
  if (last == NULL
      || !exists (store, "SELECT 1 FROM refusals WHERE seq IN (" UNSENT_OF_RECORD ")", id))
    return honbu_store_ok (store, error)
           && honbu_fail (error, HONBU_ERROR_NOT_FOUND, _("Record %s has no refused edit"), id);
  if (exists (
          store,
          "SELECT 1 FROM versions mine JOIN versions later USING (record) WHERE mine.seq IN (" UNSENT_OF_RECORD
          ")"
          " AND later.local = 0 AND later.seq NOT IN (SELECT seq FROM outbox)"
          " AND instr (later.parent, mine.change) > 0"
          " UNION ALL SELECT 1 FROM users",
          id))
    return honbu_fail (
        error, HONBU_ERROR_INVALID,
        _("Others may have this edit already, so it cannot be withdrawn. Edit the record instead"));

  withdraw_versions (store, id);
  honbu_lineage_settle (store, id, NULL);

  /* A record that nobody else has is shown as deleted, and can be restored. */
  if (!exists (store, "SELECT 1 FROM versions WHERE record = ? AND local = 0", id))
    {
      honbu_lineage_follow (last, NULL, NULL);
      honbu_record_stamp (last, HONBU_CHANNEL_ENTRY, NULL);
      last->deleted = last->local = TRUE;
      honbu_versions_insert (store, last, NULL);
    }
  return honbu_txn_commit (txn, error);
}

gboolean
honbu_store_is_unsent (HonbuStore *store, const char *id)
{
  gboolean found = exists (
      store, UNSENT_OF_RECORD " UNION ALL SELECT 1 FROM blobs_unsent WHERE record = ?1", id);

  return !honbu_store_ok (store, NULL) || found;
}

gboolean
honbu_store_is_change_unsent (HonbuStore *store, const char *change)
{
  gboolean found = exists (store, "SELECT 1 FROM outbox WHERE seq = " SEQ_OF_CHANGE, change);

  return !honbu_store_ok (store, NULL) || found;
}

gboolean
honbu_store_has_change (HonbuStore *store, const char *change)
{
  gboolean found = exists (store, "SELECT 1 FROM versions WHERE change = ?", change);

  return honbu_store_ok (store, NULL) && found;
}
