/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "render/honbu-scene.h"

/* Of HonbuStyle: each that any of the @count @scenes draws, in the order of the themes. A cluster
 * counts as its worst member. */
GPtrArray *honbu_legend_list (const HonbuScene *const *scenes, guint count);

/* Whether @style is told by a patch of its colour, rather than by its symbol. */
gboolean honbu_legend_is_shaded (const HonbuStyle *style);
/* The one or the other, in a box at the origin. */
void honbu_legend_draw_sample (cairo_t *cr, const HonbuStyle *style, int width, int height);
