/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "answers/honbu-traffic.h"

#include <glib/gi18n.h>
#include <math.h>

#include "answers/honbu-road-match.h"
#include "model/honbu-error.h"
#include "store/honbu-packs.h"

/* A closure that was placed by the name of a town could be on any of its roads. */
#define MAX_WORDS_PRECISION_M 150
#define MAX_PRECISION_M 1000

#define CARELESS_M 110
#define WHOLE_SHARE 0.8
#define ACCESS_SLACK_M 150
/* A place that is further from its road is remarked on. */
#define WALK_M 200
#define MAX_WALK_M 5000

/* What it costs to pass a closure, spread over its stretches. Even the least share of one must
 * outweigh any detour, or any number of the milder kind. */
static const double penalties[] = { [HONBU_PASSAGE_DOUBTFUL] = 1e9, [HONBU_PASSAGE_CLOSED] = 1e14 };
#define LEAST_SHARE 0.01

typedef struct
{
  double from; /* the lesser share */
  double to;
  const HonbuClosure *closure;
} Block;

static void
closure_free (gpointer data)
{
  HonbuClosure *closure = data;

  honbu_record_free (closure->record);
  g_clear_pointer (&closure->stretches, g_array_unref);
  g_free (closure);
}

void
honbu_traffic_free (HonbuTraffic *self)
{
  g_clear_pointer (&self->search, honbu_road_search_free);
  g_ptr_array_unref (self->closures);
  g_hash_table_unref (self->blocks);
  g_free (self->passages);
  g_free (self);
}

/* A time of lifting that has passed was only expected, unless a report since has confirmed it. */
static HonbuPassage
get_passage (const HonbuRecord *record, HonbuTime at)
{
  const char *style = honbu_record_get_style (record)->name;
  const char *status = honbu_record_get_role (record, HONBU_ROLE_STATUS);
  const HonbuField *field = status != NULL ? honbu_class_find_field (
                                record->klass, record->klass->roles[HONBU_ROLE_STATUS])
                                           : NULL;
  const HonbuCode *code = field != NULL && field->codes != NULL
                              ? honbu_field_find_code (field, status)
                              : NULL;
  gboolean is_planned = code != NULL && g_strcmp0 (code->style, "unknown") == 0;

  /* A detour or a jam has the same theme, but is never lifted. */
  if (record->klass->roles[HONBU_ROLE_ENDED] == NULL || is_planned || g_str_equal (style, "lifted")
      || honbu_time_parse (honbu_record_get_role (record, HONBU_ROLE_TIME), HONBU_TIME_NONE) > at)
    return HONBU_PASSAGE_FREE;
  if (g_str_equal (style, "closed"))
    return HONBU_PASSAGE_CLOSED;
  return g_str_equal (style, "limited") ? HONBU_PASSAGE_LIMITED : HONBU_PASSAGE_DOUBTFUL;
}

static gboolean
add_closure_cb (const HonbuRecord *record, gpointer user_data)
{
  HonbuTraffic *self = user_data;
  const char *disaster = self->inquiry->question->filter.disaster;
  HonbuClosure closure = { .passage = get_passage (record, self->inquiry->answer->at) };

  /* One that belongs to no disaster, such as for works, closes the road in all of them. */
  if (disaster != NULL && record->disaster != NULL && !g_str_equal (disaster, record->disaster))
    self->n_elsewhere += closure.passage > HONBU_PASSAGE_LIMITED;
  else if (closure.passage != HONBU_PASSAGE_FREE)
    {
      closure.record = honbu_record_copy (record);
      g_ptr_array_add (self->closures, g_memdup2 (&closure, sizeof closure));
    }
  return TRUE;
}

/* Gives the share of it that is on the roads. */
static double
find_stretches (HonbuTraffic *self, HonbuClosure *closure, double precision_m)
{
  g_auto (HonbuRoadMatch) found = { 0 };

  honbu_road_match_init (&found, self->roads, self->search,
                         honbu_record_get_role (closure->record, HONBU_ROLE_ROUTE), precision_m);
  honbu_road_match_run (&found, closure->record->geometry);
  closure->stretches = found.stretches->len > 0 ? g_steal_pointer (&found.stretches) : NULL;
  closure->offset_m = found.offset_m;
  return found.covered;
}

static const char *
match (HonbuTraffic *self, HonbuClosure *closure)
{
  const HonbuRecord *record = closure->record;
  gboolean from_words = record->placement == HONBU_PLACEMENT_ADDRESS
                        || record->placement == HONBU_PLACEMENT_NAME;

  if (record->geometry == NULL)
    return _("It has no position");
  if (record->precision_m > (from_words ? MAX_WORDS_PRECISION_M : MAX_PRECISION_M))
    return _("Its position is too rough to tell which road is meant");

  double covered = find_stretches (self, closure, record->precision_m);

  if (closure->stretches != NULL)
    return covered < WHOLE_SHARE ? _("Only part of it is on the packs’ roads") : NULL;

  /* It may be a careless click, or be on a road that the packs lack. */
  if (closure->passage > HONBU_PASSAGE_LIMITED)
    find_stretches (self, closure, record->precision_m + CARELESS_M);
  if (closure->stretches == NULL)
    return _("No road of the packs fits it");

  closure->passage = HONBU_PASSAGE_DOUBTFUL;
  return _("It is beside a road, which is taken as perhaps closed");
}

static void
lay (HonbuTraffic *self, const HonbuClosure *closure)
{
  for (guint i = 0; closure->stretches != NULL && i < closure->stretches->len; i++)
    {
      const HonbuStretch *stretch = &g_array_index (closure->stretches, HonbuStretch, i);
      GArray *blocks = g_hash_table_lookup (self->blocks, GUINT_TO_POINTER (stretch->segment));

      if (blocks == NULL)
        {
          blocks = g_array_new (FALSE, FALSE, sizeof (Block));
          g_hash_table_insert (self->blocks, GUINT_TO_POINTER (stretch->segment), blocks);
        }
      g_array_append_vals (
          blocks,
          &(Block){ fmin (stretch->from, stretch->to), fmax (stretch->from, stretch->to), closure },
          1);
      self->passages[stretch->segment] = (guint8) MAX (self->passages[stretch->segment],
                                                       closure->passage);
    }
}

static gboolean
load_roads (HonbuTraffic *self, GError **error)
{
  const HonbuInquiry *inquiry = self->inquiry;
  const HonbuQuestion *question = inquiry->question;
  HonbuRoads **kept = inquiry->roads;
  HonbuBounds interest = question->filter.bounds != NULL ? *question->filter.bounds
                                                         : HONBU_BOUNDS_EMPTY;
  gboolean is_route = (question->kind->inputs & HONBU_INPUT_TO) != 0;

  if (question->from.name != NULL)
    honbu_bounds_include (&interest, question->from.position);
  if (is_route)
    honbu_bounds_include (&interest, question->to.position);
  for (guint i = 0; !is_route && question->filter.bounds == NULL && i < self->closures->len; i++)
    {
      const HonbuGeometry *geometry =
          ((const HonbuClosure *) self->closures->pdata[i])->record->geometry;

      if (geometry != NULL)
        honbu_bounds_extend (&interest, &geometry->bounds);
    }

  if (*kept != NULL
      && ((*kept)->margin_m > 0
          || (*kept)->packs_stamp != honbu_store_get_packs_stamp (inquiry->store)))
    g_clear_pointer (kept, honbu_roads_free);
  if (*kept == NULL)
    *kept = honbu_roads_load (inquiry->store, question->filter.training, &interest,
                              inquiry->cancellable, error);
  self->roads = *kept;
  return *kept != NULL;
}

HonbuTraffic *
honbu_traffic_new (const HonbuInquiry *inquiry, GError **error)
{
  g_autoptr (HonbuTraffic) self = g_new0 (HonbuTraffic, 1);

  /* No filter of text, theme or box reopens a road. */
  HonbuFilter filter = { .training = inquiry->question->filter.training,
                         .hidden_themes = ~HONBU_THEME_BIT (honbu_theme_find ("restriction", NULL)),
                         .impersonal = TRUE,
                         .at = inquiry->question->filter.at };

  self->inquiry = inquiry;
  self->closures = g_ptr_array_new_with_free_func (closure_free);
  self->blocks = g_hash_table_new_full (NULL, NULL, NULL, (GDestroyNotify) g_array_unref);
  if (!honbu_store_each_record (inquiry->store, &filter, add_closure_cb, self, error)
      || !load_roads (self, error))
    return NULL;

  self->search = honbu_road_search_new (self->roads);
  self->passages = g_new0 (guint8, self->roads->segments->len);
  for (guint i = 0; i < self->closures->len; i++)
    {
      HonbuClosure *closure = g_ptr_array_index (self->closures, i);

      if (g_cancellable_set_error_if_cancelled (inquiry->cancellable, error))
        return NULL;
      closure->problem = match (self, closure);
      lay (self, closure);
    }
  return g_steal_pointer (&self);
}

GArray *
honbu_traffic_list_accesses (const HonbuTraffic *self, HonbuPosition position, double reach_m)
{
  g_autoptr (GArray) near = honbu_roads_find_near (self->roads, position, reach_m);
  GArray *spots = g_array_new (FALSE, FALSE, sizeof (HonbuRoadSpot));

  for (guint i = 0; i < near->len; i++)
    {
      const HonbuRoadSpot *spot = &g_array_index (near, HonbuRoadSpot, i);
      const HonbuRoad *road = honbu_roads_get_segment (self->roads, spot->segment)->road;

      if (road->layer != HONBU_MAP_EXPRESSWAY && !road->tunnel)
        g_array_append_vals (spots, spot, 1);
    }
  return spots;
}

guint
honbu_traffic_get_part (const HonbuTraffic *self, const HonbuRoadSpot *spot)
{
  return self->roads->parts.of_node[honbu_roads_get_segment (self->roads, spot->segment)->ends[0]];
}

static gboolean
find_access (const HonbuTraffic *self, HonbuPosition position, double reach_m, HonbuRoadSpot *spot)
{
  const float *lengths_m = self->roads->parts.length_m;

  /* Most places are by a road, and a town has thousands within the whole reach. */
  g_autoptr (GArray) close = honbu_traffic_list_accesses (self, position, 2 * ACCESS_SLACK_M);
  g_autoptr (GArray) spots =
      close->len > 0 && g_array_index (close, HonbuRoadSpot, 0).distance_m <= ACCESS_SLACK_M
          ? g_array_ref (close)
          : honbu_traffic_list_accesses (self, position, reach_m);

  for (guint i = 0; i < spots->len; i++)
    {
      const HonbuRoadSpot *each = &g_array_index (spots, HonbuRoadSpot, i);

      if (i == 0
          || (each->distance_m
                  <= g_array_index (spots, HonbuRoadSpot, 0).distance_m + ACCESS_SLACK_M
              && lengths_m[honbu_traffic_get_part (self, each)]
                     > lengths_m[honbu_traffic_get_part (self, spot)]))
        *spot = *each;
    }
  return spots->len > 0;
}

gboolean
honbu_traffic_find_access (const HonbuTraffic *self, HonbuPosition position, HonbuRoadSpot *spot)
{
  return find_access (self, position, HONBU_ROAD_REACH_M, spot);
}

gboolean
honbu_traffic_enter (const HonbuTraffic *self,
                     const HonbuQuestionPlace *place,
                     HonbuRoadSpot *spot,
                     GError **error)
{
  if (!find_access (self, place->position, MAX_WALK_M, spot))
    return honbu_fail (error, HONBU_ERROR_NOT_FOUND,
                       _("The packs have no road within %d km of %s"), MAX_WALK_M / 1000,
                          place->name);

  g_autofree char *distance = honbu_describe_distance (spot->distance_m);

  honbu_inquiry_show_place (self->inquiry, place);
  if (spot->distance_m > WALK_M)
    honbu_answer_add_note (self->inquiry->answer,
                           _("%s is %s from the nearest road of the packs."), place->name,
                              distance);
  return TRUE;
}

/* To touch the end of a closed stretch is not to pass it. */
static gboolean
is_in_the_way (const Block *block, const HonbuStretch *stretch)
{
  double overlap = fmin (block->to, fmax (stretch->from, stretch->to))
                   - fmax (block->from, fmin (stretch->from, stretch->to));

  return block->from == block->to ? overlap >= 0 : overlap > 0;
}

static const GArray *
get_blocks (const HonbuTraffic *self, guint segment)
{
  return self->passages[segment] != HONBU_PASSAGE_FREE
             ? g_hash_table_lookup (self->blocks, GUINT_TO_POINTER (segment))
             : NULL;
}

static double
get_usual_cost (const HonbuStretch *stretch, gpointer user_data)
{
  static const double weights[HONBU_N_MAP_LAYERS] = { [HONBU_MAP_EXPRESSWAY] = 0.7,
                                                      [HONBU_MAP_NATIONAL_ROAD] = 0.9,
                                                      [HONBU_MAP_MAIN_ROAD] = 1,
                                                      [HONBU_MAP_STREET] = 1.4 };
  const HonbuRoads *roads = ((const HonbuTraffic *) user_data)->roads;

  return honbu_roads_measure (roads, stretch)
         * weights[honbu_roads_get_segment (roads, stretch->segment)->road->layer];
}

static double
get_heedful_cost (const HonbuStretch *stretch, gpointer user_data)
{
  const GArray *blocks = get_blocks (user_data, stretch->segment);
  double cost = get_usual_cost (stretch, user_data);

  for (guint i = 0; blocks != NULL && i < blocks->len; i++)
    {
      const Block *block = &g_array_index (blocks, Block, i);

      if (is_in_the_way (block, stretch))
        cost += penalties[block->closure->passage]
                * fmax (1.0 / block->closure->stretches->len, LEAST_SHARE);
    }
  return cost;
}

void
honbu_traffic_search (HonbuTraffic *self,
                      const HonbuRoadSpot *starts,
                      guint n_starts,
                      const HonbuRoadSpot *to_or_null,
                      gboolean heedful)
{
  honbu_road_search_run (self->search, starts, n_starts, to_or_null,
                         heedful ? get_heedful_cost : get_usual_cost, self);
}

HonbuPassage
honbu_traffic_judge (const HonbuTraffic *self, const HonbuRoadSpot *spot)
{
  double cost = honbu_road_search_get_cost (self->search, spot);

  if (cost >= penalties[HONBU_PASSAGE_CLOSED] * LEAST_SHARE)
    return HONBU_PASSAGE_CLOSED;
  return cost >= penalties[HONBU_PASSAGE_DOUBTFUL] * LEAST_SHARE ? HONBU_PASSAGE_DOUBTFUL
                                                                 : HONBU_PASSAGE_FREE;
}

GPtrArray *
honbu_traffic_list_met (const HonbuTraffic *self, const GArray *way, HonbuPassage mildest)
{
  GPtrArray *met = g_ptr_array_new ();

  for (guint i = 0; i < way->len; i++)
    {
      const HonbuStretch *stretch = &g_array_index (way, HonbuStretch, i);
      const GArray *blocks = get_blocks (self, stretch->segment);

      for (guint j = 0; blocks != NULL && j < blocks->len; j++)
        {
          const Block *block = &g_array_index (blocks, Block, j);

          if (block->closure->passage >= mildest && is_in_the_way (block, stretch)
              && !g_ptr_array_find (met, block->closure, NULL))
            g_ptr_array_add (met, (gpointer) block->closure);
        }
    }
  return met;
}
