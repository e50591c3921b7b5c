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

/* The files of Geolonia's address API: ja.json, which lists each prefecture's municipalities, and
 * ja/石川県/輪島市.json, which lists towns and says only by its path where they are. */

#define MAX_BYTES ((gsize) 32 * 1024 * 1024)

static HonbuPattern towns_head = { "^\\s*\\[\\s*\\{(?=[^}]*\"town\"\\s*:)(?=[^}]*\"koaza\"\\s*:)" };
static HonbuPattern cities_head = {
  "^\\s*\\{\\s*\"\\w{2,3}[都道府県]\"\\s*:\\s*\\[\\s*\"\\w+[市区町村]\""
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
get_number (JsonObject *object, const char *name)
{
  const char *text = honbu_json_get_string (object, name);
  JsonNode *node = honbu_json_has (object, name) ? json_object_get_member (object, name) : NULL;

  if (text != NULL)
    return g_ascii_strtod (text, NULL);
  return node != NULL && JSON_NODE_HOLDS_VALUE (node) ? json_node_get_double (node) : 0;
}

static gboolean
add_town (HonbuPlaceLoad *places,
          const HonbuPlace *city,
          JsonObject *entry,
          guint number,
          GError **error)
{
  g_autofree char *town = honbu_text_clean (honbu_json_get_string (entry, "town"));
  g_autofree char *hamlet = honbu_text_clean (honbu_json_get_string (entry, "koaza"));
  gboolean townless = town != NULL && strstr (town, "大字なし") != NULL;
  HonbuPlace place = *city;

  place.town = townless ? hamlet : town;
  place.detail = townless ? NULL : hamlet;
  place.level = place.detail != NULL ? HONBU_LEVEL_HAMLET : HONBU_LEVEL_TOWN;
  place.position = (HonbuPosition){ get_number (entry, "lng"), get_number (entry, "lat") };
  return (townless && hamlet == NULL) || honbu_place_load_add (places, &place, number, error);
}

static gboolean
add_towns (HonbuPlaceLoad *places, const char *text, GError **error)
{
  g_autoptr (HonbuPlace) city = honbu_place_new (HONBU_PLACE_ADDRESS, HONBU_LEVEL_CITY,
                                                 (HonbuPosition){ 0, 0 });
  g_autofree char *wrapped = g_strconcat ("{\"towns\":", text, "}", NULL);
  g_autoptr (JsonNode) root = find_municipality (places->load, city, error)
                                  ? honbu_json_parse_object (wrapped, error)
                                  : NULL;

  if (root == NULL)
    return FALSE;

  JsonObject *object = json_node_get_object (root);

  g_free (places->load->pack->series);
  places->load->pack->series = g_strconcat (city->prefecture, city->city, NULL);
  for (guint i = 0; i < honbu_json_count (object, "towns"); i++)
    if (!add_town (places, city, honbu_json_get_object_at (object, "towns", i), i + 1, error))
      return FALSE;
  return TRUE;
}

static gboolean
add_cities (HonbuPlaceLoad *places, const char *text, GError **error)
{
  g_autoptr (JsonNode) root = honbu_json_parse_object (text, error);
  JsonObject *object = root != NULL ? json_node_get_object (root) : NULL;
  guint number = 0;

  for (guint p = 0; object != NULL && p < HONBU_N_PREFECTURES; p++)
    {
      const char *prefecture = honbu_prefecture_get (p)->name;

      for (guint i = 0; i < honbu_json_count (object, prefecture); i++)
        {
          g_autofree char *city = honbu_text_clean (
              honbu_json_get_string_at (object, prefecture, i));
          HonbuPlace place = { .level = HONBU_LEVEL_CITY,
                               .prefecture = (char *) prefecture,
                               .city = city };

          if (!honbu_place_load_add (places, &place, ++number, error))
            return FALSE;
        }
    }
  return object != NULL;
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
  return text != NULL && (has_towns ? add_towns : add_cities) (&places, text, error)
         && honbu_place_load_finish (&places, error);
}

const HonbuPackLoader honbu_geolonia_loader = { match, load_json };
