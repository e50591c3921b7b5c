/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "model/honbu-ogr.h"
#include "place/honbu-address-tree.h"
#include "place/honbu-gazetteer.h"
#include "place/honbu-mgrs.h"
#include "place/honbu-posts.h"
#include "place/honbu-prefecture.h"
#include "store/honbu-shapes.h"

#define BLOCK_REACH_M 80

/* Boundaries as they are drawn at this zoom are right to some ten metres. */
#define BOUNDARY_ZOOM 12

/* Towns are looked for in the smaller circle first, since a city has thousands in the larger. */
static const double town_reaches_m[] = { 1000, 5000 };

typedef struct
{
  const char *within; /* the path of the municipality, or "" */
  char *path;
  gint64 row;
  double distance_m;
} Nearest;

/* The path of the municipality whose boundaries hold @position, if they are loaded. */
static char *
find_city (HonbuStore *store, HonbuPosition position)
{
  HonbuBounds spot = honbu_bounds_around (position, 1);
  g_autoptr (GPtrArray) lands = honbu_store_get_shapes (store, &spot, BOUNDARY_ZOOM,
                                                        1U << HONBU_MAP_LAND, NULL);
  gint64 best_packs[HONBU_LAST_PREFECTURE + 1];

  honbu_store_choose_boundaries (store, best_packs);
  for (guint i = 0; lands != NULL && i < lands->len; i++)
    {
      const HonbuMapShape *land = lands->pdata[i];

      if (land->name != NULL && land->prefecture > 0 && land->pack == best_packs[land->prefecture]
          && honbu_geometry_meets_bounds (land->geometry, &spot))
        return honbu_address_get_path (
            &(HonbuPlace){ .prefecture = (char *) honbu_prefecture_get (land->prefecture - 1)->name,
                           .city = land->name },
            HONBU_LEVEL_CITY);
    }
  return NULL;
}

/* A hamlet's point stands for its town, whose own point may be further off than another town's. */
static void
find_nearest (HonbuStore *store, HonbuPosition position, HonbuPlaceLevel level, Nearest *nearest)
{
  HonbuBounds bounds = honbu_bounds_around (position, nearest->distance_m);
  g_autoptr (GPtrArray) entries = honbu_store_find_places (
      store, &(HonbuPlaceQuery){ HONBU_PLACE_ADDRESS, level, .scope = nearest->within,
                                 .deeper_scopes = TRUE, .bounds = &bounds });

  for (guint i = 0; i < entries->len; i++)
    {
      const HonbuPlaceEntry *entry = entries->pdata[i];
      double distance_m = honbu_position_get_distance (position, entry->position);

      if (entry->rank == HONBU_RANK_UNPLACED || distance_m > nearest->distance_m)
        continue;
      g_free (nearest->path);
      nearest->path = level == HONBU_LEVEL_HAMLET ? g_strdup (entry->scope) : NULL;
      nearest->row = entry->id;
      nearest->distance_m = distance_m;
    }
}

HonbuPlace *
honbu_gazetteer_find_address (HonbuStore *store, HonbuPosition position)
{
  g_autofree char *city = find_city (store, position);
  Nearest nearest = { city != NULL ? city : "", .distance_m = BLOCK_REACH_M };

  find_nearest (store, position, HONBU_LEVEL_POINT, &nearest);
  for (gsize i = 0; i < G_N_ELEMENTS (town_reaches_m) && nearest.row == 0; i++)
    {
      nearest.distance_m = town_reaches_m[i];
      find_nearest (store, position, HONBU_LEVEL_TOWN, &nearest);
      find_nearest (store, position, HONBU_LEVEL_HAMLET, &nearest);
    }

  g_autofree char *town = nearest.path;

  if (town != NULL)
    return honbu_address_get_place (store, town, HONBU_LEVEL_TOWN);
  if (nearest.row != 0)
    return honbu_store_read_place (store, nearest.row);
  return city != NULL ? honbu_address_get_place (store, city, HONBU_LEVEL_CITY) : NULL;
}

GPtrArray *
honbu_gazetteer_reverse (HonbuStore *store, HonbuPosition position, GError **error)
{
  g_autoptr (GPtrArray) places = honbu_place_array_new ();
  HonbuPlace *found[] = {
    honbu_gazetteer_find_address (store, position),
    honbu_posts_reverse (store, HONBU_PLACE_ROAD_POST, position),
    honbu_posts_reverse (store, HONBU_PLACE_RIVER_POST, position),
    honbu_mgrs_reverse (position),
  };

  for (gsize i = 0; i < G_N_ELEMENTS (found); i++)
    if (found[i] != NULL)
      {
        found[i]->distance_m = honbu_position_get_distance (position, found[i]->position);
        found[i]->sure = TRUE;
        honbu_address_add_code (store, found[i]);
        g_ptr_array_add (places, found[i]);
      }
  return honbu_store_end_place_reads (store, error) ? g_steal_pointer (&places) : NULL;
}
