/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <cairo.h>

#include "render/honbu-viewport.h"
#include "store/honbu-query.h"

/* The base map with the records on it, as the window draws them with no network. */

/* @styles, which may be NULL, gets those that a legend of it needs. */
gboolean honbu_still_draw (HonbuStore *store,
                           const HonbuFilter *filter,
                           const HonbuViewport *viewport,
                           gboolean dark,
                           cairo_t *cr,
                           GPtrArray **styles,
                           GError **error);

GBytes *honbu_still_render_png (HonbuStore *store,
                                const HonbuFilter *filter,
                                const HonbuViewport *viewport,
                                gboolean dark,
                                GError **error);
