/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/honbu-sink.h"

#define HONBU_SHEET_MAX_ROWS 1048576
#define HONBU_SHEET_MAX_BYTES ((gsize) 1024 * 1024 * 1024)

/* The cells of one sheet of a workbook, gathered until all are known. Rows and columns count from
 * 0. */
typedef struct HonbuSheet HonbuSheet;

typedef struct
{
  guint row;
  guint column;
} HonbuCell;

HonbuSheet *honbu_sheet_new (const char *name, gboolean hidden);
void honbu_sheet_free (HonbuSheet *self);

/* Does nothing for blank @text. Fails past the limits. */
gboolean honbu_sheet_set (HonbuSheet *self, HonbuCell cell, const char *text, GError **error);

/* Says that @cell is merged with those below it, down to @last_row. */
void honbu_sheet_merge (HonbuSheet *self, HonbuCell cell, guint last_row);

/* Words in a merged cell count for each of its rows; a number only once, so that sums stay right.
 * A hidden sheet is passed over. */
gboolean honbu_sheet_send (HonbuSheet *self, HonbuSink *sink, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuSheet, honbu_sheet_free)
