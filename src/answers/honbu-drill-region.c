/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "answers/honbu-drill-region.h"

#include "model/honbu-id.h"
#include "model/honbu-json.h"
#include "model/honbu-ogr.h"
#include "store/honbu-records.h"

#define RESOURCES "/org/honbu/Honbu/demo/"
#define CITY_REACH_M 15000

static GPtrArray *
read_places (JsonObject *script, const char *array_name, HonbuPlaceType type)
{
  GPtrArray *places = honbu_place_array_new ();

  for (guint i = 0; i < honbu_json_count (script, array_name); i++)
    {
      JsonObject *entry = honbu_json_get_object_at (script, array_name, i);
      HonbuGeometry *geometry = honbu_geometry_from_wkt (honbu_json_get_string (entry, "wkt"),
                                                         NULL);
      HonbuPlace *place = honbu_place_new (type, HONBU_LEVEL_TOWN, geometry->positions[0]);

      place->name = g_strdup (honbu_json_get_string (entry, "name"));
      place->city = g_strdup (honbu_json_get_string (entry, "city"));
      place->geometry = geometry;
      g_ptr_array_add (places, place);
    }
  return places;
}

static gpointer
load (gpointer path)
{
  g_autoptr (JsonNode) root = honbu_json_load_resource (path);
  HonbuDrillRegion region = {
    read_places (json_node_get_object (root), "roads", HONBU_PLACE_ROUTE),
    read_places (json_node_get_object (root), "settlements", HONBU_PLACE_ADDRESS),
  };

  return g_memdup2 (&region, sizeof region);
}

const HonbuDrillRegion *
honbu_drill_region_get (HonbuStore *store)
{
  static GOnce english = G_ONCE_INIT;
  static GOnce japanese = G_ONCE_INIT;
  g_autofree char *id = honbu_id_derive ("drill", TRUE, "restriction-r249-north-1");
  g_autoptr (HonbuRecord) witness = honbu_store_get (store, id, NULL);

  if (witness == NULL)
    return NULL;

  /* Its names must be in the language in which the demo was made. */
  const char *title = honbu_record_get_role (witness, HONBU_ROLE_TITLE);

  return title != NULL && g_str_is_ascii (title)
             ? g_once (&english, load, (gpointer) RESOURCES "drill-en.json")
             : g_once (&japanese, load, (gpointer) RESOURCES "drill-ja.json");
}

const char *
honbu_drill_region_find_city (const HonbuDrillRegion *self, HonbuPosition position)
{
  const char *city = NULL;
  double nearest_m = CITY_REACH_M;

  for (guint i = 0; i < self->settlements->len; i++)
    {
      const HonbuPlace *place = g_ptr_array_index (self->settlements, i);
      double distance_m = honbu_position_get_distance (position, place->position);

      city = distance_m < nearest_m ? place->city : city;
      nearest_m = MIN (nearest_m, distance_m);
    }
  return city;
}
