/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "packs/honbu-map-products.h"

#include "model/honbu-text.h"
#include "place/honbu-pattern.h"

#define STILL_IN_USE 9999
#define N13_TUNNEL 3
#define N13_BEING_BUILT 5

static HonbuPattern junction_ending = { "ic|jct|[出入]口$|料金所$|ランプ$" };

static gboolean
is_one_of (const char *value, const char *words)
{
  gsize length = value != NULL ? strlen (value) : 0;

  for (const char *word = words; length > 0 && *word != '\0'; word += strspn (word, " "))
    {
      gsize word_length = strcspn (word, " ");

      if (word_length == length && strncmp (word, value, length) == 0)
        return TRUE;
      word += word_length;
    }
  return FALSE;
}

static gboolean
draw_as (HonbuMapEntry *entry, HonbuMapLayer layer)
{
  entry->shape.layer = layer;
  return layer < HONBU_MAP_PREFECTURE || entry->shape.name != NULL;
}

static gboolean
list_as (HonbuMapEntry *entry, HonbuMapLayer layer, HonbuPlaceType type)
{
  entry->searchable = entry->shape.name != NULL;
  entry->type = type;
  return draw_as (entry, layer);
}

static void
add_suffix (HonbuMapEntry *entry, const char *suffix)
{
  g_autofree char *bare = entry->shape.name;

  entry->shape.name = bare == NULL || g_str_has_suffix (bare, suffix)
                          ? g_strdup (bare)
                          : g_strconcat (bare, suffix, NULL);
}

static gboolean
is_in_use (const HonbuFeature *feature, const char *last_year_column)
{
  return honbu_feature_get (feature, last_year_column) == NULL
         || honbu_feature_get_integer (feature, last_year_column) == STILL_IN_USE;
}

static gboolean
read_station (const HonbuFeature *feature, HonbuMapEntry *entry)
{
  add_suffix (entry, "駅");
  return is_in_use (feature, "N05_005e")
         && list_as (entry, HONBU_MAP_STATION, HONBU_PLACE_FACILITY);
}

static gboolean
read_railway (const HonbuFeature *feature, HonbuMapEntry *entry)
{
  return is_in_use (feature, "N05_005e") && draw_as (entry, HONBU_MAP_RAILWAY);
}

static gboolean
read_expressway (const HonbuFeature *feature, HonbuMapEntry *entry)
{
  return is_in_use (feature, "N06_003") && draw_as (entry, HONBU_MAP_EXPRESSWAY);
}

static gboolean
read_interchange (const HonbuFeature *feature, HonbuMapEntry *entry)
{
  gint64 type = honbu_feature_get_integer (feature, "N06_019");
  g_autofree char *name = honbu_text_fold (entry->shape.name != NULL ? entry->shape.name : "");

  /* 2 is a smart interchange. Some names say what they are already. */
  if (type >= 1 && type <= 3 && !honbu_pattern_is_in (&junction_ending, name))
    add_suffix (entry, type == 3 ? "JCT" : "IC");
  return is_in_use (feature, "N06_014")
         && list_as (entry, HONBU_MAP_STATION, HONBU_PLACE_ROAD_JUNCTION);
}

static gboolean
read_n01_road (const HonbuFeature *feature, HonbuMapEntry *entry)
{
  gint64 type = honbu_feature_get_integer (feature, "N01_001");

  if (type == 1)
    return draw_as (entry, HONBU_MAP_EXPRESSWAY);
  return draw_as (entry, type == 2 ? HONBU_MAP_NATIONAL_ROAD : HONBU_MAP_MAIN_ROAD);
}

static gboolean
read_emergency_road (const HonbuFeature *feature, HonbuMapEntry *entry)
{
  gint64 type = honbu_feature_get_integer (feature, "N10_003");

  if (type == 1 || type == 2)
    return draw_as (entry, HONBU_MAP_EXPRESSWAY);
  return draw_as (entry, type == 3 ? HONBU_MAP_NATIONAL_ROAD : HONBU_MAP_MAIN_ROAD);
}

static gboolean
read_n13_road (const HonbuFeature *feature, HonbuMapEntry *entry)
{
  static const HonbuMapLayer classes[] = { HONBU_MAP_STREET, HONBU_MAP_NATIONAL_ROAD,
                                           HONBU_MAP_MAIN_ROAD, HONBU_MAP_STREET,
                                           HONBU_MAP_EXPRESSWAY };
  gint64 state = honbu_feature_get_integer (feature, "N13_004");
  guint64 class = (guint64) honbu_feature_get_integer (feature, "N13_003");

  if (state == N13_BEING_BUILT)
    return FALSE;
  if (state == N13_TUNNEL)
    entry->shape.flags |= HONBU_MAP_TUNNEL;
  if (is_one_of (honbu_feature_get (feature, "N13_002"), "2 3 4"))
    return draw_as (entry, HONBU_MAP_TRACK);
  return draw_as (entry, classes[class < G_N_ELEMENTS (classes) ? class : 0]);
}

static gboolean
read_river (const HonbuFeature *feature, HonbuMapEntry *entry)
{
  const char *section = honbu_feature_get (feature, "W05_003");

  if (g_strcmp0 (entry->shape.name, "名称不明") == 0)
    g_clear_pointer (&entry->shape.name, g_free);
  if (is_one_of (section, "1 5"))
    return list_as (entry, HONBU_MAP_LARGE_RIVER, HONBU_PLACE_RIVER);
  return list_as (entry, is_one_of (section, "2 3 6 7") ? HONBU_MAP_RIVER : HONBU_MAP_STREAM,
                  HONBU_PLACE_RIVER);
}

static gboolean
read_lake (const HonbuFeature *feature, HonbuMapEntry *entry)
{
  return draw_as (entry, HONBU_MAP_LAKE);
}

static gboolean
read_shore (const HonbuFeature *feature, HonbuMapEntry *entry)
{
  return draw_as (entry, HONBU_MAP_SHORE);
}

/* "JINZU G." becomes "Jinzu-gawa". */
static char *
spell_out (const char *capitals)
{
  static const char *const endings[][2] = {
    { " G.", "-gawa" }, { " K.", "-kawa" }, { " Ko", "-ko" }, { " Shi", "" }
  };
  GString *name = g_string_new (capitals);

  for (gsize i = 1; i < name->len; i++)
    if (name->str[i - 1] != ' ')
      name->str[i] = g_ascii_tolower (name->str[i]);
  for (gsize i = 0; i < G_N_ELEMENTS (endings); i++)
    if (g_str_has_suffix (name->str, endings[i][0]))
      g_string_append (g_string_truncate (name, name->len - strlen (endings[i][0])), endings[i][1]);
  return g_string_free (name, FALSE);
}

static gboolean
read_global_map (const HonbuFeature *feature, HonbuMapEntry *entry)
{
  static const struct
  {
    const char *code;
    HonbuMapLayer layer;
  } codes[] = {
    { "BA010", HONBU_MAP_SHORE },     { "BH140", HONBU_MAP_LARGE_RIVER },
    { "BH000", HONBU_MAP_LAKE },      { "AN010", HONBU_MAP_RAILWAY },
    { "AP030", HONBU_MAP_MAIN_ROAD }, { "AL020", HONBU_MAP_CENTRE },
    { "AQ125", HONBU_MAP_STATION },
  };
  g_autofree char *capitals = g_steal_pointer (&entry->shape.name);
  gint64 use = honbu_feature_get_integer (feature, "rtt");
  gboolean unbuilt = honbu_feature_get_integer (feature, "exs") == 5;

  if (capitals != NULL && !g_str_equal (capitals, "UNK"))
    entry->shape.name = spell_out (capitals);
  entry->shape.flags = HONBU_MAP_ROUGH;
  entry->shape.weight = (double) MAX (honbu_feature_get_integer (feature, "pop"), 0);
  if (honbu_feature_get_integer (feature, "loc") == 4)
    entry->shape.flags |= HONBU_MAP_TUNNEL;

  if (!unbuilt && (use == 14 || use == 16))
    return draw_as (entry, use == 14 ? HONBU_MAP_NATIONAL_ROAD : HONBU_MAP_EXPRESSWAY);
  for (gsize i = 0; !unbuilt && i < G_N_ELEMENTS (codes); i++)
    if (g_strcmp0 (codes[i].code, honbu_feature_get (feature, "f_code")) == 0)
      return draw_as (entry, codes[i].layer);
  return FALSE;
}

/* Geofabrik's shapefiles have the value in one column, whatever its key. */
static const struct
{
  const char *key;
  const char *values;
  HonbuShape shape;
  HonbuMapLayer layer;
} osm_tags[] = {
  { "highway", "motorway motorway_link", HONBU_SHAPE_LINE, HONBU_MAP_EXPRESSWAY },
  { "highway", "trunk trunk_link", HONBU_SHAPE_LINE, HONBU_MAP_NATIONAL_ROAD },
  { "highway", "primary primary_link secondary secondary_link", HONBU_SHAPE_LINE,
    HONBU_MAP_MAIN_ROAD },
  { "highway", "tertiary tertiary_link unclassified residential living_street road",
    HONBU_SHAPE_LINE, HONBU_MAP_STREET },
  { "highway", "service track pedestrian path footway steps", HONBU_SHAPE_LINE, HONBU_MAP_TRACK },
  { "railway", "rail light_rail narrow_gauge monorail tram", HONBU_SHAPE_LINE, HONBU_MAP_RAILWAY },
  { "waterway", "river", HONBU_SHAPE_LINE, HONBU_MAP_RIVER },
  { "waterway", "stream canal", HONBU_SHAPE_LINE, HONBU_MAP_STREAM },
  { "natural", "coastline", HONBU_SHAPE_LINE, HONBU_MAP_SHORE },
  { "natural", "water", HONBU_SHAPE_AREA, HONBU_MAP_LAKE },
  { "waterway", "riverbank", HONBU_SHAPE_AREA, HONBU_MAP_LAKE },
  { "landuse", "reservoir", HONBU_SHAPE_AREA, HONBU_MAP_LAKE },
  { "place", "city town village", HONBU_SHAPE_POINT, HONBU_MAP_CITY },
  { "place", "suburb quarter neighbourhood hamlet", HONBU_SHAPE_POINT, HONBU_MAP_TOWN },
  { "railway", "station halt railway_station railway_halt", HONBU_SHAPE_POINT, HONBU_MAP_STATION },
};

#define OSM_LANDMARKS                                                                              \
  "townhall town_hall school college university hospital police fire_station community_centre"

static gboolean
has_tag (const HonbuFeature *feature, const char *key, const char *values)
{
  return is_one_of (honbu_feature_get (feature, key), values)
         || is_one_of (honbu_feature_get (feature, "fclass"), values);
}

static gboolean
read_osm (const HonbuFeature *feature, HonbuMapEntry *entry)
{
  int dimension = feature->geometry != NULL ? OGR_G_GetDimension (feature->geometry) : -1;
  const char *number = honbu_feature_get (feature, "ref");

  if (is_one_of (honbu_feature_get (feature, "tunnel"), "yes T culvert"))
    entry->shape.flags |= HONBU_MAP_TUNNEL;
  if (has_tag (feature, "amenity", OSM_LANDMARKS))
    return list_as (entry, HONBU_MAP_LANDMARK, HONBU_PLACE_FACILITY);

  for (gsize i = 0; i < G_N_ELEMENTS (osm_tags); i++)
    {
      HonbuMapLayer layer = osm_tags[i].layer;

      if ((int) osm_tags[i].shape != dimension
          || !has_tag (feature, osm_tags[i].key, osm_tags[i].values))
        continue;

      /* A national road is known by its number, whatever each stretch is called. */
      if (layer == HONBU_MAP_NATIONAL_ROAD && number != NULL && g_ascii_isdigit (*number))
        {
          g_free (entry->shape.name);
          entry->shape.name = g_strdup_printf ("国道%.*s号", (int) strspn (number, "0123456789"),
                                               number);
        }
      if (layer == HONBU_MAP_STATION)
        return read_station (feature, entry);
      if (layer == HONBU_MAP_RIVER)
        return list_as (entry, layer, HONBU_PLACE_RIVER);
      return draw_as (entry, layer);
    }
  return FALSE;
}

/* A file of stations also has the columns of its lines, so it comes first. */
const HonbuMapProduct honbu_map_products[] = {
  { "n02_005", NULL, "railways", HONBU_CREDIT_MLIT, "N02_005", read_station },
  { "n02_003", NULL, "railways", HONBU_CREDIT_MLIT, "N02_003", read_railway },
  { "駅名", "鉄道区分", "railways", HONBU_CREDIT_MLIT, "駅名", read_station },
  { "路線名", "鉄道区分", "railways", HONBU_CREDIT_MLIT, "路線名", read_railway },
  { "n05_011", NULL, "railways", HONBU_CREDIT_MLIT, "N05_011", read_station },
  { "n05_002", NULL, "railways", HONBU_CREDIT_MLIT, "N05_002", read_railway },
  { "n01_001", NULL, "roads", HONBU_CREDIT_MLIT, "N01_002", read_n01_road },
  { "n06_018", NULL, "roads", HONBU_CREDIT_MLIT, "N06_018", read_interchange },
  { "n06_007", NULL, "roads", HONBU_CREDIT_MLIT, "N06_007", read_expressway },
  { "n10_003", NULL, "roads", HONBU_CREDIT_MLIT, "N10_004", read_emergency_road },
  { "n13_003", NULL, "roads", HONBU_CREDIT_MLIT, NULL, read_n13_road },
  { "w05_004", NULL, "water", HONBU_CREDIT_MLIT, "W05_004", read_river },
  { "w09_001", NULL, "water", HONBU_CREDIT_MLIT, "W09_001", read_lake },
  { "c23_001", NULL, "coast", HONBU_CREDIT_MLIT, NULL, read_shore },
  { "f_code", "soc", NULL, HONBU_CREDIT_GLOBAL_MAP, "nam", read_global_map },
  { "fclass", "osm_id", "osm", HONBU_CREDIT_OSM, "name", read_osm },
  { "highway", "osm_id", "osm", HONBU_CREDIT_OSM, "name", read_osm },
  { "highway", "@id", "osm", HONBU_CREDIT_OSM, "name", read_osm },
  { "railway", "@id", "osm", HONBU_CREDIT_OSM, "name", read_osm },
  { "waterway", "@id", "osm", HONBU_CREDIT_OSM, "name", read_osm },
  { NULL },
};

const HonbuMapProduct honbu_osm_product = { NULL, NULL, "osm", HONBU_CREDIT_OSM, "name", read_osm };
