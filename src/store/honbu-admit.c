/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-changes.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "model/honbu-id.h"
#include "store/honbu-lineage-private.h"
#include "store/honbu-outbox.h"

static gboolean
is_stored (HonbuStore *store, const char *id, const char *change)
{
  return honbu_sql_int (store,
                        "SELECT 1 FROM versions WHERE change = ? AND +record = ? AND local = 0",
                        SQL_ARGS (SQL_TEXT (change), SQL_TEXT (id)))
         != 0;
}

/* Without the dictionary, a refinement that another workspace has accepted cannot be judged. */
static gboolean
is_taken_on_trust (const HonbuRecord *version, const HonbuRecord *known, HonbuArrival arrival)
{
  return arrival != HONBU_ARRIVAL_PUSHED && version->training == known->training
         && (version->klass->dictionary == NULL || known->klass->dictionary == NULL);
}

/* All is checked before any is stored, since the caller's transaction may go on after a refusal. */
static gboolean
check_admissible (HonbuStore *store,
                  HonbuRecord *const *versions,
                  guint n_versions,
                  const HonbuRecord *current,
                  HonbuArrival arrival,
                  GError **error)
{
  const HonbuRecord *known = current != NULL ? current : versions[0];
  g_autoptr (GHashTable) earlier = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint i = 0; i < n_versions; i++)
    {
      const HonbuRecord *version = versions[i];
      g_auto (GStrv) parents = honbu_id_split (version->parent);

      if (!is_taken_on_trust (version, known, arrival)
          && !honbu_lineage_check_kind (version, known, error))
        return FALSE;
      for (GStrv parent = parents; *parent != NULL; parent++)
        if (!g_hash_table_contains (earlier, *parent) && !is_stored (store, version->id, *parent))
          return honbu_store_ok (store, error)
                 && honbu_fail (error, HONBU_ERROR_NOT_FOUND,
                                _("An earlier version of record %s has not arrived"), version->id);
      g_hash_table_add (earlier, version->change);
    }
  return honbu_store_ok (store, error);
}

/* Personal values may have been withheld when it first came. Returns whether it gained any. */
static gboolean
complete (HonbuStore *store, const HonbuRecord *version)
{
  g_autoptr (HonbuRecord) stored = honbu_record_has_personal_data (version)
                                       ? honbu_versions_get_change (store, version->change)
                                       : NULL;

  if (stored == NULL || !g_str_equal (stored->id, version->id)
      || honbu_record_says_same (stored, version))
    return FALSE;

  if (stored->withheld && !version->withheld)
    honbu_record_drop_personal_values (stored);
  else if (!stored->withheld && version->withheld)
    return FALSE;

  honbu_record_keep_personal_values (stored, version);
  stored->withheld = version->withheld;
  honbu_versions_rewrite (store, stored);
  return TRUE;
}

/* Whether it is the first and only version of a record that is not here, as most of a first sync
 * is. */
static gboolean
is_all_new (HonbuStore *store, HonbuRecord *const *versions, guint n_versions)
{
  return n_versions == 1 && versions[0]->parent == NULL
         && honbu_sql_int (store,
                           "SELECT 1 FROM versions WHERE record = ?"
                           " UNION ALL SELECT 1 FROM versions WHERE change = ? LIMIT 1",
                           SQL_ARGS (SQL_TEXT (versions[0]->id), SQL_TEXT (versions[0]->change)))
                == 0;
}

gboolean
honbu_store_admit (HonbuStore *store,
                   HonbuRecord *const *versions,
                   guint n_versions,
                   HonbuArrival arrival,
                   const char *sender,
                   guint *n_new,
                   GError **error)
{
  g_autoptr (HonbuTxn) txn = honbu_store_begin (store, error);

  if (txn == NULL)
    return FALSE;

  gboolean all_new = is_all_new (store, versions, n_versions);
  g_autoptr (HonbuRecord) before = all_new ? NULL
                                           : honbu_versions_get_current (store, versions[0]->id);
  const HonbuRecord *current = before;
  const HonbuRecord *newcomer = NULL;
  gboolean forked = FALSE;

  if (!all_new && !check_admissible (store, versions, n_versions, current, arrival, error))
    return FALSE;

  for (guint i = 0; i < n_versions; i++)
    {
      if (!all_new && honbu_store_has_change (store, versions[i]->change))
        {
          forked |= complete (store, versions[i]);
          if (arrival == HONBU_ARRIVAL_CONFIRMED)
            honbu_store_confirm (store, versions[i]->change, NULL, NULL);
          continue;
        }

      forked |= !honbu_lineage_continues (versions[i], current);
      honbu_lineage_insert (store, versions[i], forked ? NULL : current, forked, sender,
                            arrival != HONBU_ARRIVAL_CONFIRMED);
      forked |= versions[i]->overruled != NULL;
      current = newcomer = versions[i];
      if (n_new != NULL)
        ++*n_new;
    }

  if (forked)
    honbu_lineage_settle (store, versions[0]->id,
                          arrival == HONBU_ARRIVAL_PUSHED ? newcomer : NULL);
  return honbu_txn_commit (txn, error);
}
