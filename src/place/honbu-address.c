/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "place/honbu-address.h"

#include "model/honbu-text.h"
#include "place/honbu-address-detail.h"
#include "place/honbu-address-readings.h"
#include "place/honbu-address-tree.h"
#include "place/honbu-fit.h"
#include "place/honbu-prefecture.h"

/* A candidate this near is put before one that fits a little better. */
#define NEAR_M 50000
#define NEAR_SCORE 3

#define MAX_COMPLETION_ROWS 2000
#define MAX_GUESSES 3

typedef struct
{
  HonbuStore *store;
  const HonbuPlaceContext *context;
  HonbuSpelling typed;
  char *within;
  HonbuPlaceLevel within_level;
  GPtrArray *readings; /* best first */
} Search;

static void
search_clear (Search *self)
{
  honbu_spelling_clear (&self->typed);
  g_clear_pointer (&self->readings, g_ptr_array_unref);
  g_free (self->within);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Search, search_clear)

static int
compare_readings (gconstpointer a, gconstpointer b)
{
  const HonbuReading *one = *(const HonbuReading *const *) a;
  const HonbuReading *other = *(const HonbuReading *const *) b;

  return one->guessed != other->guessed ? one->guessed - other->guessed : other->score - one->score;
}

static char *
find_city_by_code (HonbuStore *store, const char *code)
{
  g_autoptr (GPtrArray) entries = honbu_store_find_places (
      store, &(HonbuPlaceQuery){ HONBU_PLACE_ADDRESS, HONBU_LEVEL_CITY, .code = code, .limit = 1 });

  return entries->len > 0 ? honbu_address_entry_get_path (entries->pdata[0]) : NULL;
}

/* The path of the prefecture or municipality that a name or a code stands for, or NULL. */
static char *
find_region (HonbuStore *store, const char *text, HonbuPlaceLevel *level)
{
  g_autofree char *code = honbu_municipality_code_parse (text);
  char *path = code != NULL ? find_city_by_code (store, code) : NULL;
  const HonbuPrefecture *prefecture = honbu_prefecture_find (text);

  *level = path != NULL ? HONBU_LEVEL_CITY : HONBU_LEVEL_PREFECTURE;
  if (path != NULL || prefecture != NULL)
    return path != NULL ? path : g_strdup (prefecture->path);

  g_auto (HonbuSpelling) typed = { 0 };

  honbu_spelling_init (&typed, text);

  g_autoptr (GPtrArray) readings = honbu_address_read (store, &typed, NULL, 0);
  const HonbuReading *best = NULL;
  gboolean tied = FALSE;

  for (guint i = 0; i < readings->len; i++)
    {
      const HonbuReading *reading = readings->pdata[i];

      if (reading->level > HONBU_LEVEL_CITY || (best != NULL && reading->score < best->score))
        continue;
      tied = best != NULL && reading->score == best->score;
      best = reading;
      *level = reading->level;
    }
  return best != NULL && !tied ? g_strdup (best->path) : NULL;
}

const HonbuPrefecture *
honbu_address_find_prefecture (HonbuStore *store, const char *city)
{
  HonbuPlaceLevel level = HONBU_LEVEL_CITY;
  g_autofree char *path = find_region (store, city, &level);
  gsize length = 0;

  return path != NULL ? honbu_prefecture_read (path, &length) : NULL;
}

static void
search_init (Search *self, HonbuStore *store, const char *text, const HonbuPlaceContext *context)
{
  self->store = store;
  self->context = context;
  honbu_spelling_init (&self->typed, text);
  if (context->within != NULL)
    self->within = find_region (store, context->within, &self->within_level);
  self->readings = honbu_address_read (store, &self->typed, self->within, self->within_level);
  g_ptr_array_sort (self->readings, compare_readings);
}

/* 青田 and 大字青田 are spelled alike, so what was typed decides. */
static void
keep_as_typed (GPtrArray *towns, const char *source)
{
  gsize longest = 0;

  for (guint i = 0; i < towns->len; i++)
    {
      const char *town = ((HonbuPlace *) towns->pdata[i])->town;

      if (town != NULL && strstr (source, town) != NULL)
        longest = MAX (longest, strlen (town));
    }
  for (guint i = towns->len; longest > 0 && i-- > 0;)
    {
      const char *town = ((HonbuPlace *) towns->pdata[i])->town;

      if (town == NULL || strlen (town) != longest || strstr (source, town) == NULL)
        g_ptr_array_remove_index (towns, i);
    }
}

/* For a node that no pack gives a position: the town without its 丁目, or else what it is in. */
static GPtrArray *
get_coarser (Search *self, const HonbuReading *reading)
{
  g_autofree char *spelling = NULL;
  g_autofree char *scope = honbu_address_split_path (reading->path, &spelling);
  g_autofree char *stem = g_strdup_printf ("%s%.*s/", scope,
                                           (int) honbu_fit_measure_stem (spelling), spelling);
  g_autoptr (GPtrArray) places = honbu_address_get_places (self->store, stem, reading->level);
  HonbuPlaceLevel level = honbu_address_get_parent_level (reading->path, reading->level);

  if (places->len > 0 || (level == HONBU_LEVEL_PREFECTURE && reading->start == 0))
    return g_steal_pointer (&places);
  return honbu_address_get_places (self->store, scope, level);
}

static void
set_rest (Search *self, HonbuPlace *place, gsize end)
{
  const char *rest = honbu_spelling_get_source (&self->typed, end);

  place->rest = honbu_text_clean (rest + honbu_text_skip_word (rest, "- ー − ‐"));
}

static GPtrArray *
resolve (Search *self, const HonbuReading *reading)
{
  GPtrArray *places = honbu_address_get_places (self->store, reading->path, reading->level);
  gsize end = reading->end;

  if (places->len == 0 && reading->level > HONBU_LEVEL_PREFECTURE)
    {
      g_ptr_array_unref (places);
      places = get_coarser (self, reading);
      end = reading->start;
    }
  else if (reading->level == HONBU_LEVEL_TOWN)
    {
      keep_as_typed (places, honbu_spelling_get_source (&self->typed, reading->start));

      HonbuPlace *detail = places->len == 1 ? honbu_address_read_detail (self->store, &self->typed,
                                                                         reading->path, &end)
                                            : NULL;

      if (detail != NULL)
        {
          g_ptr_array_set_size (places, 0);
          g_ptr_array_add (places, detail);
        }
    }

  for (guint i = 0; i < places->len; i++)
    {
      set_rest (self, places->pdata[i], end);
      honbu_address_add_code (self->store, places->pdata[i]);
    }
  return places;
}

/* Whether a better reading is in the same municipality, or has read this one on its way. */
static gboolean
is_outdone (const Search *self, guint index)
{
  const HonbuReading *reading = self->readings->pdata[index];
  const HonbuReading *best = self->readings->pdata[0];
  g_autofree char *scope = honbu_address_split_path (reading->path, NULL);

  return reading->score < best->score
         && (reading->score < best->score - HONBU_READING_MARGIN
             || g_str_has_prefix (best->path, reading->path)
             || (reading->level >= HONBU_LEVEL_TOWN && g_str_has_prefix (best->path, scope)));
}

/* Moves the readings that are offered to the front, and counts them. */
static guint
gather_candidates (Search *self)
{
  gpointer *readings = self->readings->pdata;
  guint count = 0;

  for (guint i = 0; i < self->readings->len && !((HonbuReading *) readings[i])->guessed; i++)
    if (!is_outdone (self, i))
      {
        gpointer reading = readings[i];

        readings[i] = readings[count];
        readings[count++] = reading;
      }
  return count;
}

static int
compare_nearness (gconstpointer a, gconstpointer b, gpointer user_data)
{
  const HonbuReading *one = *(const HonbuReading *const *) a;
  const HonbuReading *other = *(const HonbuReading *const *) b;
  const HonbuPosition *near = user_data;
  double one_m = honbu_position_get_distance (*near, one->position);
  double other_m = honbu_position_get_distance (*near, other->position);
  int lead = one->score - other->score + NEAR_SCORE * ((one_m < NEAR_M) - (other_m < NEAR_M));

  return lead != 0 ? -lead : (one_m > other_m) - (one_m < other_m);
}

static void
add_guesses (Search *self, GPtrArray *places)
{
  for (guint i = 0, count = 0; i < self->readings->len && count < MAX_GUESSES; i++)
    {
      const HonbuReading *reading = self->readings->pdata[i];

      if (reading->guessed)
        {
          g_ptr_array_extend_and_steal (places, resolve (self, reading));
          count++;
        }
    }
}

/* A municipality that was named but has no position leaves its prefecture, if that was named. */
static void
add_prefecture (Search *self, GPtrArray *places)
{
  for (guint i = 0; i < self->readings->len; i++)
    if (((HonbuReading *) self->readings->pdata[i])->level == HONBU_LEVEL_PREFECTURE)
      g_ptr_array_extend_and_steal (places, resolve (self, self->readings->pdata[i]));
}

/* In a column of addresses, "123番地" is somewhere in the file's own municipality. */
static void
add_home (Search *self, GPtrArray *places)
{
  HonbuPlace *home = NULL;

  if (self->context->addresses_only && self->within != NULL && *self->typed.text != '\0'
      && !g_regex_match_simple ("^\\D{1,5}[市区郡県]", self->typed.text, 0, 0))
    home = honbu_address_get_place (self->store, self->within, self->within_level);
  if (home == NULL)
    return;

  set_rest (self, home, 0);
  home->sure = TRUE;
  g_ptr_array_add (places, home);
}

GPtrArray *
honbu_address_locate (HonbuStore *store,
                      const char *text,
                      const HonbuPlaceContext *context,
                      gboolean *anchored)
{
  g_auto (Search) self = { 0 };
  GPtrArray *places = honbu_place_array_new ();

  search_init (&self, store, text, context);

  guint count = gather_candidates (&self);
  HonbuReading **readings = (HonbuReading **) self.readings->pdata;
  const HonbuReading *best = count > 0 ? readings[0] : NULL;
  gboolean clear = best != NULL && !best->doubtful
                   && (count == 1 || readings[1]->score < best->score);

  if (anchored != NULL)
    *anchored = best != NULL && best->anchored && !best->doubtful;
  if (context->near != NULL && best != NULL && !(clear && best->anchored))
    g_qsort_with_data (readings, (int) count, sizeof (gpointer), compare_nearness,
                       (gpointer) context->near);

  for (guint i = 0; i < count && places->len < HONBU_GAZETTEER_MAX_CANDIDATES; i++)
    {
      GPtrArray *found = resolve (&self, readings[i]);

      if (context->near != NULL)
        honbu_place_array_sort_by_distance (found, *context->near);
      if (i == 0 && found->len == 1)
        ((HonbuPlace *) found->pdata[0])->sure =
            best != NULL && readings[0] == best
            && (clear || (count == 1 && best->anchored && best->level < HONBU_LEVEL_TOWN));
      honbu_place_array_merge (places, found);
    }

  if (places->len == 0)
    add_prefecture (&self, places);
  if (best == NULL)
    add_home (&self, places);

  /* A guess is never the first answer, except to someone who is there to judge it. */
  if (best != NULL ? best->level < HONBU_LEVEL_TOWN : context->typing)
    add_guesses (&self, places);
  return places;
}

static int
compare_entries (gconstpointer a, gconstpointer b, gpointer user_data)
{
  const HonbuPlaceEntry *one = *(const HonbuPlaceEntry *const *) a;
  const HonbuPlaceEntry *other = *(const HonbuPlaceEntry *const *) b;
  const HonbuPosition *near = user_data;
  double lead = honbu_position_get_distance (*near, one->position)
                - honbu_position_get_distance (*near, other->position);

  return (lead > 0) - (lead < 0);
}

static void
complete_level (Search *self,
                const char *scope,
                gsize offset,
                HonbuPlaceLevel level,
                GPtrArray *places)
{
  const char *start = self->typed.text + offset;
  g_autofree char *key = honbu_fit_key (start, level);
  g_autoptr (GPtrArray) entries = honbu_store_find_places (
      self->store,
      &(HonbuPlaceQuery){ HONBU_PLACE_ADDRESS, level, .key = key, .longer_keys = TRUE,
                          .scope = scope, .deeper_scopes = TRUE, .limit = MAX_COMPLETION_ROWS });

  honbu_address_keep_best (entries);
  for (guint i = entries->len; i-- > 0;)
    if (!g_str_has_prefix (((HonbuPlaceEntry *) entries->pdata[i])->spelling, start))
      g_ptr_array_remove_index (entries, i);
  if (self->context->near != NULL)
    g_ptr_array_sort_with_data (entries, compare_entries, (gpointer) self->context->near);

  for (guint i = 0; i < entries->len && places->len < HONBU_GAZETTEER_MAX_CANDIDATES; i++)
    {
      g_autofree char *path = honbu_address_entry_get_path (entries->pdata[i]);

      if (((HonbuPlaceEntry *) entries->pdata[i])->rank != HONBU_RANK_UNPLACED)
        honbu_place_array_merge (places, honbu_address_get_places (self->store, path, level));
    }
}

void
honbu_address_complete (HonbuStore *store,
                        const char *text,
                        const HonbuPlaceContext *context,
                        GPtrArray *places)
{
  g_auto (Search) self = { 0 };
  const HonbuReading *region = NULL;

  search_init (&self, store, text, context);
  for (guint i = 0; i < self.readings->len && region == NULL; i++)
    {
      const HonbuReading *reading = self.readings->pdata[i];

      if (reading->level <= HONBU_LEVEL_CITY && !reading->doubtful
          && self.typed.text[reading->end] != '\0')
        region = reading;
    }

  for (HonbuPlaceLevel level = HONBU_LEVEL_CITY;
       level <= HONBU_LEVEL_TOWN && *self.typed.text != '\0'; level++)
    complete_level (&self, region != NULL ? region->path : "", region != NULL ? region->end : 0,
                    level, places);
}
