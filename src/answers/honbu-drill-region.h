/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-place.h"
#include "store/honbu-store.h"

/* The sketch of Noto on which the demo's drill is played. It is no pack, since packs serve real
 * work too. It stands in for them in drill questions alone, in a workspace that holds the demo. */
typedef struct
{
  GPtrArray *roads;       /* of HonbuPlace, each with a line */
  GPtrArray *settlements; /* of HonbuPlace, each with its city */
} HonbuDrillRegion;

/* NULL unless @store holds the demo. It never changes and is never freed. */
const HonbuDrillRegion *honbu_drill_region_get (HonbuStore *store);

/* The municipality of the nearest settlement, or NULL if there is none close by. */
const char *honbu_drill_region_find_city (const HonbuDrillRegion *self, HonbuPosition position);
