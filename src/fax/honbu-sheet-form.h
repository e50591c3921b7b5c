/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "fax/honbu-sheet-map.h"

/* Draws a whole report sheet where the context's units are millimetres of A4. @reply_to, the fax
 * number to send it back to, and @caption may be NULL. */
void honbu_sheet_form_draw (cairo_t *cr,
                            const HonbuSheetCode *code,
                            const HonbuSheetMap *map,
                            const char *caption,
                            const char *reply_to);
