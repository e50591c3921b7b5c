/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gio/gio.h>

#include "fax/honbu-page.h"

/* Tesseract gets this long for a try. A page gets up to five, and no new one after this long. */
#define HONBU_OCR_SECONDS 12

/* The typed Japanese on the page, line by line; empty if there is none. If it reads better another
 * way up, @turn is set to the clockwise degrees of that. Tesseract runs as a process of its own. */
char *honbu_ocr_read (const HonbuPage *page, int *turn, GCancellable *cancellable, GError **error);
