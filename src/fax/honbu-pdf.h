/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "fax/honbu-page.h"

/* PDF pages, through Poppler. */

/* What a fine fax has. A page is drawn at this resolution, whatever it holds. */
#define HONBU_PDF_DPI 200

gboolean honbu_pdf_matches (GBytes *file);

/* Returns 0 on failure. */
guint honbu_pdf_count_pages (GBytes *file, GError **error);
HonbuPage *honbu_pdf_load (GBytes *file, guint number, GError **error);
