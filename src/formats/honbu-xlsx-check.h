/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* libxlsxwriter does not check writes to its temporary files, and packs whatever reached them. */

struct lxw_workbook;

/* Judges a call to the library by its @result and by errno, which must be cleared before it. */
gboolean honbu_xlsx_check (int result, GError **error);

/* Packs and frees @file, and reads it back from @path to see that every part is whole. */
gboolean honbu_xlsx_close (struct lxw_workbook *file, const char *path, GError **error);
