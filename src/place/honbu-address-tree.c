/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "place/honbu-address-tree.h"

#include "place/honbu-fit.h"
#include "place/honbu-prefecture.h"

/* Rows of one name that lie closer than this are one place. */
#define SAME_TOWN_M 300

gsize
honbu_address_measure_county (const char *city)
{
  const char *mark = *city != '\0' ? strstr (g_utf8_next_char (city), "郡") : NULL;
  gsize island = honbu_text_skip_word (city, "三宅島 八丈島");
  gsize length = mark != NULL ? (gsize) (mark - city) + strlen ("郡") : island;

  /* 大和郡山市 and 上郡町 have none. */
  return (g_str_has_suffix (city, "町") || g_str_has_suffix (city, "村"))
                 && g_utf8_strlen (city + length, -1) > 1
             ? length
             : 0;
}

gsize
honbu_address_measure_parent_city (const char *city)
{
  const char *mark = g_str_has_suffix (city, "区") ? strstr (g_utf8_next_char (city), "市") : NULL;

  return mark != NULL ? (gsize) (mark - city) + strlen ("市") : 0;
}

static gboolean
append_part (GString *path, const char *part_or_null)
{
  g_autofree char *spelling = honbu_spell (part_or_null != NULL ? part_or_null : "");

  g_string_append_c (g_string_append (path, spelling), '/');
  return *spelling != '\0';
}

static gboolean
append_city (GString *path, const char *city)
{
  g_autofree char *parent = g_strndup (city, honbu_address_measure_parent_city (city));

  if (*parent != '\0')
    return append_part (path, parent) && append_part (path, city + strlen (parent));
  return append_part (path, city + honbu_address_measure_county (city));
}

char *
honbu_address_get_path (const HonbuPlace *place, HonbuPlaceLevel level)
{
  const HonbuPrefecture *prefecture = honbu_prefecture_find (
      place->prefecture != NULL ? place->prefecture : place->code);

  if (prefecture == NULL)
    return NULL;

  GString *path = g_string_new (prefecture->path);
  gboolean whole = (level < HONBU_LEVEL_CITY
                    || (place->city != NULL && append_city (path, place->city)))
                   && (level < HONBU_LEVEL_TOWN || append_part (path, place->town))
                   && (level < HONBU_LEVEL_HAMLET || append_part (path, place->detail));

  return g_string_free (path, !whole);
}

char *
honbu_address_entry_get_path (const HonbuPlaceEntry *entry)
{
  return g_strconcat (entry->scope, entry->spelling, "/", NULL);
}

char *
honbu_address_split_path (const char *path, char **spelling)
{
  gsize end = *path != '\0' ? strlen (path) - 1 : 0;
  gsize start = end;

  while (start > 0 && path[start - 1] != '/')
    start--;
  if (spelling != NULL)
    *spelling = g_utf8_make_valid (path + start, (gssize) (end - start));
  return g_strndup (path, start);
}

HonbuPlaceLevel
honbu_address_get_parent_level (const char *path, HonbuPlaceLevel level)
{
  guint depth = 0;

  for (const char *p = path; *p != '\0'; p++)
    depth += *p == '/' ? 1 : 0;

  if (level >= HONBU_LEVEL_HAMLET)
    return HONBU_LEVEL_TOWN;
  return depth > 2 ? HONBU_LEVEL_CITY : HONBU_LEVEL_PREFECTURE;
}

static guint
hash_node (gconstpointer data)
{
  const HonbuPlaceEntry *entry = data;

  return g_str_hash (entry->scope) * 31 + g_str_hash (entry->spelling);
}

static gboolean
is_same_node (gconstpointer a, gconstpointer b)
{
  const HonbuPlaceEntry *one = a;
  const HonbuPlaceEntry *other = b;

  return g_str_equal (one->spelling, other->spelling) && g_str_equal (one->scope, other->scope);
}

static gboolean
is_better (const HonbuPlaceEntry *entry, const HonbuPlaceEntry *other)
{
  return entry->rank != other->rank ? entry->rank > other->rank : entry->pack > other->pack;
}

void
honbu_address_keep_best (GPtrArray *entries)
{
  g_autoptr (GHashTable) best = g_hash_table_new (hash_node, is_same_node);
  guint kept = 0;

  for (guint i = 0; i < entries->len; i++)
    {
      const HonbuPlaceEntry *rival = g_hash_table_lookup (best, entries->pdata[i]);

      if (rival == NULL || is_better (entries->pdata[i], rival))
        g_hash_table_add (best, entries->pdata[i]);
    }

  for (guint i = 0; i < entries->len; i++)
    {
      HonbuPlaceEntry *entry = entries->pdata[i];

      if (!is_better (g_hash_table_lookup (best, entry), entry))
        {
          entries->pdata[i] = entries->pdata[kept];
          entries->pdata[kept++] = entry;
        }
    }
  g_ptr_array_set_size (entries, (int) kept);
}

static int
compare_numbers (const void *a, const void *b)
{
  return (*(const double *) a > *(const double *) b) - (*(const double *) a < *(const double *) b);
}

/* @member is the offset of lon or of lat. */
static double
get_median (const GArray *positions, gsize member)
{
  g_autofree double *values = g_new0 (double, positions->len + 1);

  for (guint i = 0; i < positions->len; i++)
    values[i] = G_STRUCT_MEMBER (double, &g_array_index (positions, HonbuPosition, i), member);
  qsort (values, positions->len, sizeof *values, compare_numbers);
  return values[positions->len / 2];
}

HonbuPosition
honbu_positions_get_middle (const GArray *positions)
{
  HonbuPosition median = { get_median (positions, offsetof (HonbuPosition, lon)),
                           get_median (positions, offsetof (HonbuPosition, lat)) };
  HonbuPosition middle = median;
  double least = G_MAXDOUBLE;

  for (guint i = 0; i < positions->len; i++)
    {
      HonbuPosition position = g_array_index (positions, HonbuPosition, i);
      double distance = honbu_position_get_distance (median, position);

      if (distance < least)
        {
          least = distance;
          middle = position;
        }
    }
  return middle;
}

/* "本町" of "本町二丁目". */
static void
cut_number (char *town)
{
  char *end = g_strrstr (town, "地割");

  end = end != NULL ? end : g_strrstr (town, "丁");
  while (end != NULL && g_utf8_strlen (town, end - town) > 1
         && (g_unichar_isdigit (g_utf8_get_char (g_utf8_prev_char (end)))
             || honbu_text_starts_among (g_utf8_prev_char (end), "〇一二三四五六七八九十第")))
    end = g_utf8_prev_char (end);
  if (end != NULL && end > town)
    *end = '\0';
}

/* Makes one of a node's @parts, which are all placed, into the node itself. */
static HonbuPlace *
summarise (HonbuStore *store, const GPtrArray *parts, HonbuPlaceLevel level)
{
  g_autoptr (GArray) positions = g_array_new (FALSE, FALSE, sizeof (HonbuPosition));
  HonbuPlace *place = parts->len > 0 ? honbu_store_read_place (
                          store, ((HonbuPlaceEntry *) parts->pdata[0])->id)
                                     : NULL;

  if (place == NULL)
    return NULL;

  for (guint i = 0; i < parts->len; i++)
    g_array_append_val (positions, ((HonbuPlaceEntry *) parts->pdata[i])->position);

  if (level == HONBU_LEVEL_TOWN && place->town != NULL)
    cut_number (place->town);
  else if (level == HONBU_LEVEL_CITY && place->city != NULL)
    place->city[honbu_address_measure_parent_city (place->city)] = '\0';
  else
    g_clear_pointer (&place->city, g_free);

  if (level == HONBU_LEVEL_PREFECTURE && place->code != NULL && strlen (place->code) > 2)
    place->code[2] = '\0';
  else if (level == HONBU_LEVEL_CITY)
    g_clear_pointer (&place->code, g_free);

  place->level = level;
  place->position = honbu_positions_get_middle (positions);
  place->precision_m = 0;
  g_clear_pointer (&place->name, g_free);
  g_clear_pointer (&place->geometry, honbu_geometry_unref);
  honbu_place_complete (place);
  return place;
}

GPtrArray *
honbu_address_list_district (HonbuStore *store, const char *scope, const char *name)
{
  g_autofree char *key = honbu_fit_skeleton (name);

  if (g_utf8_strlen (key, -1) < 2
      || !honbu_text_starts_among (g_utf8_prev_char (name + strlen (name)), "町村区島泉"))
    return g_ptr_array_new ();

  GPtrArray *entries = honbu_store_find_places (
      store, &(HonbuPlaceQuery){ HONBU_PLACE_ADDRESS, HONBU_LEVEL_TOWN, .key = key,
                                 .longer_keys = TRUE, .scope = scope, .deeper_scopes = TRUE });

  honbu_address_keep_best (entries);
  for (guint i = entries->len; i-- > 0;)
    {
      const HonbuPlaceEntry *entry = entries->pdata[i];

      if (entry->rank == HONBU_RANK_UNPLACED || !g_str_has_prefix (entry->spelling, name)
          || honbu_fit_measure_stem (entry->spelling) <= strlen (name))
        g_ptr_array_remove_index (entries, i);
    }
  return entries;
}

/* "門前町" of "門前町走出". */
static void
cut_after (char *town, const char *spelling)
{
  for (char *end = town; *end != '\0'; end = g_utf8_next_char (end))
    {
      g_autofree char *start = g_strndup (town, (gsize) (end - town));
      g_autofree char *spelled = honbu_spell (start);

      if (g_str_equal (spelled, spelling))
        {
          *end = '\0';
          return;
        }
    }
}

static HonbuPlace *
summarise_district (HonbuStore *store, const char *scope, const char *name)
{
  g_autoptr (GPtrArray) towns = honbu_address_list_district (store, scope, name);
  HonbuPlace *place = summarise (store, towns, HONBU_LEVEL_TOWN);

  if (place == NULL || place->town == NULL)
    return place;

  cut_after (place->town, name);
  g_clear_pointer (&place->name, g_free);
  g_clear_pointer (&place->postcode, g_free);
  honbu_place_complete (place);
  for (guint i = 0; i < towns->len; i++)
    {
      double distance_m = honbu_position_get_distance (
          place->position, ((HonbuPlaceEntry *) towns->pdata[i])->position);

      place->precision_m = MAX (place->precision_m, distance_m);
    }
  return place;
}

static gboolean
has_twin (const GPtrArray *places, const HonbuPlace *place)
{
  for (guint i = 0; i < places->len; i++)
    {
      const HonbuPlace *other = places->pdata[i];

      if (place->level != HONBU_LEVEL_TOWN
          || (g_str_equal (place->name, other->name)
              && honbu_position_get_distance (place->position, other->position) < SAME_TOWN_M))
        return TRUE;
    }
  return FALSE;
}

/* Some files leave out a municipality's county or its code, which another may have. */
static void
borrow_details (HonbuStore *store, HonbuPlace *city, const GPtrArray *entries, const char *spelling)
{
  for (guint i = 0; i < entries->len && city->city != NULL; i++)
    {
      const HonbuPlaceEntry *entry = entries->pdata[i];
      g_autoptr (HonbuPlace) other = g_str_equal (entry->spelling, spelling)
                                         ? honbu_store_read_place (store, entry->id)
                                         : NULL;

      if (other != NULL && city->code == NULL)
        city->code = g_steal_pointer (&other->code);
      if (other != NULL && other->city != NULL && honbu_address_measure_county (city->city) == 0
          && honbu_address_measure_county (other->city) > 0)
        {
          g_free (city->city);
          g_free (city->name);
          city->city = g_steal_pointer (&other->city);
          city->name = g_steal_pointer (&other->name);
        }
    }
}

GPtrArray *
honbu_address_get_places (HonbuStore *store, const char *path, HonbuPlaceLevel level)
{
  GPtrArray *places = honbu_place_array_new ();
  g_autofree char *spelling = NULL;
  g_autofree char *scope = honbu_address_split_path (path, &spelling);
  g_autofree char *key = honbu_fit_key (spelling, level);
  HonbuPlaceQuery query = { HONBU_PLACE_ADDRESS, level, .key = key, .scope = scope };
  g_autoptr (GPtrArray) entries = honbu_store_find_places (store, &query);
  g_autoptr (GPtrArray) inner = NULL;
  g_autoptr (GPtrArray) parts = g_ptr_array_new ();

  honbu_address_keep_best (entries);
  for (guint i = 0; i < entries->len; i++)
    {
      HonbuPlaceEntry *entry = entries->pdata[i];
      g_autoptr (HonbuPlace) place = NULL;

      if (entry->rank == HONBU_RANK_UNPLACED || !g_str_has_prefix (entry->spelling, spelling))
        continue;
      if (g_str_equal (entry->spelling, spelling))
        place = honbu_store_read_place (store, entry->id);
      else if (level == HONBU_LEVEL_TOWN
               && honbu_fit_measure_stem (entry->spelling) == strlen (spelling))
        g_ptr_array_add (parts, entry);
      if (place != NULL && !has_twin (places, place))
        g_ptr_array_add (places, g_steal_pointer (&place));
    }

  if (places->len == 0 && level <= HONBU_LEVEL_CITY)
    {
      inner = honbu_store_find_places (store,
                                       &(HonbuPlaceQuery){ HONBU_PLACE_ADDRESS, HONBU_LEVEL_CITY,
                                                           .scope = path, .deeper_scopes = TRUE });
      honbu_address_keep_best (inner);
      for (guint i = 0; i < inner->len; i++)
        if (((HonbuPlaceEntry *) inner->pdata[i])->rank != HONBU_RANK_UNPLACED)
          g_ptr_array_add (parts, inner->pdata[i]);
    }

  HonbuPlace *summary = places->len == 0 ? summarise (store, parts, level) : NULL;

  if (places->len == 0 && summary == NULL && level == HONBU_LEVEL_TOWN)
    summary = summarise_district (store, scope, spelling);
  if (summary != NULL)
    g_ptr_array_add (places, summary);
  if (places->len > 0 && level == HONBU_LEVEL_CITY)
    {
      g_autoptr (GPtrArray) all = honbu_store_find_places (store, &query);

      borrow_details (store, places->pdata[0], all, spelling);
    }
  return places;
}

HonbuPlace *
honbu_address_get_place (HonbuStore *store, const char *path, HonbuPlaceLevel level)
{
  g_autoptr (GPtrArray) places = honbu_address_get_places (store, path, level);

  return places->len > 0 ? g_ptr_array_steal_index (places, 0) : NULL;
}

void
honbu_address_add_code (HonbuStore *store, HonbuPlace *place)
{
  if (place->code != NULL || place->type != HONBU_PLACE_ADDRESS || place->level < HONBU_LEVEL_TOWN)
    return;

  g_autofree char *path = honbu_address_get_path (place, HONBU_LEVEL_CITY);
  g_autoptr (HonbuPlace) city = path != NULL
                                    ? honbu_address_get_place (store, path, HONBU_LEVEL_CITY)
                                    : NULL;

  if (city != NULL)
    place->code = g_steal_pointer (&city->code);
}
