/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gio/gio.h>

#include "answers/honbu-drill-region.h"
#include "store/honbu-shapes.h"

/* The packs' roads as a graph: straight segments that meet at nodes. Tracks and footpaths are left
 * out, and every road is two-way. It does not change once loaded. */

/* Where a road comes from, most exact first. */
typedef enum
{
  HONBU_SURVEY_OSM,
  HONBU_SURVEY_STREETS, /* 国土数値情報 N13. Down to here, roads share a vertex wherever they meet
                         */
  HONBU_SURVEY_ROUTES, /* N01, N06 and N10: a line for each route */
  HONBU_SURVEY_POSTS,  /* straight from one kilometre post to the next */
  HONBU_SURVEY_ROUGH,  /* the Global Map */
  HONBU_N_SURVEYS,
} HonbuSurvey;

typedef struct
{
  gint64 pack;
  HonbuSurvey survey;
  HonbuMapLayer layer;
  gboolean tunnel;
  char *name;     /* or NULL */
  char *spelling; /* of the name, as honbu_route_spell() gives it */
} HonbuRoad;

typedef struct
{
  guint ends[2]; /* nodes */
  const HonbuRoad *road;
} HonbuSegment;

/* A share tells how far along a segment something is, from 0 at its first end to 1. */
typedef struct
{
  guint segment;
  double share;
  double distance_m; /* from the position that was asked about */
} HonbuRoadSpot;

/* A part of a segment, in the direction of travel. */
typedef struct
{
  guint segment;
  double from;
  double to;
} HonbuStretch;

/* In metres. */
typedef struct
{
  double east;
  double north;
} HonbuOffset;

/* The sets of nodes that can reach one another. Each is named by one of its nodes. */
typedef struct
{
  guint *of_node;
  float *length_m; /* of the roads of a set, by its name */
} HonbuRoadParts;

typedef struct
{
  gint64 packs_stamp;
  const HonbuDrillRegion *drill; /* that it was made from, for want of packs; or NULL */
  double margin_m;               /* to which it was cropped for its size; 0 if it is whole */
  HonbuBounds bounds;
  HonbuSurvey best_survey;
  HonbuSurvey worst_survey;

  GHashTable *roads;
  GArray *nodes;    /* of HonbuPosition */
  GArray *segments; /* of HonbuSegment */

  /* The segments at node N are arms[first_arm[N]] up to arms[first_arm[N + 1]]. */
  guint *first_arm;
  guint *arms;
  HonbuRoadParts parts;

  GHashTable *cells;
  GArray *cell_entries;
} HonbuRoads;

/* If there are too many, only those around @interest are taken. Fails with HONBU_ERROR_NOT_FOUND if
 * there are none. */
HonbuRoads *honbu_roads_load (HonbuStore *store,
                              gboolean training,
                              const HonbuBounds *interest,
                              GCancellable *cancellable,
                              GError **error);
void honbu_roads_free (HonbuRoads *self);

static inline const HonbuSegment *
honbu_roads_get_segment (const HonbuRoads *self, guint segment)
{
  return &g_array_index (self->segments, HonbuSegment, segment);
}

static inline guint
honbu_roads_count_arms (const HonbuRoads *self, guint node)
{
  return self->first_arm[node + 1] - self->first_arm[node];
}

HonbuPosition honbu_roads_get_position (const HonbuRoads *self, guint segment, double share);

/* From its first end to its second. */
HonbuOffset honbu_roads_get_run (const HonbuRoads *self, guint segment);
double honbu_roads_measure (const HonbuRoads *self, const HonbuStretch *stretch);

/* Of HonbuRoadSpot, nearest first: one for each segment within @reach_m. */
GArray *honbu_roads_find_near (const HonbuRoads *self, HonbuPosition position, double reach_m);

/* A line through @stretches, which breaks where they do. NULL if it has no length. */
HonbuGeometry *
honbu_roads_trace (const HonbuRoads *self, const HonbuStretch *stretches, guint count);

/* @left_out has an element for each segment, or is NULL. */
void honbu_road_parts_init (HonbuRoadParts *self, const HonbuRoads *roads, const guint8 *left_out);
void honbu_road_parts_clear (HonbuRoadParts *self);

/* Good over a few kilometres. */
HonbuOffset honbu_offset_between (HonbuPosition from, HonbuPosition to);
double honbu_offset_measure (HonbuOffset self);

/* The length of @self in the direction of @direction. */
double honbu_offset_along (HonbuOffset self, HonbuOffset direction);

/* For loading */

HonbuRoads *honbu_roads_new (void);
guint honbu_roads_add_node (HonbuRoads *self, HonbuPosition position);
void honbu_roads_add_segment (HonbuRoads *self, guint from, guint to, const HonbuRoad *road);

/* Makes one node of those at the same position, and lists the arms of each. */
void honbu_roads_weld (HonbuRoads *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuRoads, honbu_roads_free)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HonbuRoadParts, honbu_road_parts_clear)
