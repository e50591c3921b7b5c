/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <math.h>

#include "answers/honbu-region.h"
#include "answers/honbu-road-match.h"
#include "place/honbu-track.h"

/* A line is matched with the one unbroken way that keeps closest to it. So it cannot close a road
 * that it crosses, nor hop to one that runs beside it. */

#define SAMPLE_M 25
#define MAX_SAMPLES 20000

/* A longer line is matched in parts, since each step of a search is compared with all its legs. */
#define MAX_LEGS 64

/* A road may stray from a straight leg by this share of its length, as when only the two ends of a
 * section were given. */
#define STRAY_SHARE 0.3

/* To be this far from the line doubles the cost of a road. */
#define DOUBLING_M 15

/* To start or stop short of an end must cost more than any road that could have been followed. */
#define SHORTFALL_COST 12

/* The way must be about as long as the line. */
#define MIN_LENGTH_SHARE 0.7
#define MAX_LENGTH_SHARE 3.0

/* A road that crosses at 20 degrees is within reach for this long. */
#define MIN_PART_M 240

/* A line that is drawn to a junction may well end this far past it. */
#define OVERSHOOT_M 30

typedef struct
{
  HonbuPosition position;
  double along_m;
  guint leg;        /* the index of the vertex before it */
  gboolean is_near; /* to any road */
} Sample;

typedef struct
{
  HonbuRoadMatch *match;
  const HonbuPosition *vertices;
  GArray *samples;

  /* The part being matched */
  const Sample *first;
  const Sample *last;
} Line;

static void
take_samples (Line *self, guint n_vertices)
{
  double along_m = 0;
  double length_m = 0;

  for (guint leg = 0; leg + 1 < n_vertices; leg++)
    length_m += honbu_position_get_distance (self->vertices[leg], self->vertices[leg + 1]);

  for (guint leg = 0; leg + 1 < n_vertices; leg++)
    {
      double leg_m = honbu_position_get_distance (self->vertices[leg], self->vertices[leg + 1]);
      guint n_steps = 1 + (guint) (leg_m / fmax (SAMPLE_M, length_m / MAX_SAMPLES));

      for (guint step = leg > 0; step <= n_steps; step++)
        {
          double share = (double) step / n_steps;
          Sample sample = { honbu_position_between (self->vertices[leg], self->vertices[leg + 1],
                                                    share),
                            along_m + leg_m * share, leg };
          g_autoptr (GArray) near = honbu_road_match_find_near (self->match, sample.position);

          sample.is_near = near->len > 0;
          g_array_append_val (self->samples, sample);
        }
      along_m += leg_m;
    }
}

/* How far @position is from the part; INFINITY if that is too far. */
static double
measure_stray (const Line *self, HonbuPosition position, double reach_m)
{
  double nearest = INFINITY;

  for (guint leg = self->first->leg; leg <= self->last->leg; leg++)
    {
      HonbuPosition from = leg == self->first->leg ? self->first->position : self->vertices[leg];
      HonbuPosition to = leg == self->last->leg ? self->last->position : self->vertices[leg + 1];
      double distance = honbu_offset_measure (honbu_offset_between (
          position, honbu_position_between (from, to, honbu_segment_project (from, to, position))));

      if (distance < nearest
          && (distance <= reach_m
              || distance <= STRAY_SHARE * honbu_offset_measure (honbu_offset_between (from, to))))
        nearest = distance;
    }
  return nearest;
}

static double
get_cost (const HonbuStretch *stretch, gpointer user_data)
{
  const Line *self = user_data;
  const HonbuRoads *roads = self->match->roads;
  const HonbuRoad *road = honbu_roads_get_segment (roads, stretch->segment)->road;
  double reach_m = honbu_road_match_get_reach (self->match, road);
  double handicap = honbu_road_match_get_handicap (self->match, road);
  double stray_m = 0;

  for (int i = 0; i <= 2; i++)
    {
      double here_m = measure_stray (
          self,
          honbu_roads_get_position (roads, stretch->segment,
                                    stretch->from + (stretch->to - stretch->from) * i / 2),
          reach_m);

      if (isinf (here_m) || (handicap > 1 && here_m > reach_m))
        return INFINITY;
      stray_m += here_m / 3;
    }
  return honbu_roads_measure (roads, stretch) * handicap * (1 + stray_m / DOUBLING_M);
}

/* With the cost of starting or stopping at each. */
static GArray *
find_ends (const Line *self, HonbuPosition position)
{
  GArray *spots = honbu_road_match_find_near (self->match, position);

  for (guint i = 0; i < spots->len; i++)
    {
      HonbuRoadSpot *spot = &g_array_index (spots, HonbuRoadSpot, i);
      const HonbuRoad *road = honbu_roads_get_segment (self->match->roads, spot->segment)->road;

      spot->distance_m *= SHORTFALL_COST / sqrt (honbu_road_match_get_handicap (self->match, road));
    }
  return spots;
}

static GArray *
find_way (Line *self)
{
  g_autoptr (GArray) starts = find_ends (self, self->first->position);
  g_autoptr (GArray) goals = find_ends (self, self->last->position);
  const HonbuRoadSpot *goal = &g_array_index (goals, HonbuRoadSpot, 0);
  double best = INFINITY;

  honbu_road_search_run (self->match->search, &g_array_index (starts, HonbuRoadSpot, 0),
                         starts->len, NULL, get_cost, self);
  for (guint i = 0; i < goals->len; i++)
    {
      const HonbuRoadSpot *spot = &g_array_index (goals, HonbuRoadSpot, i);
      double cost = honbu_road_search_get_cost (self->match->search, spot) + spot->distance_m;

      goal = cost < best ? spot : goal;
      best = fmin (best, cost);
    }
  return honbu_road_search_get_way (self->match->search, goal);
}

/* How many stretches at one end of @way lie beyond a junction that is close to that end. */
static guint
count_overshoot (const HonbuRoads *roads, const GArray *way, gboolean at_start, double limit_m)
{
  double length_m = 0;

  for (guint i = 0; i + 1 < way->len; i++)
    {
      const HonbuStretch *stretch = &g_array_index (way, HonbuStretch,
                                                    at_start ? i : way->len - 1 - i);
      const guint *ends = honbu_roads_get_segment (roads, stretch->segment)->ends;
      double outer = at_start ? stretch->from : stretch->to;
      double inner = at_start ? stretch->to : stretch->from;

      length_m += honbu_roads_measure (roads, stretch);
      if (length_m > limit_m
          || (i == 0 && (outer == 0 || outer == 1)
              && honbu_roads_count_arms (roads, ends[outer > 0]) > 2))
        break;
      if (honbu_roads_count_arms (roads, ends[inner > 0]) > 2)
        return i + 1;
    }
  return 0;
}

/* A branch of the same name is close by too, but only while it forks off. */
static void
add_twins (HonbuRoadMatch *match, const GArray *way, double way_m)
{
  guint n_before = match->stretches->len;
  double abreast_m = 0;

  for (guint i = 0; i < way->len; i++)
    {
      const HonbuStretch *stretch = &g_array_index (way, HonbuStretch, i);

      if (honbu_road_match_add_twins (match, stretch->segment, (stretch->from + stretch->to) / 2))
        abreast_m += honbu_roads_measure (match->roads, stretch);
    }
  if (abreast_m < fmin (MIN_LENGTH_SHARE * way_m, MIN_PART_M))
    g_array_set_size (match->stretches, n_before);
}

static gboolean
match_part (Line *self)
{
  const HonbuRoads *roads = self->match->roads;
  g_autoptr (GArray) way = find_way (self);
  double line_m = self->last->along_m - self->first->along_m;
  double way_m = 0;

  for (guint i = 0; i < way->len; i++)
    way_m += honbu_roads_measure (roads, &g_array_index (way, HonbuStretch, i));
  if (way->len == 0 || way_m < MIN_LENGTH_SHARE * line_m || way_m > MAX_LENGTH_SHARE * line_m)
    return FALSE;

  double limit_m = fmin (OVERSHOOT_M, way_m / 4);
  guint end = way->len - count_overshoot (roads, way, FALSE, limit_m);

  g_array_set_size (way, end);
  g_array_remove_range (way, 0, count_overshoot (roads, way, TRUE, limit_m));
  add_twins (self->match, way, way_m);
  for (guint i = 0; i < way->len; i++)
    {
      HonbuStretch stretch = g_array_index (way, HonbuStretch, i);

      g_array_append_val (self->match->stretches, stretch);
      self->match->offset_m = fmax (
          self->match->offset_m,
          measure_stray (self, honbu_roads_get_position (roads, stretch.segment, stretch.to),
                         INFINITY));
    }
  return TRUE;
}

/* What cannot be matched whole, as where the pack lacks some of the road, is tried in halves. */
static double
/* NOLINTNEXTLINE(misc-no-recursion) */
match_between (Line *self, const Sample *first, const Sample *last)
{
  double whole_m = g_array_index (self->samples, Sample, self->samples->len - 1).along_m;

  while (first < last && !first->is_near)
    first++;
  while (first < last && !last->is_near)
    last--;

  double length_m = last->along_m - first->along_m;

  if (first == last || length_m < fmin (MIN_PART_M, MIN_LENGTH_SHARE * whole_m))
    return 0;

  self->first = first;
  self->last = last;
  if ((last->leg - first->leg <= MAX_LEGS || length_m < 4 * MIN_PART_M) && match_part (self))
    return length_m;
  if (last - first < 2)
    return 0;

  const Sample *middle = first + (last - first) / 2;

  return match_between (self, first, middle) + match_between (self, middle, last);
}

double
honbu_road_match_line (HonbuRoadMatch *self, const HonbuPosition *positions, guint count)
{
  g_autoptr (GArray) samples = g_array_new (FALSE, FALSE, sizeof (Sample));
  Line line = { self, positions, samples };

  take_samples (&line, count);
  return match_between (&line, &g_array_index (samples, Sample, 0),
                        &g_array_index (samples, Sample, samples->len - 1));
}
