/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "answers/honbu-roads.h"

/* The cheapest ways from some spots on the roads to others. One search may be run many times, and
 * each run costs only as much as it explores. */
typedef struct HonbuRoadSearch HonbuRoadSearch;

/* Not negative. INFINITY bars the way. */
typedef double (*HonbuRoadCostFunc) (const HonbuStretch *stretch, gpointer user_data);

HonbuRoadSearch *honbu_road_search_new (const HonbuRoads *roads);
void honbu_road_search_free (HonbuRoadSearch *self);

/* To set out from one of @starts costs its distance. With a goal, it stops when the way there is
 * known. @user_data must last until the next run. */
void honbu_road_search_run (HonbuRoadSearch *self,
                            const HonbuRoadSpot *starts,
                            guint n_starts,
                            const HonbuRoadSpot *goal_or_null,
                            HonbuRoadCostFunc cost,
                            gpointer user_data);

/* The cost of reaching @spot, or INFINITY. */
double honbu_road_search_get_cost (const HonbuRoadSearch *self, const HonbuRoadSpot *spot);

/* Of HonbuStretch, from the start. Empty if there is no way. */
GArray *honbu_road_search_get_way (const HonbuRoadSearch *self, const HonbuRoadSpot *spot);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuRoadSearch, honbu_road_search_free)
