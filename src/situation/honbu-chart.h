/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-time.h"

/* Figures over time, ready to be drawn or printed. */

/* For how long a gauge's reading may pass for how things are. */
#define HONBU_READING_LIFE (3 * HONBU_TIME_HOUR)

typedef struct
{
  HonbuTime time;
  double value; /* NAN if not known */
} HonbuSample;

typedef enum
{
  HONBU_PLOT_STEPS, /* each value holds until the next */
  HONBU_PLOT_LINE,
  HONBU_PLOT_FORECAST,
  HONBU_PLOT_BARS, /* each is for the hour from its time, and stands on those of earlier series */
} HonbuPlot;

typedef struct
{
  const char *label; /* which must outlive the chart */
  HonbuPlot plot;
  guint32 colour;
  GArray *samples; /* of HonbuSample, in order of time */
} HonbuSeries;

/* What the figures are measured against, such as a river's danger level. */
typedef struct
{
  const char *label;
  double value;
  guint32 colour;
} HonbuLevel;

typedef struct
{
  const char *name; /* for scripts */
  char *title;
  const char *unit; /* NULL for a count */
  HonbuTime from;
  HonbuTime to;
  GArray *series; /* of HonbuSeries */
  GArray *levels; /* of HonbuLevel, lowest first */
} HonbuChart;

/* An array that owns charts. */
GPtrArray *honbu_chart_array_new (void);

/* Adds an empty one to @charts. */
HonbuChart *honbu_chart_add (GPtrArray *charts,
                             const char *name,
                             const char *title,
                             HonbuTime from,
                             HonbuTime to);

/* Gives the array for its samples. */
GArray *
honbu_chart_add_series (HonbuChart *self, const char *label, HonbuPlot plot, guint32 colour);

/* The last figure known at @time, with bars summed and forecasts left out; NAN if there is none, or
 * it is a reading past its life. */
double honbu_chart_get_value (const HonbuChart *self, HonbuTime time);

/* With its unit. */
char *honbu_chart_describe_value (const HonbuChart *self, double value);
