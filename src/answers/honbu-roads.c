/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "answers/honbu-roads.h"

#include <math.h>

#include "answers/honbu-region.h"
#include "place/honbu-track.h"

#define METRES_PER_DEGREE 111195.0

/* About a centimetre, which is as fine as OpenStreetMap goes. */
#define STEPS_PER_DEGREE 1e7

/* A segment is filed under the cells of samples along it, half a cell apart. */
#define CELL_DEGREES 0.002

/* The entries of a cell are chained, by their numbers from 1. */
typedef struct
{
  guint segment;
  guint next;
} CellEntry;

static void
road_free (gpointer data)
{
  HonbuRoad *road = data;

  g_free (road->name);
  g_free (road->spelling);
  g_free (road);
}

HonbuRoads *
honbu_roads_new (void)
{
  HonbuRoads self = {
    .bounds = HONBU_BOUNDS_EMPTY,
    .best_survey = HONBU_N_SURVEYS,
    .roads = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, road_free),
    .nodes = g_array_new (FALSE, FALSE, sizeof (HonbuPosition)),
    .segments = g_array_new (FALSE, FALSE, sizeof (HonbuSegment)),
    .cells = g_hash_table_new (NULL, NULL),
    .cell_entries = g_array_new (FALSE, FALSE, sizeof (CellEntry)),
  };

  return g_memdup2 (&self, sizeof self);
}

void
honbu_roads_free (HonbuRoads *self)
{
  g_hash_table_unref (self->roads);
  g_array_unref (self->nodes);
  g_array_unref (self->segments);
  g_free (self->first_arm);
  g_free (self->arms);
  honbu_road_parts_clear (&self->parts);
  g_hash_table_unref (self->cells);
  g_array_unref (self->cell_entries);
  g_free (self);
}

HonbuOffset
honbu_offset_between (HonbuPosition from, HonbuPosition to)
{
  return (HonbuOffset){ (to.lon - from.lon) * METRES_PER_DEGREE
                            * cos ((from.lat + to.lat) * G_PI / 360),
                        (to.lat - from.lat) * METRES_PER_DEGREE };
}

double
honbu_offset_measure (HonbuOffset self)
{
  return sqrt (self.east * self.east + self.north * self.north);
}

double
honbu_offset_along (HonbuOffset self, HonbuOffset direction)
{
  double length = honbu_offset_measure (direction);

  return length > 0 ? (self.east * direction.east + self.north * direction.north) / length : 0;
}

static HonbuPosition
get_end (const HonbuRoads *self, guint segment, guint end)
{
  return g_array_index (self->nodes, HonbuPosition,
                        honbu_roads_get_segment (self, segment)->ends[end]);
}

HonbuPosition
honbu_roads_get_position (const HonbuRoads *self, guint segment, double share)
{
  return honbu_position_between (get_end (self, segment, 0), get_end (self, segment, 1), share);
}

HonbuOffset
honbu_roads_get_run (const HonbuRoads *self, guint segment)
{
  return honbu_offset_between (get_end (self, segment, 0), get_end (self, segment, 1));
}

double
honbu_roads_measure (const HonbuRoads *self, const HonbuStretch *stretch)
{
  return honbu_offset_measure (honbu_roads_get_run (self, stretch->segment))
         * fabs (stretch->to - stretch->from);
}

static int
get_cell (double degrees)
{
  return (int) floor (degrees / CELL_DEGREES);
}

/* Cells a third of the globe apart share a key, which costs only time. */
static gpointer
get_key (int x, int y)
{
  return GUINT_TO_POINTER ((guint) x << 16 | ((guint) y & 0xFFFF));
}

guint
honbu_roads_add_node (HonbuRoads *self, HonbuPosition position)
{
  honbu_bounds_include (&self->bounds, position);
  return g_array_append_val (self->nodes, position)->len - 1;
}

void
honbu_roads_add_segment (HonbuRoads *self, guint from, guint to, const HonbuRoad *road)
{
  guint segment =
      g_array_append_vals (self->segments, &(HonbuSegment){ { from, to }, road }, 1)->len - 1;
  HonbuPosition start = get_end (self, segment, 0);
  HonbuPosition end = get_end (self, segment, 1);
  guint n_steps = 1
                  + (guint) (fmax (fabs (end.lon - start.lon), fabs (end.lat - start.lat))
                             / (CELL_DEGREES / 2));
  gpointer last_key = NULL;

  self->best_survey = MIN (self->best_survey, road->survey);
  self->worst_survey = MAX (self->worst_survey, road->survey);
  for (guint i = 0; i <= n_steps; i++)
    {
      HonbuPosition sample = honbu_position_between (start, end, (double) i / n_steps);
      gpointer key = get_key (get_cell (sample.lon), get_cell (sample.lat));

      if (i > 0 && key == last_key)
        continue;

      CellEntry entry = { segment, GPOINTER_TO_UINT (g_hash_table_lookup (self->cells, key)) };

      g_array_append_val (self->cell_entries, entry);
      g_hash_table_insert (self->cells, key, GUINT_TO_POINTER (self->cell_entries->len));
      last_key = key;
    }
}

static int
compare_spots (gconstpointer a, gconstpointer b)
{
  const HonbuRoadSpot *first = a;
  const HonbuRoadSpot *second = b;

  if (first->distance_m != second->distance_m)
    return first->distance_m < second->distance_m ? -1 : 1;
  return (first->segment > second->segment) - (first->segment < second->segment);
}

static void
search_cell (const HonbuRoads *self,
             gpointer key,
             HonbuPosition position,
             double reach_m,
             GArray *spots)
{
  for (guint number = GPOINTER_TO_UINT (g_hash_table_lookup (self->cells, key)); number != 0;
       number = g_array_index (self->cell_entries, CellEntry, number - 1).next)
    {
      HonbuRoadSpot spot = { g_array_index (self->cell_entries, CellEntry, number - 1).segment };
      const guint *ends = honbu_roads_get_segment (self, spot.segment)->ends;
      HonbuPosition from = get_end (self, spot.segment, 0);
      HonbuPosition to = get_end (self, spot.segment, 1);

      if (ends[0] == ends[1]
          || (fmin (from.lat, to.lat) - position.lat) * METRES_PER_DEGREE > reach_m
          || (position.lat - fmax (from.lat, to.lat)) * METRES_PER_DEGREE > reach_m)
        continue;

      spot.share = honbu_segment_project (from, to, position);
      spot.distance_m = honbu_offset_measure (
          honbu_offset_between (position, honbu_position_between (from, to, spot.share)));
      if (spot.distance_m <= reach_m)
        g_array_append_val (spots, spot);
    }
}

GArray *
honbu_roads_find_near (const HonbuRoads *self, HonbuPosition position, double reach_m)
{
  const double slack = CELL_DEGREES / 4;
  HonbuBounds around = honbu_bounds_around (position, reach_m);
  GArray *spots = g_array_new (FALSE, FALSE, sizeof (HonbuRoadSpot));
  guint n_kept = 0;

  for (int x = get_cell (around.west - slack); x <= get_cell (around.east + slack); x++)
    for (int y = get_cell (around.south - slack); y <= get_cell (around.north + slack); y++)
      search_cell (self, get_key (x, y), position, reach_m, spots);

  g_array_sort (spots, compare_spots);
  for (guint i = 0; i < spots->len; i++)
    {
      HonbuRoadSpot spot = g_array_index (spots, HonbuRoadSpot, i);

      if (n_kept == 0 || g_array_index (spots, HonbuRoadSpot, n_kept - 1).segment != spot.segment)
        g_array_index (spots, HonbuRoadSpot, n_kept++) = spot;
    }
  return g_array_set_size (spots, n_kept);
}

static gint64
quantize (gconstpointer data)
{
  const HonbuPosition *position = data;

  return llround (position->lon * STEPS_PER_DEGREE) * G_MAXINT32
         + llround (position->lat * STEPS_PER_DEGREE);
}

static guint
hash_position (gconstpointer position)
{
  return (guint) ((guint64) quantize (position) * G_GUINT64_CONSTANT (0x9E3779B97F4A7C15) >> 32);
}

static gboolean
is_same_position (gconstpointer a, gconstpointer b)
{
  return quantize (a) == quantize (b);
}

HonbuGeometry *
honbu_roads_trace (const HonbuRoads *self, const HonbuStretch *stretches, guint count)
{
  g_auto (HonbuGeometryBuilder) builder;
  HonbuPosition last = { 0 };

  honbu_geometry_builder_init (&builder);
  for (const HonbuStretch *stretch = stretches; stretch < stretches + count; stretch++)
    {
      HonbuPosition from = honbu_roads_get_position (self, stretch->segment, stretch->from);

      if (stretch->from == stretch->to)
        continue;
      if (builder.paths->len == 0 || !is_same_position (&from, &last))
        {
          honbu_geometry_builder_begin_path (&builder, FALSE);
          honbu_geometry_builder_add (&builder, from);
        }
      last = honbu_roads_get_position (self, stretch->segment, stretch->to);
      honbu_geometry_builder_add (&builder, last);
    }
  return builder.paths->len > 0 ? honbu_geometry_builder_end (&builder, HONBU_SHAPE_LINE, NULL)
                                : NULL;
}

static void
list_arms (HonbuRoads *self)
{
  g_free (self->first_arm);
  g_free (self->arms);
  self->first_arm = g_new0 (guint, self->nodes->len + 1);
  self->arms = g_new (guint, 2 * (gsize) self->segments->len);

  /* Each node's place is found from its end, and then filled backwards. */
  for (int filling = FALSE; filling <= TRUE; filling++)
    {
      for (guint i = 0; i < self->segments->len; i++)
        {
          const guint *ends = honbu_roads_get_segment (self, i)->ends;

          for (guint end = 0; end < 2 && ends[0] != ends[1]; end++)
            if (filling)
              self->arms[--self->first_arm[ends[end]]] = i;
            else
              self->first_arm[ends[end]]++;
        }
      for (guint node = 1; !filling && node <= self->nodes->len; node++)
        self->first_arm[node] += self->first_arm[node - 1];
    }
}

void
honbu_roads_weld (HonbuRoads *self)
{
  g_autoptr (GHashTable) firsts = g_hash_table_new (hash_position, is_same_position);
  g_autofree guint *renumbered = g_new (guint, self->nodes->len);
  HonbuPosition *nodes = &g_array_index (self->nodes, HonbuPosition, 0);
  guint n_kept = 0;

  for (guint i = 0; i < self->nodes->len; i++)
    {
      HonbuPosition *first = g_hash_table_lookup (firsts, &nodes[i]);

      if (first == NULL)
        {
          first = &nodes[n_kept++];
          *first = nodes[i];
          g_hash_table_add (firsts, first);
        }
      renumbered[i] = (guint) (first - nodes);
    }

  for (guint i = 0; i < self->segments->len; i++)
    for (guint end = 0; end < 2; end++)
      {
        guint *node = &g_array_index (self->segments, HonbuSegment, i).ends[end];

        *node = renumbered[*node];
      }
  g_array_set_size (self->nodes, n_kept);
  list_arms (self);
}

static guint
find_root (guint *parents, guint node)
{
  while (parents[node] != node)
    node = parents[node] = parents[parents[node]];
  return node;
}

void
honbu_road_parts_init (HonbuRoadParts *self, const HonbuRoads *roads, const guint8 *left_out)
{
  self->of_node = g_new (guint, roads->nodes->len);
  self->length_m = g_new0 (float, roads->nodes->len);
  for (guint node = 0; node < roads->nodes->len; node++)
    self->of_node[node] = node;

  for (guint i = 0; i < roads->segments->len; i++)
    {
      if (left_out != NULL && left_out[i])
        continue;

      guint first = find_root (self->of_node, honbu_roads_get_segment (roads, i)->ends[0]);
      guint second = find_root (self->of_node, honbu_roads_get_segment (roads, i)->ends[1]);
      guint larger = self->length_m[first] >= self->length_m[second] ? first : second;
      guint smaller = first + second - larger;

      self->of_node[smaller] = larger;
      self->length_m[larger] += (larger != smaller ? self->length_m[smaller] : 0)
                                + (float) honbu_offset_measure (honbu_roads_get_run (roads, i));
    }

  for (guint node = 0; node < roads->nodes->len; node++)
    self->of_node[node] = find_root (self->of_node, node);
}

void
honbu_road_parts_clear (HonbuRoadParts *self)
{
  g_clear_pointer (&self->of_node, g_free);
  g_clear_pointer (&self->length_m, g_free);
}
