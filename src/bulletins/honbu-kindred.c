/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "bulletins/honbu-kindred.h"

#include "bulletins/honbu-telegram.h"
#include "store/honbu-telegrams.h"

/* Those of the tsunami that @telegram is about, if it is about one. */
static GPtrArray *
list_tsunami_ids (const HonbuTelegram *telegram_or_null, gboolean training)
{
  GPtrArray *ids = g_ptr_array_new_with_free_func (g_free);

  for (guint i = 0; telegram_or_null != NULL && i < telegram_or_null->subjects->len; i++)
    {
      const HonbuSubject *subject = &g_array_index (telegram_or_null->subjects, HonbuSubject, i);

      if (g_str_equal (subject->klass->name, HONBU_TSUNAMI_CLASS))
        g_ptr_array_add (ids, honbu_subject_get_id (subject, training));
    }
  return ids;
}

static gboolean
names_tsunami (HonbuStore *store, const GPtrArray *records, const char *id)
{
  for (guint i = 0; i < records->len; i++)
    {
      const HonbuRecord *record = g_ptr_array_index (records, i);
      g_autoptr (HonbuTelegram) telegram = honbu_telegram_load (store, record, NULL);
      g_autoptr (GPtrArray) ids = list_tsunami_ids (telegram, record->training);

      if (telegram != NULL)
        return g_ptr_array_find_with_equal_func (ids, id, g_str_equal, NULL);
    }
  return FALSE;
}

/* Leaves only those that name an event that no earlier one does, so that the rest need not be read.
 */
static void
drop_repeats (GPtrArray *records)
{
  g_autoptr (GHashTable) named = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  for (guint r = 0; r < records->len;)
    {
      const GArray *values = ((const HonbuRecord *) records->pdata[r])->values;
      gboolean novel = FALSE;

      for (guint i = 0; i < values->len; i++)
        if (g_str_has_prefix (g_array_index (values, HonbuValue, i).name, "event"))
          novel |= g_hash_table_add (named, g_strdup (g_array_index (values, HonbuValue, i).text));
      if (novel)
        r++;
      else
        g_ptr_array_remove_index (records, r);
    }
}

GPtrArray *
honbu_kindred_list (HonbuStore *store, const char *id, HonbuTime at, GError **error)
{
  g_autoptr (GPtrArray) last = honbu_store_get_last_telegrams (store, id, at, error);
  g_autoptr (GPtrArray) kindred = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (HonbuTelegram) earliest = NULL;
  guint first = 0;

  if (last == NULL)
    return NULL;
  g_ptr_array_add (kindred, g_strdup (id));
  if (!names_tsunami (store, last, id))
    return g_steal_pointer (&kindred);

  for (guint k = 0; k < kindred->len; k++)
    {
      g_autoptr (GPtrArray) records = honbu_store_get_all_telegrams (store, kindred->pdata[k], at,
                                                                     error);

      if (records == NULL)
        return NULL;
      drop_repeats (records);
      for (guint r = 0; r < records->len; r++)
        {
          const HonbuRecord *record = g_ptr_array_index (records, r);
          g_autoptr (HonbuTelegram) telegram = honbu_telegram_load (store, record, NULL);
          g_autoptr (GPtrArray) ids = list_tsunami_ids (telegram, record->training);

          for (guint i = 0; i < ids->len; i++)
            if (!g_ptr_array_find_with_equal_func (kindred, ids->pdata[i], g_str_equal, NULL))
              g_ptr_array_add (kindred, g_strdup (ids->pdata[i]));
          if (ids->len > 0 && (earliest == NULL || honbu_telegram_compare (telegram, earliest) < 0))
            {
              g_ptr_array_find_with_equal_func (kindred, ids->pdata[0], g_str_equal, &first);
              g_clear_pointer (&earliest, honbu_telegram_unref);
              earliest = g_steal_pointer (&telegram);
            }
        }
    }
  g_ptr_array_insert (kindred, 0, g_ptr_array_steal_index (kindred, first));
  return g_steal_pointer (&kindred);
}

GArray *
honbu_kindred_get_times (HonbuStore *store,
                         const char *id,
                         const char *series,
                         HonbuTime since,
                         GError **error)
{
  g_autoptr (GPtrArray) kindred = honbu_kindred_list (store, id, HONBU_TIME_LAST, error);
  g_autoptr (GArray) all = g_array_new (FALSE, FALSE, sizeof (HonbuTime));

  for (guint k = 0; kindred != NULL && k < kindred->len; k++)
    {
      g_autoptr (GArray) times = honbu_store_get_telegram_times (store, kindred->pdata[k], series,
                                                                 since, error);
      guint place = 0;

      if (times == NULL)
        return NULL;
      for (guint i = 0; i < times->len; i++)
        {
          HonbuTime time = g_array_index (times, HonbuTime, i);

          while (place < all->len && g_array_index (all, HonbuTime, place) < time)
            place++;
          if (place == all->len || g_array_index (all, HonbuTime, place) != time)
            g_array_insert_val (all, place, time);
        }
    }
  return kindred != NULL ? g_steal_pointer (&all) : NULL;
}
