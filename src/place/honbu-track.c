/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "place/honbu-track.h"

#include <math.h>

#include "store/honbu-shapes.h"

/* A post stands this near to its road's centre line. */
#define ROADSIDE_M 40

/* A way whose length is further from the posts' than this is some other road. */
#define LENGTH_TOLERANCE 0.1

#define FULL_DETAIL_ZOOM 17
#define ROAD_LAYERS                                                                                \
  (1U << HONBU_MAP_EXPRESSWAY | 1U << HONBU_MAP_NATIONAL_ROAD | 1U << HONBU_MAP_MAIN_ROAD)

/* Lines that meet have the same position to about a decimetre. */
#define STEPS_PER_DEGREE 1e6

/* Each sweep follows at least one more of the map's lines to its end. */
#define MAX_SWEEPS 100

typedef struct Node Node;

struct Node
{
  gint64 key;
  HonbuPosition position;
  double cost_m; /* of the best way to the goal that is known */
  Node *next;    /* on that way */
};

typedef struct
{
  Node *ends[2];
  double cost_m;
} Edge;

typedef struct
{
  Node start;
  Node goal;
  GHashTable *nodes;
  GArray *edges;
} Graph;

static HonbuPosition
blend (HonbuPosition from, HonbuPosition to, double share)
{
  return (HonbuPosition){ from.lon + share * (to.lon - from.lon),
                          from.lat + share * (to.lat - from.lat) };
}

double
honbu_segment_project (HonbuPosition from, HonbuPosition to, HonbuPosition position)
{
  double narrowing = cos (position.lat * G_PI / 180);
  double east = (to.lon - from.lon) * narrowing;
  double north = to.lat - from.lat;
  double along = (position.lon - from.lon) * narrowing * east + (position.lat - from.lat) * north;
  double square = east * east + north * north;

  return square > 0 ? CLAMP (along / square, 0, 1) : 0;
}

static Node *
get_node (Graph *self, HonbuPosition position)
{
  gint64 key = llround (position.lon * STEPS_PER_DEGREE) * G_MAXINT32
               + llround (position.lat * STEPS_PER_DEGREE);
  Node *node = g_hash_table_lookup (self->nodes, &key);

  if (node == NULL)
    {
      node = g_memdup2 (&(Node){ key, position, INFINITY }, sizeof *node);
      g_hash_table_insert (self->nodes, &node->key, node);
    }
  return node;
}

static void
add_edge (Graph *self, Node *one, Node *other, double toll_m)
{
  Edge edge = { { one, other },
                honbu_position_get_distance (one->position, other->position) + toll_m };

  g_array_append_val (self->edges, edge);
}

/* Joining the road costs the way across to it, so that the nearest segment is taken. */
static void
add_segment (Graph *self, HonbuPosition from, HonbuPosition to)
{
  Node *ends[] = { get_node (self, from), get_node (self, to) };
  Node *posts[] = { &self->start, &self->goal };
  double aside_m[2];

  add_edge (self, ends[0], ends[1], 0);
  for (guint i = 0; i < 2; i++)
    {
      HonbuPosition post = posts[i]->position;

      aside_m[i] = honbu_position_get_distance (
          post, blend (from, to, honbu_segment_project (from, to, post)));
      for (guint end = 0; end < 2 && aside_m[i] < ROADSIDE_M; end++)
        add_edge (self, posts[i], ends[end], aside_m[i]);
    }
  if (aside_m[0] < ROADSIDE_M && aside_m[1] < ROADSIDE_M)
    add_edge (self, posts[0], posts[1], aside_m[0] + aside_m[1]);
}

static void
add_road (Graph *self, const HonbuGeometry *road, const HonbuBounds *bounds)
{
  for (const HonbuPath *path = road->paths; path < road->paths + road->n_paths; path++)
    for (guint i = path->first + 1; i < path->first + path->length; i++)
      {
        HonbuBounds segment = HONBU_BOUNDS_EMPTY;

        honbu_bounds_include (&segment, road->positions[i - 1]);
        honbu_bounds_include (&segment, road->positions[i]);
        if (honbu_bounds_intersect (&segment, bounds))
          add_segment (self, road->positions[i - 1], road->positions[i]);
      }
}

/* Bellman and Ford's search, which is quick here since each line's edges are in order. */
static void
find_ways (Graph *self)
{
  guint count = self->edges->len;
  gboolean improved = TRUE;

  for (guint sweep = 0; sweep < MAX_SWEEPS && improved; sweep++)
    {
      improved = FALSE;
      for (guint i = 0; i < 2 * count; i++)
        {
          gboolean back = i >= count;
          const Edge *edge = &g_array_index (self->edges, Edge, back ? 2 * count - 1 - i : i);
          Node *known = edge->ends[back];
          Node *node = edge->ends[!back];

          if (known->cost_m + edge->cost_m < node->cost_m)
            {
              node->cost_m = known->cost_m + edge->cost_m;
              node->next = known;
              improved = TRUE;
            }
        }
    }
}

static HonbuPosition
get_bend (const HonbuTrack *self, guint index)
{
  return g_array_index (self->positions, HonbuPosition, index);
}

static double
get_step_m (const HonbuTrack *self, guint index)
{
  return honbu_position_get_distance (get_bend (self, index - 1), get_bend (self, index));
}

static void
take_way (HonbuTrack *self, const Node *start, double length_m)
{
  g_auto (HonbuTrack) way = { g_array_new (FALSE, FALSE, sizeof (HonbuPosition)), 0, TRUE };

  for (const Node *node = start; node != NULL; node = node->next)
    g_array_append_val (way.positions, node->position);
  for (guint i = 1; i < way.positions->len; i++)
    way.length_m += get_step_m (&way, i);

  if (start->next != NULL
      && fabs (way.length_m - length_m) <= length_m * LENGTH_TOLERANCE + ROADSIDE_M)
    {
      honbu_track_clear (self);
      *self = way;
      way.positions = NULL;
    }
}

gboolean
honbu_track_lay_on_road (HonbuTrack *self, HonbuStore *store, double length_m)
{
  HonbuPosition from = get_bend (self, 0);
  HonbuPosition to = get_bend (self, 1);
  HonbuBounds bounds = honbu_bounds_around (blend (from, to, 0.5),
                                            length_m * (1 + LENGTH_TOLERANCE) / 2 + ROADSIDE_M);
  g_autoptr (GPtrArray) roads = honbu_store_get_shapes (store, &bounds, FULL_DETAIL_ZOOM,
                                                        ROAD_LAYERS, NULL);
  g_autoptr (GHashTable) nodes = g_hash_table_new_full (g_int64_hash, g_int64_equal, NULL, g_free);
  g_autoptr (GArray) edges = g_array_new (FALSE, FALSE, sizeof (Edge));
  Graph graph = { { 0, from, INFINITY }, { 0, to, 0 }, nodes, edges };

  for (guint i = 0; roads != NULL && i < roads->len; i++)
    {
      const HonbuMapShape *road = roads->pdata[i];

      if ((road->flags & HONBU_MAP_ROUGH) == 0)
        add_road (&graph, road->geometry, &bounds);
    }

  find_ways (&graph);
  take_way (self, &graph.start, length_m);
  return edges->len > 0;
}

void
honbu_track_init_straight (HonbuTrack *self, HonbuPosition from, HonbuPosition to)
{
  *self = (HonbuTrack){ g_array_new (FALSE, FALSE, sizeof (HonbuPosition)),
                        honbu_position_get_distance (from, to), FALSE };
  g_array_append_val (self->positions, from);
  g_array_append_val (self->positions, to);
}

void
honbu_track_clear (HonbuTrack *self)
{
  g_clear_pointer (&self->positions, g_array_unref);
}

HonbuPosition
honbu_track_get_position (const HonbuTrack *self, double share)
{
  double left_m = share * self->length_m;

  for (guint i = 1; i < self->positions->len && share < 1; i++)
    {
      double step_m = get_step_m (self, i);

      if (left_m < step_m)
        return blend (get_bend (self, i - 1), get_bend (self, i), left_m / step_m);
      left_m -= step_m;
    }
  return get_bend (self, self->positions->len - 1);
}

void
honbu_track_append_part (const HonbuTrack *self, double from, double to, GArray *positions)
{
  HonbuPosition end = honbu_track_get_position (self, to);
  double along_m = 0;

  for (guint i = 1; i + 1 < self->positions->len; i++)
    {
      along_m += get_step_m (self, i);
      if (along_m > from * self->length_m && along_m < to * self->length_m)
        g_array_append_vals (positions, &g_array_index (self->positions, HonbuPosition, i), 1);
    }
  g_array_append_val (positions, end);
}
