/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "render/honbu-paint.h"

/* A line or an area in a view. */
typedef struct
{
  const HonbuStyle *style;
  HonbuShape shape;
  HonbuPoint corner;       /* the top left of its box */
  double size;             /* its longer side, in pixels */
  HonbuGeometry *geometry; /* which a speck may lack */
  gint64 seq;
} HonbuFigure;

/* A figure below this size is drawn as a speck, since the smallest landslide must still show. */
#define HONBU_SPECK_PIXELS 3

HonbuFigure honbu_figure_measure (const HonbuStyle *style,
                                  HonbuShape shape,
                                  const HonbuBounds *bounds,
                                  const HonbuViewport *viewport);

/* The order in which zones are drawn: the worse above the milder, and lines above areas. */
int honbu_zones_compare (const HonbuFigure *a, const HonbuFigure *b);

/* Draws @zones, which are in that order. Where graded zones overlap only the worst shows, so that
 * no colour appears that the legend lacks. */
void honbu_zones_draw (cairo_t *cr,
                       const HonbuViewport *viewport,
                       const HonbuFigure *zones,
                       guint count);

/* The same for whole districts, which grow fainter as the view closes in. */
void honbu_zones_draw_fading (cairo_t *cr,
                              const HonbuViewport *viewport,
                              const HonbuFigure *zones,
                              guint count);

/* A sample of @style for a legend, as it looks on land. */
void honbu_zones_draw_sample (cairo_t *cr, const HonbuStyle *style, int width, int height);
