/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "answers/honbu-road-search.h"

/* Which roads a reported point, line or area means. A report is never exactly on the pack's line,
 * and other roads cross it or run beside it. */
typedef struct
{
  const HonbuRoads *roads;
  HonbuRoadSearch *search;
  char *spelling; /* of the road that the report names, or NULL */
  double precision_m;

  GArray *stretches; /* of HonbuStretch. That of a point has no length. */
  double covered;    /* the share of the report that is on those, from 0 to 1 */
  double offset_m;   /* how far from them it is, at worst */
} HonbuRoadMatch;

void honbu_road_match_init (HonbuRoadMatch *self,
                            const HonbuRoads *roads,
                            HonbuRoadSearch *search,
                            const char *road_name_or_null,
                            double precision_m);
void honbu_road_match_clear (HonbuRoadMatch *self);

void honbu_road_match_run (HonbuRoadMatch *self, HonbuGeometry *geometry);

/* For honbu-road-match-line.c */

/* How many times further than it is @road is taken to be, going by its name. */
double honbu_road_match_get_handicap (const HonbuRoadMatch *self, const HonbuRoad *road);

/* How far from @road the report may be and still mean it. */
double honbu_road_match_get_reach (const HonbuRoadMatch *self, const HonbuRoad *road);

/* Of HonbuRoadSpot: those that @position may mean, with their handicaps on their distances. */
GArray *honbu_road_match_find_near (const HonbuRoadMatch *self, HonbuPosition position);

/* Adds the spots abreast of this one on its road's other carriageway, and on any other pack's copy.
 * FALSE if there are none. */
gboolean honbu_road_match_add_twins (HonbuRoadMatch *self, guint segment, double share);

/* Returns the metres of the line that were matched. */
double honbu_road_match_line (HonbuRoadMatch *self, const HonbuPosition *positions, guint count);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HonbuRoadMatch, honbu_road_match_clear)
