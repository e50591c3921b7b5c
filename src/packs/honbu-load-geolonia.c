/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "model/honbu-file.h"
#include "model/honbu-json.h"
#include "model/honbu-text.h"
#include "packs/honbu-place-load.h"
#include "place/honbu-address.h"
#include "place/honbu-pattern.h"
#include "place/honbu-prefecture.h"

/* The files of Geolonia's address API, in both of its versions: ja.json, which lists each
 * prefecture's municipalities, and ja/石川県/輪島市.json, which lists towns and says only by its
 * path where they are. */

#define MAX_BYTES ((gsize) 32 * 1024 * 1024)
#define VERSION_2 "^\\s*\\{\\s*\"meta\"\\s*:\\s*\\{[^}]*\\}\\s*,\\s*\"data\"\\s*:\\s*\\[\\s*\\{"

static HonbuPattern towns_head = { "^\\s*\\[\\s*\\{(?=[^}]*\"town\"\\s*:)(?=[^}]*\"koaza\"\\s*:)"
                                   "|" VERSION_2 "[^}]*\"machiaza_id\"" };
static HonbuPattern cities_head = {
  "^\\s*\\{\\s*\"\\w{2,3}[都道府県]\"\\s*:\\s*\\[\\s*\"\\w+[市区町村]\""
  "|" VERSION_2 "[^}]*\"city_k\""
};

/* A browser numbers a second download, and a flat folder needs the prefecture in the name. */
static HonbuPattern file_name = {
  "^(?:(?<prefecture>北海道|東京都|京都府|大阪府|\\w{2,3}県)[-_ ]?)?(?<city>\\w+[市区町村])(?: ?\\([0-9]+\\))?(?:\\.\\w+)?$"
};

static gboolean
matches (HonbuPattern *pattern, const char *text)
{
  g_autoptr (GMatchInfo) found = honbu_pattern_match (pattern, text);

  return found != NULL;
}

static char *
get_normal_name (const char *path)
{
  g_autofree char *name = honbu_file_get_name (path);
  g_autofree char *unescaped = g_uri_unescape_string (name, NULL);

  return g_utf8_normalize (unescaped != NULL && g_utf8_validate (unescaped, -1, NULL) ? unescaped
                                                                                      : name,
                           -1, G_NORMALIZE_NFKC);
}

/* Sets the prefecture and the municipality of @place. */
static gboolean
find_municipality (const HonbuPackLoad *load, HonbuPlace *place, GError **error)
{
  g_autofree char *name = get_normal_name (load->file->name);
  g_autofree char *folder_path = g_path_get_dirname (
      strchr (load->file->name, '/') != NULL ? load->file->name : load->file->path);
  g_autofree char *folder = get_normal_name (folder_path);
  g_autoptr (GMatchInfo) found = honbu_pattern_match (&file_name, name);
  g_autofree char *named = found != NULL ? honbu_match_get_text (found, "prefecture") : NULL;
  const HonbuPrefecture *prefecture = honbu_prefecture_find (named != NULL ? named : folder);

  place->city = found != NULL ? honbu_match_get_text (found, "city") : NULL;
  if (place->city != NULL
      && (prefecture == NULL || g_str_is_ascii (named != NULL ? named : folder)))
    {
      prefecture = honbu_address_find_prefecture (load->store, place->city);
      if (prefecture == NULL)
        prefecture = honbu_address_find_prefecture (load->workspace, place->city);
    }
  if (place->city == NULL || prefecture == NULL)
    return honbu_fail (
        error, HONBU_ERROR_AMBIGUOUS,
        _("It lists towns, but not their prefecture and municipality. Name the file after both, as in 石川県輪島市.json"));

  place->prefecture = g_strdup (prefecture->name);
  return TRUE;
}

/* 0 for null. */
static double
read_number (JsonNode *node)
{
  if (node == NULL || !JSON_NODE_HOLDS_VALUE (node))
    return 0;
  return json_node_get_value_type (node) == G_TYPE_STRING
             ? g_ascii_strtod (json_node_get_string (node), NULL)
             : json_node_get_double (node);
}

static HonbuPosition
read_position (JsonObject *entry)
{
  if (honbu_json_count (entry, "point") == 2)
    {
      JsonArray *point = json_object_get_array_member (entry, "point");

      return (HonbuPosition){ read_number (json_array_get_element (point, 0)),
                              read_number (json_array_get_element (point, 1)) };
    }
  if (entry == NULL)
    return (HonbuPosition){ 0, 0 };
  return (HonbuPosition){ read_number (json_object_get_member (entry, "lng")),
                          read_number (json_object_get_member (entry, "lat")) };
}

/* The texts of those of the members @names that @entry has, joined. NULL if it has none. */
static char *
join_members (JsonObject *entry, const char *const *names)
{
  g_autoptr (GString) joined = g_string_new (NULL);

  for (; *names != NULL; names++)
    if (honbu_json_get_string (entry, *names) != NULL)
      g_string_append (joined, honbu_json_get_string (entry, *names));
  return honbu_text_clean (joined->str);
}

static gboolean
add_town (HonbuPlaceLoad *places,
          const HonbuPlace *city,
          JsonObject *entry,
          guint number,
          GError **error)
{
  g_autofree char *town = join_members (entry,
                                        (const char *const[]){ "town", "oaza_cho", "chome", NULL });
  g_autofree char *hamlet = honbu_text_clean (honbu_json_get_string (entry, "koaza"));
  gboolean townless = town != NULL ? strstr (town, "大字なし") != NULL
                                   : honbu_json_has (entry, "machiaza_id");
  HonbuPlace place = *city;

  place.town = townless ? hamlet : town;
  place.detail = townless ? NULL : hamlet;
  place.level = place.detail != NULL ? HONBU_LEVEL_HAMLET : HONBU_LEVEL_TOWN;
  place.position = read_position (entry);
  return (townless && hamlet == NULL) || honbu_place_load_add (places, &place, number, error);
}

static gboolean
add_towns (HonbuPlaceLoad *places, JsonObject *root, GError **error)
{
  g_autoptr (HonbuPlace) city = honbu_place_new (HONBU_PLACE_ADDRESS, HONBU_LEVEL_CITY,
                                                 (HonbuPosition){ 0, 0 });

  if (!find_municipality (places->load, city, error))
    return FALSE;

  g_free (places->load->pack->series);
  places->load->pack->series = g_strconcat (city->prefecture, city->city, NULL);
  for (guint i = 0; i < honbu_json_count (root, "data"); i++)
    if (!add_town (places, city, honbu_json_get_object_at (root, "data", i), i + 1, error))
      return FALSE;
  return TRUE;
}

/* Version 1 gives only names. */
static gboolean
add_city_names (HonbuPlaceLoad *places, JsonObject *root, GError **error)
{
  guint number = 0;

  for (guint p = 0; p < HONBU_N_PREFECTURES; p++)
    {
      const char *prefecture = honbu_prefecture_get (p)->name;

      for (guint i = 0; i < honbu_json_count (root, prefecture); i++)
        {
          g_autofree char *city = honbu_text_clean (honbu_json_get_string_at (root, prefecture, i));
          HonbuPlace place = { .level = HONBU_LEVEL_CITY,
                               .prefecture = (char *) prefecture,
                               .city = city };

          if (!honbu_place_load_add (places, &place, ++number, error))
            return FALSE;
        }
    }
  return TRUE;
}

/* Version 2's code is a number, with its check digit. It also says which prefecture is meant. */
static gboolean
add_city (HonbuPlaceLoad *places, JsonObject *entry, guint number, GError **error)
{
  g_autofree char *city = join_members (entry,
                                        (const char *const[]){ "county", "city", "ward", NULL });
  g_autofree char *digits = g_strdup_printf ("%06" G_GINT64_FORMAT,
                                             honbu_json_get_integer (entry, "code", 0));
  g_autofree char *code = honbu_municipality_code_parse (digits);
  HonbuPlace place = {
    .level = HONBU_LEVEL_CITY, .position = read_position (entry), .code = code, .city = city
  };

  return honbu_place_load_add (places, &place, number, error);
}

/* ja.json lists prefectures, and a prefecture's own file its municipalities. */
static gboolean
add_cities (HonbuPlaceLoad *places, JsonObject *root, GError **error)
{
  for (guint i = 0; i < honbu_json_count (root, "data"); i++)
    {
      JsonObject *entry = honbu_json_get_object_at (root, "data", i);

      if (!honbu_json_has (entry, "cities") && !add_city (places, entry, i + 1, error))
        return FALSE;
      for (guint j = 0; j < honbu_json_count (entry, "cities"); j++)
        if (!add_city (places, honbu_json_get_object_at (entry, "cities", j), j + 1, error))
          return FALSE;
    }
  return TRUE;
}

static HonbuPackMatch
match (const HonbuPackFile *file)
{
  return matches (&towns_head, file->text) || matches (&cities_head, file->text) ? HONBU_PACK_YES
                                                                                 : HONBU_PACK_NO;
}

static gboolean
load_json (HonbuPackLoad *load, GError **error)
{
  g_auto (HonbuPlaceLoad) places = { load };
  g_autofree char *text = honbu_place_load_read_text (&places, MAX_BYTES, error);
  gboolean has_towns = matches (&towns_head, load->file->text);

  honbu_place_load_begin (&places, has_towns ? "addresses" : "municipalities",
                          HONBU_CREDIT_GEOLONIA);
  if (text == NULL)
    return FALSE;

  /* Version 1's towns are a bare array. */
  g_autofree char *wrapped = *g_strchug (text) == '[' ? g_strconcat ("{\"data\":", text, "}", NULL)
                                                      : NULL;
  g_autoptr (JsonNode) node = honbu_json_parse_object (wrapped != NULL ? wrapped : text, error);
  JsonObject *root = node != NULL ? json_node_get_object (node) : NULL;

  return root != NULL
         && (has_towns ? add_towns (&places, root, error)
                       : add_city_names (&places, root, error) && add_cities (&places, root, error))
         && honbu_place_load_finish (&places, error);
}

const HonbuPackLoader honbu_geolonia_loader = { match, load_json };
