/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "place/honbu-gazetteer.h"

/* Kilometre posts. A post's scope is the spelled name of its road or river, and its spelling tells
 * which line of that it is on. */

/* The scope of a road or river whose row stands for its posts. */
#define HONBU_SCOPE_OF_POSTED_ROUTES "#"

char *honbu_posts_spell_line (const char *branch_or_null, HonbuBank bank);

/* The posts or stretches that @text may mean. NULL if it does not speak of any; empty if it does,
 * of a road or river that has no posts there. */
GPtrArray *
honbu_posts_locate (HonbuStore *store, const char *text, const HonbuPlaceContext *context);

/* The nearest spot of the type HONBU_PLACE_ROAD_POST or HONBU_PLACE_RIVER_POST, or NULL. */
HonbuPlace *honbu_posts_reverse (HonbuStore *store, HonbuPlaceType type, HonbuPosition position);

/* Gives a road or river that has no geometry the line through its posts, if it has any. */
void honbu_posts_trace_route (HonbuStore *store, HonbuPlace *route);
