/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "answers/honbu-road-search.h"

#include <math.h>

typedef struct
{
  double cost;
  guint run; /* in which it was reached; it is unreached in any other */
  guint via; /* the segment that it was reached by, or the index of a start */
  gboolean is_first;
} Label;

typedef struct
{
  double cost;
  guint node;
} Visit;

struct HonbuRoadSearch
{
  const HonbuRoads *roads;
  Label *labels;
  guint run;
  GArray *heap;   /* of Visit */
  GArray *starts; /* of HonbuRoadSpot */
  HonbuRoadCostFunc cost;
  gpointer user_data;
};

HonbuRoadSearch *
honbu_road_search_new (const HonbuRoads *roads)
{
  HonbuRoadSearch self = { roads, g_new0 (Label, roads->nodes->len),
                           .heap = g_array_new (FALSE, FALSE, sizeof (Visit)),
                           .starts = g_array_new (FALSE, FALSE, sizeof (HonbuRoadSpot)) };

  return g_memdup2 (&self, sizeof self);
}

void
honbu_road_search_free (HonbuRoadSearch *self)
{
  g_free (self->labels);
  g_array_unref (self->heap);
  g_array_unref (self->starts);
  g_free (self);
}

static void
push (GArray *heap, Visit visit)
{
  guint place = g_array_append_val (heap, visit)->len - 1;

  for (; place > 0 && g_array_index (heap, Visit, (place - 1) / 2).cost > visit.cost;
       place = (place - 1) / 2)
    g_array_index (heap, Visit, place) = g_array_index (heap, Visit, (place - 1) / 2);
  g_array_index (heap, Visit, place) = visit;
}

static Visit
pop (GArray *heap)
{
  Visit *visits = &g_array_index (heap, Visit, 0);
  Visit first = visits[0];
  guint count = heap->len - 1;
  guint place = 0;

  for (guint child = 1; child < count; place = child, child = 2 * child + 1)
    {
      if (child + 1 < count && visits[child + 1].cost < visits[child].cost)
        child++;
      if (visits[child].cost >= visits[count].cost)
        break;
      visits[place] = visits[child];
    }
  visits[place] = visits[count];
  g_array_set_size (heap, count);
  return first;
}

static double
get_node_cost (const HonbuRoadSearch *self, guint node)
{
  return self->labels[node].run == self->run ? self->labels[node].cost : INFINITY;
}

static double
add_cost (const HonbuRoadSearch *self, double so_far, HonbuStretch stretch)
{
  return isinf (so_far) || stretch.from == stretch.to
             ? so_far
             : so_far + self->cost (&stretch, self->user_data);
}

static void
offer (HonbuRoadSearch *self, guint node, double cost, guint via, gboolean is_first)
{
  if (cost >= get_node_cost (self, node))
    return;

  self->labels[node] = (Label){ cost, self->run, via, is_first };
  push (self->heap, (Visit){ cost, node });
}

static void
leave (HonbuRoadSearch *self, Visit visit)
{
  const HonbuRoads *roads = self->roads;

  for (guint i = roads->first_arm[visit.node]; i < roads->first_arm[visit.node + 1]; i++)
    {
      guint arm = roads->arms[i];
      const guint *ends = honbu_roads_get_segment (roads, arm)->ends;
      guint far = ends[0] == visit.node;

      if (get_node_cost (self, ends[far]) > visit.cost)
        offer (self, ends[far], add_cost (self, visit.cost, (HonbuStretch){ arm, 1 - far, far }),
               arm, FALSE);
    }
}

void
honbu_road_search_run (HonbuRoadSearch *self,
                       const HonbuRoadSpot *starts,
                       guint n_starts,
                       const HonbuRoadSpot *goal_or_null,
                       HonbuRoadCostFunc cost,
                       gpointer user_data)
{
  self->run++;
  self->cost = cost;
  self->user_data = user_data;
  g_array_set_size (self->heap, 0);
  g_array_append_vals (g_array_set_size (self->starts, 0), starts, n_starts);

  for (guint i = 0; i < n_starts; i++)
    for (guint end = 0; end < 2; end++)
      offer (self, honbu_roads_get_segment (self->roads, starts[i].segment)->ends[end],
             add_cost (self, starts[i].distance_m,
                       (HonbuStretch){ starts[i].segment, starts[i].share, end }),
             i, TRUE);

  while (self->heap->len > 0)
    {
      Visit visit = pop (self->heap);

      if (goal_or_null != NULL && visit.cost >= honbu_road_search_get_cost (self, goal_or_null))
        break;
      if (visit.cost == get_node_cost (self, visit.node))
        leave (self, visit);
    }
}

/* The last stretch of the cheapest way, and whether it is the first too. */
static double
arrive (const HonbuRoadSearch *self,
        const HonbuRoadSpot *spot,
        HonbuStretch *last,
        gboolean *is_first)
{
  const guint *ends = honbu_roads_get_segment (self->roads, spot->segment)->ends;
  double best = INFINITY;

  for (guint i = 0; i < 2 + self->starts->len; i++)
    {
      const HonbuRoadSpot *start = i < 2 ? NULL
                                         : &g_array_index (self->starts, HonbuRoadSpot, i - 2);

      if (start != NULL && start->segment != spot->segment)
        continue;

      HonbuStretch stretch = { spot->segment, start != NULL ? start->share : i, spot->share };
      double cost = add_cost (
          self, start != NULL ? start->distance_m : get_node_cost (self, ends[i]), stretch);

      if (cost < best)
        {
          best = cost;
          *last = stretch;
          *is_first = start != NULL;
        }
    }
  return best;
}

double
honbu_road_search_get_cost (const HonbuRoadSearch *self, const HonbuRoadSpot *spot)
{
  return arrive (self, spot, &(HonbuStretch){ 0 }, &(gboolean){ FALSE });
}

GArray *
honbu_road_search_get_way (const HonbuRoadSearch *self, const HonbuRoadSpot *spot)
{
  g_autoptr (GArray) backwards = g_array_new (FALSE, FALSE, sizeof (HonbuStretch));
  GArray *way = g_array_new (FALSE, FALSE, sizeof (HonbuStretch));
  HonbuStretch stretch = { 0 };
  gboolean is_first = FALSE;

  if (isinf (arrive (self, spot, &stretch, &is_first)))
    return way;

  g_array_append_val (backwards, stretch);
  while (!is_first)
    {
      guint node = honbu_roads_get_segment (self->roads, stretch.segment)->ends[stretch.from > 0];
      const Label *label = &self->labels[node];
      const HonbuRoadSpot *start = label->is_first
                                       ? &g_array_index (self->starts, HonbuRoadSpot, label->via)
                                       : NULL;

      is_first = label->is_first;
      stretch.segment = start != NULL ? start->segment : label->via;
      stretch.to = honbu_roads_get_segment (self->roads, stretch.segment)->ends[1] == node;
      stretch.from = start != NULL ? start->share : 1 - stretch.to;
      g_array_append_val (backwards, stretch);
    }

  for (guint i = backwards->len; i-- > 0;)
    if (g_array_index (backwards, HonbuStretch, i).from
        != g_array_index (backwards, HonbuStretch, i).to)
      g_array_append_val (way, g_array_index (backwards, HonbuStretch, i));
  return way;
}
