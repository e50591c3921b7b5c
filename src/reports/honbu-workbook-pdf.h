/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gio/gio.h>

#include "formats/honbu-workbook.h"

G_BEGIN_DECLS

/* A longer sheet ends there, with a line that says how many rows are left. */
#define HONBU_WORKBOOK_MAX_PRINTED_ROWS 3000

/* A sheet follows the last on its page, unless either is fixed. Any thread may call this. */
GBytes *
honbu_workbook_print (const HonbuWorkbook *workbook, GCancellable *cancellable, GError **error);

G_END_DECLS
