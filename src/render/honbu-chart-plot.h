/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <pango/pangocairo.h>

#include "situation/honbu-chart.h"

/* Draws a chart, with its axes and key but not its title. */

typedef struct
{
  int width;
  int height;
  guint32 ink;      /* of its text and rules, 0xRRGGBB */
  HonbuTime cursor; /* marked if the chart reaches it */
} HonbuChartCanvas;

/* @layout gives the font, and is written over. */
void honbu_chart_plot (const HonbuChart *chart,
                       const HonbuChartCanvas *canvas,
                       cairo_t *cr,
                       PangoLayout *layout);

/* The whole minute that lies at @x in a plot @width wide. */
HonbuTime honbu_chart_plot_get_time (const HonbuChart *chart, int width, double x);
