/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "place/honbu-posts.h"
#include "render/honbu-basemap-private.h"
#include "store/honbu-places.h"

#define MARGIN_PIXELS 8

/* Enough to take in the next post of a road that crosses a close view. */
#define POST_MARGIN_DEGREES 0.01

/* Closer than this, a line that is hundreds of metres out would mislead. */
#define ROUGH_MAX_ZOOM 15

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

static gboolean
is_chosen_anywhere (const HonbuCanvas *canvas, gint64 pack)
{
  for (guint i = 1; i <= HONBU_LAST_PREFECTURE; i++)
    if (canvas->boundaries[i] == pack)
      return TRUE;
  return FALSE;
}

static void
read_shapes (HonbuCanvas *canvas, const HonbuBounds *bounds)
{
  g_autoptr (GPtrArray) shapes = honbu_store_get_shapes (canvas->store, bounds, canvas->zoom,
                                                         G_MAXUINT, NULL);

  for (guint i = 0; shapes != NULL && i < shapes->len; i++)
    {
      HonbuMapShape *shape = g_ptr_array_index (shapes, i);

      if (is_wanted (canvas, shape))
        {
          add_shape (canvas, *shape);
          *shape = (HonbuMapShape){ 0 };
        }
      else if (shape->layer == HONBU_MAP_LAND && shape->prefecture != 0
               && is_chosen_anywhere (canvas, shape->pack))
        g_ptr_array_add (canvas->displaced, g_steal_pointer (&shape->geometry));
    }
}

/* The lines through the kilometre posts stand in for roads where no pack has any. */
static void
read_routes (HonbuCanvas *canvas, const HonbuBounds *bounds)
{
  HonbuBounds around = { bounds->west - POST_MARGIN_DEGREES, bounds->south - POST_MARGIN_DEGREES,
                         bounds->east + POST_MARGIN_DEGREES, bounds->north + POST_MARGIN_DEGREES };
  g_autoptr (GPtrArray) posts = honbu_store_find_places (
      canvas->store,
      &(HonbuPlaceQuery){ HONBU_PLACE_ROAD_POST, HONBU_LEVEL_POINT, .bounds = &around });
  g_autoptr (GHashTable) traced = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint i = 0; i < posts->len; i++)
    {
      const HonbuPlaceEntry *entry = g_ptr_array_index (posts, i);
      g_autoptr (HonbuPlace) post = g_hash_table_add (traced, (gpointer) entry->scope)
                                        ? honbu_store_read_place (canvas->store, entry->id)
                                        : NULL;

      if (post == NULL || post->route == NULL)
        continue;

      HonbuPlace route = { post->route, HONBU_PLACE_ROUTE };

      honbu_posts_trace_route (canvas->store, &route);
      if (route.geometry != NULL)
        add_shape (canvas, (HonbuMapShape){ .pack = entry->pack,
                                            .layer = HONBU_MAP_NATIONAL_ROAD,
                                            .flags = HONBU_MAP_ROUGH,
                                            .name = g_strdup (route.name),
                                            .geometry = route.geometry });
    }
  honbu_store_end_place_reads (canvas->store, NULL);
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
  honbu_canvas_gather_towns (canvas, &bounds);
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
