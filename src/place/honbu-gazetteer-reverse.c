/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "place/honbu-address-tree.h"
#include "place/honbu-gazetteer.h"
#include "place/honbu-mgrs.h"
#include "place/honbu-posts.h"

#define BLOCK_REACH_M 80

/* Towns are looked for in the smaller circle first, since a city has thousands in the larger. */
static const double town_reaches_m[] = { 1000, 5000 };

typedef struct
{
  char *path;
  gint64 row;
  double distance_m;
} Nearest;

/* A hamlet's point stands for its town, whose own point may be further off than another town's. */
static void
find_nearest (HonbuStore *store, HonbuPosition position, HonbuPlaceLevel level, Nearest *nearest)
{
  HonbuBounds bounds = honbu_bounds_around (position, nearest->distance_m);
  g_autoptr (GPtrArray) entries = honbu_store_find_places (
      store, &(HonbuPlaceQuery){ HONBU_PLACE_ADDRESS, level, .bounds = &bounds });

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

static HonbuPlace *
find_address (HonbuStore *store, HonbuPosition position)
{
  Nearest nearest = { .distance_m = BLOCK_REACH_M };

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
  return nearest.row != 0 ? honbu_store_read_place (store, nearest.row) : NULL;
}

GPtrArray *
honbu_gazetteer_reverse (HonbuStore *store, HonbuPosition position, GError **error)
{
  g_autoptr (GPtrArray) places = honbu_place_array_new ();
  HonbuPlace *found[] = {
    find_address (store, position),
    honbu_posts_reverse (store, HONBU_PLACE_ROAD_POST, position),
    honbu_posts_reverse (store, HONBU_PLACE_RIVER_POST, position),
    honbu_mgrs_reverse (position),
  };

  for (gsize i = 0; i < G_N_ELEMENTS (found); i++)
    if (found[i] != NULL)
      {
        found[i]->distance_m = honbu_position_get_distance (position, found[i]->position);
        found[i]->sure = TRUE;
        g_ptr_array_add (places, found[i]);
      }
  return honbu_store_end_place_reads (store, error) ? g_steal_pointer (&places) : NULL;
}
