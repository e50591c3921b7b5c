/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "situation/honbu-trends.h"

#include <glib/gi18n.h>
#include <math.h>

#include "model/honbu-describe.h"
#include "model/honbu-text.h"
#include "situation/honbu-tally.h"
#include "store/honbu-moments.h"

/* A chart ends at its last change, rather than now, if that is longer ago than this. */
#define LONGEST_CALM (3 * HONBU_TIME_DAY)
#define N_WETTEST 3
#define RAIN_COLOUR 0x1C71D8

/* A version comes into force, or goes out of it. */
typedef struct
{
  HonbuTime time;
  int sign;
  HonbuHeadline share;
} Turn;

static void
add_spell_cb (const HonbuSpell *spell, gpointer turns)
{
  HonbuHeadline share = honbu_headline_of (spell->style, 1, spell->people);

  if (share.damage + share.closed_roads + share.open_shelters == 0)
    return;
  g_array_append_vals (turns, &(Turn){ spell->from, 1, share }, 1);
  if (spell->until != HONBU_TIME_LAST)
    g_array_append_vals (turns, &(Turn){ spell->until, -1, share }, 1);
}

/* For anything that begins with a time. */
static int
compare_times (gconstpointer a, gconstpointer b)
{
  return (*(const HonbuTime *) a > *(const HonbuTime *) b)
         - (*(const HonbuTime *) a < *(const HonbuTime *) b);
}

static void
add_step (GArray *samples, HonbuTime time, double value)
{
  double last = samples->len > 0 ? g_array_index (samples, HonbuSample, samples->len - 1).value : 0;

  if (isnan (value) ? !isnan (last) : value != last)
    g_array_append_vals (samples, &(HonbuSample){ time, value }, 1);
}

static void
sweep (const GArray *turns, GArray *evacuees, GArray *closures, GArray *damage)
{
  gint64 n_people = 0;
  gint64 n_open = 0;
  gint64 n_counted = 0;
  gint64 n_closed = 0;
  gint64 n_damaged = 0;

  for (guint i = 0; i < turns->len; i++)
    {
      const Turn *turn = &g_array_index (turns, Turn, i);
      gint64 sign = turn->sign;

      n_people += sign * MAX (turn->share.evacuees, 0);
      n_open += sign * turn->share.open_shelters;
      n_counted += turn->share.evacuees >= 0 ? sign * turn->share.open_shelters : 0;
      n_closed += sign * turn->share.closed_roads;
      n_damaged += sign * turn->share.damage;
      if (i + 1 < turns->len && turn[1].time == turn->time)
        continue;
      add_step (evacuees, turn->time, n_open > 0 && n_counted == 0 ? NAN : (double) n_people);
      add_step (closures, turn->time, (double) n_closed);
      add_step (damage, turn->time, (double) n_damaged);
    }
}

static GArray *
add_headline (GPtrArray *charts, const char *name, const char *title, guint32 colour)
{
  return honbu_chart_add_series (honbu_chart_add (charts, name, title, 0, 0), title,
                                 HONBU_PLOT_STEPS, colour);
}

/* Makes it run from nothing just before its first change. FALSE if it has none. */
static gboolean
fit_headline (HonbuChart *chart)
{
  GArray *samples = g_array_index (chart->series, HonbuSeries, 0).samples;
  HonbuTime now = honbu_time_now ();

  if (samples->len == 0)
    return FALSE;

  HonbuTime first = g_array_index (samples, HonbuSample, 0).time;
  HonbuTime last = g_array_index (samples, HonbuSample, samples->len - 1).time;
  HonbuTime margin = MAX ((last - first) / 40, 10 * HONBU_TIME_MINUTE);

  chart->from = first - margin;
  chart->to = now - last <= LONGEST_CALM ? MAX (now, last) : last + margin;
  g_array_prepend_vals (samples, &(HonbuSample){ chart->from, 0 }, 1);
  return TRUE;
}

gboolean
honbu_trends_add_headlines (GPtrArray *charts,
                            HonbuStore *store,
                            const HonbuFilter *filter,
                            GError **error)
{
  static const char *const themes[] = { "damage", "restriction", "shelter" };
  g_autoptr (GArray) turns = g_array_new (FALSE, FALSE, sizeof (Turn));
  HonbuFilter counted = *filter;
  guint first = charts->len;

  counted.hidden_themes = ~0U;
  for (gsize i = 0; i < G_N_ELEMENTS (themes); i++)
    counted.hidden_themes &= ~HONBU_THEME_BIT (honbu_theme_find (themes[i], NULL));
  if (!honbu_store_each_spell (store, &counted, add_spell_cb, turns, error))
    return FALSE;

  GArray *evacuees = add_headline (charts, "evacuees", _("People in shelters"), 0x26A269);
  GArray *closures = add_headline (charts, "closures", _("Closed roads"), 0xE66100);
  GArray *damage = add_headline (charts, "damage", _("Damage reports"), 0xE01B24);

  g_array_sort (turns, compare_times);
  sweep (turns, evacuees, closures, damage);
  for (guint i = charts->len; i-- > first;)
    if (!fit_headline (charts->pdata[i]))
      g_ptr_array_remove_index (charts, i);
  return TRUE;
}

static double
get_number (const HonbuRecord *record, const char *field)
{
  const char *text = honbu_record_get (record, field);
  double number = 0;

  return text != NULL && honbu_text_to_number (text, &number) ? number : NAN;
}

gboolean
honbu_trends_add_rain (GPtrArray *charts,
                       HonbuStore *store,
                       const HonbuRecord *station,
                       GError **error)
{
  /* The JMA's words for the strength of rain. */
  const HonbuLevel levels[] = { { C_ ("rain", "Very heavy"), 30, 0xF2E700 },
                                { C_ ("rain", "Violent"), 50, 0xFF2800 },
                                { C_ ("rain", "Torrential"), 80, 0xAA00AA } };
  g_autoptr (GArray) samples = g_array_new (FALSE, FALSE, sizeof (HonbuSample));
  g_autoptr (GPtrArray) versions = honbu_store_get_history_between (
      store, station->id, station->reported - HONBU_TIME_DAY, station->reported + HONBU_TIME_DAY,
      error);

  for (guint i = 0; versions != NULL && i < versions->len; i++)
    {
      const HonbuRecord *version = g_ptr_array_index (versions, i);

      /* A later version takes the place of any that was reported no earlier. */
      while (samples->len > 0
             && g_array_index (samples, HonbuSample, samples->len - 1).time >= version->reported)
        g_array_set_size (samples, samples->len - 1);
      if (!version->deleted && !isnan (get_number (version, "rain1h")))
        g_array_append_vals (
            samples, &(HonbuSample){ version->reported, get_number (version, "rain1h") }, 1);
    }
  if (samples->len == 0)
    return versions != NULL;

  g_autofree char *name = honbu_describe_title (station);
  g_autofree char *title = g_strdup_printf (_("Hourly rain: %s"), name);
  HonbuChart *chart = honbu_chart_add (
      charts, "rain", title, g_array_index (samples, HonbuSample, 0).time - HONBU_TIME_HOUR,
      g_array_index (samples, HonbuSample, samples->len - 1).time + HONBU_TIME_HOUR);

  chart->unit = "mm";
  g_array_append_vals (honbu_chart_add_series (chart, _("Observed"), HONBU_PLOT_LINE, RAIN_COLOUR),
                                               samples->data, samples->len);
  g_array_append_vals (chart->levels, levels, G_N_ELEMENTS (levels));
  return TRUE;
}

static double
get_wetness (const HonbuRecord *station)
{
  return fmax (get_number (station, "rain1h"), 0) + fmax (get_number (station, "rain24h"), 0);
}

static gboolean
keep_wettest_cb (const HonbuRecord *station, gpointer data)
{
  GPtrArray *wettest = data;
  guint place = wettest->len;

  while (place > 0 && get_wetness (wettest->pdata[place - 1]) < get_wetness (station))
    place--;
  if (place < N_WETTEST && honbu_record_get (station, "rain1h") != NULL)
    g_ptr_array_insert (wettest, (int) place, honbu_record_copy (station));
  g_ptr_array_set_size (wettest, (int) MIN (wettest->len, N_WETTEST));
  return TRUE;
}

gboolean
honbu_trends_add_wettest (GPtrArray *charts,
                          HonbuStore *store,
                          const HonbuFilter *filter,
                          GError **error)
{
  g_autoptr (GPtrArray) wettest = honbu_record_array_new ();
  HonbuFilter stations = { .training = filter->training,
                           .klass = honbu_dictionary_resolve (HONBU_OBSERVATION_CLASS),
                           .bounds = filter->bounds,
                           .since = (filter->at != NULL ? *filter->at : honbu_time_now ())
                                    - HONBU_READING_LIFE,
                           .at = filter->at };

  if (!honbu_store_each_record (store, &stations, keep_wettest_cb, wettest, error))
    return FALSE;

  /* Old rain is charted only where there is no new. */
  stations.since = 0;
  if (wettest->len == 0
      && !honbu_store_each_record (store, &stations, keep_wettest_cb, wettest, error))
    return FALSE;
  for (guint i = 0; i < wettest->len; i++)
    if (!honbu_trends_add_rain (charts, store, wettest->pdata[i], error))
      return FALSE;
  return TRUE;
}
