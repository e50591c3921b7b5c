/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "situation/honbu-chart.h"

#include <math.h>

#include "situation/honbu-tally.h"

static void
series_clear (gpointer series)
{
  g_array_unref (((HonbuSeries *) series)->samples);
}

static void
chart_free (gpointer data)
{
  HonbuChart *self = data;

  g_free (self->title);
  g_array_unref (self->series);
  g_array_unref (self->levels);
  g_free (self);
}

GPtrArray *
honbu_chart_array_new (void)
{
  return g_ptr_array_new_with_free_func (chart_free);
}

HonbuChart *
honbu_chart_add (GPtrArray *charts,
                 const char *name,
                 const char *title,
                 HonbuTime from,
                 HonbuTime to)
{
  HonbuChart self = { name,
                      g_strdup (title),
                      NULL,
                      from,
                      MAX (to, from + HONBU_TIME_MINUTE),
                      g_array_new (FALSE, FALSE, sizeof (HonbuSeries)),
                      g_array_new (FALSE, FALSE, sizeof (HonbuLevel)) };

  g_array_set_clear_func (self.series, series_clear);
  g_ptr_array_add (charts, g_memdup2 (&self, sizeof self));
  return charts->pdata[charts->len - 1];
}

GArray *
honbu_chart_add_series (HonbuChart *self, const char *label, HonbuPlot plot, guint32 colour)
{
  HonbuSeries series = { label, plot, colour, g_array_new (FALSE, FALSE, sizeof (HonbuSample)) };

  g_array_append_val (self->series, series);
  return series.samples;
}

double
honbu_chart_get_value (const HonbuChart *self, HonbuTime time)
{
  HonbuTime oldest = MIN (time, honbu_time_now ()) - HONBU_READING_LIFE;
  double total = NAN;

  for (guint s = 0; s < self->series->len; s++)
    {
      const HonbuSeries *series = &g_array_index (self->series, HonbuSeries, s);
      guint count = series->plot != HONBU_PLOT_FORECAST ? series->samples->len : 0;

      while (count > 0 && g_array_index (series->samples, HonbuSample, count - 1).time > time)
        count--;
      if (count > 0
          && (series->plot != HONBU_PLOT_LINE
              || g_array_index (series->samples, HonbuSample, count - 1).time >= oldest))
        total = (isnan (total) ? 0 : total)
                + g_array_index (series->samples, HonbuSample, count - 1).value;
    }
  return total;
}

char *
honbu_chart_describe_value (const HonbuChart *self, double value)
{
  if (isnan (value) || self->unit == NULL)
    return honbu_tally_format (isnan (value) ? -1 : (gint64) MIN (value, 1e15));
  return g_strdup_printf ("%g %s", value, self->unit);
}
