/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>
#include <math.h>

#include "answers/honbu-junctions.h"
#include "answers/honbu-region.h"
#include "model/honbu-error.h"
#include "place/honbu-post-phrase.h"
#include "place/honbu-posts.h"
#include "store/honbu-packs.h"
#include "store/honbu-places.h"

#define MAX_POSITIONS 4000000
#define FINEST_ZOOM 17

/* No road runs straight for longer, so such a segment is a fault of its file. */
#define MAX_SEGMENT_M 30000

/* A line is compared with those of better surveys at this interval. */
#define PIECE_M 100

#define ROAD_LAYERS                                                                                \
  (1U << HONBU_MAP_EXPRESSWAY | 1U << HONBU_MAP_NATIONAL_ROAD | 1U << HONBU_MAP_MAIN_ROAD          \
   | 1U << HONBU_MAP_STREET)

static const HonbuBounds world = { -180, -90, 180, 90 };

static const HonbuRoad *
intern_road (HonbuRoads *self, const HonbuMapShape *shape, HonbuSurvey survey)
{
  g_autofree char *key = g_strdup_printf ("%" G_GINT64_FORMAT " %u %u %s", shape->pack,
                                          shape->layer, shape->flags,
                                          shape->name != NULL ? shape->name : "");
  HonbuRoad *road = g_hash_table_lookup (self->roads, key);

  if (road == NULL)
    {
      road = g_new (HonbuRoad, 1);
      *road = (HonbuRoad){ shape->pack,
                           survey,
                           shape->layer,
                           (shape->flags & HONBU_MAP_TUNNEL) != 0,
                           g_strdup (shape->name),
                           shape->name != NULL ? honbu_route_spell (shape->name) : NULL };
      g_hash_table_insert (self->roads, g_steal_pointer (&key), road);
    }
  return road;
}

/* Whether a better survey has a road there. A second copy of it would be a way round any closure.
 */
static gboolean
is_covered (const HonbuRoads *self, const HonbuRoad *road, HonbuPosition position)
{
  if (self->best_survey >= road->survey)
    return FALSE;

  g_autoptr (GArray) near = honbu_roads_find_near (self, position,
                                                   honbu_survey_get_error (road->survey));

  for (guint i = 0; i < near->len; i++)
    {
      const HonbuRoad *other =
          honbu_roads_get_segment (self, g_array_index (near, HonbuRoadSpot, i).segment)->road;

      if (other->survey < road->survey
          && (other->layer == HONBU_MAP_EXPRESSWAY) == (road->layer == HONBU_MAP_EXPRESSWAY))
        return TRUE;
    }
  return FALSE;
}

typedef struct
{
  HonbuRoads *roads;
  const HonbuRoad *road;
  HonbuPosition position;
  gboolean covered;
  gboolean has_node; /* the last node is at @position */
} Pen;

static void
draw_to (Pen *pen, HonbuPosition position, gboolean covered, gboolean drawn)
{
  if (drawn)
    {
      guint from = pen->has_node ? pen->roads->nodes->len - 1
                                 : honbu_roads_add_node (pen->roads, pen->position);

      honbu_roads_add_segment (pen->roads, from, honbu_roads_add_node (pen->roads, position),
                               pen->road);
    }
  pen->position = position;
  pen->covered = covered;
  pen->has_node = drawn;
}

/* Only what no better survey covers is drawn. */
static void
continue_line (Pen *pen, HonbuPosition to)
{
  HonbuPosition from = pen->position;
  double length_m = honbu_offset_measure (honbu_offset_between (from, to));
  gboolean is_sound = length_m <= MAX_SEGMENT_M;
  guint n_pieces = is_sound ? 1 + (guint) (length_m / PIECE_M) : 1;
  gboolean was_covered = pen->covered;

  for (guint i = 1; i <= n_pieces; i++)
    {
      HonbuPosition next = honbu_position_between (from, to, (double) i / n_pieces);
      gboolean covered = is_covered (pen->roads, pen->road, next);

      if (covered || i == n_pieces)
        draw_to (pen, next, covered, is_sound && !(covered && was_covered));
      was_covered = covered;
    }
}

static void
add_shape (HonbuRoads *self, const HonbuMapShape *shape, HonbuSurvey survey)
{
  const HonbuGeometry *line = shape->geometry;
  Pen pen = { self, intern_road (self, shape, survey) };

  for (guint i = 0; line->shape == HONBU_SHAPE_LINE && i < line->n_paths; i++)
    {
      const HonbuPosition *positions = line->positions + line->paths[i].first;

      draw_to (&pen, positions[0], is_covered (self, pen.road, positions[0]), FALSE);
      for (guint j = 1; j < line->paths[i].length; j++)
        continue_line (&pen, positions[j]);
    }
}

static void
add_posted_routes (HonbuRoads *self, HonbuStore *store)
{
  g_autoptr (GPtrArray) entries = honbu_store_find_places (
      store, &(HonbuPlaceQuery){ HONBU_PLACE_ROUTE, HONBU_LEVEL_POINT,
                                 .scope = HONBU_SCOPE_OF_POSTED_ROUTES });
  g_autoptr (GHashTable) traced = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint i = 0; i < entries->len; i++)
    {
      const HonbuPlaceEntry *entry = g_ptr_array_index (entries, i);
      g_autoptr (HonbuPlace) route = g_hash_table_add (traced, (gpointer) entry->spelling)
                                         ? honbu_store_read_place (store, entry->id)
                                         : NULL;

      if (route != NULL)
        honbu_posts_trace_route (store, route);
      if (route != NULL && route->geometry != NULL)
        add_shape (self,
                   &(HonbuMapShape){ entry->pack, HONBU_MAP_NATIONAL_ROAD, .name = route->name,
                                     .geometry = route->geometry },
                   HONBU_SURVEY_POSTS);
    }
}

static void
add_drill_roads (HonbuRoads *self, HonbuStore *store)
{
  self->drill = honbu_drill_region_get (store);
  for (guint i = 0; self->drill != NULL && i < self->drill->roads->len; i++)
    {
      const HonbuPlace *road = g_ptr_array_index (self->drill->roads, i);

      add_shape (self,
                 &(HonbuMapShape){ 0, HONBU_MAP_MAIN_ROAD, .name = road->name,
                                   .geometry = road->geometry },
                 HONBU_SURVEY_ROUTES);
    }
}

/* From each pack's id to its survey, unless that is HONBU_SURVEY_ROUTES. N13 is the one product of
 * 国土数値情報 that has streets. */
static GHashTable *
tell_surveys (const GPtrArray *packs, const GPtrArray *shapes)
{
  GHashTable *surveys = g_hash_table_new (g_int64_hash, g_int64_equal);

  for (guint i = 0; i < shapes->len; i++)
    {
      HonbuMapShape *shape = g_ptr_array_index (shapes, i);

      if (shape->flags & HONBU_MAP_ROUGH)
        g_hash_table_insert (surveys, &shape->pack, GUINT_TO_POINTER (HONBU_SURVEY_ROUGH));
      else if (shape->layer == HONBU_MAP_STREET)
        g_hash_table_insert (surveys, &shape->pack, GUINT_TO_POINTER (HONBU_SURVEY_STREETS));
    }

  for (guint i = 0; i < packs->len; i++)
    {
      HonbuPack *pack = g_ptr_array_index (packs, i);

      if (g_strcmp0 (pack->kind, "osm") == 0)
        g_hash_table_insert (surveys, &pack->id, GUINT_TO_POINTER (HONBU_SURVEY_OSM));
    }
  return surveys;
}

static gboolean
add_packs (HonbuRoads *self,
           HonbuStore *store,
           const HonbuBounds *bounds,
           GCancellable *cancellable,
           GError **error)
{
  g_autoptr (GPtrArray) packs = honbu_store_get_packs (store, error);
  g_autoptr (GPtrArray) shapes = packs != NULL ? honbu_store_get_shapes (store, bounds, FINEST_ZOOM,
                                                                         ROAD_LAYERS, error)
                                               : NULL;

  if (shapes == NULL)
    return FALSE;

  g_autoptr (GHashTable) surveys = tell_surveys (packs, shapes);

  for (guint survey = 0; survey < HONBU_N_SURVEYS; survey++)
    {
      if (survey == HONBU_SURVEY_POSTS)
        add_posted_routes (self, store);

      for (guint i = 0; i < shapes->len && !g_cancellable_is_cancelled (cancellable); i++)
        {
          const HonbuMapShape *shape = g_ptr_array_index (shapes, i);
          gpointer own = NULL;
          gboolean is_told = g_hash_table_lookup_extended (surveys, &shape->pack, NULL, &own);

          if ((is_told ? GPOINTER_TO_UINT (own) : HONBU_SURVEY_ROUTES) == survey)
            add_shape (self, shape, survey);
        }
    }
  return !g_cancellable_set_error_if_cancelled (cancellable, error);
}

static gboolean
choose_bounds (HonbuRoads *self,
               HonbuStore *store,
               const HonbuBounds *interest,
               HonbuBounds *bounds,
               GError **error)
{
  static const double margins_m[] = { 100000, 50000, 20000 };

  *bounds = world;
  for (gsize i = 0; honbu_store_measure_shapes (store, bounds, ROAD_LAYERS) > MAX_POSITIONS; i++)
    {
      if (i == G_N_ELEMENTS (margins_m) || interest->west > interest->east)
        return honbu_fail (
            error, HONBU_ERROR_TOO_LARGE,
            _("The packs have too many roads to search: more than %d points. Load those of one prefecture"),
               MAX_POSITIONS);

      HonbuBounds far_corner = honbu_bounds_around (
          (HonbuPosition){ interest->east, interest->north }, margins_m[i]);

      self->margin_m = margins_m[i];
      *bounds = honbu_bounds_around ((HonbuPosition){ interest->west, interest->south },
                                     margins_m[i]);
      honbu_bounds_extend (bounds, &far_corner);
    }
  return TRUE;
}

HonbuRoads *
honbu_roads_load (HonbuStore *store,
                  gboolean training,
                  const HonbuBounds *interest,
                  GCancellable *cancellable,
                  GError **error)
{
  g_autoptr (HonbuRoads) self = honbu_roads_new ();
  HonbuBounds bounds;

  self->packs_stamp = honbu_store_get_packs_stamp (store);
  if (!choose_bounds (self, store, interest, &bounds, error)
      || !add_packs (self, store, &bounds, cancellable, error))
    return NULL;

  g_autoptr (GPtrArray) interchanges = honbu_store_find_places (
      store, &(HonbuPlaceQuery){ HONBU_PLACE_ROAD_JUNCTION, HONBU_LEVEL_POINT });

  if (!honbu_store_end_place_reads (store, error))
    return NULL;
  if (self->segments->len == 0 && training)
    add_drill_roads (self, store);
  if (self->segments->len == 0)
    return honbu_fail_null (
        error, HONBU_ERROR_NOT_FOUND,
        _("No roads are loaded. Add an OpenStreetMap extract, or roads from 国土数値情報, as a region pack"));

  honbu_junctions_make (self, interchanges);
  honbu_road_parts_init (&self->parts, self, NULL);
  return g_steal_pointer (&self);
}
