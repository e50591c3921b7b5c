/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "render/honbu-readings.h"
#include "render/honbu-scene.h"
#include "render/honbu-zones.h"

struct HonbuScene
{
  HonbuViewport viewport;
  GArray *shapes;          /* of HonbuFigure, bottom first */
  guint n_zones;           /* which are the first of them */
  GArray *dots;            /* of HonbuDot, bottom first */
  HonbuReadings *readings; /* what telegrams say of areas and stations, or NULL */
  HonbuClusters *clusters;
  const GPtrArray *symbols;
  GHashTable *titles; /* by seq; empty if the view is too wide for labels */
};

/* A gauge, or a record in a scene without clusters. */
typedef struct
{
  gint64 seq;
  const HonbuStyle *style;
  HonbuPoint centre;
} HonbuDot;
