/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "place/honbu-names.h"

#include "model/honbu-prints.h"
#include "place/honbu-pattern.h"
#include "place/honbu-post-phrase.h"
#include "place/honbu-posts.h"
#include "place/honbu-spelling.h"
#include "store/honbu-landmarks.h"
#include "store/honbu-places.h"

#define MAX_ROWS_PER_TYPE 500
#define MIN_PART_CHARS 2
#define MIN_LEADING_CHARS 4
#define MIN_OWNED_CHARS 6
#define MAX_NAME_BYTES 120

/* A school's hall and its grounds are listed apart, and are one site. */
#define SAME_SITE_M 300

/* Pieces of one road or river carry its name this far apart. */
#define SAME_ROUTE_M 30000

#define CITY_REACH_M 30000
#define TOWN_REACH_M 3000

static const HonbuPlaceType named_types[] = {
  HONBU_PLACE_FACILITY,       HONBU_PLACE_ROAD_FACILITY, HONBU_PLACE_RIVER_FACILITY,
  HONBU_PLACE_ROUTE,          HONBU_PLACE_RIVER,         HONBU_PLACE_ROAD_JUNCTION,
  HONBU_PLACE_RIVER_JUNCTION, HONBU_PLACE_OFFICE_AREA,   HONBU_PLACE_BRANCH_AREA,
  HONBU_PLACE_STATION,
};

/* Worst first. */
typedef enum
{
  GRADE_NONE,
  GRADE_PART,    /* 小学 in 山王小学校 */
  GRADE_START,   /* 山王 */
  GRADE_LEADING, /* 山王小学校の前 */
  GRADE_CORE,    /* 山王小学校 or 山王小, for 七尾市立山王小学校(体育館) too */
  GRADE_WHOLE,
} Grade;

typedef struct
{
  Grade grade;
  gsize length; /* of the name, spelled */
  double distance_m;
  HonbuPosition position;
  gint64 row;
  gboolean is_record; /* @row is then its seq */
} Match;

typedef struct
{
  HonbuStore *store;
  char *text; /* spelled */
  const HonbuPosition *near;
  const HonbuPlace *region;
  GArray *matches;
  gunichar clue; /* every name that fits has it */
} Search;

/* Whether what is left out before @part only says whose it is: 七尾市立, 輪島市. A former school,
 * 旧…, is somewhere else. */
static gboolean
follows_owner (const char *name, const char *part)
{
  const char *before = g_utf8_prev_char (part);

  return !g_str_has_prefix (name, "旧")
         && (g_str_has_prefix (before, "立")
             || (honbu_text_starts_among (before, "市町村区")
                 && g_utf8_strlen (part, -1) >= MIN_OWNED_CHARS));
}

/* Whether @part is a part of the site that is named before it. 能登島グラウンド is not 能登島. */
static gboolean
names_annex (const char *part)
{
  gsize floor = honbu_text_count_digits (part);

  return honbu_text_starts_among (g_utf8_prev_char (part), "校学小中高館所園場舎院-")
         && (honbu_text_skip_word (part, "体育館 校舎 グラウンド グランド 運動場 校庭 屋内 屋外")
                 > 0
             || (floor > 0 && g_str_equal (part + floor, "階")));
}

static Grade
grade (const char *name, const char *text)
{
  const char *found = strstr (name, text);

  if (found == NULL)
    return g_str_has_prefix (text, name) && g_utf8_strlen (name, -1) >= MIN_LEADING_CHARS
               ? GRADE_LEADING
               : GRADE_NONE;

  const char *after = found + strlen (text);
  gboolean starts = found == name || follows_owner (name, found);
  gsize school = honbu_text_starts_among (g_utf8_prev_char (after), "小中高")
                     ? honbu_text_skip_word (after, "学校 等学校")
                     : 0;

  if (found == name && *after == '\0')
    return GRADE_WHOLE;
  if (starts && (after[school] == '\0' || names_annex (after + school)))
    return GRADE_CORE;
  if (g_utf8_strlen (text, -1) < MIN_PART_CHARS)
    return GRADE_NONE;
  return starts ? GRADE_START : GRADE_PART;
}

static void
add_match (Search *self, const char *name, Match match)
{
  double reach_m = self->region != NULL && self->region->level > HONBU_LEVEL_CITY ? TOWN_REACH_M
                                                                                  : CITY_REACH_M;

  match.grade = grade (name, self->text);
  match.length = strlen (name);
  match.distance_m = self->near != NULL ? honbu_position_get_distance (*self->near, match.position)
                                        : 0;
  if (match.grade != GRADE_NONE
      && (self->region == NULL || self->region->level == HONBU_LEVEL_PREFECTURE
          || match.distance_m < reach_m))
    g_array_append_val (self->matches, match);
}

static void
add_rows (Search *self, HonbuPlaceQuery query)
{
  query.level = HONBU_LEVEL_POINT;
  query.limit = MAX_ROWS_PER_TYPE;
  for (gsize t = 0; t < G_N_ELEMENTS (named_types); t++)
    {
      query.type = named_types[t];

      g_autoptr (GPtrArray) entries = honbu_store_find_places (self->store, &query);

      for (guint i = 0; i < entries->len; i++)
        {
          const HonbuPlaceEntry *entry = entries->pdata[i];

          add_match (self, entry->spelling,
                     (Match){ .position = entry->position, .row = entry->id });
        }
    }
}

static char *
spell_if_fitting_cb (gint64 seq, const char *title, gpointer user_data)
{
  const Search *self = user_data;

  if (!honbu_spelling_may_have (title, self->clue))
    return NULL;

  g_autofree char *name = honbu_spell (title);

  return grade (name, self->text) != GRADE_NONE ? g_steal_pointer (&name) : NULL;
}

/* The parts of @name that grade() may find to be its core or the whole. */
static void
list_callings (const char *name, GArray *prints)
{
  for (const char *start = name; *start != '\0'; start = g_utf8_next_char (start))
    {
      if (start != name && !follows_owner (name, start))
        continue;

      for (const char *last = start; *last != '\0'; last = g_utf8_next_char (last))
        {
          const char *end = g_utf8_next_char (last);
          g_autofree char *part = *end == '\0' || g_str_has_prefix (end, "学校")
                                          || g_str_has_prefix (end, "等学校") || names_annex (end)
                                      ? g_strndup (start, (gsize) (end - start))
                                      : NULL;

          if (part != NULL)
            g_array_append_vals (prints, &(guint64){ honbu_print_of (part, 0) }, 1);
        }
    }
}

static void
add_records (Search *self, const HonbuPlaceContext *context)
{
  g_autoptr (GArray) landmarks =
      context->names != NULL ? honbu_name_index_find (context->names, context->training, self->text,
                                                      list_callings, spell_if_fitting_cb, self)
                             : honbu_store_find_landmarks (self->store, context->training,
                                                           G_MAXINT64, spell_if_fitting_cb, self);

  for (guint i = 0; i < landmarks->len; i++)
    {
      const HonbuLandmark *landmark = &g_array_index (landmarks, HonbuLandmark, i);

      add_match (
          self, landmark->key,
          (Match){ .position = landmark->position, .row = landmark->seq, .is_record = TRUE });
    }
}

static int
compare_matches (gconstpointer a, gconstpointer b)
{
  const Match *one = a;
  const Match *other = b;
  gboolean both_close = one->grade >= GRADE_CORE && other->grade >= GRADE_CORE;

  if (!both_close && one->grade != other->grade)
    return (int) other->grade - (int) one->grade;
  if (one->grade == GRADE_LEADING && one->length != other->length)
    return one->length > other->length ? -1 : 1;

  /* Of one site's parts, the whole comes first. */
  int lead = (int) (one->distance_m / SAME_SITE_M) - (int) (other->distance_m / SAME_SITE_M);

  if (lead != 0 || one->grade != other->grade)
    return lead != 0 ? lead : (int) other->grade - (int) one->grade;
  return (one->length > other->length) - (one->length < other->length);
}

static gboolean
is_line (const HonbuPlace *place)
{
  return place->type == HONBU_PLACE_ROUTE || place->type == HONBU_PLACE_RIVER;
}

static gboolean
is_same (gconstpointer a, gconstpointer b)
{
  const HonbuPlace *one = a;
  const HonbuPlace *other = b;

  return one->type == other->type && g_str_equal (one->name, other->name)
         && ((g_str_has_prefix (one->name, "国道") && g_str_has_suffix (one->name, "号"))
             || honbu_position_get_distance (one->position, other->position)
                    < (is_line (one) ? SAME_ROUTE_M : SAME_SITE_M));
}

static void
choose (Search *self, GPtrArray *close, GPtrArray *loose)
{
  const Match *best = self->matches->len > 0 ? &g_array_index (self->matches, Match, 0) : NULL;
  gboolean one_site = TRUE;

  for (guint i = 0;
       i < self->matches->len && close->len + loose->len < HONBU_GAZETTEER_MAX_CANDIDATES; i++)
    {
      Match *match = &g_array_index (self->matches, Match, i);
      gboolean is_close = match->grade >= GRADE_CORE
                          || (match->grade == GRADE_LEADING && best->grade == GRADE_LEADING
                              && match->length == best->length);
      g_autoptr (HonbuPlace) place = match->is_record
                                         ? honbu_store_read_landmark (self->store, match->row)
                                         : honbu_store_read_place (self->store, match->row);

      if (place == NULL || g_ptr_array_find_with_equal_func (close, place, is_same, NULL)
          || g_ptr_array_find_with_equal_func (loose, place, is_same, NULL))
        continue;
      if (is_close && honbu_position_get_distance (best->position, match->position) > SAME_SITE_M)
        one_site = FALSE;
      g_ptr_array_add (is_close ? close : loose, g_steal_pointer (&place));
    }

  if (close->len > 0)
    {
      HonbuPlace *first = close->pdata[0];

      /* What follows a road's name says which part of it is meant. */
      first->sure = one_site && !(is_line (first) && best != NULL && best->grade == GRADE_LEADING);
      honbu_posts_trace_route (self->store, first);
    }
}

/* How the packs name a station or a junction: "七尾駅" for "JR七尾駅前". Takes @spelled. */
static char *
name_as_listed (char *spelled)
{
  static struct
  {
    HonbuPattern said;
    const char *listed;
  } ways[] = {
    { { "スマ-ト(?:インタ-(?:チエンジ)?|ic)(?=(?:ノ?付近)?$)" }, "sic" },
    { { "インタ-(?:チエンジ)?(?=(?:ノ?付近)?$)" }, "ic" },
    { { "ジヤンクシヨン(?=(?:ノ?付近)?$)" }, "jct" },
    { { "(?<=駅|ic|jct)ノ?(?:前|付近|周辺)$" }, "" },
    { { "^(?:jr|.{2,8}(?:鉄道|線))(?=.{2,}駅$)|^.{2,6}(?:道|道路)(?=.{2,}(?:ic|jct)$)" }, "" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (ways); i++)
    {
      g_autofree char *before = spelled;

      spelled = honbu_pattern_replace (&ways[i].said, before, ways[i].listed);
    }
  return spelled;
}

static void
add_matches (Search *self, const HonbuPlaceContext *context)
{
  g_autofree char *key = g_strdup (self->text);

  self->clue = honbu_spelling_pick_clue (self->text, MIN_LEADING_CHARS);
  add_records (self, context);
  if (!honbu_store_has_places (self->store))
    return;
  for (; *key != '\0'; *g_utf8_prev_char (key + strlen (key)) = '\0')
    if (strlen (key) <= MAX_NAME_BYTES
        && (g_str_equal (key, self->text) || g_utf8_strlen (key, -1) >= MIN_LEADING_CHARS))
      add_rows (self, (HonbuPlaceQuery){ .key = key });
  if (g_utf8_strlen (self->text, -1) >= MIN_PART_CHARS)
    add_rows (self, (HonbuPlaceQuery){ .part = self->text });
}

static gboolean
has_close_match (const Search *self)
{
  for (guint i = 0; i < self->matches->len; i++)
    if (g_array_index (self->matches, Match, i).grade >= GRADE_CORE)
      return TRUE;
  return FALSE;
}

void
honbu_names_locate (HonbuStore *store,
                    const char *text,
                    const HonbuPlaceContext *context,
                    const HonbuPlace *region_or_null,
                    GPtrArray *close,
                    GPtrArray *loose)
{
  g_autofree char *route = honbu_route_get_name (text);
  g_autofree char *spelled = honbu_spell (
      g_ascii_isdigit (*text) && strstr (text, "号") == NULL ? text : route);
  g_autoptr (GArray) matches = g_array_new (FALSE, FALSE, sizeof (Match));
  Search self = { store, spelled,
                  region_or_null != NULL ? &region_or_null->position : context->near,
                  region_or_null, matches };

  if (*spelled == '\0')
    return;

  add_matches (&self, context);

  g_autofree char *listed = name_as_listed (g_strdup (spelled));

  self.text = listed;
  if (!has_close_match (&self) && !g_str_equal (listed, spelled))
    add_matches (&self, context);

  g_array_sort (matches, compare_matches);
  choose (&self, close, loose);
}

static char *
spell_if_having_cb (gint64 seq, const char *title, gpointer part_or_null)
{
  g_autofree char *name = honbu_spell (title);

  return part_or_null == NULL || strstr (name, part_or_null) != NULL ? g_steal_pointer (&name)
                                                                     : NULL;
}

/* Takes @place. @namesakes has, for each name, the places in @places that have it. */
static void
add_once (GPtrArray *places, GHashTable *namesakes, HonbuPlace *place)
{
  GPtrArray *others = g_hash_table_lookup (namesakes, place->name);

  if (others != NULL && g_ptr_array_find_with_equal_func (others, place, is_same, NULL))
    {
      honbu_place_free (place);
      return;
    }
  if (others == NULL)
    {
      others = g_ptr_array_new ();
      g_hash_table_insert (namesakes, place->name, others);
    }
  g_ptr_array_add (others, place);
  g_ptr_array_add (places, place);
}

GPtrArray *
honbu_names_list (HonbuStore *store, const HonbuPlaceFilter *filter, const char *scope_or_null)
{
  GPtrArray *places = honbu_place_array_new ();
  g_autoptr (GHashTable) namesakes = g_hash_table_new_full (g_str_hash, g_str_equal, NULL,
                                                            (GDestroyNotify) g_ptr_array_unref);
  g_autofree char *part = filter->text != NULL ? honbu_spell (filter->text) : NULL;
  guint limit = filter->limit > 0 ? filter->limit : G_MAXUINT;
  g_autoptr (GArray) records = filter->type == HONBU_PLACE_FACILITY && scope_or_null == NULL
                                   ? honbu_store_find_landmarks (store, filter->training,
                                                                 G_MAXINT64, spell_if_having_cb,
                                                                 part)
                                   : NULL;
  g_autoptr (GPtrArray) entries = honbu_store_find_places (
      store, &(HonbuPlaceQuery){ filter->type, HONBU_LEVEL_POINT, .scope = scope_or_null,
                                 .part = part, .bounds = filter->bounds });

  for (guint i = 0; records != NULL && i < records->len && places->len < limit; i++)
    {
      const HonbuLandmark *landmark = &g_array_index (records, HonbuLandmark, i);
      HonbuPosition at = landmark->position;
      HonbuPlace *place = filter->bounds == NULL
                                  || honbu_bounds_intersect (
                                      filter->bounds,
                                      &(HonbuBounds){ at.lon, at.lat, at.lon, at.lat })
                              ? honbu_store_read_landmark (store, landmark->seq)
                              : NULL;

      if (place != NULL)
        add_once (places, namesakes, place);
    }
  for (guint i = 0; i < entries->len && places->len < limit; i++)
    {
      HonbuPlace *place = honbu_store_read_place (store,
                                                  ((HonbuPlaceEntry *) entries->pdata[i])->id);

      if (place != NULL)
        add_once (places, namesakes, place);
    }
  return places;
}
