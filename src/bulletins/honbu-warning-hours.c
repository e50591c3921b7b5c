/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "bulletins/honbu-warning-hours.h"

#include <glib/gi18n.h>

#include "bulletins/honbu-home.h"
#include "bulletins/honbu-kindred.h"

#define N_HOURS 48
/* Shown after the last warning, so that its lifting can be seen. */
#define AFTERMATH (3 * HONBU_TIME_HOUR)

typedef struct
{
  HonbuStore *store;
  const HonbuHome *home;
  HonbuTime start;
  HonbuTime end;
  GHashTable *areas; /* a place → its worst HonbuStyle in each hour, or NULL */
} Hours;

typedef struct
{
  GPtrArray *ids;
  HonbuTime latest;
} Warnings;

static gboolean
add_warning_cb (const HonbuGlimpse *glimpse, gpointer data)
{
  Warnings *warnings = data;

  if (g_strv_contains ((const char *const[]){ "honbu:WeatherWarning", "honbu:RiverWarning",
                                              "honbu:Tsunami", NULL },
                       glimpse->klass->name))
    {
      g_ptr_array_add (warnings->ids, g_strdup (glimpse->id));
      warnings->latest = MAX (warnings->latest, glimpse->reported);
    }
  return TRUE;
}

static void
mark (Hours *self, const HonbuBulletin *bulletin, HonbuTime from, HonbuTime until)
{
  for (guint i = 0; i < bulletin->readings->len; i++)
    {
      const HonbuReading *reading = g_ptr_array_index (bulletin->readings, i);

      if (reading->style == NULL || reading->scheme == NULL
          || !honbu_home_is_concerned (self->home, bulletin, reading))
        continue;

      g_autofree char *place = g_strjoin (" ", reading->scheme, reading->code, NULL);

      if (!g_hash_table_contains (self->areas, place))
        g_hash_table_insert (self->areas, g_strdup (place), g_new0 (gpointer, N_HOURS));

      const HonbuStyle **worst = g_hash_table_lookup (self->areas, place);

      for (gint64 hour = (from - self->start) / HONBU_TIME_HOUR;
           self->start + hour * HONBU_TIME_HOUR < until; hour++)
        if (worst[hour] == NULL || reading->style->rank > worst[hour]->rank)
          worst[hour] = reading->style;
    }
}

static gboolean
follow (Hours *self, const char *id, GError **error)
{
  g_autoptr (GArray) times = honbu_kindred_get_times (self->store, id, NULL, self->start + 1,
                                                      error);
  HonbuTime from = self->start;

  for (guint i = 0; times != NULL && from < self->end; i++)
    {
      g_autoptr (HonbuBulletin) bulletin = NULL;
      HonbuTime until = i < times->len ? MIN (g_array_index (times, HonbuTime, i), self->end)
                                       : self->end;

      if (!honbu_bulletin_load (self->store, id, from, &bulletin, error))
        return FALSE;
      if (bulletin != NULL)
        mark (self, bulletin, from, MIN (until, bulletin->expires));
      from = until;
    }
  return times != NULL;
}

/* How many areas had each style as their worst: HonbuStyle → a count for each hour. */
static GHashTable *
count_areas (const Hours *self, gint64 *first_hour)
{
  GHashTable *counts = g_hash_table_new_full (NULL, NULL, NULL, g_free);
  GHashTableIter iter;
  gpointer value = NULL;

  g_hash_table_iter_init (&iter, self->areas);
  while (g_hash_table_iter_next (&iter, NULL, &value))
    for (gint64 hour = 0; hour < N_HOURS; hour++)
      {
        gpointer style = ((gpointer *) value)[hour];

        if (style == NULL)
          continue;
        if (!g_hash_table_contains (counts, style))
          g_hash_table_insert (counts, style, g_new0 (guint, N_HOURS));
        ((guint *) g_hash_table_lookup (counts, style))[hour]++;
        *first_hour = MIN (*first_hour, hour - 1);
      }
  *first_hour = MAX (*first_hour, 0);
  return counts;
}

static int
compare_worst_first (gconstpointer a, gconstpointer b)
{
  return honbu_style_compare (b, a);
}

static void
add_chart (GPtrArray *charts, const Hours *self)
{
  gint64 first_hour = N_HOURS;
  g_autoptr (GHashTable) counts = count_areas (self, &first_hour);
  g_autoptr (GList) styles = g_list_sort (g_hash_table_get_keys (counts), compare_worst_first);

  if (styles == NULL)
    return;

  HonbuChart *chart = honbu_chart_add (charts, "warnings",
                                       _("Areas under a warning, by hour"),
                                          self->start + first_hour * HONBU_TIME_HOUR, self->end);

  for (const GList *link = styles; link != NULL; link = link->next)
    {
      const HonbuStyle *style = link->data;
      const guint *by_hour = g_hash_table_lookup (counts, style);
      GArray *samples = honbu_chart_add_series (chart, style->label, HONBU_PLOT_BARS,
                                                style->colour);

      for (gint64 hour = first_hour; hour < N_HOURS; hour++)
        g_array_append_vals (
            samples, &(HonbuSample){ self->start + hour * HONBU_TIME_HOUR, by_hour[hour] }, 1);
    }
}

gboolean
honbu_warning_hours_add (GPtrArray *charts,
                         HonbuStore *store,
                         const HonbuFilter *filter,
                         GError **error)
{
  g_autoptr (HonbuHome) home = honbu_home_load (store);
  g_autoptr (GHashTable) areas = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  g_autoptr (GPtrArray) ids = g_ptr_array_new_with_free_func (g_free);
  HonbuTime now = honbu_time_now ();
  HonbuTime horizon = filter->at != NULL ? *filter->at + HONBU_TIME_DAY : now;
  HonbuFilter bulletins = { .training = filter->training,
                            .klass = honbu_dictionary_resolve (HONBU_BULLETIN_CLASS),
                            .at = horizon < now ? &horizon : NULL };
  Warnings warnings = { ids };

  if (!honbu_store_each_glimpse (store, &bulletins, add_warning_cb, &warnings, error))
    return FALSE;

  HonbuTime last = now - warnings.latest < HONBU_TIME_DAY ? MAX (now, warnings.latest)
                                                          : warnings.latest + AFTERMATH;
  HonbuTime end = honbu_time_floor (last, HONBU_TIME_HOUR) + HONBU_TIME_HOUR;
  Hours self = { store, home, end - N_HOURS * HONBU_TIME_HOUR, end, areas };

  for (guint i = 0; i < ids->len; i++)
    if (!follow (&self, ids->pdata[i], error))
      return FALSE;
  add_chart (charts, &self);
  return TRUE;
}
