/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib-object.h>

#include "model/honbu-geometry.h"

/* A geometry while it is being drawn or reshaped: it may be unfinished, and every step can be
 * undone. A ring does not repeat its first vertex here. */

typedef struct
{
  HonbuPosition position;
  guint path; /* vertices of one path are adjacent */
  gboolean hole;
} HonbuVertex;

#define HONBU_TYPE_SKETCH (honbu_sketch_get_type ())
G_DECLARE_FINAL_TYPE (HonbuSketch, honbu_sketch, HONBU, SKETCH, GObject)

/* Starts from @geometry, or else empty with @shape. Emits "changed" after every step. */
HonbuSketch *honbu_sketch_new (HonbuShape shape, const HonbuGeometry *geometry);

HonbuShape honbu_sketch_get_shape (HonbuSketch *self);
const HonbuVertex *honbu_sketch_get_vertices (HonbuSketch *self, guint *n_vertices);

/* The vertex that a segment leads to from @index, or @index itself if none does. */
guint honbu_sketch_get_next (HonbuSketch *self, guint index);

/* Keeps the vertices that still make sense. */
void honbu_sketch_set_shape (HonbuSketch *self, HonbuShape shape);

/* Moves the point, or extends the line or area. */
void honbu_sketch_add (HonbuSketch *self, HonbuPosition position);
void honbu_sketch_insert_after (HonbuSketch *self, guint index, HonbuPosition position);
void honbu_sketch_remove (HonbuSketch *self, guint index);
void honbu_sketch_clear (HonbuSketch *self);
void honbu_sketch_replace (HonbuSketch *self, const HonbuGeometry *geometry_or_null);

/* With @continued, the move belongs to the step before it, so that a drag is undone whole. */
void honbu_sketch_move (HonbuSketch *self, guint index, HonbuPosition position, gboolean continued);

gboolean honbu_sketch_can_undo (HonbuSketch *self);
gboolean honbu_sketch_can_redo (HonbuSketch *self);
void honbu_sketch_undo (HonbuSketch *self);
void honbu_sketch_redo (HonbuSketch *self);

/* Gives a NULL @geometry for an empty sketch and a point for a lone vertex, whatever the shape.
 * Fails for an area of two corners. */
gboolean honbu_sketch_to_geometry (HonbuSketch *self, HonbuGeometry **geometry, GError **error);
