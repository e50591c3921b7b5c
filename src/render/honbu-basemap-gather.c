/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "place/honbu-gazetteer.h"
#include "render/honbu-basemap-private.h"

#define MARGIN_PIXELS 8
#define MAX_TOWNS 6000
#define MAX_ROUTES 200

/* Closer than this, a line that is hundreds of metres out would mislead. */
#define ROUGH_MAX_ZOOM 15

/* From here on each 丁目 is named. */
#define CHOME_ZOOM 15

#define BIT(layer) (1U << HONBU_MAP_##layer)

static void
add_shape (HonbuCanvas *canvas, HonbuMapShape shape)
{
  g_ptr_array_add (canvas->layers[shape.layer], g_memdup2 (&shape, sizeof shape));
}

static gboolean
is_wanted (const HonbuCanvas *canvas, const HonbuMapShape *shape)
{
  gboolean is_land = shape->layer == HONBU_MAP_LAND || shape->layer == HONBU_MAP_LAND_EDGE;

  if (shape->prefecture != 0)
    return canvas->boundaries[shape->prefecture] == shape->pack;
  if (is_land)
    return canvas->n_prefectures < HONBU_LAST_PREFECTURE && shape->layer == HONBU_MAP_LAND;
  return canvas->zoom < ROUGH_MAX_ZOOM || !(shape->flags & HONBU_MAP_ROUGH);
}

static void
read_shapes (HonbuCanvas *canvas, const HonbuBounds *bounds)
{
  g_autoptr (GPtrArray) shapes = honbu_store_get_shapes (canvas->store, bounds, canvas->zoom,
                                                         G_MAXUINT, NULL);

  for (guint i = 0; shapes != NULL && i < shapes->len; i++)
    {
      HonbuMapShape *shape = g_ptr_array_index (shapes, i);

      if (!is_wanted (canvas, shape))
        continue;

      add_shape (canvas, *shape);
      *shape = (HonbuMapShape){ 0 };
    }
}

/* "本町二丁目" is "本町". */
static char *
strip_chome (const char *town)
{
  const char *end = g_str_has_suffix (town, "丁目") ? town + strlen (town) - strlen ("丁目") : NULL;

  while (end != NULL && g_utf8_prev_char (end) > town
         && g_utf8_strchr ("一二三四五六七八九十", -1, g_utf8_get_char (g_utf8_prev_char (end)))
                != NULL)
    end = g_utf8_prev_char (end);
  return end != NULL && end > town ? g_strndup (town, (gsize) (end - town)) : g_strdup (town);
}

/* A town of many 丁目 weighs more, since more people live there. */
static void
read_towns (HonbuCanvas *canvas, const HonbuBounds *bounds)
{
  HonbuPlaceFilter filter = { .type = HONBU_PLACE_ADDRESS,
                              .level = &(HonbuPlaceLevel){ HONBU_LEVEL_TOWN },
                              .bounds = bounds,
                              .limit = MAX_TOWNS };
  g_autoptr (GPtrArray) towns = honbu_gazetteer_list (canvas->store, &filter, NULL);
  g_autoptr (GHashTable) named = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  GPtrArray *layer = canvas->layers[HONBU_MAP_TOWN];

  for (guint i = 0; towns != NULL && i < towns->len; i++)
    {
      const HonbuPlace *town = g_ptr_array_index (towns, i);
      const char *full = town->town != NULL ? town->town : town->name;
      const char *bare = g_str_has_prefix (full, "大字") ? full + strlen ("大字") : full;
      g_autofree char *name = canvas->zoom < CHOME_ZOOM ? strip_chome (bare) : g_strdup (bare);
      g_autofree char *key = g_strjoin (" ", name, town->city, NULL);
      g_autoptr (HonbuGeometry) point = honbu_geometry_new_point (town->position, NULL);
      HonbuMapShape *same = g_hash_table_lookup (named, key);

      if (same != NULL)
        same->weight++;
      if (same != NULL || point == NULL)
        continue;

      add_shape (canvas, (HonbuMapShape){ .layer = HONBU_MAP_TOWN,
                                          .name = g_steal_pointer (&name),
                                          .geometry = g_steal_pointer (&point) });
      g_hash_table_insert (named, g_steal_pointer (&key), layer->pdata[layer->len - 1]);
    }
}

/* The lines through the kilometre posts stand in for roads where no pack has any. */
static void
read_routes (HonbuCanvas *canvas, const HonbuBounds *bounds)
{
  HonbuPlaceFilter filter = { .type = HONBU_PLACE_ROUTE, .bounds = bounds, .limit = MAX_ROUTES };
  g_autoptr (GPtrArray) routes = honbu_gazetteer_list (canvas->store, &filter, NULL);

  for (guint i = 0; routes != NULL && i < routes->len; i++)
    {
      HonbuPlace *route = g_ptr_array_index (routes, i);

      if (route->geometry != NULL && route->geometry->shape == HONBU_SHAPE_LINE)
        add_shape (canvas, (HonbuMapShape){ .layer = HONBU_MAP_NATIONAL_ROAD,
                                            .flags = HONBU_MAP_ROUGH,
                                            .name = g_strdup (route->name),
                                            .geometry = honbu_geometry_ref (route->geometry) });
    }
}

static gboolean
is_exact (const HonbuMapShape *shape)
{
  return !(shape->flags & HONBU_MAP_ROUGH);
}

static gboolean
is_from_boundaries (const HonbuMapShape *shape)
{
  return shape->prefecture != 0;
}

/* Drops the shapes of @layers that are not @better, where those that are reach. */
static void
prefer (HonbuCanvas *canvas,
        guint layers,
        gboolean (*better) (const HonbuMapShape *shape),
        guint dropped)
{
  HonbuBounds reach = HONBU_BOUNDS_EMPTY;

  for (guint layer = 0; layer < HONBU_N_MAP_LAYERS; layer++)
    for (guint i = 0; (layers >> layer & 1) && i < canvas->layers[layer]->len; i++)
      if (better (canvas->layers[layer]->pdata[i]))
        honbu_bounds_extend (
            &reach, &((HonbuMapShape *) canvas->layers[layer]->pdata[i])->geometry->bounds);

  for (guint layer = 0; layer < HONBU_N_MAP_LAYERS; layer++)
    for (guint i = canvas->layers[layer]->len; (dropped >> layer & 1) && i-- > 0;)
      {
        const HonbuMapShape *shape = g_ptr_array_index (canvas->layers[layer], i);

        if (!better (shape) && honbu_bounds_intersect (&shape->geometry->bounds, &reach))
          g_ptr_array_remove_index_fast (canvas->layers[layer], i);
      }
}

void
honbu_canvas_gather (HonbuCanvas *canvas)
{
  static const guint families[] = {
    BIT (LARGE_RIVER) | BIT (RIVER) | BIT (STREAM),
    BIT (LAKE),
    BIT (RAILWAY),
    BIT (STATION),
    BIT (EXPRESSWAY),
    BIT (NATIONAL_ROAD),
    BIT (MAIN_ROAD),
  };
  HonbuBounds bounds = honbu_viewport_get_bounds (canvas->viewport, MARGIN_PIXELS);

  for (guint i = 0; i < HONBU_N_MAP_LAYERS; i++)
    canvas->layers[i] = g_ptr_array_new_with_free_func ((GDestroyNotify) honbu_map_shape_free);
  if (canvas->packs->len == 0)
    return;

  honbu_store_choose_boundaries (canvas->store, canvas->boundaries);
  for (guint i = 1; i <= HONBU_LAST_PREFECTURE; i++)
    canvas->n_prefectures += canvas->boundaries[i] != 0 ? 1 : 0;

  read_shapes (canvas, &bounds);
  if (canvas->zoom >= honbu_map_layer_get_min_zoom (HONBU_MAP_TOWN))
    read_towns (canvas, &bounds);
  if (canvas->zoom >= honbu_map_layer_get_min_zoom (HONBU_MAP_NATIONAL_ROAD))
    read_routes (canvas, &bounds);

  for (gsize i = 0; i < G_N_ELEMENTS (families); i++)
    prefer (canvas, families[i], is_exact, families[i]);
  prefer (canvas, BIT (LAND), is_from_boundaries, BIT (SHORE));

  /* Names are credited if they are placed. */
  for (guint layer = 0; layer < HONBU_MAP_PREFECTURE; layer++)
    for (guint i = 0; i < canvas->layers[layer]->len; i++)
      g_hash_table_add (
          canvas->used,
          GSIZE_TO_POINTER (((HonbuMapShape *) canvas->layers[layer]->pdata[i])->pack));
}
