/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "answers/honbu-road-match.h"

#include <math.h>

#include "answers/honbu-junctions.h"
#include "answers/honbu-region.h"
#include "place/honbu-pattern.h"
#include "place/honbu-post-phrase.h"

/* How far off a report that is put on a map by hand usually is. */
#define HAND_ERROR_M 40

/* The road that a report names is looked for this many times further away. One that it cannot mean
 * is taken only if the report is right on it, as where two routes share a road. */
#define NAMED_HANDICAP (1 / 3.0)
#define UNMEANT_HANDICAP 4.0

/* Roads that are equally near to within this are all meant, as the arms of a junction are. */
#define TIE_M 1.0

#define CARRIAGEWAY_GAP_M 35
#define PARALLEL_COSINE 0.9

/* A shorter line has no direction to speak of. */
#define MIN_LINE_M 30

#define AREA_STEP_M 20

static HonbuPattern national_number = { "国道\\d+号" };
static HonbuPattern municipal_road = { "[市町村区林農]道" };
static HonbuPattern prefectural_road = { "[都道府県]道|地方道" };

void
honbu_road_match_init (HonbuRoadMatch *self,
                       const HonbuRoads *roads,
                       HonbuRoadSearch *search,
                       const char *road_name_or_null,
                       double precision_m)
{
  *self = (HonbuRoadMatch){ roads, search,
                            road_name_or_null != NULL ? honbu_route_spell (road_name_or_null)
                                                      : NULL,
                            precision_m, g_array_new (FALSE, FALSE, sizeof (HonbuStretch)) };
}

void
honbu_road_match_clear (HonbuRoadMatch *self)
{
  g_clear_pointer (&self->spelling, g_free);
  g_clear_pointer (&self->stretches, g_array_unref);
}

static gboolean
names (const char *report, const char *road)
{
  return road != NULL && g_utf8_strlen (road, -1) > 2 && g_utf8_strlen (report, -1) > 2
         && (strstr (report, road) != NULL || g_str_has_suffix (road, report));
}

double
honbu_road_match_get_handicap (const HonbuRoadMatch *self, const HonbuRoad *road)
{
  gboolean unmeant = FALSE;

  if (self->spelling == NULL)
    return 1;
  if (names (self->spelling, road->spelling))
    return NAMED_HANDICAP;

  if (honbu_pattern_is_in (&national_number, self->spelling))
    unmeant = road->layer == HONBU_MAP_STREET
              || (road->spelling != NULL && honbu_pattern_is_in (&national_number, road->spelling));
  else if (honbu_pattern_is_in (&prefectural_road, self->spelling))
    unmeant = road->layer <= HONBU_MAP_NATIONAL_ROAD;
  else if (honbu_pattern_is_in (&municipal_road, self->spelling))
    unmeant = road->layer <= HONBU_MAP_MAIN_ROAD;
  return unmeant ? UNMEANT_HANDICAP : 1;
}

double
honbu_road_match_get_reach (const HonbuRoadMatch *self, const HonbuRoad *road)
{
  double handicap = honbu_road_match_get_handicap (self, road);
  double hand_m = HAND_ERROR_M / handicap;

  return handicap > 1 ? hand_m
                      : hand_m + self->precision_m + honbu_survey_get_error (road->survey) / 2;
}

GArray *
honbu_road_match_find_near (const HonbuRoadMatch *self, HonbuPosition position)
{
  double furthest_m = HAND_ERROR_M / NAMED_HANDICAP + self->precision_m
                      + honbu_survey_get_error (self->roads->worst_survey) / 2;
  g_autoptr (GArray) near = honbu_roads_find_near (self->roads, position, furthest_m);
  GArray *spots = g_array_new (FALSE, FALSE, sizeof (HonbuRoadSpot));
  const HonbuRoad *last = NULL;
  double reach_m = 0;

  for (guint i = 0; i < near->len; i++)
    {
      HonbuRoadSpot spot = g_array_index (near, HonbuRoadSpot, i);
      const HonbuRoad *road = honbu_roads_get_segment (self->roads, spot.segment)->road;

      reach_m = i > 0 && road == last ? reach_m : honbu_road_match_get_reach (self, road);
      last = road;
      if (spot.distance_m > reach_m)
        continue;

      /* Of two roads that it is right on, its name decides. */
      spot.distance_m = (spot.distance_m + 2 * TIE_M) * honbu_road_match_get_handicap (self, road);
      g_array_append_val (spots, spot);
    }
  return spots;
}

/* How far apart two lines can be that are one road; 0 if they are not. */
static double
get_twin_gap (const HonbuRoad *a, const HonbuRoad *b)
{
  gboolean is_trunk = a->layer <= HONBU_MAP_NATIONAL_ROAD;
  gboolean alike = a->layer == b->layer && g_strcmp0 (a->spelling, b->spelling) == 0;

  if (a->pack != b->pack && a->survey >= HONBU_SURVEY_ROUTES && a->layer == b->layer)
    return honbu_survey_get_error (a->survey);
  if (alike && (a->spelling != NULL || is_trunk))
    return CARRIAGEWAY_GAP_M;

  /* Routes that share a road each have a line there. */
  return a->survey == HONBU_SURVEY_ROUTES && a->layer != HONBU_MAP_EXPRESSWAY
                 && b->layer != HONBU_MAP_EXPRESSWAY
             ? 10
             : TIE_M;
}

gboolean
honbu_road_match_add_twins (HonbuRoadMatch *self, guint segment, double share)
{
  guint n_before = self->stretches->len;
  const HonbuRoad *road = honbu_roads_get_segment (self->roads, segment)->road;
  HonbuPosition position = honbu_roads_get_position (self->roads, segment, share);
  HonbuOffset run = honbu_roads_get_run (self->roads, segment);
  g_autoptr (GArray) near = honbu_roads_find_near (
      self->roads, position, fmax (CARRIAGEWAY_GAP_M, honbu_survey_get_error (road->survey)));

  for (guint i = 0; i < near->len; i++)
    {
      const HonbuRoadSpot *spot = &g_array_index (near, HonbuRoadSpot, i);
      HonbuOffset other_run = honbu_roads_get_run (self->roads, spot->segment);
      HonbuOffset across = honbu_offset_between (
          position, honbu_roads_get_position (self->roads, spot->segment, spot->share));

      if (spot->segment != segment
          && spot->distance_m
                 <= get_twin_gap (road, honbu_roads_get_segment (self->roads, spot->segment)->road)
          && fabs (honbu_offset_along (other_run, run))
                 >= PARALLEL_COSINE * honbu_offset_measure (other_run)
          && fabs (honbu_offset_along (across, run)) <= spot->distance_m / 2 + 0.01)
        g_array_append_vals (self->stretches,
                             &(HonbuStretch){ spot->segment, spot->share, spot->share }, 1);
    }
  return self->stretches->len > n_before;
}

static void
take_spot (HonbuRoadMatch *self, const HonbuRoadSpot *spot)
{
  g_array_append_vals (self->stretches, &(HonbuStretch){ spot->segment, spot->share, spot->share },
                       1);
  honbu_road_match_add_twins (self, spot->segment, spot->share);
}

static gboolean
match_point (HonbuRoadMatch *self, HonbuPosition position)
{
  g_autoptr (GArray) near = honbu_road_match_find_near (self, position);
  const HonbuRoadSpot *best = NULL;

  for (guint i = 0; i < near->len; i++)
    if (best == NULL || g_array_index (near, HonbuRoadSpot, i).distance_m < best->distance_m)
      best = &g_array_index (near, HonbuRoadSpot, i);
  if (best == NULL)
    return FALSE;

  HonbuPosition on_road = honbu_roads_get_position (self->roads, best->segment, best->share);

  self->offset_m = fmax (self->offset_m, honbu_position_get_distance (position, on_road));
  take_spot (self, best);

  for (guint i = 0; i < near->len; i++)
    {
      const HonbuRoadSpot *spot = &g_array_index (near, HonbuRoadSpot, i);

      if (spot != best && spot->distance_m < best->distance_m + TIE_M
          && honbu_position_get_distance (
                 on_road, honbu_roads_get_position (self->roads, spot->segment, spot->share))
                 < TIE_M)
        take_spot (self, spot);
    }
  return TRUE;
}

/* An area closes all that is in it, but for the roads that its name rules out. */
static void
match_area (HonbuRoadMatch *self, HonbuGeometry *area)
{
  g_autoptr (HonbuRegion) region = honbu_region_new (area);

  for (guint i = 0; i < self->roads->segments->len; i++)
    {
      HonbuBounds bounds = HONBU_BOUNDS_EMPTY;
      HonbuStretch inside = { i, 1, 0 };

      honbu_bounds_include (&bounds, honbu_roads_get_position (self->roads, i, 0));
      honbu_bounds_include (&bounds, honbu_roads_get_position (self->roads, i, 1));
      if (!honbu_bounds_intersect (&bounds, &area->bounds)
          || honbu_road_match_get_handicap (self, honbu_roads_get_segment (self->roads, i)->road)
                 > 1)
        continue;

      guint n_steps =
          1 + (guint) (honbu_offset_measure (honbu_roads_get_run (self->roads, i)) / AREA_STEP_M);

      for (guint step = 0; step <= n_steps; step++)
        if (honbu_region_holds (region,
                                honbu_roads_get_position (self->roads, i, (double) step / n_steps)))
          {
            inside.from = fmin (inside.from, (double) step / n_steps);
            inside.to = (double) step / n_steps;
          }
      if (inside.from <= inside.to)
        g_array_append_val (self->stretches, inside);
    }
}

void
honbu_road_match_run (HonbuRoadMatch *self, HonbuGeometry *geometry)
{
  double total_m = 0;
  double matched_m = 0;

  if (geometry->shape == HONBU_SHAPE_AREA)
    {
      match_area (self, geometry);
      self->covered = self->stretches->len > 0
                      || match_point (self, honbu_geometry_get_anchor (geometry));
      return;
    }

  for (const HonbuPath *path = geometry->paths; path < geometry->paths + geometry->n_paths; path++)
    {
      const HonbuPosition *positions = geometry->positions + path->first;
      double length_m = 0;

      for (guint i = 1; i < path->length; i++)
        length_m += honbu_position_get_distance (positions[i - 1], positions[i]);

      total_m += fmax (length_m, MIN_LINE_M);
      if (length_m >= MIN_LINE_M)
        matched_m += honbu_road_match_line (self, positions, path->length);
      else if (match_point (
                   self, honbu_position_between (positions[0], positions[path->length - 1], 0.5)))
        matched_m += MIN_LINE_M;
    }
  self->covered = matched_m / total_m;
}
