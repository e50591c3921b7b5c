/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

#include "model/honbu-record.h"
#include "model/honbu-sketch.h"

/* The part of the form that goes with drawing on the map: the kind of shape, undo, and a point's
 * coordinates for those who type them.
 *
 * Signals: "typed" when those have moved the point; "words-typed" (the text) for anything else that
 * was typed there, which returns whether it was understood; and "offer-taken". */

#define HONBU_TYPE_POSITION_EDITOR (honbu_position_editor_get_type ())
G_DECLARE_FINAL_TYPE (HonbuPositionEditor, honbu_position_editor, HONBU, POSITION_EDITOR, GtkBox)

void honbu_position_editor_set_sketch (HonbuPositionEditor *self, HonbuSketch *sketch);

GtkEntry *honbu_position_editor_get_entry (HonbuPositionEditor *self);

/* What is being typed in the entry; NULL if that is nothing, or two numbers. */
char *honbu_position_editor_dup_words (HonbuPositionEditor *self);

/* Stands in place of the advice until the sketch changes. With @has_offer, a button goes with it.
 */
void honbu_position_editor_show_note (HonbuPositionEditor *self,
                                      const char *note_or_null,
                                      gboolean has_offer);

/* Gives the shape, or NULL for none. If it is unfinished or mistyped, the editor shows why. */
gboolean honbu_position_editor_read (HonbuPositionEditor *self, HonbuGeometry **geometry);

/* Whether the position was last set by typing rather than on the map. */
gboolean honbu_position_editor_was_typed (HonbuPositionEditor *self);
