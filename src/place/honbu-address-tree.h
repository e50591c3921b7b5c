/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "store/honbu-places.h"

/* Addresses form a tree. A node's path is the spelling of each part down to it, each ending in a
 * slash: "京都府/京都市/北区/紫野大徳寺町/". Counties are left out, as many files leave them out. A
 * row's scope is its parent's path. Blocks hang from their town, as hamlets do. */

/* NULL if a part down to @level is missing, or the prefecture is none of the 47. */
char *honbu_address_get_path (const HonbuPlace *place, HonbuPlaceLevel level);

char *honbu_address_entry_get_path (const HonbuPlaceEntry *entry);

/* Gives the parent's path, and the node's own spelling in @spelling if that is not NULL. */
char *honbu_address_split_path (const char *path, char **spelling);

/* Of the node above @path, which is at @level. */
HonbuPlaceLevel honbu_address_get_parent_level (const char *path, HonbuPlaceLevel level);

/* The length of the 郡 that @city begins with, or 0. */
gsize honbu_address_measure_county (const char *city);

/* The length of "横浜市" in "横浜市中区", or 0 if @city is no ward of a city. */
gsize honbu_address_measure_parent_city (const char *city);

/* Keeps, of each node's @entries, those that the best pack has. The order stays. */
void honbu_address_keep_best (GPtrArray *entries);

/* The places at a node: mostly one, several where a ward of Kyoto has towns of one name, and none
 * if nothing gives it a position. A node with none of its own stands amid its wards, its 丁目 or
 * the towns of its district. */
GPtrArray *honbu_address_get_places (HonbuStore *store, const char *path, HonbuPlaceLevel level);

/* The placed towns at or below @scope that begin with the spelled name of a former municipality,
 * as 門前町走出 does with 門前町. */
GPtrArray *honbu_address_list_district (HonbuStore *store, const char *scope, const char *name);

/* The first of honbu_address_get_places(), or NULL. */
HonbuPlace *honbu_address_get_place (HonbuStore *store, const char *path, HonbuPlaceLevel level);

/* Gives an address whose file had no codes that of its municipality, if any pack has it. */
void honbu_address_add_code (HonbuStore *store, HonbuPlace *place);

/* The one of @positions that is nearest to their median, so that it is on land and remote
 * islands do not draw it away. */
HonbuPosition honbu_positions_get_middle (const GArray *positions);
