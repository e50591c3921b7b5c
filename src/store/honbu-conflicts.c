/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-conflicts.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "model/honbu-merge.h"
#include "store/honbu-lineage-private.h"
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

static gboolean
was_made_here (HonbuStore *store, const char *change)
{
  return honbu_sql_int (store,
                        "SELECT origin IS NULL AND sender IS NULL FROM versions WHERE change = ?",
                        SQL_ARGS (SQL_TEXT (change)))
         != 0;
}

GPtrArray *
honbu_store_get_conflicts (HonbuStore *store, gboolean training, const char *id, GError **error)
{
  g_autoptr (GPtrArray) conflicts = g_ptr_array_new_with_free_func (conflict_free);
  g_autoptr (HonbuRows) rows = honbu_sql_query (
      store,
      "SELECT c.part, c.loser, c.winner, c.base FROM conflicts c" THEN_JOIN
      "versions v USING (record)"
      " WHERE v.standing = " CURRENT " AND v.deleted = 0 AND v.training = ?1"
      " AND (?2 IS NULL OR c.record = ?2) ORDER BY c.record, c.part, c.loser",
      SQL_ARGS (SQL_INT (training), SQL_TEXT (id)));

  while (honbu_rows_next (rows))
    {
      HonbuConflict *conflict = g_new0 (HonbuConflict, 1);
      gboolean won_here = was_made_here (store, honbu_rows_text (rows, 2))
                          && !was_made_here (store, honbu_rows_text (rows, 1));

      g_ptr_array_add (conflicts, conflict);
      conflict->part = g_strdup (honbu_rows_text (rows, 0));
      conflict->mine = honbu_versions_get_change (store, honbu_rows_text (rows, won_here ? 2 : 1));
      conflict->theirs = honbu_versions_get_change (store,
                                                    honbu_rows_text (rows, won_here ? 1 : 2));
      conflict->base = honbu_versions_get_change (store, honbu_rows_text (rows, 3));
      if (conflict->mine == NULL || conflict->theirs == NULL)
        honbu_store_fail_damaged (store);
    }
  return honbu_store_ok (store, error) ? g_steal_pointer (&conflicts) : NULL;
}

gboolean
honbu_store_resolve_conflict (HonbuStore *store,
                              const char *change,
                              const char *part,
                              GError **error)
{
  g_autoptr (HonbuTxn) txn = honbu_store_begin (store, error);
  g_autoptr (HonbuRecord) chosen = txn != NULL ? honbu_versions_get_change (store, change) : NULL;
  g_autoptr (HonbuRecord) current = chosen != NULL ? honbu_versions_get_current (store, chosen->id)
                                                   : NULL;

  if (txn == NULL || !honbu_store_ok (store, error))
    return FALSE;
  if (current == NULL
      || honbu_sql_int (store, "SELECT 1 FROM conflicts WHERE record = ? AND part = ?",
                        SQL_ARGS (SQL_TEXT (current->id), SQL_TEXT (part)))
             == 0)
    return honbu_fail (error, HONBU_ERROR_NOT_FOUND,
                       _("Someone has settled this conflict already"));

  g_autoptr (HonbuRecord) edit = honbu_record_copy (current);

  honbu_merge_copy_part (edit, chosen, part);
  honbu_record_stamp (edit, HONBU_CHANNEL_ENTRY, NULL);
  honbu_lineage_follow (edit, current, part);
  honbu_lineage_append (store, edit, current, NULL);
  return honbu_txn_commit (txn, error);
}
