/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "bulletins/honbu-reconcile.h"

#include "bulletins/honbu-bulletin-record.h"
#include "bulletins/honbu-intake.h"
#include "bulletins/honbu-kindred.h"
#include "model/honbu-merge.h"
#include "store/honbu-moments.h"
#include "store/honbu-records.h"
#include "store/honbu-telegrams.h"

/* Maps the id of each event that the telegrams name to the earliest of them. */
static GHashTable *
list_events (HonbuStore *store, GHashTable *arrived, GError **error)
{
  g_autoptr (GHashTable) events = g_hash_table_new_full (g_str_hash, g_str_equal, g_free,
                                                         (GDestroyNotify) honbu_record_free);
  GHashTableIter iter;
  gpointer id = NULL;

  g_hash_table_iter_init (&iter, arrived);
  while (g_hash_table_iter_next (&iter, &id, NULL))
    {
      g_autoptr (HonbuRecord) record = NULL;

      if (!honbu_store_find (store, id, &record, error))
        return NULL;
      if (record == NULL || record->deleted
          || !g_str_equal (record->klass->name, HONBU_TELEGRAM_CLASS))
        continue;

      for (guint i = 0; i < record->values->len; i++)
        {
          const HonbuValue *value = &g_array_index (record->values, HonbuValue, i);

          if (!g_str_has_prefix (value->name, "event"))
            continue;

          const HonbuRecord *known = g_hash_table_lookup (events, value->text);

          if (known == NULL || honbu_record_get_time (record) < honbu_record_get_time (known))
            g_hash_table_insert (events, g_strdup (value->text), honbu_record_copy (record));
        }
    }
  return g_steal_pointer (&events);
}

/* A telegram's XML travels after its record, and may not be here yet. */
static gboolean
has_all_xml (HonbuStore *store, const char *id, HonbuTime at)
{
  g_autoptr (GPtrArray) records = honbu_store_get_last_telegrams (store, id, at, NULL);

  for (guint i = 0; records != NULL && i < records->len; i++)
    {
      g_autoptr (HonbuTelegram) telegram = honbu_telegram_load (store, records->pdata[i], NULL);

      if (telegram == NULL)
        return FALSE;
    }
  return records != NULL;
}

/* Shapes of areas are not compared, since they depend on a workspace's packs. */
static gboolean
compare_state (HonbuStore *store, const char *id, HonbuTime at, gboolean *agrees, GError **error)
{
  g_auto (GStrv) edited = honbu_store_get_edited_parts (store, id, error);
  g_autoptr (HonbuBulletin) bulletin = NULL;
  g_autoptr (HonbuRecord) stored = NULL;

  if (edited == NULL || !honbu_bulletin_load (store, id, at, &bulletin, error)
      || !honbu_store_find_at (store, id, at, &stored, error))
    return FALSE;

  if (bulletin == NULL || stored == NULL)
    {
      *agrees = bulletin == NULL && (stored == NULL || stored->deleted);
      return TRUE;
    }

  g_autoptr (HonbuRecord) told = honbu_record_copy (stored);

  honbu_bulletin_fill_record (bulletin, store, (const char *const *) edited, told);
  if (told->klass->shape != HONBU_SHAPE_POINT)
    honbu_merge_copy_part (told, stored, HONBU_PART_GEOMETRY);
  *agrees = honbu_record_says_same (stored, told);
  return TRUE;
}

/* Moves @since on to the first time at which a record of the event is wrong, or to HONBU_TIME_LAST
 * if there is nothing for this workspace to mend. */
static gboolean
find_discord (HonbuStore *store, const char *id, HonbuTime *since, GError **error)
{
  g_autoptr (GPtrArray) kindred = honbu_kindred_list (store, id, HONBU_TIME_LAST, error);
  g_autoptr (GArray) times = kindred != NULL
                                 ? honbu_kindred_get_times (store, id, NULL, *since, error)
                                 : NULL;
  HonbuTime first = HONBU_TIME_LAST;
  gboolean own = FALSE;

  if (times == NULL)
    return FALSE;

  *since = HONBU_TIME_LAST;
  for (guint k = 0; k < kindred->len; k++)
    own |= honbu_store_has_own_telegram (store, kindred->pdata[k]);

  for (guint i = 0; own && i < times->len; i++)
    for (guint k = 0; k < kindred->len; k++)
      {
        HonbuTime time = g_array_index (times, HonbuTime, i);
        gboolean agrees = TRUE;

        if (!has_all_xml (store, kindred->pdata[k], time))
          return TRUE;
        if (time < first && !compare_state (store, kindred->pdata[k], time, &agrees, error))
          return FALSE;
        if (!agrees)
          first = time;
      }
  *since = first;
  return TRUE;
}

gboolean
honbu_reconcile_bulletins (HonbuStore *store, GHashTable *arrived, guint *n_retold, GError **error)
{
  g_autoptr (GHashTable) events = list_events (store, arrived, error);
  GHashTableIter iter;
  gpointer id = NULL;
  gpointer earliest = NULL;

  if (events == NULL)
    return FALSE;

  g_hash_table_iter_init (&iter, events);
  while (g_hash_table_iter_next (&iter, &id, &earliest))
    {
      HonbuTime since = honbu_record_get_time (earliest);

      if (!find_discord (store, id, &since, error))
        return FALSE;
      if (since == HONBU_TIME_LAST)
        continue;

      g_autoptr (HonbuTxn) txn = honbu_store_begin (store, error);
      g_autoptr (HonbuIntake) intake = honbu_intake_new (store);

      honbu_intake_reconsider_event (intake, id, ((const HonbuRecord *) earliest)->training, since);
      if (txn == NULL || !honbu_intake_finish (intake, NULL, NULL, error)
          || !honbu_txn_commit (txn, error))
        return FALSE;
      ++*n_retold;
    }
  return TRUE;
}
