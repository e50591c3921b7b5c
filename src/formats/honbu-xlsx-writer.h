/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/honbu-workbook.h"

G_BEGIN_DECLS

/* Numbers are written as numbers, and text as text even if it looks like a formula. Each sheet
 * prints as wide as a page. Text past Excel's 32,767 characters is cut short. */
GBytes *honbu_xlsx_write (const HonbuWorkbook *workbook, GError **error);

G_END_DECLS

#define HONBU_XLSX_MAX_CELL_CHARS 32767

/* @text as it must be given to libxlsxwriter to be shown as it is, and cut to fit a cell. */
char *honbu_xlsx_escape (const char *text);
