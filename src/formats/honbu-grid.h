/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/honbu-sink.h"

/* Takes the rows of a CSV file or a sheet as they come, and sends the table in them to a sink:
 * without its title, empty rows, rows of units, or its heading repeated on each page. Lists side
 * by side become one, a new heading starts a new table, and ditto marks are filled in. */
typedef struct HonbuGrid HonbuGrid;

/* With a @width of 0 the heading sets it, and a longer row is an error. */
HonbuGrid *honbu_grid_new (HonbuSink *sink, guint width);
void honbu_grid_free (HonbuGrid *self);

/* @cells is clean text, with NULL for an empty cell. It is kept, and may be changed. */
gboolean honbu_grid_add (HonbuGrid *self, GPtrArray *cells, guint number, GError **error);

/* Sends the rows that are still held back. */
gboolean honbu_grid_flush (HonbuGrid *self, GError **error);

/* 0 until the heading is known. */
guint honbu_grid_get_width (const HonbuGrid *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuGrid, honbu_grid_free)
