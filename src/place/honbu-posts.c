/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "place/honbu-posts.h"

#include <math.h>

#include "place/honbu-pattern.h"
#include "place/honbu-post-line.h"
#include "place/honbu-post-phrase.h"
#include "place/honbu-spelling.h"

/* Beyond the last post, that post is offered for a distance this much greater. */
#define OVERSHOOT_KM 1.0

/* A position between posts that are further apart than this is not sure. */
#define SURE_GAP_KM 5.0

#define REVERSE_SEARCH_M 3000
#define REVERSE_REACH_M 500

typedef struct
{
  HonbuStore *store;
  HonbuPostPhrase phrase;
  HonbuPlaceType type;
  GPtrArray *entries;
} Search;

/* In words that have a slash for the route that was found: 旧北上川 is not 北上川, and the distance
 * may be along any other road or river that is named. */
static HonbuPattern other_road = { "[旧新]/|[0-9]号" };
static HonbuPattern other_river = {
  "[旧新元古小大東西南北]/|[0-9]号|(?<!河)川(?!水系|.{0,2}[県市町村郡区])"
};

static const char bank_marks[] = { '=', '<', '>' };

char *
honbu_posts_spell_line (const char *branch_or_null, HonbuBank bank)
{
  g_autofree char *branch = honbu_spell (branch_or_null != NULL ? branch_or_null : "");

  return g_strdup_printf ("%c%s", bank_marks[bank], branch);
}

static GPtrArray *
find_posts (HonbuStore *store, HonbuPlaceType type, const char *route, double from_km, double to_km)
{
  return honbu_store_find_places (
      store, &(HonbuPlaceQuery){ type, HONBU_LEVEL_POINT, .scope = route,
                                 .km_range = (const double[]){ from_km, to_km } });
}

/* A river's posts stand on its banks, which the base map does not have. */
static HonbuStore *
get_roads (HonbuStore *store, HonbuPlaceType type)
{
  return type == HONBU_PLACE_ROAD_POST ? store : NULL;
}

/* The spellings that @entries have, each once and in order. They are not copied. */
static GPtrArray *
list_lines (const GPtrArray *entries)
{
  GPtrArray *lines = g_ptr_array_new ();

  for (guint i = 0; i < entries->len && lines->len < HONBU_GAZETTEER_MAX_CANDIDATES; i++)
    {
      const char *line = ((HonbuPlaceEntry *) entries->pdata[i])->spelling;
      guint at = 0;

      while (at < lines->len && strcmp (lines->pdata[at], line) < 0)
        at++;
      if (*line != '\0' && (at == lines->len || !g_str_equal (lines->pdata[at], line)))
        g_ptr_array_insert (lines, (int) at, (gpointer) line);
    }
  return lines;
}

/* Takes @stretch, which may be NULL. */
static HonbuPlace *
make_place (HonbuStore *store,
            const HonbuPostLine *line,
            const HonbuSpot *spot,
            HonbuGeometry *stretch,
            const double *km)
{
  g_autoptr (HonbuGeometry) geometry = stretch;
  HonbuPlace *place = honbu_store_read_place (store, honbu_post_line_get_row (line, spot));

  if (place == NULL)
    return NULL;

  g_clear_pointer (&place->name, g_free);
  g_clear_pointer (&place->geometry, honbu_geometry_unref);
  place->km = geometry != NULL ? km[0] : spot->km;
  place->end_km = geometry != NULL ? km[1] : 0;
  place->position = geometry != NULL ? honbu_geometry_get_anchor (geometry) : spot->position;
  place->precision_m = spot->precision_m;
  place->geometry = g_steal_pointer (&geometry);
  place->sure = spot->gap_km <= SURE_GAP_KM;
  honbu_place_complete (place);
  return place;
}

static void
add_place (GPtrArray *places, HonbuPlace *place_or_null)
{
  GPtrArray *one = honbu_place_array_new ();

  if (place_or_null != NULL)
    g_ptr_array_add (one, place_or_null);
  honbu_place_array_merge (places, one);
}

static void
add_spots (Search *self, HonbuPostLine *line, double km, GPtrArray *places)
{
  g_autoptr (GArray) spots = honbu_post_line_find (line, km);

  for (guint i = 0; i < spots->len; i++)
    add_place (places,
               make_place (self->store, line, &g_array_index (spots, HonbuSpot, i), NULL, NULL));
}

static void
add_stretches (Search *self, HonbuPostLine *line, GPtrArray *places)
{
  const double *km = self->phrase.km;
  g_autoptr (GArray) starts = honbu_post_line_find (line, MIN (km[0], km[1]));

  for (guint i = 0; i < starts->len; i++)
    {
      HonbuSpot *start = &g_array_index (starts, HonbuSpot, i);
      HonbuGeometry *stretch = honbu_post_line_follow (line, start, MAX (km[0], km[1]),
                                                       km[0] > km[1]);

      if (stretch != NULL)
        add_place (places, make_place (self->store, line, start, stretch, km));
    }
}

/* What there is when the posts do not reach: either end of a stretch, or the last post. */
static void
add_near_misses (Search *self, HonbuPostLine *line, GPtrArray *places)
{
  for (guint i = 0; i < self->phrase.n_km; i++)
    {
      guint count = places->len;
      HonbuSpot spot;

      add_spots (self, line, self->phrase.km[i], places);
      if (places->len == count
          && honbu_post_line_find_post (line, self->phrase.km[i], OVERSHOOT_KM, &spot))
        add_place (places, make_place (self->store, line, &spot, NULL, NULL));
    }
}

typedef enum
{
  LINE_MEANT,
  LINE_POSSIBLE,
  LINE_EXCLUDED,
} LineFit;

static LineFit
fit_line (const Search *self, const char *line, gboolean names_branch)
{
  const char *words = self->phrase.words;
  const char *branch = line + 1;
  gboolean says_bypass = strstr (words, "バイパス") != NULL || strstr (words, "bp") != NULL;

  if (self->phrase.bank != HONBU_BANK_NONE && *line != bank_marks[HONBU_BANK_NONE]
      && *line != bank_marks[self->phrase.bank])
    return LINE_EXCLUDED;
  if (names_branch)
    return *branch != '\0' && strstr (words, branch) != NULL ? LINE_MEANT : LINE_EXCLUDED;
  if (strstr (words, "現道") != NULL)
    return *branch == '\0' ? LINE_MEANT : LINE_EXCLUDED;
  if (says_bypass || strstr (words, "旧道") != NULL || strstr (words, "新道") != NULL)
    return says_bypass && g_str_equal (branch, "新道") ? LINE_MEANT : LINE_POSSIBLE;
  return *branch == '\0' ? LINE_MEANT : LINE_POSSIBLE;
}

static GPtrArray *
find_on_lines (Search *self, LineFit wanted, gboolean near_misses, const HonbuPosition *near)
{
  g_autoptr (GPtrArray) lines = list_lines (self->entries);
  GPtrArray *places = honbu_place_array_new ();
  gboolean names_branch = FALSE;

  for (guint i = 0; i < lines->len; i++)
    {
      const char *branch = (const char *) lines->pdata[i] + 1;

      names_branch = names_branch
                     || (*branch != '\0' && strstr (self->phrase.words, branch) != NULL);
    }

  for (guint i = 0; i < lines->len; i++)
    {
      if (fit_line (self, lines->pdata[i], names_branch) != wanted)
        continue;

      g_autoptr (HonbuPostLine) line = honbu_post_line_new (self->entries, lines->pdata[i],
                                                            get_roads (self->store, self->type));

      if (near_misses)
        add_near_misses (self, line, places);
      else if (self->phrase.n_km == 2 && self->phrase.km[0] != self->phrase.km[1])
        add_stretches (self, line, places);
      else
        add_spots (self, line, self->phrase.km[0], places);
    }
  if (near != NULL)
    honbu_place_array_sort_by_distance (places, *near);
  return places;
}

/* How likely the distances are along the route @name: most for the last that is named before them,
 * and 0 if it is not named. */
static gsize
rate_route (const HonbuPostPhrase *phrase, const char *name)
{
  const char *before = g_strrstr (phrase->lead, name);
  const char *found = before != NULL ? before : g_strrstr (phrase->words, name);

  if (found == NULL || g_str_has_prefix (found + strlen (name), "水系"))
    return 0;
  return before != NULL ? 2 + (gsize) (before - phrase->lead) + strlen (name) : 1;
}

/* The spelling of the posted road or river that the phrase names. A road that is named before the
 * distance comes before a river, which it may only cross, unless a bank is given. */
static char *
find_route (Search *self)
{
  static const HonbuPlaceType types[][2] = { { HONBU_PLACE_ROUTE, HONBU_PLACE_ROAD_POST },
                                             { HONBU_PLACE_RIVER, HONBU_PLACE_RIVER_POST } };
  char *best = NULL;
  gsize best_rating = 0;

  for (gsize t = 0;
       t < G_N_ELEMENTS (types) && (best_rating <= 1 || self->phrase.bank != HONBU_BANK_NONE); t++)
    {
      g_autoptr (GPtrArray) routes = honbu_store_find_places (
          self->store, &(HonbuPlaceQuery){ types[t][0], HONBU_LEVEL_POINT,
                                           .scope = HONBU_SCOPE_OF_POSTED_ROUTES });

      for (guint i = 0; i < routes->len; i++)
        {
          const char *name = ((HonbuPlaceEntry *) routes->pdata[i])->spelling;
          gsize rating = rate_route (&self->phrase, name);

          if (rating == 0 || rating < best_rating
              || (best != NULL && rating == best_rating && strlen (name) <= strlen (best)))
            continue;
          g_free (best);
          best = g_strdup (name);
          best_rating = rating;
          self->type = types[t][1];
        }
    }
  return best;
}

static gboolean
names_another_route (const Search *self, const char *route)
{
  g_autoptr (GString) words = g_string_new (
      strstr (self->phrase.lead, route) != NULL ? self->phrase.lead : self->phrase.words);

  g_string_replace (words, route, "/", 0);
  return honbu_pattern_is_in (self->type == HONBU_PLACE_RIVER_POST ? &other_river : &other_road,
                              words->str);
}

static GPtrArray *
find_places (Search *self, const HonbuPosition *near)
{
  GPtrArray *places = find_on_lines (self, LINE_MEANT, FALSE, near);
  guint meant = places->len;
  gboolean names_any_branch = strstr (self->phrase.words, "旧道") != NULL
                              || strstr (self->phrase.words, "新道") != NULL;

  honbu_place_array_merge (places, find_on_lines (self, LINE_POSSIBLE, FALSE, near));

  gboolean single = meant == 1 || (places->len == 1 && !names_any_branch);

  if (places->len == 0)
    honbu_place_array_merge (places, find_on_lines (self, LINE_MEANT, TRUE, NULL));
  for (guint i = single ? 1 : 0; i < places->len; i++)
    ((HonbuPlace *) places->pdata[i])->sure = FALSE;
  return places;
}

GPtrArray *
honbu_posts_locate (HonbuStore *store, const char *text, const HonbuPlaceContext *context)
{
  Search self = { store };
  g_auto (HonbuPostPhrase) phrase = { 0 };

  if (!honbu_post_phrase_parse (&phrase, text))
    return NULL;
  self.phrase = phrase;

  g_autofree char *route = find_route (&self);

  if (route == NULL)
    return NULL;

  double last_km = phrase.km[phrase.n_km - 1];
  g_autoptr (GPtrArray) entries = find_posts (store, self.type, route,
                                              MIN (phrase.km[0], last_km) - HONBU_POST_MAX_GAP_KM,
                                              MAX (phrase.km[0], last_km) + HONBU_POST_MAX_GAP_KM);

  self.entries = entries;

  GPtrArray *places = find_places (&self, context->near);

  if (places->len > 0 && (phrase.vague || names_another_route (&self, route)))
    ((HonbuPlace *) places->pdata[0])->sure = FALSE;
  return places;
}

static void
keep_nearest (HonbuStore *store, HonbuPostLine *line, HonbuPosition position, HonbuPlace **best)
{
  HonbuSpot spot;

  if (!honbu_post_line_project (line, position, &spot))
    return;

  double distance_m = honbu_position_get_distance (position, spot.position);
  HonbuPlace *place = distance_m < (*best != NULL ? (*best)->distance_m : REVERSE_REACH_M)
                          ? make_place (store, line, &spot, NULL, NULL)
                          : NULL;

  if (place != NULL)
    {
      place->distance_m = distance_m;
      g_clear_pointer (best, honbu_place_free);
      *best = place;
    }
}

static int
compare_by_route (gconstpointer a, gconstpointer b)
{
  const HonbuPlaceEntry *one = *(const HonbuPlaceEntry *const *) a;
  const HonbuPlaceEntry *other = *(const HonbuPlaceEntry *const *) b;
  int order = strcmp (one->scope, other->scope);

  return order != 0 ? order : (one->km > other->km) - (one->km < other->km);
}

HonbuPlace *
honbu_posts_reverse (HonbuStore *store, HonbuPlaceType type, HonbuPosition position)
{
  HonbuBounds bounds = honbu_bounds_around (position, REVERSE_SEARCH_M);
  g_autoptr (GPtrArray) entries = honbu_store_find_places (
      store, &(HonbuPlaceQuery){ type, HONBU_LEVEL_POINT, .bounds = &bounds });
  HonbuPlace *best = NULL;

  g_ptr_array_sort (entries, compare_by_route);
  for (guint i = 0; i < entries->len;)
    {
      g_autoptr (GPtrArray) route = g_ptr_array_new ();
      const char *scope = ((HonbuPlaceEntry *) entries->pdata[i])->scope;

      for (;
           i < entries->len && g_str_equal (((HonbuPlaceEntry *) entries->pdata[i])->scope, scope);
           i++)
        g_ptr_array_add (route, entries->pdata[i]);

      g_autoptr (GPtrArray) lines = list_lines (route);

      for (guint j = 0; j < lines->len; j++)
        {
          g_autoptr (HonbuPostLine) line = honbu_post_line_new (route, lines->pdata[j],
                                                                get_roads (store, type));

          keep_nearest (store, line, position, &best);
        }
    }
  return best;
}

void
honbu_posts_trace_route (HonbuStore *store, HonbuPlace *route)
{
  if (route->geometry != NULL
      || (route->type != HONBU_PLACE_ROUTE && route->type != HONBU_PLACE_RIVER))
    return;

  g_autofree char *scope = honbu_route_spell (route->name);
  g_autoptr (GPtrArray) entries = find_posts (
      store, route->type == HONBU_PLACE_ROUTE ? HONBU_PLACE_ROAD_POST : HONBU_PLACE_RIVER_POST,
      scope, -HONBU_PLACE_MAX_KM, HONBU_PLACE_MAX_KM);
  g_autoptr (GPtrArray) lines = list_lines (entries);
  g_auto (HonbuGeometryBuilder) builder = { 0 };

  honbu_geometry_builder_init (&builder);
  for (guint i = 0; i < lines->len; i++)
    {
      g_autoptr (HonbuPostLine) line = honbu_post_line_new (entries, lines->pdata[i], NULL);

      honbu_post_line_trace (line, &builder);
    }
  if (builder.paths->len > 0)
    route->geometry = honbu_geometry_builder_end (&builder, HONBU_SHAPE_LINE, NULL);
}
