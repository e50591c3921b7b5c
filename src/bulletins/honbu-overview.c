/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "bulletins/honbu-overview.h"

#include <string.h>

#include "bulletins/honbu-intensity.h"

#define MAX_MINOR 100
#define NANKAI "南海トラフ地震臨時情報"
#define NOTICE_DRAWN_FOR (3 * HONBU_TIME_HOUR)
/* 2026-05-29, from when each old warning is issued in its renewed form too. */
#define RENEWAL G_GINT64_CONSTANT (1779980400000)

typedef struct
{
  char *id;
  HonbuTime reported;
  guint rank;
  gboolean lasting; /* holds until it is lifted */
  /* Or may be: an earthquake of intensity 4 may have silent stations, and one of none an early
   * warning. */
  gboolean serious;
  gboolean nankai;  /* 南海トラフ地震臨時情報 */
  gboolean pending; /* 調査中 */
} Entry;

static void
entry_clear (gpointer entry)
{
  g_free (((Entry *) entry)->id);
}

static gboolean
add_bulletin_cb (const HonbuGlimpse *glimpse, gpointer entries)
{
  gboolean nankai = glimpse->title != NULL && g_str_has_prefix (glimpse->title, NANKAI);

  if (!glimpse->klass->mapped || !g_str_equal (glimpse->style->name, "lifted"))
    g_array_append_vals (
        entries,
        &(Entry){ g_strdup (glimpse->id), glimpse->reported, glimpse->style->rank,
                  glimpse->klass->mapped, glimpse->style->alert, nankai,
                  nankai && g_str_has_prefix (glimpse->title, NANKAI "（調査中）") },
        1);
  return TRUE;
}

static gboolean
add_earthquake_cb (const HonbuRecord *record, gpointer entries)
{
  const HonbuStyle *style = honbu_intensity_get_style (
      honbu_intensity_parse (honbu_record_get (record, "rank")));

  g_array_append_vals (
      entries,
      &(Entry){ g_strdup (record->id), honbu_record_get_time (record),
                style != NULL ? style->rank : 0, FALSE,
                style == NULL
                    || style->rank >= honbu_intensity_get_style (HONBU_INTENSITY_4)->rank },
      1);
  return TRUE;
}

static gboolean
find_latest_cb (const HonbuGlimpse *glimpse, gpointer latest)
{
  *(HonbuTime *) latest = MAX (*(HonbuTime *) latest, glimpse->reported);
  return TRUE;
}

static int
compare_newest_first (gconstpointer a, gconstpointer b)
{
  const Entry *first = a;
  const Entry *second = b;

  return (first->reported < second->reported) - (first->reported > second->reported);
}

/* The outcome of an inquiry into the Nankai Trough comes under an EventID of its own. */
static void
drop_concluded (GArray *newest_first)
{
  gboolean concluded = FALSE;

  for (guint i = 0; i < newest_first->len;)
    if (concluded && g_array_index (newest_first, Entry, i).pending)
      g_array_remove_index (newest_first, i);
    else
      concluded |= g_array_index (newest_first, Entry, i++).nankai;
}

/* Newest first. Returns NULL on failure. */
static GArray *
list_entries (HonbuStore *store, const HonbuFilter *filter, const char *class_name, GError **error)
{
  g_autoptr (GArray) entries = g_array_new (FALSE, FALSE, sizeof (Entry));
  HonbuFilter narrowed = *filter;
  HonbuTime latest = 0;

  g_array_set_clear_func (entries, entry_clear);
  narrowed.klass = honbu_dictionary_resolve (class_name);
  narrowed.bounds = NULL;
  if (filter->klass != NULL && honbu_class_is_a (filter->klass, narrowed.klass))
    narrowed.klass = filter->klass;
  else if (filter->klass != NULL && !honbu_class_is_a (narrowed.klass, filter->klass))
    return g_steal_pointer (&entries);

  if (g_str_equal (class_name, HONBU_BULLETIN_CLASS))
    {
      if (!honbu_store_each_glimpse (store, &narrowed, add_bulletin_cb, entries, error))
        return NULL;
    }
  else
    {
      if (!honbu_store_each_glimpse (store, &narrowed, find_latest_cb, &latest, error))
        return NULL;
      narrowed.since = latest - HONBU_OVERVIEW_SPAN;
      if (latest > 0
          && !honbu_store_each_record (store, &narrowed, add_earthquake_cb, entries, error))
        return NULL;
    }
  g_array_sort (entries, compare_newest_first);
  drop_concluded (entries);
  return g_steal_pointer (&entries);
}

static gboolean
add_loaded (GPtrArray *bulletins, HonbuStore *store, const char *id, HonbuTime at, GError **error)
{
  HonbuBulletin *bulletin = NULL;

  if (!honbu_bulletin_load (store, id, at, &bulletin, error))
    return FALSE;
  if (bulletin != NULL)
    g_ptr_array_add (bulletins, bulletin);
  return TRUE;
}

static gboolean
is_renewed (const HonbuBulletin *bulletin)
{
  return strstr (bulletin->subject->key, "（Ｒ０６）") != NULL;
}

/* The key of a warning ends in its district. */
static gboolean
is_said_twice (const HonbuBulletin *old, const GPtrArray *bulletins)
{
  if (old->changed < RENEWAL || is_renewed (old)
      || !g_str_equal (old->klass->name, "honbu:WeatherWarning"))
    return FALSE;

  for (guint i = 0; i < bulletins->len; i++)
    {
      const HonbuBulletin *other = g_ptr_array_index (bulletins, i);

      if (is_renewed (other) && other->style->rank >= old->style->rank
          && ABS (other->changed - old->changed) <= HONBU_TIME_MINUTE
          && g_str_has_suffix (other->subject->key, strrchr (old->subject->key, ' ')))
        return TRUE;
    }
  return FALSE;
}

static int
compare_for_reading (gconstpointer a, gconstpointer b)
{
  const HonbuBulletin *first = *(const HonbuBulletin *const *) a;
  const HonbuBulletin *second = *(const HonbuBulletin *const *) b;
  const HonbuStyle *styles[] = { honbu_bulletin_get_worst (first),
                                 honbu_bulletin_get_worst (second) };

  if ((styles[0]->alert || styles[1]->alert) && styles[0]->rank != styles[1]->rank)
    return (int) styles[1]->rank - (int) styles[0]->rank;
  return (first->changed < second->changed) - (first->changed > second->changed);
}

HonbuTime
honbu_overview_get_moment (const HonbuFilter *filter)
{
  return filter->at != NULL ? *filter->at : HONBU_BULLETIN_NOW;
}

static GPtrArray *
list_drawn (HonbuStore *store, const HonbuFilter *filter, HonbuTime notices_since, GError **error)
{
  g_autoptr (GPtrArray) bulletins = g_ptr_array_new_with_free_func (
      (GDestroyNotify) honbu_bulletin_free);
  g_autoptr (GArray) warnings = list_entries (store, filter, HONBU_BULLETIN_CLASS, error);
  g_autoptr (GArray) quakes = warnings != NULL
                                  ? list_entries (store, filter, HONBU_EARTHQUAKE_CLASS, error)
                                  : NULL;
  HonbuTime at = honbu_overview_get_moment (filter);
  const Entry *strongest = NULL;

  if (quakes == NULL)
    return NULL;

  for (guint i = 0; i < warnings->len; i++)
    {
      const Entry *entry = &g_array_index (warnings, Entry, i);

      if ((entry->lasting || (entry->serious && entry->reported >= notices_since))
          && !add_loaded (bulletins, store, entry->id, at, error))
        return NULL;
    }
  for (guint i = 0; i < quakes->len; i++)
    if (strongest == NULL || g_array_index (quakes, Entry, i).rank > strongest->rank)
      strongest = &g_array_index (quakes, Entry, i);
  if (strongest != NULL
      && !add_loaded (bulletins, store, filter->focus != NULL ? filter->focus : strongest->id, at,
                      error))
    return NULL;
  return g_steal_pointer (&bulletins);
}

GPtrArray *
honbu_overview_list_drawn (HonbuStore *store, const HonbuFilter *filter, GError **error)
{
  return list_drawn (store, filter, HONBU_TIME_LAST, error);
}

GPtrArray *
honbu_overview_list_with_notices (HonbuStore *store, const HonbuFilter *filter, GError **error)
{
  HonbuFilter widened = *filter;

  widened.mapped_only = FALSE;
  return list_drawn (store, &widened,
                     (filter->at != NULL ? *filter->at : honbu_time_now ()) - NOTICE_DRAWN_FOR,
                     error);
}

GHashTable *
honbu_overview_list_styles (HonbuStore *store, const HonbuFilter *filter, GError **error)
{
  g_autoptr (GPtrArray) bulletins = honbu_overview_list_with_notices (store, filter, error);
  GHashTable *styles = bulletins != NULL ? g_hash_table_new (NULL, NULL) : NULL;

  for (guint b = 0; bulletins != NULL && b < bulletins->len; b++)
    {
      const GPtrArray *readings = ((const HonbuBulletin *) bulletins->pdata[b])->readings;

      for (guint r = 0; r < readings->len; r++)
        g_hash_table_add (styles, (gpointer) ((const HonbuReading *) readings->pdata[r])->style);
    }
  return styles;
}

static GPtrArray *
list_bulletins (HonbuStore *store, const HonbuFilter *filter, guint max_minor, GError **error)
{
  static const char *const classes[] = { HONBU_BULLETIN_CLASS, HONBU_EARTHQUAKE_CLASS };
  g_autoptr (GPtrArray) bulletins = g_ptr_array_new_with_free_func (
      (GDestroyNotify) honbu_bulletin_free);

  for (gsize c = 0; c < G_N_ELEMENTS (classes); c++)
    {
      g_autoptr (GArray) entries = list_entries (store, filter, classes[c], error);
      guint n_minor = 0;

      if (entries == NULL)
        return NULL;
      for (guint i = 0; i < entries->len; i++)
        {
          const Entry *entry = &g_array_index (entries, Entry, i);
          gboolean recent = entry->reported
                            >= g_array_index (entries, Entry, 0).reported - HONBU_OVERVIEW_SPAN;

          if ((entry->lasting || (entry->serious && recent)
               || n_minor++ < max_minor / G_N_ELEMENTS (classes))
              && !add_loaded (bulletins, store, entry->id, honbu_overview_get_moment (filter),
                              error))
            return NULL;
        }
    }
  for (guint i = bulletins->len; i-- > 0;)
    if (is_said_twice (bulletins->pdata[i], bulletins))
      g_ptr_array_remove_index (bulletins, i);
  g_ptr_array_sort (bulletins, compare_for_reading);
  return g_steal_pointer (&bulletins);
}

GPtrArray *
honbu_overview_list (HonbuStore *store, const HonbuFilter *filter, GError **error)
{
  return list_bulletins (store, filter, MAX_MINOR, error);
}

GPtrArray *
honbu_overview_list_weighty (HonbuStore *store, const HonbuFilter *filter, GError **error)
{
  return list_bulletins (store, filter, 0, error);
}
