/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "answers/honbu-inquiry.h"
#include "answers/honbu-road-search.h"

/* The roads, with the restrictions that were in force at the time of a question laid on them. */

/* A place that is further from any road is not on the network. */
#define HONBU_ROAD_REACH_M 1000

/* Mildest first. */
typedef enum
{
  HONBU_PASSAGE_FREE,
  HONBU_PASSAGE_LIMITED,
  HONBU_PASSAGE_DOUBTFUL, /* nobody has said how it is restricted, or just which road is */
  HONBU_PASSAGE_CLOSED,
} HonbuPassage;

typedef struct
{
  HonbuRecord *record;
  HonbuPassage passage;
  GArray *stretches; /* of HonbuStretch */
  double offset_m;
  const char *problem; /* why it is not on the roads, or not all of it; else NULL */
} HonbuClosure;

typedef struct
{
  const HonbuInquiry *inquiry;
  const HonbuRoads *roads;
  HonbuRoadSearch *search;
  GPtrArray *closures;
  guint8 *passages;   /* the worst HonbuPassage on each segment */
  GHashTable *blocks; /* by segment */
  guint n_elsewhere;  /* closures of other disasters */
} HonbuTraffic;

HonbuTraffic *honbu_traffic_new (const HonbuInquiry *inquiry, GError **error);
void honbu_traffic_free (HonbuTraffic *self);

/* Where a vehicle from @position gets on the roads: not an expressway or a tunnel, nor a scrap of
 * road that leads nowhere if a better one is close. */
gboolean
honbu_traffic_find_access (const HonbuTraffic *self, HonbuPosition position, HonbuRoadSpot *spot);
/* The same for a place that the question names, which may be a rough click. It is put on the map,
 * with a note if it is far from its road. */
gboolean honbu_traffic_enter (const HonbuTraffic *self,
                              const HonbuQuestionPlace *place,
                              HonbuRoadSpot *spot,
                              GError **error);

/* Of HonbuRoadSpot, nearest first: all those within @reach_m. */
GArray *
honbu_traffic_list_accesses (const HonbuTraffic *self, HonbuPosition position, double reach_m);

/* The name of the part of the network that @spot is on, whatever is closed. */
guint honbu_traffic_get_part (const HonbuTraffic *self, const HonbuRoadSpot *spot);

/* Of HonbuRoadSpot: one on the largest network of open roads in @main_part, and then one in each
 * other part that has a closure, as on an island. */
GArray *honbu_traffic_find_hearts (const HonbuTraffic *self, guint main_part);

/* A search prefers larger roads. If @heedful, it passes a closure only where there is no other way,
 * and then as few as it can. */
void honbu_traffic_search (HonbuTraffic *self,
                           const HonbuRoadSpot *starts,
                           guint n_starts,
                           const HonbuRoadSpot *to_or_null,
                           gboolean heedful);

/* The worst on the way to @spot that a heedful search found, but for mere limits. */
HonbuPassage honbu_traffic_judge (const HonbuTraffic *self, const HonbuRoadSpot *spot);

/* Of HonbuClosure, in the order met: those on the stretches of @way that are at least @mildest. */
GPtrArray *
honbu_traffic_list_met (const HonbuTraffic *self, const GArray *way, HonbuPassage mildest);

HonbuAnswerRow *honbu_traffic_add_row (const HonbuTraffic *self,
                                       HonbuAnswerList *list,
                                       const HonbuClosure *closure);

/* Adds to the answer the closed roads, the closures that it could not take into account, and how
 * far the network can be trusted. */
void honbu_traffic_disclose (const HonbuTraffic *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuTraffic, honbu_traffic_free)
