/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <cairo.h>

#include "render/honbu-viewport.h"
#include "store/honbu-store.h"

/* The map that needs no network: the workspace's region packs, over an outline of Japan that is
 * built into the program. */

#define HONBU_BASEMAP_CREDIT "Natural Earth"
#define HONBU_JAPAN_BOUNDS ((HonbuBounds){ 126, 26, 147, 46 })

/* Covers the whole viewport, and returns the credits for what it drew. Packs that cannot be read
 * are left out. Any thread may call it. */
char *
honbu_basemap_draw (HonbuStore *store, cairo_t *cr, const HonbuViewport *viewport, gboolean dark);

/* The same in black alone, to go through a fax; a pixel is to be a third of a millimetre. The room
 * that its names take is added to @taken. @pictured tells whether it has raster tiles. */
char *honbu_basemap_print (HonbuStore *store,
                           cairo_t *cr,
                           const HonbuViewport *viewport,
                           cairo_region_t *taken,
                           gboolean *pictured);
