/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-conflicts.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "model/honbu-merge.h"
#include "store/honbu-records.h"
#include "store/honbu-versions-private.h"

static void
conflict_free (gpointer data)
{
  HonbuConflict *conflict = data;

  g_free (conflict->part);
  g_clear_pointer (&conflict->mine, honbu_record_free);
  g_clear_pointer (&conflict->theirs, honbu_record_free);
  g_clear_pointer (&conflict->base, honbu_record_free);
  g_free (conflict);
}

/* Their side is the current version, except that a record which they deleted has been brought
 * back since, to keep the edit made here in sight. */
static HonbuRecord *
get_theirs (HonbuStore *store, const HonbuRecord *mine, const char *part)
{
  if (g_str_equal (part, HONBU_PART_DELETED) && !mine->deleted)
    return honbu_versions_select_one (
        store, SELECT_VERSIONS "WHERE record = ? AND deleted ORDER BY seq DESC",
        SQL_ARGS (SQL_TEXT (mine->id)));
  return honbu_versions_get_current (store, mine->id);
}

GPtrArray *
honbu_store_get_conflicts (HonbuStore *store, gboolean training, const char *id, GError **error)
{
  g_autoptr (GPtrArray) conflicts = g_ptr_array_new_with_free_func (conflict_free);
  g_autoptr (HonbuRows) rows = honbu_sql_query (
      store,
      "SELECT " VERSION_COLUMNS ", c.part, c.base"
      " FROM conflicts c CROSS JOIN versions v ON v.change = c.mine"
      " WHERE v.training = ?1 AND (?2 IS NULL OR c.record = ?2) ORDER BY v.seq, c.part",
      SQL_ARGS (SQL_INT (training), SQL_TEXT (id)));
  HonbuRecord *mine = NULL;

  while ((mine = honbu_versions_read (store, rows)) != NULL)
    {
      HonbuConflict *conflict = g_new0 (HonbuConflict, 1);

      conflict->part = g_strdup (honbu_rows_text (rows, N_VERSION_COLUMNS));
      conflict->mine = mine;
      conflict->theirs = get_theirs (store, mine, conflict->part);
      conflict->base = honbu_versions_get_change (store,
                                                  honbu_rows_text (rows, N_VERSION_COLUMNS + 1));

      /* The other side may have come round to the same value. */
      if (conflict->theirs != NULL
          && !honbu_merge_part_equal (mine, conflict->theirs, conflict->part))
        g_ptr_array_add (conflicts, conflict);
      else
        conflict_free (conflict);
    }
  return honbu_store_ok (store, error) ? g_steal_pointer (&conflicts) : NULL;
}

gboolean
honbu_store_resolve_conflict (HonbuStore *store,
                              const char *id,
                              const char *part,
                              gboolean keep_mine,
                              GError **error)
{
  g_autoptr (HonbuTxn) txn = honbu_store_begin (store, error);
  g_autoptr (HonbuRecord) record = txn != NULL ? honbu_store_get (store, id, error) : NULL;
  g_autoptr (GPtrArray) conflicts =
      record != NULL ? honbu_store_get_conflicts (store, record->training, id, error) : NULL;
  const HonbuConflict *latest = NULL;

  if (conflicts == NULL)
    return FALSE;

  for (guint i = 0; i < conflicts->len; i++)
    if (g_str_equal (((const HonbuConflict *) conflicts->pdata[i])->part, part))
      latest = conflicts->pdata[i];
  if (latest == NULL)
    return honbu_fail (error, HONBU_ERROR_NOT_FOUND,
                       _("Record %s has no open conflict on “%s”"), id, part);

  honbu_merge_copy_part (record, keep_mine ? latest->mine : latest->theirs, part);
  honbu_record_stamp (record, HONBU_CHANNEL_ENTRY, NULL);
  honbu_sql_run (store, "DELETE FROM conflicts WHERE record = ? AND part = ?",
                 SQL_ARGS (SQL_TEXT (id), SQL_TEXT (part)));
  return honbu_store_save (store, record, error) && honbu_txn_commit (txn, error);
}
