/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "place/honbu-gazetteer.h"

/* Places that are known by a name alone: the workspace's shelters and facilities, and the packs'
 * facilities, stations, roads, rivers and junctions. */

/* Adds to @close those whose name @text is, give or take "市立", a part in brackets or a word after
 * it, and to @loose those with @text somewhere in the name. Each is best first. With @region, only
 * those in or about that address count. */
void honbu_names_locate (HonbuStore *store,
                         const char *text,
                         const HonbuPlaceContext *context,
                         const HonbuPlace *region_or_null,
                         GPtrArray *close,
                         GPtrArray *loose);

/* As honbu_gazetteer_list(), for one of these types. @scope is that of the parent's children. */
GPtrArray *
honbu_names_list (HonbuStore *store, const HonbuPlaceFilter *filter, const char *scope_or_null);
