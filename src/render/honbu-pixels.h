/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "render/honbu-paint.h"

/* A see-through sheet over a view, on which small shapes are set straight into the pixels. Cairo
 * spends tens of microseconds on each outline however small, which is too long for a crowd. */
typedef struct HonbuPixels HonbuPixels;

/* With its alpha multiplied in, as 0xAARRGGBB. 0 leaves the sheet as it is. */
typedef guint32 HonbuInk;

/* No side of an area may be longer than this, in logical pixels. */
#define HONBU_PIXELS_MAX_AREA 64

HonbuInk honbu_ink_mix (const double rgb[3], double alpha);
HonbuInk honbu_ink_of (guint32 colour, double alpha);

/* It has the resolution of @target. */
HonbuPixels *honbu_pixels_new (cairo_t *target, const HonbuViewport *viewport);

/* Lays it over @target, and frees it. */
void honbu_pixels_finish (HonbuPixels *self, cairo_t *target);

/* For drawing larger things in their turn. */
cairo_t *honbu_pixels_get_context (HonbuPixels *self);

/* With @replace, the ink takes the place of what is there instead of tinting it. */
void honbu_pixels_fill_square (HonbuPixels *self,
                               HonbuPoint corner,
                               double side,
                               HonbuInk ink,
                               gboolean replace);
void honbu_pixels_draw_area (HonbuPixels *self,
                             const HonbuGeometry *area,
                             HonbuInk fill,
                             gboolean replace,
                             HonbuInk edge,
                             double edge_width);

/* What honbu_paint_dot() draws, on the nearest pixel. */
void honbu_pixels_draw_dot (HonbuPixels *self, HonbuPoint centre, guint32 colour);
