/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <cairo.h>
#include <pango/pango.h>

#include "model/honbu-theme.h"
#include "render/honbu-viewport.h"

/* The strokes that every drawing is made of. Any thread may call these on its own context. */

#define HONBU_SYMBOL_PIXELS 26
#define HONBU_BADGE_RADIUS 8.0
#define HONBU_SELECTION_COLOUR 0x3584E4

/* @colour is 0xRRGGBB. */
void honbu_paint_set_colour (cairo_t *cr, guint32 colour, double alpha);

/* Adds a line or an area to the path. It is cut down to the view first, because cairo's fixed
 * point overflows on a coast at street scale. */
void honbu_paint_trace (cairo_t *cr, const HonbuViewport *viewport, const HonbuGeometry *geometry);

/* Strokes the path over a white casing, and clears it. */
void honbu_paint_cased_stroke (cairo_t *cr, guint32 colour, double width, gboolean dashed);

/* A gauge or a station, which is too common to have a symbol. */
void honbu_paint_dot (cairo_t *cr, HonbuPoint centre, guint32 colour);

/* Stamps a style's symbol, @size logical pixels wide, at the target's own resolution. */
void honbu_paint_symbol (cairo_t *cr, const HonbuStyle *style, HonbuPoint centre, int size);

/* For a target that only records, and so does not know the resolution it will be shown at. */
void honbu_paint_set_sprite_scale (cairo_t *cr, int scale);

/* The target's own pixels to a logical one. */
double honbu_paint_get_resolution (cairo_t *cr);

PangoLayout *
honbu_paint_lay_out (cairo_t *cr, const char *text, const char *font, int *width, int *height);

/* A numbered cross, marking a point that places a fax. */
void honbu_paint_pin (cairo_t *cr, HonbuPoint point, guint number);

/* Whether @pointer is on that cross or on its number. */
gboolean honbu_paint_pin_covers (HonbuPoint point, HonbuPoint pointer);

/* A numbered shape that is not a record yet: the path, or for a point a ring round @start. */
void honbu_paint_proposal (cairo_t *cr, HonbuShape shape, HonbuPoint start, guint number);

/* A number on a coloured pill. */
void honbu_paint_badge (cairo_t *cr, HonbuPoint centre, guint number, guint32 colour);

/* Plain text with a halo. @align is how much of it lies left of @anchor, from 0 to 1. */
void honbu_paint_label (cairo_t *cr,
                        HonbuPoint anchor,
                        double align,
                        const char *text,
                        guint32 colour,
                        guint32 halo);

/* In the top left corner. */
void honbu_paint_scale_bar (cairo_t *cr, const HonbuViewport *viewport);

/* Small print in the bottom right corner, on as many lines as it needs. */
void honbu_paint_credit (cairo_t *cr, const HonbuViewport *viewport, const char *text);

/* Names the symbol at @centre, on the first side where that overlaps nothing @taken, to which the
 * name is added. */
void honbu_paint_caption (cairo_t *cr, HonbuPoint centre, const char *text, cairo_region_t *taken);

/* A cairo_write_func_t that fills a GByteArray. */
cairo_status_t
honbu_paint_append_cb (void *byte_array, const unsigned char *data, unsigned int length);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (cairo_t, cairo_destroy)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (cairo_surface_t, cairo_surface_destroy)
