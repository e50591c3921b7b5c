/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-geometry.h"
#include "model/honbu-theme.h"
#include "store/honbu-store.h"

#define HONBU_RASTER_MAX_ZOOM 18
#define HONBU_RASTER_MAX_COUNT 32

typedef enum
{
  HONBU_RASTER_PORTAL,
  HONBU_RASTER_XYZ,
  HONBU_RASTER_WMS,
  HONBU_RASTER_WMTS,
  HONBU_RASTER_GEOTIFF,
  HONBU_N_RASTER_TYPES,
} HonbuRasterType;

/* A picture that is laid over the base map, which users know as an overlay. */
typedef struct
{
  HonbuRasterType type;
  char *id;    /* follows from the address */
  char *layer; /* what its server calls it */
  char *name;
  char *credit;

  /* A GeoTIFF's absolute path, or else a URL in which {z}, {x}, {y}, {-y} and {matrix} name a tile,
   * or {mercator}, {lonlat} or {latlon} its box. */
  char *address;
  GStrv matrices; /* the value of {matrix} at each zoom, or "" where there is none */
  guint min_zoom;
  guint max_zoom;
  HonbuBounds bounds;

  /* Of a GeoTIFF */
  char *crs;    /* in place of its own */
  double black; /* the values that are shown as these */
  double white;

  const HonbuStyle *kind; /* in whose official colours it is; NULL if that is not known */
  char *phenomenon;       /* if it shows just one */
  char *legend_url;       /* a picture of its own legend */

  double opacity;
  gboolean visible;
} HonbuRaster;

HonbuRaster *honbu_raster_new (HonbuRasterType type, const char *address, const char *name);
HonbuRaster *honbu_raster_copy (const HonbuRaster *self);
void honbu_raster_free (HonbuRaster *self);

void honbu_raster_set_kind (HonbuRaster *self, const HonbuStyle *kind_or_null);

/* The HonbuStyles that its colours stand for, worst first. No two have the same colour. */
GPtrArray *honbu_raster_get_legend (const HonbuRaster *self);

/* A list of rasters, bottom first, which owns them. */
GPtrArray *honbu_rasters_new (void);
GPtrArray *honbu_rasters_copy (const GPtrArray *rasters);

/* By id, name or layer. NULL if there is none. */
HonbuRaster *honbu_rasters_find (const GPtrArray *rasters, const char *name);

/* Puts a copy of @raster on top, in place of any with the same address. */
gboolean honbu_rasters_add (GPtrArray *rasters, const HonbuRaster *raster, GError **error);

/* The credits of those that are visible, each once; NULL if there are none. */
char *honbu_rasters_get_credit (const GPtrArray *rasters);

char *honbu_rasters_to_json (const GPtrArray *rasters);

/* A workspace remembers its rasters. They are not synced. */
GPtrArray *honbu_rasters_load (HonbuStore *store);
gboolean honbu_rasters_save (HonbuStore *store, const GPtrArray *rasters, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuRaster, honbu_raster_free)
