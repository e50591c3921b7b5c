/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-geometry.h"

/* The outline map that is built into the program, from Natural Earth. */

/* Land is an area, a prefecture's border a line, and a city a point. */
typedef struct
{
  HonbuGeometry *geometry;
  double min_zoom;
  const char *name;
} HonbuOutlineFeature;

/* Of HonbuOutlineFeature, which last for ever. Cities come most important first. */
GPtrArray *honbu_outline_select (const HonbuBounds *bounds, double zoom, HonbuShape shape);

gboolean honbu_outline_is_japanese (const HonbuOutlineFeature *land);
