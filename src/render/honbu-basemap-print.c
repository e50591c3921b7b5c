/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "render/honbu-basemap-private.h"

/* The base map in black alone, for paper that goes through a fax.
 *
 * Every line is dashed. It then looks grey beside a pen, and a reader can tell the two apart even
 * where one runs along the other: only the pen is unbroken. The gap outlasts a fax's blur. */

#define BLACK 0x000000
#define WHITE 0xFFFFFF
#define GAP 3.0
#define SEA_DOT_PITCH 10
#define SEA_DOT_SIDE 1.5

/* Roads are wide enough to draw in from these zooms on. */
#define WIDE_ROAD_ZOOM 10.5
#define WIDE_STREET_ZOOM 15.5

/* Of a tile's 255 levels, those below this are printed. */
#define TILE_THRESHOLD 150

static const HonbuPalette ink_palette = {
  .sea = WHITE,
  .land = WHITE,
  .coast = BLACK,
  .border = BLACK,
  .text = BLACK,
  .minor_text = BLACK,
  .water_text = BLACK,
  .dashes = { 6, GAP },
  .light_names = TRUE,
};

static const HonbuPalette water_palette = { .land = WHITE, .border = WHITE };

static void
stroke_layer (const HonbuCanvas *canvas,
              HonbuMapLayer layer,
              guint32 colour,
              double width,
              double dash)
{
  const double dashes[] = { dash, GAP };

  honbu_canvas_trace (canvas, layer, FALSE);
  honbu_canvas_trace (canvas, layer, TRUE);
  cairo_set_dash (canvas->cr, dashes, dash > 0 ? G_N_ELEMENTS (dashes) : 0, 0);
  cairo_set_line_cap (canvas->cr, dash > 0 ? CAIRO_LINE_CAP_BUTT : CAIRO_LINE_CAP_ROUND);
  cairo_set_line_join (canvas->cr, CAIRO_LINE_JOIN_ROUND);
  cairo_set_line_width (canvas->cr, width);
  honbu_paint_set_colour (canvas->cr, colour, 1);
  cairo_stroke (canvas->cr);
}

/* A white picture of the view, @scale times as fine, and a canvas that draws on it. */
static HonbuCanvas
open_scratch (const HonbuCanvas *canvas, int scale)
{
  g_autoptr (cairo_surface_t) image = cairo_image_surface_create (
      CAIRO_FORMAT_RGB24, canvas->viewport->width * scale, canvas->viewport->height * scale);
  HonbuCanvas scratch = *canvas;

  scratch.cr = cairo_create (image);
  honbu_paint_set_colour (scratch.cr, WHITE, 1);
  cairo_paint (scratch.cr);
  cairo_scale (scratch.cr, scale, scale);
  return scratch;
}

static guint32 *
get_pixels (cairo_t *cr)
{
  cairo_surface_flush (cairo_get_target (cr));
  return (gpointer) cairo_image_surface_get_data (cairo_get_target (cr));
}

static void
stipple_water (const HonbuCanvas *canvas)
{
  HonbuCanvas scratch = open_scratch (canvas, 1);
  g_autoptr (cairo_t) cr = scratch.cr;
  const GPtrArray *lakes = canvas->layers[HONBU_MAP_LAKE];
  int width = canvas->viewport->width;

  scratch.palette = &water_palette;
  cairo_set_fill_rule (cr, CAIRO_FILL_RULE_EVEN_ODD);
  honbu_canvas_draw_land (&scratch);
  honbu_paint_set_colour (cr, BLACK, 1);
  for (guint i = 0; i < lakes->len; i++)
    {
      honbu_paint_trace (cr, canvas->viewport, ((const HonbuMapShape *) lakes->pdata[i])->geometry);
      cairo_fill (cr);
    }

  const guint32 *pixels = get_pixels (cr);

  /* A dot keeps clear of the shore, whose dashes it would join. */
  for (int y = SEA_DOT_PITCH / 2; y + (int) GAP < canvas->viewport->height; y += SEA_DOT_PITCH)
    for (int x = SEA_DOT_PITCH / 2; x + (int) GAP < width; x += SEA_DOT_PITCH)
      {
        guint32 land = 0;

        for (int i = 0; i < 9; i++)
          land |= pixels[(y + (i / 3 - 1) * (int) GAP) * width + x + (i % 3 - 1) * (int) GAP];
        if ((land & WHITE) == 0)
          cairo_rectangle (canvas->cr, x, y, SEA_DOT_SIDE, SEA_DOT_SIDE);
      }
  honbu_paint_set_colour (canvas->cr, BLACK, 1);
  cairo_fill (canvas->cr);
}

/* A wide road is two dashed edges, which leaves room for a pen between them. */
static void
draw_roads (const HonbuCanvas *canvas)
{
  const struct
  {
    HonbuMapLayer layer;
    double min_zoom; /* later than on screen, where a town's roads would print as one blot */
    double wide_zoom;
    double width; /* between its edges */
    double line;  /* of an edge, or of the whole while it is narrow */
  } roads[] = {
    { HONBU_MAP_STREET, 13.7, WIDE_STREET_ZOOM, 4, 0.9 },
    { HONBU_MAP_MAIN_ROAD, 11, WIDE_ROAD_ZOOM + 2, 4.5, 1.1 },
    { HONBU_MAP_NATIONAL_ROAD, 0, WIDE_ROAD_ZOOM, 5, 1.4 },
    { HONBU_MAP_EXPRESSWAY, 0, WIDE_ROAD_ZOOM, 5, 1.4 },
  };

  stroke_layer (canvas, HONBU_MAP_TRACK, BLACK, 0.9, 1.5);
  for (gsize i = 0; i < G_N_ELEMENTS (roads); i++)
    if (canvas->zoom >= roads[i].min_zoom)
      stroke_layer (canvas, roads[i].layer, BLACK,
                    canvas->zoom < roads[i].wide_zoom ? roads[i].line
                                                      : roads[i].width + 2 * roads[i].line,
                    5);
  for (gsize i = 0; i < G_N_ELEMENTS (roads); i++)
    if (canvas->zoom >= roads[i].wide_zoom)
      stroke_layer (canvas, roads[i].layer, WHITE, roads[i].width, 0);
}

/* Returns whether there were any. */
static gboolean
draw_tiles (HonbuCanvas *canvas)
{
  HonbuCanvas scratch = open_scratch (canvas, 2);
  g_autoptr (cairo_t) cr = scratch.cr;
  cairo_surface_t *image = cairo_get_target (cr);
  guint n_used = g_hash_table_size (canvas->used);

  honbu_canvas_draw_tiles (&scratch, FALSE);
  if (g_hash_table_size (canvas->used) == n_used)
    return FALSE;

  guint32 *pixels = get_pixels (cr);

  for (int i = 0; i < 4 * canvas->viewport->width * canvas->viewport->height; i++)
    {
      guint32 level =
          ((pixels[i] >> 16 & 0xFF) * 3 + (pixels[i] >> 8 & 0xFF) * 6 + (pixels[i] & 0xFF)) / 10;

      pixels[i] = level < TILE_THRESHOLD ? BLACK : WHITE;
    }
  cairo_surface_mark_dirty (image);

  cairo_save (canvas->cr);
  cairo_scale (canvas->cr, 0.5, 0.5);
  cairo_set_source_surface (canvas->cr, image, 0, 0);
  cairo_pattern_set_filter (cairo_get_source (canvas->cr), CAIRO_FILTER_NEAREST);
  cairo_paint (canvas->cr);
  cairo_restore (canvas->cr);
  return TRUE;
}

char *
honbu_basemap_print (HonbuStore *store,
                     cairo_t *cr,
                     const HonbuViewport *viewport,
                     cairo_region_t *taken,
                     gboolean *pictured)
{
  g_auto (HonbuCanvas) canvas = honbu_canvas_open (store, cr, viewport, &ink_palette);
  gboolean has_roads =
      canvas.layers[HONBU_MAP_STREET]->len + canvas.layers[HONBU_MAP_MAIN_ROAD]->len > 0;

  cairo_save (cr);
  cairo_set_fill_rule (cr, CAIRO_FILL_RULE_EVEN_ODD);
  honbu_canvas_draw_land (&canvas);
  cairo_set_fill_rule (cr, CAIRO_FILL_RULE_WINDING);

  *pictured = !has_roads && draw_tiles (&canvas);
  stipple_water (&canvas);
  stroke_layer (&canvas, HONBU_MAP_STREAM, BLACK, 1.2, 1.2);
  stroke_layer (&canvas, HONBU_MAP_RIVER, BLACK, 1.8, 1.8);
  stroke_layer (&canvas, HONBU_MAP_LARGE_RIVER, BLACK, 2.2, 2.2);
  stroke_layer (&canvas, HONBU_MAP_SHORE, BLACK, 1, 6);
  stroke_layer (&canvas, HONBU_MAP_LAKE, BLACK, 1, 6);
  stroke_layer (&canvas, HONBU_MAP_CITY_BORDER, BLACK, 0.9, 3);
  stroke_layer (&canvas, HONBU_MAP_PREFECTURE_BORDER, BLACK, 1.5, 3);
  draw_roads (&canvas);
  stroke_layer (&canvas, HONBU_MAP_RAILWAY, BLACK, 2.4, 6);
  cairo_restore (cr);

  cairo_save (cr);
  honbu_canvas_draw_labels (&canvas);
  cairo_region_union (taken, canvas.taken);
  cairo_restore (cr);
  return honbu_canvas_list_credits (&canvas);
}
