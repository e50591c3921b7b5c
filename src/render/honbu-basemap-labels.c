/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "model/honbu-environment.h"
#include "render/honbu-basemap-private.h"
#include "render/honbu-labeller.h"
#include "render/honbu-outline.h"

/* Which names the base map has at each zoom, and in what order they get room. */

#define PREFECTURE_MAX_ZOOM 9

/* Reports gather in towns, so a city's name keeps clear of a symbol on its dot. */
#define CITY_GAP 11
#define SPOT_GAP 5

/* From here on a municipality may fill the view while its middle is out of it. */
#define CLOSE_ZOOM 11
#define N_PROBES 9 /* to a side of the view */
#define MIN_PROBES_INSIDE 6

/* Ties are broken by something that does not depend on the view, so that panning changes little. */
static int
compare_weights (gconstpointer a, gconstpointer b)
{
  const HonbuMapShape *first = *(const HonbuMapShape *const *) a;
  const HonbuMapShape *second = *(const HonbuMapShape *const *) b;
  guint first_hash = first->name != NULL ? g_str_hash (first->name) % 1021 : 0;
  guint second_hash = second->name != NULL ? g_str_hash (second->name) % 1021 : 0;

  if (first->weight != second->weight)
    return first->weight > second->weight ? -1 : 1;
  return (int) first_hash - (int) second_hash;
}

/* "249" for 国道249号, else NULL. */
static char *
get_route_number (const char *name)
{
  g_autofree char *narrow = g_utf8_normalize (name, -1, G_NORMALIZE_NFKC);
  const char *start = narrow != NULL ? strstr (narrow, "国道") : NULL;
  gsize length = start != NULL ? strspn (start + strlen ("国道"), "0123456789") : 0;

  return length > 0 ? g_strndup (start + strlen ("国道"), length) : NULL;
}

static gboolean
name_shape (HonbuCanvas *canvas,
            HonbuLabeller *labeller,
            const HonbuLabelStyle *style,
            const HonbuMapShape *shape)
{
  const HonbuBounds *box = &shape->geometry->bounds;
  HonbuPoint point = honbu_viewport_project (canvas->viewport,
                                             honbu_geometry_get_anchor (shape->geometry));
  g_autofree char *number = shape->layer == HONBU_MAP_NATIONAL_ROAD ? get_route_number (shape->name)
                                                                    : NULL;

  if (shape->geometry->shape == HONBU_SHAPE_LINE)
    return honbu_labeller_name_line (labeller, style, number != NULL ? number : shape->name,
                                     shape->geometry, number != NULL);
  if (shape->geometry->shape == HONBU_SHAPE_AREA
      && MIN (box->east - box->west, box->north - box->south) / 360 * canvas->viewport->scale
             < 3 * style->size)
    return FALSE;
  if (shape->layer >= HONBU_MAP_CENTRE)
    return honbu_labeller_name_spot (labeller, style, shape->name, point, SPOT_GAP);
  return honbu_labeller_name_area (labeller, style, shape->name, point);
}

static void
name_layer (HonbuCanvas *canvas,
            HonbuLabeller *labeller,
            HonbuMapLayer layer,
            HonbuLabelStyle style)
{
  GPtrArray *shapes = canvas->layers[layer];

  g_ptr_array_sort (shapes, compare_weights);
  for (guint i = 0; i < shapes->len; i++)
    {
      const HonbuMapShape *shape = g_ptr_array_index (shapes, i);

      if (shape->name != NULL && name_shape (canvas, labeller, &style, shape))
        g_hash_table_add (canvas->used, GSIZE_TO_POINTER (shape->pack));
    }
}

/* A point well inside the part of @land that is in view. FALSE if little of it is. */
static gboolean
find_visible_middle (const HonbuCanvas *canvas, const HonbuGeometry *land, HonbuPoint *middle)
{
  HonbuPoint inside[N_PROBES * N_PROBES];
  HonbuPoint mean = { 0 };
  guint count = 0;

  honbu_paint_trace (canvas->cr, canvas->viewport, land);
  cairo_set_fill_rule (canvas->cr, CAIRO_FILL_RULE_EVEN_ODD);
  for (int row = 0; row < N_PROBES; row++)
    for (int column = 0; column < N_PROBES; column++)
      {
        inside[count] = (HonbuPoint){ (column + 0.5) / N_PROBES * canvas->viewport->width,
                                      (row + 0.5) / N_PROBES * canvas->viewport->height };
        count += cairo_in_fill (canvas->cr, inside[count].x, inside[count].y) ? 1 : 0;
      }
  cairo_set_fill_rule (canvas->cr, CAIRO_FILL_RULE_WINDING);
  cairo_new_path (canvas->cr);

  for (guint i = 0; i < count; i++)
    mean = (HonbuPoint){ mean.x + inside[i].x / count, mean.y + inside[i].y / count };
  for (guint i = 0; i < count; i++)
    if (i == 0
        || honbu_point_get_distance (inside[i], mean) < honbu_point_get_distance (*middle, mean))
      *middle = inside[i];
  return count >= MIN_PROBES_INSIDE;
}

static void
name_surrounding_municipalities (HonbuCanvas *canvas,
                                 HonbuLabeller *labeller,
                                 const HonbuLabelStyle *style)
{
  const GPtrArray *lands = canvas->layers[HONBU_MAP_LAND];

  for (guint i = 0; i < lands->len; i++)
    {
      const HonbuMapShape *land = g_ptr_array_index (lands, i);
      HonbuPoint middle = { 0 };

      if (land->name != NULL && !honbu_labeller_has_placed (labeller, land->name)
          && find_visible_middle (canvas, land->geometry, &middle))
        honbu_labeller_name_area (labeller, style, land->name, middle);
    }
}

/* Whether the land of a pack has a municipality's name hereabouts, such as 輪島市 for 輪島. */
static gboolean
is_in_municipality (const HonbuCanvas *canvas, const HonbuGeometry *point)
{
  const GPtrArray *land = canvas->layers[HONBU_MAP_LAND];

  for (guint i = 0; canvas->zoom >= honbu_map_layer_get_min_zoom (HONBU_MAP_CITY) && i < land->len;
       i++)
    {
      const HonbuMapShape *shape = g_ptr_array_index (land, i);

      if (shape->name != NULL && honbu_bounds_intersect (&shape->geometry->bounds, &point->bounds))
        return TRUE;
    }
  return FALSE;
}

/* Boundaries name a municipality in Japanese. Names in Latin letters are added for those who need
 * them, and otherwise only where there is nothing else. */
static gboolean
is_redundant (const HonbuCanvas *canvas, const HonbuGeometry *point)
{
  return honbu_environment_is_japanese () && is_in_municipality (canvas, point);
}

static void
name_built_in_cities (HonbuCanvas *canvas, HonbuLabeller *labeller, const HonbuLabelStyle *style)
{
  HonbuBounds view = honbu_viewport_get_bounds (canvas->viewport, 0);
  g_autoptr (GPtrArray) cities = honbu_outline_select (&view, canvas->zoom, HONBU_SHAPE_POINT);

  for (guint i = 0; i < cities->len; i++)
    {
      const HonbuOutlineFeature *city = g_ptr_array_index (cities, i);

      if (!is_redundant (canvas, city->geometry))
        honbu_labeller_name_spot (
            labeller, style, city->name,
            honbu_viewport_project (canvas->viewport, city->geometry->positions[0]), CITY_GAP);
    }
}

/* A map of places has municipalities too, but no boundaries to go with them. */
static void
drop_redundant (HonbuCanvas *canvas, HonbuMapLayer layer)
{
  for (guint i = canvas->layers[layer]->len; i-- > 0;)
    {
      const HonbuMapShape *shape = g_ptr_array_index (canvas->layers[layer], i);

      if (layer == HONBU_MAP_CENTRE
              ? is_redundant (canvas, shape->geometry)
              : shape->prefecture == 0 && is_in_municipality (canvas, shape->geometry))
        g_ptr_array_remove_index_fast (canvas->layers[layer], i);
    }
}

void
honbu_canvas_draw_labels (HonbuCanvas *canvas)
{
  const HonbuPalette *palette = canvas->palette;
  double zoom = canvas->zoom;
  g_autoptr (HonbuLabeller) labeller = honbu_labeller_new (canvas->cr, canvas->viewport,
                                                           palette->land, canvas->taken);
  gboolean has_municipalities = canvas->layers[HONBU_MAP_CITY]->len > 0;
  HonbuLabelStyle built_in = { has_municipalities ? 11 : 12, FALSE,
                               has_municipalities ? palette->minor_text : palette->text, 2 };
  HonbuLabelStyle city = { CLAMP (zoom + 3.5, 12, 16), zoom >= 9 && !palette->light_names,
                           palette->text, zoom < 9 ? 8 : 4 };
  HonbuLabelStyle town = { zoom < 14 ? 11 : 12, FALSE, palette->minor_text,
                           zoom < 10 ? 6 : (int) CLAMP (24 - 6 * (zoom - 11), 7, 24) };
  HonbuLabelStyle minor = { 11, FALSE, palette->minor_text, 4 };
  HonbuLabelStyle water = { 11, FALSE, palette->water_text, 4 };
  const struct
  {
    HonbuMapLayer layer;
    double min_zoom;
    HonbuLabelStyle style;
  } order[] = {
    { HONBU_MAP_CENTRE, 0, built_in },
    { HONBU_MAP_NATIONAL_ROAD, 9, { 10, TRUE, palette->water_text, 6 } },
    { HONBU_MAP_STATION, 0, { 11, FALSE, palette->text, 3 } },
    { HONBU_MAP_LAKE, 9, water },
    { HONBU_MAP_LARGE_RIVER, 10, water },
    { HONBU_MAP_EXPRESSWAY, 11, minor },
    { HONBU_MAP_RIVER, 12, water },
    { HONBU_MAP_TOWN, 0, town },
    { HONBU_MAP_LANDMARK, 0, minor },
    { HONBU_MAP_RAILWAY, 12, minor },
    { HONBU_MAP_MAIN_ROAD, 14, minor },
    { HONBU_MAP_STREAM, 14, water },
    { HONBU_MAP_STREET, 16, minor },
  };

  drop_redundant (canvas, HONBU_MAP_CITY);
  drop_redundant (canvas, HONBU_MAP_CENTRE);
  if (zoom < PREFECTURE_MAX_ZOOM || !has_municipalities)
    name_layer (canvas, labeller, HONBU_MAP_PREFECTURE,
                (HonbuLabelStyle){ CLAMP (2 * zoom - 1, 11, 16), !palette->light_names,
                                   palette->minor_text, 2 });
  name_layer (canvas, labeller, HONBU_MAP_CITY, city);
  if (zoom >= CLOSE_ZOOM)
    name_surrounding_municipalities (canvas, labeller, &city);
  name_built_in_cities (canvas, labeller, &built_in);
  for (gsize i = 0; i < G_N_ELEMENTS (order); i++)
    if (zoom >= order[i].min_zoom)
      name_layer (canvas, labeller, order[i].layer, order[i].style);
}
