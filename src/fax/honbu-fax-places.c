/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "fax/honbu-fax-places.h"

#include "model/honbu-text.h"
#include "place/honbu-gazetteer.h"
#include "place/honbu-pattern.h"

#define MAX_LOOK_UPS 400

/* Running text does not show where a name starts, so each start this near its ending is tried. */
#define MAX_NAME_CHARS 10

#define LETTER "[\\p{Han}\\p{Katakana}\\p{Hiragana}ー々]"
#define DISTANCE "\\d+(?:[.,]\\d+)?(?:kp|km|k\\d{3}|キロ(?:ポスト)?)"

static HonbuPattern gaps = {
  "(?<=[^\\x00-\\x7F]) +| +(?=[^\\x00-\\x7F])|(?<=[\\d.]) +(?=k)|(?<=\\d[.,]) +(?=\\d)"
};
static HonbuPattern lettered_zeros = { "(?<=\\d|\\d[.,])o(?=[\\d.,号]|k[pm])" };
static HonbuPattern decimal_commas = { "(?<=\\d),(?=\\d{1,2}k)" };
static HonbuPattern routes = {
  "(?<route>(?:国道|[都道府県]道|\\br)\\d+号?線?|\\p{Han}{1,3}川(?=[左右]岸|\\d))"
  "|(?<post>(?:[左右]岸)?" DISTANCE "(?:[~〜-]" DISTANCE ")?)"
};
static HonbuPattern addresses = { "(?<name>" LETTER
                                  "{1,10}?[市郡区町村])(?=(?<rest>[^\\s,、。()]{0,30}))" };
static HonbuPattern coordinates = {
  "(?<pair>北緯[\\d.度分秒]+[ ,、]*東経[\\d.度分秒]+|\\b[2-4]\\d\\.\\d{3,}[ ,、]+1[2-5]\\d\\.\\d{3,})"
};
static HonbuPattern facilities = {
  "(?<name>(?:" LETTER
  "|\\d){1,14}?(?:避難所|学校|高校|公民館|体育館|センター|病院|橋|トンネル|交差点|駅|ダム))"
};

typedef struct
{
  HonbuStore *store;
  HonbuPlaceContext context;
  GPtrArray *places;
  GPtrArray *cities; /* listed when first needed */
  guint n_look_ups;
} Search;

/* Adds and returns the best answer for @text, unless that is a guess or too coarse. */
static const HonbuPlace *
look_up (Search *self, const char *text, gboolean address, HonbuPlaceLevel coarsest)
{
  self->context.addresses_only = address;

  g_autoptr (GPtrArray) found = self->n_look_ups++ < MAX_LOOK_UPS ? honbu_gazetteer_locate (
                                    self->store, text, &self->context, NULL)
                                                                  : NULL;
  const HonbuPlace *best = found != NULL && found->len > 0 ? g_ptr_array_index (found, 0) : NULL;

  if (best == NULL || !best->sure || best->level < coarsest
      || (!address && best->type == HONBU_PLACE_ADDRESS))
    return NULL;

  for (guint i = 0; i < self->places->len; i++)
    if (g_str_equal (((const HonbuPlace *) g_ptr_array_index (self->places, i))->name, best->name))
      return g_ptr_array_index (self->places, i);

  g_ptr_array_add (self->places, g_ptr_array_steal_index (found, 0));
  return best;
}

/* A distance belongs to the road or river that was named last, on whatever line. */
static void
find_posts (Search *self, const char *text)
{
  g_autoptr (GMatchInfo) match = honbu_pattern_match (&routes, text);
  g_autofree char *route = NULL;

  for (; match != NULL && g_match_info_matches (match); g_match_info_next (match, NULL))
    {
      g_autofree char *post = honbu_match_get_text (match, "post");

      if (post == NULL)
        {
          g_free (route);
          route = honbu_match_get_text (match, "route");
        }
      if (route != NULL)
        {
          g_autofree char *phrase = g_strjoin (" ", route, post, NULL);

          look_up (self, phrase, FALSE, HONBU_LEVEL_CITY);
        }
    }
}

static void
find_coordinates (Search *self, const char *text)
{
  g_autoptr (GMatchInfo) match = honbu_pattern_match (&coordinates, text);

  for (; match != NULL && g_match_info_matches (match); g_match_info_next (match, NULL))
    {
      g_autofree char *pair = honbu_match_get_text (match, "pair");

      look_up (self, pair, FALSE, HONBU_LEVEL_CITY);
    }
}

/* Whether @text ends in @name, but for one character before its last. */
static gboolean
nearly_ends_with (const char *text, const char *name)
{
  glong length = g_utf8_strlen (name, -1);
  glong start = g_utf8_strlen (text, -1) - length;
  guint n_wrong = 0;

  for (glong i = 0; start >= 0 && i < length; i++)
    if (g_utf8_get_char (g_utf8_offset_to_pointer (text, start + i))
        != g_utf8_get_char (g_utf8_offset_to_pointer (name, i)))
      n_wrong += i + 1 < length ? 1 : 2;
  return length >= 3 && n_wrong == 1;
}

/* A fax turns 輪島市 into 輸島市. A name that is one character off counts if a town of it follows.
 */
static const HonbuPlace *
look_up_misread (Search *self, const char *name, const char *rest)
{
  const HonbuPlaceFilter filter = { .type = HONBU_PLACE_ADDRESS,
                                    .level = &(HonbuPlaceLevel){ HONBU_LEVEL_CITY } };
  const HonbuPlace *place = NULL;

  if (self->cities == NULL)
    self->cities = honbu_gazetteer_list (self->store, &filter, NULL);

  for (guint i = 0; rest != NULL && place == NULL && self->cities != NULL && i < self->cities->len;
       i++)
    {
      const char *city = ((const HonbuPlace *) g_ptr_array_index (self->cities, i))->city;
      const char *county = city != NULL ? g_strrstr (city, "郡") : NULL;

      if (city != NULL
          && nearly_ends_with (name, county != NULL ? g_utf8_next_char (county) : city))
        {
          g_autofree char *phrase = g_strconcat (city, rest, NULL);

          place = look_up (self, phrase, TRUE, HONBU_LEVEL_TOWN);
        }
    }
  return place;
}

static void
find_names (Search *self, const char *text, HonbuPattern *pattern)
{
  g_autoptr (GMatchInfo) match = honbu_pattern_match (pattern, text);
  gboolean address = pattern == &addresses;
  int read_to = 0;

  for (; match != NULL && g_match_info_matches (match); g_match_info_next (match, NULL))
    {
      g_autofree char *name = honbu_match_get_text (match, "name");
      g_autofree char *rest = address ? honbu_match_get_text (match, "rest") : NULL;
      g_autofree char *phrase = g_strconcat (name, rest, NULL);
      const HonbuPlace *place = NULL;
      glong length = g_utf8_strlen (name, -1);
      int start = 0;
      int end = 0;

      g_match_info_fetch_pos (match, 0, &start, &end);
      for (glong skipped = MAX (length - MAX_NAME_CHARS, 0);
           end > read_to && place == NULL && length - skipped >= (address ? 2 : 3); skipped++)
        place = look_up (self, g_utf8_offset_to_pointer (phrase, skipped), address,
                         HONBU_LEVEL_CITY);
      if (end > read_to && place == NULL && address)
        place = look_up_misread (self, name, rest);

      /* The town of an address is not another address. */
      if (place != NULL && address)
        read_to = start + (int) strlen (phrase)
                  - (place->rest != NULL ? (int) strlen (place->rest) : 0);
    }
}

static int
compare_precision (gconstpointer a, gconstpointer b)
{
  const HonbuPlace *first = *(const HonbuPlace *const *) a;
  const HonbuPlace *second = *(const HonbuPlace *const *) b;
  gboolean whole_routes[] = { first->type == HONBU_PLACE_ROUTE || first->type == HONBU_PLACE_RIVER,
                              second->type == HONBU_PLACE_ROUTE
                                  || second->type == HONBU_PLACE_RIVER };

  return whole_routes[0] != whole_routes[1] ? whole_routes[0] - whole_routes[1]
                                            : (int) second->level - (int) first->level;
}

GPtrArray *
honbu_fax_find_places (HonbuStore *store, gboolean training, const char *text_or_null)
{
  Search search = { store, { .training = training }, honbu_place_array_new () };
  g_autofree char *folded = honbu_text_fold (text_or_null != NULL ? text_or_null : "");
  g_autofree char *closed = honbu_pattern_replace (&gaps, folded != NULL ? folded : "", "");
  g_autofree char *numbered = honbu_pattern_replace (&lettered_zeros, closed, "0");
  g_autofree char *text = honbu_pattern_replace (&decimal_commas, numbered, ".");

  find_coordinates (&search, text);
  find_posts (&search, text);
  find_names (&search, text, &addresses);
  find_names (&search, text, &facilities);
  g_clear_pointer (&search.cities, g_ptr_array_unref);
  g_ptr_array_sort (search.places, compare_precision);
  g_ptr_array_set_size (search.places, (int) MIN (search.places->len, HONBU_FAX_MAX_PLACES));
  return search.places;
}
