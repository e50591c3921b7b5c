/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* Text as a cell of CSV. A spreadsheet evaluates a cell that begins with one of a few signs, quoted
 * or not, so such a cell gets an apostrophe in front. */

/* Appends @text with any quotes and apostrophe that it needs. */
void honbu_cell_text_append (GString *line, const char *text_or_null);

/* @text without an apostrophe that honbu_cell_text_append() put there. */
const char *honbu_cell_text_unguard (const char *text_or_null);
