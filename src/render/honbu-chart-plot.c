/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "render/honbu-chart-plot.h"

#include <math.h>

#include "render/honbu-paint.h"
#include "situation/honbu-tally.h"

#define LEFT 46
#define RIGHT 8
#define TOP 8
#define SWATCH 12
#define GAP 4
#define MIN_TICK_PIXELS 64
#define N_RULES 3

typedef struct
{
  const HonbuChart *chart;
  const HonbuChartCanvas *canvas;
  cairo_t *cr;
  PangoLayout *layout;
  double bottom; /* of the plot, in pixels */
  double low;    /* the values at its bottom and top, and between its rules */
  double high;
  double step;
} Plot;

static double
get_x (const Plot *self, HonbuTime time)
{
  return LEFT
         + (double) (self->canvas->width - LEFT - RIGHT) * (double) (time - self->chart->from)
               / (double) (self->chart->to - self->chart->from);
}

static double
get_y (const Plot *self, double value)
{
  return self->bottom - (self->bottom - TOP) * (value - self->low) / (self->high - self->low);
}

static PangoRectangle
measure (const Plot *self, const char *text)
{
  PangoRectangle box;

  pango_layout_set_text (self->layout, text, -1);
  pango_layout_get_pixel_extents (self->layout, NULL, &box);
  return box;
}

/* Draws what was last measured. */
static void
show_text (const Plot *self, double x, double y)
{
  honbu_paint_set_colour (self->cr, self->canvas->ink, 0.75);
  cairo_move_to (self->cr, round (x), round (y));
  pango_cairo_show_layout (self->cr, self->layout);
  cairo_new_path (self->cr);
}

static void
rule (const Plot *self, double y, guint32 colour, double alpha, double width)
{
  honbu_paint_set_colour (self->cr, colour, alpha);
  cairo_rectangle (self->cr, LEFT, round (y - width / 2), self->canvas->width - LEFT - RIGHT,
                   width);
  cairo_fill (self->cr);
}

/* The bars beneath it are part of a bar's height. */
static double
get_top (const HonbuChart *chart, guint series, guint index)
{
  const HonbuSeries *all = (gconstpointer) chart->series->data;
  double top = g_array_index (all[series].samples, HonbuSample, index).value;

  for (guint s = 0; all[series].plot == HONBU_PLOT_BARS && s < series; s++)
    top += g_array_index (all[s].samples, HonbuSample, index).value;
  return top;
}

/* From nothing up, but for a river, whose levels may lie far above its gauge's zero. */
static void
choose_scale (Plot *self)
{
  const HonbuChart *chart = self->chart;
  double low = g_strcmp0 (chart->unit, "m") == 0 ? INFINITY : 0;
  double high = -INFINITY;

  for (guint s = 0; s < chart->series->len; s++)
    for (guint i = 0; i < g_array_index (chart->series, HonbuSeries, s).samples->len; i++)
      {
        low = fmin (low, get_top (chart, s, i));
        high = fmax (high, get_top (chart, s, i));
      }
  for (guint i = 0; i < chart->levels->len; i++)
    {
      low = fmin (low, g_array_index (chart->levels, HonbuLevel, i).value);
      high = fmax (high, g_array_index (chart->levels, HonbuLevel, i).value);
    }

  double rough = fmax ((high - low) / N_RULES, chart->unit != NULL ? 0.1 : 1);
  double power = pow (10, floor (log10 (rough)));
  double multiple = rough / power > 2 ? 5 * ceil (rough / power / 5) : ceil (rough / power);

  self->step = power * multiple;
  self->low = floor (low / self->step) * self->step;
  self->high = fmax (ceil (high / self->step) * self->step, self->low + self->step);
}

static void
draw_value_axis (const Plot *self)
{
  for (int i = 0; i <= N_RULES + 2 && self->low + (i - 0.5) * self->step < self->high; i++)
    {
      double value = self->low + i * self->step;
      g_autofree char *text = self->chart->unit != NULL
                                  ? g_strdup_printf ("%g", value)
                                  : honbu_chart_describe_value (self->chart, value);
      PangoRectangle box = measure (self, text);

      rule (self, get_y (self, value), self->canvas->ink, i == 0 ? 0.45 : 0.12, 1);
      show_text (self, MAX (LEFT - GAP - box.width, 0), get_y (self, value) - box.height / 2.0);
    }
}

static void
draw_time_axis (const Plot *self)
{
  static const HonbuTime minutes[] = { 5, 10, 30, 60, 120, 180, 360, 720, 1440 };
  const HonbuChart *chart = self->chart;
  HonbuTime least = (chart->to - chart->from)
                    / MAX ((self->canvas->width - LEFT - RIGHT) / MIN_TICK_PIXELS, 1);
  HonbuTime step = (least / HONBU_TIME_DAY + 1) * HONBU_TIME_DAY;
  gboolean dated = FALSE;

  for (gsize i = G_N_ELEMENTS (minutes); i-- > 0;)
    step = minutes[i] * HONBU_TIME_MINUTE >= least ? minutes[i] * HONBU_TIME_MINUTE : step;

  for (HonbuTime time =
           honbu_time_floor (chart->from, MIN (step, HONBU_TIME_DAY)) + MIN (step, HONBU_TIME_DAY);
       time <= chart->to; time += step)
    {
      const char *format = dated ? "%H:%M" : "%-m/%-d %H:%M";

      if (time == honbu_time_floor (time, HONBU_TIME_DAY))
        format = step > 30 * HONBU_TIME_DAY ? "%Y/%-m" : "%-m/%-d";

      g_autofree char *text = honbu_time_format (time, format);
      double width = measure (self, text).width;

      show_text (self, CLAMP (get_x (self, time) - width / 2, 0, self->canvas->width - width),
                 self->bottom + GAP);
      cairo_rectangle (self->cr, round (get_x (self, time)), self->bottom, 1, GAP);
      cairo_fill (self->cr);
      dated = TRUE;
    }
}

static void
stroke_series (cairo_t *cr, HonbuPlot plot, guint32 colour)
{
  honbu_paint_set_colour (cr, colour, 1);
  cairo_set_line_width (cr, 2);
  cairo_set_dash (cr, (const double[]){ 4, 3 }, plot == HONBU_PLOT_FORECAST ? 2 : 0, 0);
  cairo_stroke (cr);
}

/* With an edge, since the black of level 5 would be lost on a dark ground, and yellow on a light.
 */
static void
fill_bar (const Plot *self, guint32 colour)
{
  honbu_paint_set_colour (self->cr, colour, 1);
  cairo_fill_preserve (self->cr);
  honbu_paint_set_colour (self->cr, self->canvas->ink, 0.45);
  cairo_set_line_width (self->cr, 0.6);
  cairo_set_dash (self->cr, NULL, 0, 0);
  cairo_stroke (self->cr);
}

static void
draw_bars (const Plot *self, guint index)
{
  const HonbuSeries *series = &g_array_index (self->chart->series, HonbuSeries, index);

  for (guint i = 0; i < series->samples->len; i++)
    {
      HonbuSample sample = g_array_index (series->samples, HonbuSample, i);
      double top = get_top (self->chart, index, i);

      if (sample.value > 0)
        cairo_rectangle (self->cr, get_x (self, sample.time), get_y (self, top),
                         get_x (self, sample.time + HONBU_TIME_HOUR) - get_x (self, sample.time),
                         get_y (self, top - sample.value) - get_y (self, top));
    }
  fill_bar (self, series->colour);
}

/* What is not known is a gap. */
static void
draw_line (const Plot *self, const HonbuSeries *series)
{
  const HonbuSample *samples = (gconstpointer) series->samples->data;
  guint count = series->samples->len;

  for (guint i = 0; i < count; i++)
    {
      if (isnan (samples[i].value))
        {
          cairo_new_sub_path (self->cr);
          continue;
        }
      cairo_line_to (self->cr, get_x (self, samples[i].time), get_y (self, samples[i].value));
      if (series->plot == HONBU_PLOT_STEPS)
        cairo_line_to (self->cr,
                       get_x (self, i + 1 < count ? samples[i + 1].time : self->chart->to),
                       get_y (self, samples[i].value));
    }
  stroke_series (self->cr, series->plot, series->colour);

  if (series->plot == HONBU_PLOT_LINE && count > 0)
    cairo_arc (self->cr, get_x (self, samples[count - 1].time),
               get_y (self, samples[count - 1].value), 3.5, 0, 2 * G_PI);
  cairo_fill (self->cr);
}

/* Levels are keyed like series, with their figures, since their lines may lie close together. */
static char *
get_key_entry (const HonbuChart *chart, guint index, HonbuSeries *look)
{
  if (index < chart->series->len)
    {
      *look = g_array_index (chart->series, HonbuSeries, index);
      return look->plot != HONBU_PLOT_STEPS ? g_strdup (look->label) : NULL;
    }

  const HonbuLevel *level = &g_array_index (chart->levels, HonbuLevel, index - chart->series->len);

  *look = (HonbuSeries){ .plot = HONBU_PLOT_LINE, .colour = level->colour };
  return g_strdup_printf ("%s %g", level->label, level->value);
}

/* Gives its height. With a @top of NAN it only measures. */
static double
lay_out_key (const Plot *self, double top)
{
  double line_height = measure (self, "0あ").height;
  double x = self->canvas->width;
  double y = -line_height;

  for (guint i = 0; i < self->chart->series->len + self->chart->levels->len; i++)
    {
      HonbuSeries look;
      g_autofree char *text = get_key_entry (self->chart, i, &look);

      if (text == NULL)
        continue;

      PangoRectangle box = measure (self, text);

      if (x + SWATCH + GAP + box.width > self->canvas->width)
        {
          x = GAP;
          y += line_height;
        }
      if (!isnan (top))
        {
          double middle = round (top + y + line_height / 2);

          show_text (self, x + SWATCH + GAP, middle - box.height / 2.0);
          if (look.plot == HONBU_PLOT_BARS)
            {
              cairo_rectangle (self->cr, x, middle - SWATCH / 2.0, SWATCH, SWATCH);
              fill_bar (self, look.colour);
            }
          else
            {
              cairo_move_to (self->cr, x, middle);
              cairo_rel_line_to (self->cr, SWATCH, 0);
              stroke_series (self->cr, look.plot, look.colour);
            }
        }
      x += SWATCH + 4 * GAP + box.width;
    }
  return y + line_height;
}

void
honbu_chart_plot (const HonbuChart *chart,
                  const HonbuChartCanvas *canvas,
                  cairo_t *cr,
                  PangoLayout *layout)
{
  Plot self = { chart, canvas, cr, layout };
  double key_top = canvas->height - lay_out_key (&self, NAN);

  self.bottom = round (key_top - measure (&self, "0").height - 2 * GAP);
  choose_scale (&self);
  if (!isfinite (self.high - self.low) || self.high <= self.low)
    return;

  cairo_save (cr);
  draw_value_axis (&self);
  draw_time_axis (&self);
  for (guint i = 0; i < chart->levels->len; i++)
    rule (&self, get_y (&self, g_array_index (chart->levels, HonbuLevel, i).value),
          g_array_index (chart->levels, HonbuLevel, i).colour, 1, 2);
  for (guint i = 0; i < chart->series->len; i++)
    if (g_array_index (chart->series, HonbuSeries, i).plot == HONBU_PLOT_BARS)
      draw_bars (&self, i);
    else
      draw_line (&self, &g_array_index (chart->series, HonbuSeries, i));
  lay_out_key (&self, key_top);

  if (canvas->cursor >= chart->from && canvas->cursor <= chart->to)
    {
      honbu_paint_set_colour (cr, canvas->ink, 0.8);
      cairo_rectangle (cr, round (get_x (&self, canvas->cursor)) - 1, 0, 2, self.bottom);
      cairo_fill (cr);
    }
  cairo_restore (cr);
}

HonbuTime
honbu_chart_plot_get_time (const HonbuChart *chart, int width, double x)
{
  double share = CLAMP ((x - LEFT) / MAX (width - LEFT - RIGHT, 1), 0, 1);

  return honbu_time_floor (chart->from + (HonbuTime) (share * (double) (chart->to - chart->from)),
                           HONBU_TIME_MINUTE);
}
