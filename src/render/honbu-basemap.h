/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <cairo.h>

#include "render/honbu-viewport.h"

/* The outline map of Japan that is built into the program. */

#define HONBU_BASEMAP_CREDIT "Natural Earth"
#define HONBU_JAPAN_BOUNDS ((HonbuBounds){ 126, 26, 147, 46 })

/* Covers the whole viewport. Any thread may call it. */
void honbu_basemap_draw (cairo_t *cr, const HonbuViewport *viewport, gboolean dark);
