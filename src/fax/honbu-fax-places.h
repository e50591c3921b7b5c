/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-place.h"
#include "store/honbu-store.h"

#define HONBU_FAX_MAX_PLACES 12

/* The addresses, roads, kilometre posts, facilities and coordinates that running @text names and
 * the gazetteer knows, as HonbuPlace, the most exact first. Empty if @text is NULL. It may take a
 * second. */
GPtrArray *honbu_fax_find_places (HonbuStore *store, gboolean training, const char *text_or_null);
