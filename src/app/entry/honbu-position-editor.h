/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

#include "model/honbu-record.h"
#include "model/honbu-sketch.h"

/* The part of the form that goes with drawing on the map: the kind of shape, undo, and a point's
 * coordinates for those who type them. Emits "typed" when those have moved the point. */

#define HONBU_TYPE_POSITION_EDITOR (honbu_position_editor_get_type ())
G_DECLARE_FINAL_TYPE (HonbuPositionEditor, honbu_position_editor, HONBU, POSITION_EDITOR, GtkBox)

void honbu_position_editor_set_sketch (HonbuPositionEditor *self, HonbuSketch *sketch);

/* Gives the shape, or NULL for none. If it is unfinished or mistyped, the editor shows why. */
gboolean honbu_position_editor_read (HonbuPositionEditor *self, HonbuGeometry **geometry);

/* Whether the position was last set by typing rather than on the map. */
gboolean honbu_position_editor_was_typed (HonbuPositionEditor *self);
