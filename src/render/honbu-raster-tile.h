/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gdk-pixbuf/gdk-pixbuf.h>

#include "render/honbu-paint.h"
#include "render/honbu-raster.h"

/* Rasters of every type, read as Web Mercator tiles. Every call blocks. */

typedef struct
{
  guint zoom;
  guint x;
  guint y;
} HonbuTileKey;

typedef enum
{
  HONBU_REACH_KEPT,    /* files, and what has been downloaded before */
  HONBU_REACH_NETWORK, /* the server too, unless what was kept is fresh */
} HonbuReach;

typedef struct
{
  cairo_surface_t *picture; /* ARGB32; NULL if there is nothing to show */
  gboolean known;           /* so that having no picture means that nothing is there */
  gboolean provisional;     /* the server may have something better */
  guint coarseness;         /* the zoom levels of detail that it lacks for want of the server */
  GError *trouble;          /* why the file or the server could not be read */
} HonbuRasterTile;

/* Where @key cannot be had, part of a wider tile is enlarged. */
HonbuRasterTile honbu_raster_read_tile (const HonbuRaster *raster,
                                        HonbuTileKey key,
                                        HonbuReach reach,
                                        GCancellable *cancellable);
void honbu_raster_tile_clear (HonbuRasterTile *self);

/* The picture at the raster's legend_url, or NULL. */
GdkPixbuf *honbu_raster_read_legend (const HonbuRaster *raster, GCancellable *cancellable);

/* The HonbuTileKeys that cover @viewport, the middle ones first. */
GArray *honbu_tile_keys_cover (const HonbuViewport *viewport);

/* In whole pixels, so that neighbours neither overlap nor leave a gap. */
cairo_rectangle_t honbu_tile_key_place (HonbuTileKey key, const HonbuViewport *viewport);

/* Draws those that are visible, with no network. */
void honbu_rasters_draw (const GPtrArray *rasters, cairo_t *cr, const HonbuViewport *viewport);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HonbuRasterTile, honbu_raster_tile_clear)
