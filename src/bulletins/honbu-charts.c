/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "bulletins/honbu-charts.h"

#include <glib/gi18n.h>
#include <math.h>

#include "bulletins/honbu-bulletin.h"
#include "bulletins/honbu-warning-hours.h"
#include "situation/honbu-trends.h"
#include "store/honbu-telegrams.h"

#define RIVER_CLASS "honbu:RiverWarning"
#define RIVER_PAST (2 * HONBU_TIME_DAY)
#define MAX_RIVERS 6
#define WATER_COLOUR 0x1C71D8

static void
add_marks (HonbuChart *chart, const HonbuGauge *gauge)
{
  const HonbuLevel levels[HONBU_N_MARKS] = { { C_ ("river", "Stand by"), 0, 0x33D17A },
                                             { C_ ("river", "Advisory"), 0, 0xF2E700 },
                                             { C_ ("river", "Evacuation"), 0, 0xFF2800 },
                                             { C_ ("river", "Danger"), 0, 0xAA00AA } };

  for (HonbuGaugeMark mark = 0; mark < HONBU_N_MARKS; mark++)
    if (!isnan (gauge->marks[mark]))
      g_array_append_vals (
          chart->levels,
          &(HonbuLevel){ levels[mark].label, gauge->marks[mark], levels[mark].colour }, 1);
}

/* What each of @telegrams, which are in order, observed at the gauge called @name. */
static void
add_observed (GArray *samples, const GPtrArray *telegrams, const char *name)
{
  for (guint t = 0; t < telegrams->len; t++)
    {
      const GArray *gauges = ((const HonbuTelegram *) telegrams->pdata[t])->gauges;

      for (guint g = 0; g < gauges->len; g++)
        {
          const HonbuGauge *gauge = &g_array_index (gauges, HonbuGauge, g);

          if (!g_str_equal (gauge->name, name) || isnan (gauge->observed.value))
            continue;
          while (samples->len > 0
                 && g_array_index (samples, HonbuSample, samples->len - 1).time
                        >= gauge->observed.time)
            g_array_set_size (samples, samples->len - 1);
          g_array_append_val (samples, gauge->observed);
        }
    }
}

static void
add_gauge (GPtrArray *charts, const GPtrArray *telegrams, const HonbuGauge *gauge)
{
  g_autofree char *title = g_strdup_printf (_("River level: %s"), gauge->name);
  HonbuChart *chart = honbu_chart_add (charts, "river", title, gauge->observed.time,
                                       gauge->observed.time);
  GArray *observed = honbu_chart_add_series (chart, _("Observed"), HONBU_PLOT_LINE, WATER_COLOUR);

  chart->unit = "m";
  add_marks (chart, gauge);
  add_observed (observed, telegrams, gauge->name);
  if (observed->len > 0)
    chart->from = g_array_index (observed, HonbuSample, 0).time;
  if (gauge->forecast->len > 0)
    {
      GArray *forecast = honbu_chart_add_series (chart, _("Forecast"), HONBU_PLOT_FORECAST,
                                                           WATER_COLOUR);

      g_array_append_vals (forecast, &gauge->observed, isnan (gauge->observed.value) ? 0 : 1);
      g_array_append_vals (forecast, gauge->forecast->data, gauge->forecast->len);
      chart->to = MAX (chart->to, g_array_index (forecast, HonbuSample, forecast->len - 1).time);
    }
  chart->from -= HONBU_TIME_HOUR / 2;
  chart->to += HONBU_TIME_HOUR / 2;
  if (observed->len == 0 && gauge->forecast->len == 0)
    g_ptr_array_remove_index (charts, charts->len - 1);
}

/* As it stood when @river was reported, with the forecast of that time. */
static gboolean
add_river (GPtrArray *charts, HonbuStore *store, const HonbuRecord *river, GError **error)
{
  g_autoptr (GPtrArray) telegrams = g_ptr_array_new_with_free_func (
      (GDestroyNotify) honbu_telegram_unref);
  g_autoptr (GArray) times = honbu_store_get_telegram_times (store, river->id, NULL,
                                                             river->reported - RIVER_PAST, error);

  for (guint i = 0;
       times != NULL && i < times->len && g_array_index (times, HonbuTime, i) <= river->reported;
       i++)
    {
      g_autoptr (HonbuBulletin) then = NULL;

      if (!honbu_bulletin_load (store, river->id, g_array_index (times, HonbuTime, i), &then,
                                error))
        return FALSE;
      if (then != NULL && then->foremost->gauges->len > 0)
        g_ptr_array_add (telegrams, honbu_telegram_ref ((HonbuTelegram *) then->foremost));
    }

  const HonbuTelegram *last = telegrams->len > 0 ? telegrams->pdata[telegrams->len - 1] : NULL;

  for (guint i = 0; last != NULL && i < last->gauges->len; i++)
    add_gauge (charts, telegrams, &g_array_index (last->gauges, HonbuGauge, i));
  return times != NULL;
}

static gboolean
gather_river_cb (const HonbuRecord *river, gpointer rivers)
{
  if (!g_str_equal (honbu_record_get_style (river)->name, "lifted"))
    g_ptr_array_add (rivers, honbu_record_copy (river));
  return TRUE;
}

static int
compare_worst_first (gconstpointer a, gconstpointer b)
{
  return honbu_style_compare (honbu_record_get_style (*(const HonbuRecord *const *) b),
                              honbu_record_get_style (*(const HonbuRecord *const *) a));
}

GPtrArray *
honbu_charts_list (HonbuStore *store, const HonbuFilter *filter, GError **error)
{
  g_autoptr (GPtrArray) charts = honbu_chart_array_new ();
  g_autoptr (GPtrArray) rivers = honbu_record_array_new ();
  HonbuFilter warned = { .training = filter->training,
                         .klass = honbu_dictionary_resolve (RIVER_CLASS),
                         .at = filter->at };

  if (!honbu_trends_add_headlines (charts, store, filter, error)
      || !honbu_warning_hours_add (charts, store, filter, error)
      || !honbu_store_each_record (store, &warned, gather_river_cb, rivers, error))
    return NULL;
  g_ptr_array_sort (rivers, compare_worst_first);
  for (guint i = 0; i < MIN (rivers->len, MAX_RIVERS); i++)
    if (!add_river (charts, store, rivers->pdata[i], error))
      return NULL;
  return honbu_trends_add_wettest (charts, store, filter, error) ? g_steal_pointer (&charts) : NULL;
}

GPtrArray *
honbu_charts_list_for_record (HonbuStore *store, const HonbuRecord *record, GError **error)
{
  g_autoptr (GPtrArray) charts = honbu_chart_array_new ();

  if ((g_str_equal (record->klass->name, RIVER_CLASS) && !add_river (charts, store, record, error))
      || (g_str_equal (record->klass->name, HONBU_OBSERVATION_CLASS)
          && !honbu_trends_add_rain (charts, store, record, error)))
    return NULL;
  return g_steal_pointer (&charts);
}
