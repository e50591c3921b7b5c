/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <math.h>

#include "render/honbu-basemap-private.h"

/* From here on a coast alone is too little to steer by, so a grid shows that the map moves. */
#define GRID_ZOOM 11.5
#define GRID_ZOOM_WITH_PACKS 14
#define GRID_MIN_PIXELS 120

/* The zoom at which lines have the widths that are given below. */
#define NATURAL_ZOOM 12

static const HonbuPalette light_palette = {
  .sea = 0xD3E5F1,
  .land = 0xF7F5F0,
  .coast = 0x9DB8CA,
  .border = 0xB9B0C4,
  .text = 0x4A4850,
  .minor_text = 0x6F6C75,
  .river = 0xA9CBE4,
  .water_text = 0x4E7FA6,
  .railway = 0x8E8C94,
  .casing = 0xD2CDC3,
  .street = 0xFFFFFF,
  .national_road = 0xF4E6C8,
  .national_casing = 0xCDBB97,
  .expressway = 0xCFE3C8,
  .expressway_casing = 0x9FBB98,
};

static const HonbuPalette dark_palette = {
  .sea = 0x1B2733,
  .land = 0x3A3D42,
  .coast = 0x566B7D,
  .border = 0x7C7789,
  .text = 0xDEDDDA,
  .minor_text = 0xB3B2B5,
  .river = 0x41607B,
  .water_text = 0x8FB3D1,
  .railway = 0x8B8D94,
  .casing = 0x303236,
  .street = 0x595C62,
  .national_road = 0x7A7260,
  .national_casing = 0x303236,
  .expressway = 0x5E7563,
  .expressway_casing = 0x303236,
};

static void
draw_grid (cairo_t *cr, const HonbuViewport *viewport, const HonbuPalette *palette)
{
  double step = viewport->scale * exp2 (ceil (log2 (GRID_MIN_PIXELS / viewport->scale)));
  HonbuPoint origin = honbu_viewport_from_world (viewport, (HonbuPoint){ 0, 0 });

  for (int i = 0; i <= MAX (viewport->width, viewport->height) / step + 1; i++)
    {
      cairo_rectangle (cr, round (fmod (origin.x, step) + i * step), 0, 1, viewport->height);
      cairo_rectangle (cr, 0, round (fmod (origin.y, step) + i * step), viewport->width, 1);
    }
  cairo_set_fill_rule (cr, CAIRO_FILL_RULE_WINDING);
  honbu_paint_set_colour (cr, palette->coast, 0.25);
  cairo_fill (cr);
}

void
honbu_canvas_trace (const HonbuCanvas *canvas, HonbuMapLayer layer, gboolean tunnels)
{
  for (guint i = 0; i < canvas->layers[layer]->len; i++)
    {
      const HonbuMapShape *shape = g_ptr_array_index (canvas->layers[layer], i);

      if (((shape->flags & HONBU_MAP_TUNNEL) != 0) == tunnels)
        honbu_paint_trace (canvas->cr, canvas->viewport, shape->geometry);
    }
}

/* Keeps the path. @dash is the length of a dash and of a gap, or 0. */
static void
stroke (cairo_t *cr, guint32 colour, double alpha, double width, double dash)
{
  cairo_set_dash (cr, &dash, dash > 0, 0);
  cairo_set_line_cap (cr, dash > 0 || width < 2 ? CAIRO_LINE_CAP_BUTT : CAIRO_LINE_CAP_ROUND);
  cairo_set_line_join (cr, width < 2 ? CAIRO_LINE_JOIN_BEVEL : CAIRO_LINE_JOIN_ROUND);
  cairo_set_line_width (cr, width);
  honbu_paint_set_colour (cr, colour, alpha);
  cairo_stroke_preserve (cr);
}

static void
draw_layer (const HonbuCanvas *canvas,
            HonbuMapLayer layer,
            guint32 colour,
            double width,
            double dash)
{
  honbu_canvas_trace (canvas, layer, FALSE);
  stroke (canvas->cr, colour, 1, width, dash);
  cairo_new_path (canvas->cr);
}

static double
get_width (const HonbuCanvas *canvas, double natural_width)
{
  return natural_width * pow (1.28, MIN (canvas->zoom, 18) - NATURAL_ZOOM);
}

static void
draw_water (const HonbuCanvas *canvas)
{
  const HonbuPalette *palette = canvas->palette;
  const GPtrArray *lakes = canvas->layers[HONBU_MAP_LAKE];

  draw_layer (canvas, HONBU_MAP_STREAM, palette->river, get_width (canvas, 0.7), 0);
  draw_layer (canvas, HONBU_MAP_RIVER, palette->river, get_width (canvas, 1.4), 0);
  draw_layer (canvas, HONBU_MAP_LARGE_RIVER, palette->river, get_width (canvas, 2), 0);
  draw_layer (canvas, HONBU_MAP_SHORE, palette->coast, 1, 0);

  draw_layer (canvas, HONBU_MAP_LAKE, palette->river, canvas->zoom < 8 ? 0.6 : 1.5, 0);

  /* One at a time, since two packs may have the same lake. */
  honbu_paint_set_colour (canvas->cr, palette->sea, 1);
  for (guint i = 0; i < lakes->len; i++)
    {
      honbu_paint_trace (canvas->cr, canvas->viewport,
                         ((const HonbuMapShape *) lakes->pdata[i])->geometry);
      cairo_fill (canvas->cr);
    }
}

static void
draw_borders (const HonbuCanvas *canvas)
{
  gboolean near = canvas->zoom >= 9.5;

  honbu_canvas_trace (canvas, HONBU_MAP_CITY_BORDER, FALSE);
  stroke (canvas->cr, canvas->palette->border, near ? 0.3 : 0.55, near ? 2.5 : 0.8, 0);
  if (near)
    stroke (canvas->cr, canvas->palette->border, 1, 1, 4);
  cairo_new_path (canvas->cr);

  honbu_canvas_trace (canvas, HONBU_MAP_PREFECTURE_BORDER, FALSE);
  if (canvas->zoom >= 7.5)
    stroke (canvas->cr, canvas->palette->border, 0.3, near ? 6 : 3.5, 0);
  stroke (canvas->cr, canvas->palette->border, 1, near ? 1.5 : 1, 0);
  cairo_new_path (canvas->cr);
}

/* Every casing goes under every road, so that junctions are open. A thin road is only its casing.
 */
static void
draw_roads (const HonbuCanvas *canvas)
{
  const HonbuPalette *palette = canvas->palette;
  gboolean dark = palette == &dark_palette;
  const struct
  {
    HonbuMapLayer layer;
    double width;
    guint32 colour;
    guint32 casing;
  } roads[] = {
    { HONBU_MAP_TRACK, 0.45, palette->street, palette->casing },
    { HONBU_MAP_STREET, 0.9, palette->street, palette->casing },
    { HONBU_MAP_MAIN_ROAD, 1.9, palette->street, palette->casing },
    { HONBU_MAP_NATIONAL_ROAD, 2.8, palette->national_road, palette->national_casing },
    { HONBU_MAP_EXPRESSWAY, 3, palette->expressway, palette->expressway_casing },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (roads); i++)
    {
      double width = get_width (canvas, roads[i].width);

      honbu_canvas_trace (canvas, roads[i].layer, TRUE);
      stroke (canvas->cr, dark ? roads[i].colour : roads[i].casing, 1, width, 4);
      cairo_new_path (canvas->cr);
      if (!dark)
        draw_layer (canvas, roads[i].layer, roads[i].casing, width < 1.5 ? width : width + 1.5, 0);
    }
  for (gsize i = 0; i < G_N_ELEMENTS (roads); i++)
    if (dark || get_width (canvas, roads[i].width) >= 1.5)
      draw_layer (canvas, roads[i].layer, roads[i].colour, get_width (canvas, roads[i].width), 0);
}

static void
draw_railways (const HonbuCanvas *canvas)
{
  gboolean near = canvas->zoom >= 9;
  double width = near ? CLAMP (get_width (canvas, 3.4), 2.2, 4) : 0.9;

  honbu_canvas_trace (canvas, HONBU_MAP_RAILWAY, TRUE);
  stroke (canvas->cr, canvas->palette->railway, 0.7, MIN (width, 1.2), near ? 3 : 0);
  cairo_new_path (canvas->cr);

  honbu_canvas_trace (canvas, HONBU_MAP_RAILWAY, FALSE);
  stroke (canvas->cr, canvas->palette->railway, near ? 1 : 0.7, width, 0);
  if (near)
    stroke (canvas->cr, canvas->palette->land, 1, width - 1.5, 7);
  cairo_new_path (canvas->cr);
}

static gboolean
needs_grid (const HonbuCanvas *canvas)
{
  HonbuBounds in_view = honbu_viewport_get_bounds (canvas->viewport, 0);
  gboolean has_land = canvas->layers[HONBU_MAP_LAND]->len > 0;

  if (canvas->layers[HONBU_MAP_STREET]->len + canvas->layers[HONBU_MAP_MAIN_ROAD]->len > 0)
    return FALSE;
  return canvas->zoom >= (has_land ? GRID_ZOOM_WITH_PACKS : GRID_ZOOM)
         || (!has_land && !honbu_bounds_intersect (&in_view, &HONBU_JAPAN_BOUNDS));
}

char *
honbu_canvas_list_credits (const HonbuCanvas *canvas)
{
  g_autoptr (GPtrArray) credits = g_ptr_array_new_null_terminated (1, NULL, TRUE);

  for (guint i = 0; i < canvas->packs->len; i++)
    {
      const HonbuPack *pack = g_ptr_array_index (canvas->packs, i);

      if (pack->credit != NULL && g_hash_table_contains (canvas->used, GSIZE_TO_POINTER (pack->id))
          && !g_ptr_array_find_with_equal_func (credits, pack->credit, g_str_equal, NULL))
        g_ptr_array_add (credits, pack->credit);
    }
  if (canvas->outline_used || credits->len == 0)
    g_ptr_array_add (credits, (gpointer) HONBU_BASEMAP_CREDIT);
  return g_strjoinv (" · ", (GStrv) credits->pdata);
}

HonbuCanvas
honbu_canvas_open (HonbuStore *store,
                   cairo_t *cr,
                   const HonbuViewport *viewport,
                   const HonbuPalette *palette)
{
  GPtrArray *packs = honbu_store_get_packs (store, NULL);
  HonbuCanvas canvas = {
    .store = store,
    .cr = cr,
    .viewport = viewport,
    .palette = palette,
    .zoom = honbu_viewport_get_zoom (viewport),
    .packs = packs != NULL ? packs : g_ptr_array_new (),
    .used = g_hash_table_new (NULL, NULL),
    .displaced = g_ptr_array_new_with_free_func ((GDestroyNotify) honbu_geometry_unref),
    .taken = cairo_region_create (),
  };

  honbu_canvas_gather (&canvas);
  return canvas;
}

void
honbu_canvas_clear (HonbuCanvas *canvas)
{
  for (guint i = 0; i < HONBU_N_MAP_LAYERS; i++)
    g_ptr_array_unref (canvas->layers[i]);
  g_ptr_array_unref (canvas->packs);
  g_hash_table_unref (canvas->used);
  g_ptr_array_unref (canvas->displaced);
  cairo_region_destroy (canvas->taken);
}

char *
honbu_basemap_draw (HonbuStore *store, cairo_t *cr, const HonbuViewport *viewport, gboolean dark)
{
  g_auto (HonbuCanvas) canvas = honbu_canvas_open (store, cr, viewport,
                                                   dark ? &dark_palette : &light_palette);

  cairo_save (cr);
  cairo_set_fill_rule (cr, CAIRO_FILL_RULE_EVEN_ODD);
  honbu_canvas_draw_land (&canvas);
  draw_water (&canvas);
  cairo_set_fill_rule (cr, CAIRO_FILL_RULE_WINDING);
  if (needs_grid (&canvas))
    draw_grid (cr, viewport, canvas.palette);
  draw_borders (&canvas);
  draw_roads (&canvas);
  draw_railways (&canvas);
  cairo_restore (cr);

  cairo_save (cr);
  honbu_canvas_draw_tiles (&canvas, dark);
  honbu_canvas_draw_labels (&canvas);
  cairo_restore (cr);
  return honbu_canvas_list_credits (&canvas);
}
