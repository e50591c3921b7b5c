/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "model/honbu-text.h"
#include "place/honbu-address-tree.h"
#include "place/honbu-address.h"
#include "place/honbu-gazetteer.h"
#include "place/honbu-names.h"
#include "place/honbu-post-phrase.h"
#include "place/honbu-postcodes.h"
#include "place/honbu-posts.h"
#include "place/honbu-prefecture.h"
#include "place/honbu-spelling.h"

/* An id gives a position to five decimals, and a post that was found in reverse has been rounded.
 */
#define ID_REACH_M 60

/* How many rows are fetched for each place that is wanted, as several packs may have it. */
#define ROWS_PER_PLACE 8

static gboolean
is_post (HonbuPlaceType type)
{
  return type == HONBU_PLACE_ROAD_POST || type == HONBU_PLACE_RIVER_POST;
}

static gboolean
is_full (const GPtrArray *places, const HonbuPlaceFilter *filter)
{
  return filter->limit > 0 && places->len >= filter->limit;
}

static guint
get_row_limit (const HonbuPlaceFilter *filter)
{
  return filter->limit < G_MAXUINT / ROWS_PER_PLACE ? filter->limit * ROWS_PER_PLACE : 0;
}

/* Takes @place, and adds it if it is within the bounds and not there yet. */
static void
add_place (GPtrArray *places,
           GHashTable *ids,
           const HonbuPlaceFilter *filter,
           HonbuPlace *place_or_null)
{
  g_autoptr (HonbuPlace) place = place_or_null;

  if (place == NULL)
    return;

  HonbuBounds point = { place->position.lon, place->position.lat, place->position.lon,
                        place->position.lat };

  if ((filter->bounds == NULL || honbu_bounds_intersect (filter->bounds, &point))
      && g_hash_table_add (ids, honbu_place_get_id (place)))
    g_ptr_array_add (places, g_steal_pointer (&place));
}

static void
list_prefectures (HonbuStore *store,
                  const HonbuPlaceFilter *filter,
                  const char *part,
                  GHashTable *ids,
                  GPtrArray *places)
{
  for (guint i = 0; i < HONBU_N_PREFECTURES && filter->parent == NULL && !is_full (places, filter);
       i++)
    if (part == NULL || strstr (honbu_prefecture_get (i)->spelling, part) != NULL)
      add_place (
          places, ids, filter,
          honbu_address_get_place (store, honbu_prefecture_get (i)->path, HONBU_LEVEL_PREFECTURE));
}

static void
list_level (HonbuStore *store,
            const HonbuPlaceFilter *filter,
            const HonbuPlaceQuery *query,
            GHashTable *ids,
            GPtrArray *places)
{
  g_autoptr (GPtrArray) entries = honbu_store_find_places (store, query);

  honbu_address_keep_best (entries);
  for (guint i = 0; i < entries->len && !is_full (places, filter); i++)
    {
      const HonbuPlaceEntry *entry = entries->pdata[i];
      g_autofree char *path = honbu_address_entry_get_path (entry);

      /* The best row of a municipality may lie outside the bounds, or need another's help. */
      if (query->level == HONBU_LEVEL_CITY)
        add_place (places, ids, filter, honbu_address_get_place (store, path, query->level));
      else if (entry->rank != HONBU_RANK_UNPLACED)
        add_place (places, ids, filter, honbu_store_read_place (store, entry->id));
    }
}

/* Paths have no counties. */
static char *
spell_address_part (const char *text)
{
  GString *part = g_string_new (NULL);
  g_autofree char *spelled = honbu_spell (text);
  gsize length = 0;
  const char *rest = honbu_prefecture_read (spelled, &length) != NULL ? spelled + length : spelled;
  const char *county = *rest != '\0' ? strstr (g_utf8_next_char (rest), "郡") : NULL;
  const char *city = county != NULL ? county + strlen ("郡") : NULL;
  gboolean has_county = city != NULL && strstr (spelled, "市") == NULL
                        && g_utf8_strlen (city, -1) > 1;

  g_string_append_len (part, spelled, rest - spelled);
  return g_string_free (g_string_append (part, has_county ? city : rest), FALSE);
}

static void
list_addresses (HonbuStore *store,
                const HonbuPlaceFilter *filter,
                GHashTable *ids,
                GPtrArray *places)
{
  const HonbuPlace *parent = filter->parent;
  g_autofree char *scope = parent != NULL ? honbu_address_get_path (parent, parent->level) : NULL;
  g_autofree char *part = filter->text != NULL ? spell_address_part (filter->text) : NULL;
  HonbuPlaceQuery query = { HONBU_PLACE_ADDRESS, .scope = scope, .part = part,
                            .bounds = filter->bounds, .limit = get_row_limit (filter) };

  if (parent != NULL && (parent->type != HONBU_PLACE_ADDRESS || scope == NULL))
    return;

  for (query.level = 0; query.level <= HONBU_LEVEL_POINT && !is_full (places, filter);
       query.level++)
    if (filter->level != NULL && *filter->level != query.level)
      continue;
    else if (query.level == HONBU_LEVEL_PREFECTURE)
      list_prefectures (store, filter, part, ids, places);
    else
      list_level (store, filter, &query, ids, places);
}

/* Posts and postcodes, whose names are not stored. */
static void
list_rows (HonbuStore *store,
           const HonbuPlaceFilter *filter,
           const char *scope,
           GHashTable *ids,
           GPtrArray *places)
{
  gboolean is_postcode = filter->type == HONBU_PLACE_POSTCODE;
  g_autofree char *route = filter->text != NULL && !is_postcode
                               ? honbu_route_get_name (filter->text)
                               : NULL;
  g_autofree char *part = filter->text != NULL ? honbu_spell (route != NULL ? route : filter->text)
                                               : NULL;
  gboolean sifts = part != NULL || (is_postcode && filter->bounds != NULL);
  g_autoptr (GPtrArray) entries = honbu_store_find_places (
      store, &(HonbuPlaceQuery){ filter->type, HONBU_LEVEL_POINT, .scope = scope,
                                 .bounds = is_postcode ? NULL : filter->bounds,
                                 .limit = sifts ? 0 : get_row_limit (filter) });

  for (guint i = 0; i < entries->len && !is_full (places, filter); i++)
    {
      const HonbuPlaceEntry *entry = entries->pdata[i];

      if (part != NULL && !is_postcode && strstr (entry->scope, part) == NULL
          && !g_str_has_prefix (part, entry->scope))
        continue;

      g_autoptr (HonbuPlace) place = honbu_store_read_place (store, entry->id);
      g_autofree char *name = place != NULL && part != NULL ? honbu_spell (place->name) : NULL;
      gboolean fits = name == NULL || strstr (name, part) != NULL
                      || (is_postcode && strstr (entry->spelling, part) != NULL);

      if (place != NULL && fits && (!is_postcode || honbu_postcode_place (store, place)))
        add_place (places, ids, filter, g_steal_pointer (&place));
    }
}

static GPtrArray *
list (HonbuStore *store, const HonbuPlaceFilter *filter)
{
  const HonbuPlace *parent = filter->parent;
  g_autofree char *route = parent != NULL ? honbu_route_spell (parent->name) : NULL;
  g_autoptr (GHashTable) ids = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  gboolean has_levels = filter->type == HONBU_PLACE_ADDRESS || filter->type == HONBU_PLACE_POSTCODE;

  if (!has_levels && filter->level != NULL && *filter->level != HONBU_LEVEL_POINT)
    return honbu_place_array_new ();
  if (!has_levels && !is_post (filter->type))
    return honbu_names_list (store, filter, route);

  GPtrArray *places = honbu_place_array_new ();

  if (filter->type == HONBU_PLACE_ADDRESS)
    list_addresses (store, filter, ids, places);
  else
    list_rows (store, filter, route, ids, places);
  return places;
}

GPtrArray *
honbu_gazetteer_list (HonbuStore *store, const HonbuPlaceFilter *filter, GError **error)
{
  g_autoptr (GPtrArray) places = list (store, filter);

  return honbu_store_end_place_reads (store, error) ? g_steal_pointer (&places) : NULL;
}

/* Reads what honbu_place_get_id() wrote into the type, name and position of @wanted. */
static gboolean
parse_id (const char *id, HonbuPlace *wanted)
{
  const char *colon = strchr (id, ':');
  g_autofree char *type = colon != NULL ? g_strndup (id, (gsize) (colon - id)) : NULL;

  if (type == NULL || !g_utf8_validate (id, -1, NULL))
    return FALSE;
  while (wanted->type < HONBU_N_PLACE_TYPES
         && !g_str_equal (honbu_place_type_to_name (wanted->type), type))
    wanted->type++;

  const char *at = wanted->type != HONBU_PLACE_ADDRESS ? strrchr (colon, '@')
                                                       : strchr (colon, '\0');
  double pair[2] = { 0, 0 };

  if (wanted->type == HONBU_N_PLACE_TYPES || at == NULL
      || (*at == '@' && !honbu_text_to_numbers (at + 1, pair, 2)))
    return FALSE;

  wanted->name = g_strndup (colon + 1, (gsize) (at - colon - 1));
  wanted->position = (HonbuPosition){ pair[0], pair[1] };
  return TRUE;
}

static HonbuPlace *
take_wanted (GPtrArray *places, const HonbuPlace *wanted)
{
  for (guint i = 0; i < places->len; i++)
    {
      const HonbuPlace *place = places->pdata[i];

      if (place->type == wanted->type && g_str_equal (place->name, wanted->name)
          && (place->type == HONBU_PLACE_ADDRESS
              || honbu_position_get_distance (place->position, wanted->position) < ID_REACH_M))
        return g_ptr_array_steal_index (places, i);
    }
  return NULL;
}

static HonbuPlace *
find_wanted (HonbuStore *store, const HonbuPlace *wanted, gboolean training, GError **error)
{
  gboolean is_address = wanted->type == HONBU_PLACE_ADDRESS;
  HonbuBounds bounds = honbu_bounds_around (wanted->position, ID_REACH_M);
  HonbuPlaceContext context = { is_address ? NULL : &wanted->position, .training = training,
                                .addresses_only = is_address };
  g_autofree char *text = g_strndup (wanted->name, wanted->type == HONBU_PLACE_POSTCODE
                                                       ? strcspn (wanted->name, " ")
                                                       : strlen (wanted->name));
  g_autoptr (GPtrArray) found = honbu_gazetteer_locate (store, text, &context, error);
  HonbuPlace *place = found != NULL ? take_wanted (found, wanted) : NULL;

  if (place != NULL || found == NULL || wanted->type == HONBU_PLACE_POSTCODE)
    return place;

  /* Its name may read better as something else. */
  HonbuPlaceFilter filter = { wanted->type, .bounds = is_address ? NULL : &bounds,
                              .text = is_address ? wanted->name : NULL, .training = training,
                              .limit = is_address ? 1000 : 0 };
  g_autoptr (GPtrArray) listed = honbu_gazetteer_list (store, &filter, error);

  return listed != NULL ? take_wanted (listed, wanted) : NULL;
}

HonbuPlace *
honbu_gazetteer_get (HonbuStore *store, const char *id, gboolean training, GError **error)
{
  g_autoptr (HonbuPlace) wanted = honbu_place_new (0, 0, (HonbuPosition){ 0, 0 });
  g_autoptr (GError) cause = NULL;
  g_autoptr (HonbuPlace) place = parse_id (id, wanted)
                                     ? find_wanted (store, wanted, training, &cause)
                                     : NULL;

  if (cause != NULL)
    {
      g_propagate_error (error, g_steal_pointer (&cause));
      return NULL;
    }
  if (place == NULL)
    {
      g_autofree char *brief = honbu_text_shorten (id, 80);

      return honbu_fail_null (error, HONBU_ERROR_NOT_FOUND, _("There is no place “%s”"), brief);
    }

  honbu_posts_trace_route (store, place);
  place->sure = TRUE;
  return honbu_store_end_place_reads (store, error) ? g_steal_pointer (&place) : NULL;
}

static HonbuPlace *
get_parent_address (HonbuStore *store, const HonbuPlace *place)
{
  g_autofree char *path = honbu_address_get_path (place, place->level);

  if (path == NULL || place->level == HONBU_LEVEL_PREFECTURE)
    return NULL;

  g_autofree char *above = honbu_address_split_path (path, NULL);

  return honbu_address_get_place (store, above,
                                  honbu_address_get_parent_level (path, place->level));
}

static HonbuPlace *
get_route (HonbuStore *store, const HonbuPlace *place)
{
  static const HonbuPlaceType types[] = { HONBU_PLACE_ROUTE, HONBU_PLACE_RIVER };
  g_autofree char *key = honbu_route_spell (place->route);
  const HonbuPlaceEntry *best = NULL;
  g_autoptr (GPtrArray) entries = g_ptr_array_new_with_free_func (g_free);

  for (gsize i = 0; i < G_N_ELEMENTS (types); i++)
    g_ptr_array_extend_and_steal (
        entries, honbu_store_find_places (
                     store, &(HonbuPlaceQuery){ types[i], HONBU_LEVEL_POINT, .key = key }));

  for (guint i = 0; i < entries->len; i++)
    {
      const HonbuPlaceEntry *entry = entries->pdata[i];

      if (best == NULL
          || honbu_position_get_distance (place->position, entry->position)
                 < honbu_position_get_distance (place->position, best->position))
        best = entry;
    }
  return best != NULL ? honbu_store_read_place (store, best->id) : NULL;
}

GPtrArray *
honbu_gazetteer_get_parents (HonbuStore *store, const HonbuPlace *place, GError **error)
{
  g_autoptr (GPtrArray) parents = honbu_place_array_new ();
  HonbuPlace *parent = NULL;

  if (place->type == HONBU_PLACE_ADDRESS)
    parent = get_parent_address (store, place);
  else if (place->route != NULL && place->type != HONBU_PLACE_ROUTE
           && place->type != HONBU_PLACE_RIVER)
    parent = get_route (store, place);

  if (parent != NULL)
    g_ptr_array_add (parents, parent);
  return honbu_store_end_place_reads (store, error) ? g_steal_pointer (&parents) : NULL;
}
