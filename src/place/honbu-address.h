/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "place/honbu-gazetteer.h"
#include "place/honbu-prefecture.h"

/* The addresses that @text may be or begin with, best first. @anchored, which may be NULL, tells
 * whether the text names the municipality or prefecture of the first. */
GPtrArray *honbu_address_locate (HonbuStore *store,
                                 const char *text,
                                 const HonbuPlaceContext *context,
                                 gboolean *anchored);

/* The prefecture of the one municipality that has this name, or NULL. */
const HonbuPrefecture *honbu_address_find_prefecture (HonbuStore *store, const char *city);

/* Adds to @places the municipalities and towns that @text is the start of. */
void honbu_address_complete (HonbuStore *store,
                             const char *text,
                             const HonbuPlaceContext *context,
                             GPtrArray *places);
