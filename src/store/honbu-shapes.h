/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-geometry.h"
#include "store/honbu-store.h"

/* The lines, areas and names of the base map. Each is kept at several levels of detail, so that a
 * view costs about the same at any zoom. */

/* Workspaces store these numbers, so new ones go at the end. */
typedef enum
{
  HONBU_MAP_LAND,
  HONBU_MAP_LAND_EDGE, /* where a pack's land ends: the coast, or the border of what it covers */
  HONBU_MAP_SHORE,     /* a coast that encloses no land */
  HONBU_MAP_CITY_BORDER,
  HONBU_MAP_PREFECTURE_BORDER,
  HONBU_MAP_LAKE,
  HONBU_MAP_LARGE_RIVER,
  HONBU_MAP_RIVER,
  HONBU_MAP_STREAM,
  HONBU_MAP_RAILWAY,
  HONBU_MAP_EXPRESSWAY,
  HONBU_MAP_NATIONAL_ROAD,
  HONBU_MAP_MAIN_ROAD,
  HONBU_MAP_STREET,
  HONBU_MAP_TRACK,

  /* Named points */
  HONBU_MAP_PREFECTURE,
  HONBU_MAP_CITY, /* any municipality */
  HONBU_MAP_TOWN,
  HONBU_MAP_CENTRE, /* of a built-up area, with its name in Latin letters */
  HONBU_MAP_STATION,
  HONBU_MAP_LANDMARK,
  HONBU_N_MAP_LAYERS,
} HonbuMapLayer;

typedef enum
{
  HONBU_MAP_TUNNEL = 1 << 0,
  HONBU_MAP_ROUGH = 1 << 1, /* from a small-scale map, and so hundreds of metres out */
} HonbuMapFlags;

typedef struct
{
  gint64 pack;
  HonbuMapLayer layer;
  HonbuMapFlags flags;
  guint prefecture; /* 1 to 47 for what comes from boundaries, else 0 */
  double weight;    /* of two names of one layer, the heavier is placed first */
  char *name;
  HonbuGeometry *geometry;
} HonbuMapShape;

void honbu_map_shape_free (HonbuMapShape *self);

/* The zoom from which a layer is shown. */
double honbu_map_layer_get_min_zoom (HonbuMapLayer layer);

gboolean honbu_store_add_shape (HonbuStore *store, const HonbuMapShape *shape, GError **error);

/* Of HonbuMapShape: what is shown at @zoom and may lie in @bounds. @layers has the bit of each
 * layer that is wanted. */
GPtrArray *honbu_store_get_shapes (HonbuStore *store,
                                   const HonbuBounds *bounds,
                                   double zoom,
                                   guint layers,
                                   GError **error);

/* Likewise, the parts of the municipalities that have that name, or of all. */
GPtrArray *honbu_store_get_land (HonbuStore *store,
                                 const char *name_or_null,
                                 const HonbuBounds *bounds,
                                 double zoom,
                                 GError **error);

/* About how many positions those shapes have at their finest, without reading them. */
gint64 honbu_store_measure_shapes (HonbuStore *store, const HonbuBounds *bounds, guint layers);

/* What one pack has of one prefecture's land. */
typedef struct
{
  guint prefecture;
  double area; /* in square degrees */
  gint64 n_positions;
  gboolean municipal; /* it is divided into municipalities */
} HonbuCoverage;

gboolean honbu_store_add_coverage (HonbuStore *store,
                                   gint64 pack,
                                   const HonbuCoverage *coverage,
                                   GError **error);

#define HONBU_LAST_PREFECTURE 47

/* Sets @packs[N] to the pack whose boundaries are the best for prefecture N, or to 0. */
void honbu_store_choose_boundaries (HonbuStore *store, gint64 packs[HONBU_LAST_PREFECTURE + 1]);
