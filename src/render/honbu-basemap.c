/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "render/honbu-basemap.h"

#include <math.h>

#include "honbu-resources.h"
#include "model/honbu-environment.h"
#include "model/honbu-ogr.h"
#include "model/honbu-text.h"
#include "render/honbu-paint.h"

/* From here on the coast is too coarse to steer by, so a grid shows that the map moves. */
#define GRID_ZOOM 11.5
#define GRID_MIN_PIXELS 120
#define LABEL_WIDTH 64
#define LABEL_HEIGHT 16
#define LABEL_DROP 18

enum
{
  COLUMN_KIND,
  COLUMN_MIN_ZOOM,
  COLUMN_NAME_JA,
  COLUMN_NAME_EN,
  COLUMN_WKT,
  N_COLUMNS
};

/* Land is an area, a prefecture's border a line, and a city a point. */
typedef struct
{
  HonbuGeometry *geometry;
  double min_zoom;
  const char *name;
} Feature;

typedef struct
{
  guint32 sea;
  guint32 land;
  guint32 coast;
  guint32 border;
  guint32 text;
} Palette;

static const Palette light_palette = { 0xD3E5F1, 0xF7F5F0, 0x9DB8CA, 0xB9B0C4, 0x4A4850 };
static const Palette dark_palette = { 0x1B2733, 0x3A3D42, 0x566B7D, 0x6E6A7A, 0xDEDDDA };

static gpointer
load_features (gpointer unused)
{
  g_autoptr (GBytes) table = g_resource_lookup_data (honbu_get_resource (),
                                                     "/org/honbu/Honbu/basemap/japan.tsv", 0, NULL);
  g_auto (GStrv) lines = g_strsplit (g_bytes_get_data (table, NULL), "\n", -1);
  GArray *features = g_array_new (FALSE, FALSE, sizeof (Feature));

  for (GStrv line = lines; *line != NULL; line++)
    {
      g_auto (GStrv) cells = g_strsplit (*line, "\t", -1);

      if (**line == '#' || g_strv_length (cells) != N_COLUMNS)
        continue;

      Feature feature = {
        .geometry = honbu_geometry_from_wkt (cells[COLUMN_WKT], NULL),
        .min_zoom = g_ascii_strtod (cells[COLUMN_MIN_ZOOM], NULL),
        .name = honbu_text_intern (
            cells[honbu_environment_is_japanese () ? COLUMN_NAME_JA : COLUMN_NAME_EN]),
      };

      g_assert (feature.geometry != NULL);
      g_array_append_val (features, feature);
    }
  return features;
}

static GPtrArray *
select_features (const HonbuViewport *viewport, HonbuShape shape)
{
  static GOnce once = G_ONCE_INIT;
  const GArray *features = g_once (&once, load_features, NULL);
  HonbuBounds bounds = honbu_viewport_get_bounds (viewport, LABEL_WIDTH);
  GPtrArray *selected = g_ptr_array_new ();

  for (guint i = 0; i < features->len; i++)
    {
      Feature *feature = &g_array_index (features, Feature, i);

      if (feature->geometry->shape == shape
          && feature->min_zoom <= honbu_viewport_get_zoom (viewport)
          && honbu_bounds_intersect (&feature->geometry->bounds, &bounds))
        g_ptr_array_add (selected, feature);
    }
  return selected;
}

/* The continent comes in pieces. All are outlined before any is filled, so no seam shows. */
static void
draw_land (cairo_t *cr, const HonbuViewport *viewport, const Palette *palette)
{
  g_autoptr (GPtrArray) land = select_features (viewport, HONBU_SHAPE_AREA);

  cairo_set_fill_rule (cr, CAIRO_FILL_RULE_EVEN_ODD);
  cairo_set_line_width (cr, 2);
  for (guint i = 0; i < land->len; i++)
    honbu_paint_trace (cr, viewport, ((const Feature *) land->pdata[i])->geometry);
  honbu_paint_set_colour (cr, palette->coast, 1);
  cairo_stroke_preserve (cr);
  honbu_paint_set_colour (cr, palette->land, 1);
  cairo_fill (cr);
}

static void
draw_borders (cairo_t *cr, const HonbuViewport *viewport, const Palette *palette)
{
  g_autoptr (GPtrArray) borders = select_features (viewport, HONBU_SHAPE_LINE);

  for (guint i = 0; i < borders->len; i++)
    honbu_paint_trace (cr, viewport, ((const Feature *) borders->pdata[i])->geometry);
  cairo_set_line_width (cr, 1);
  honbu_paint_set_colour (cr, palette->border, 1);
  cairo_stroke (cr);
}

static void
draw_grid (cairo_t *cr, const HonbuViewport *viewport, const Palette *palette)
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

/* Cities come most important first, and one that would overlap an earlier is left out. */
static void
draw_cities (cairo_t *cr, const HonbuViewport *viewport, const Palette *palette)
{
  g_autoptr (GPtrArray) cities = select_features (viewport, HONBU_SHAPE_POINT);
  cairo_region_t *taken = cairo_region_create ();

  for (guint i = 0; i < cities->len; i++)
    {
      const Feature *city = g_ptr_array_index (cities, i);
      HonbuPoint point = honbu_viewport_project (viewport, city->geometry->positions[0]);
      cairo_rectangle_int_t room = { (int) point.x, (int) point.y, LABEL_WIDTH, LABEL_HEIGHT };

      if (cairo_region_contains_rectangle (taken, &room) != CAIRO_REGION_OVERLAP_OUT)
        continue;

      cairo_region_union_rectangle (taken, &room);
      cairo_arc (cr, point.x, point.y, 2.5, 0, 2 * G_PI);
      honbu_paint_set_colour (cr, palette->text, 1);
      cairo_fill (cr);

      /* Reports gather in towns, so the name keeps clear of a symbol on the dot. */
      honbu_paint_label (cr, (HonbuPoint){ point.x, point.y + LABEL_DROP }, 0.5, city->name,
                         palette->text, palette->land);
    }
  cairo_region_destroy (taken);
}

void
honbu_basemap_draw (cairo_t *cr, const HonbuViewport *viewport, gboolean dark)
{
  const Palette *palette = dark ? &dark_palette : &light_palette;
  HonbuBounds in_view = honbu_viewport_get_bounds (viewport, 0);

  cairo_save (cr);
  cairo_set_line_join (cr, CAIRO_LINE_JOIN_ROUND);
  honbu_paint_set_colour (cr, palette->sea, 1);
  cairo_paint (cr);

  draw_land (cr, viewport, palette);
  draw_borders (cr, viewport, palette);
  if (honbu_viewport_get_zoom (viewport) >= GRID_ZOOM
      || !honbu_bounds_intersect (&in_view, &HONBU_JAPAN_BOUNDS))
    draw_grid (cr, viewport, palette);
  cairo_set_fill_rule (cr, CAIRO_FILL_RULE_WINDING);
  draw_cities (cr, viewport, palette);
  cairo_restore (cr);
}
