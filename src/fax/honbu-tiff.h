/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "fax/honbu-page.h"

/* TIFF pages through libtiff: Group 3 and 4, and whatever else it decodes. */

gboolean honbu_tiff_matches (GBytes *file);

/* Stops counting past HONBU_PAGE_MAX_COUNT. Returns 0 on failure. */
guint honbu_tiff_count_pages (GBytes *file, GError **error);
HonbuPage *honbu_tiff_load (GBytes *file, guint number, GError **error);
