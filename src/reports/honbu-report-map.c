/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "reports/honbu-report-map.h"

#include <math.h>

#include "render/honbu-basemap.h"
#include "render/honbu-paint.h"
#include "render/honbu-scene.h"

#define RESOLUTION 2
#define MAX_ZOOM 13
#define MARGIN 24
#define SAMPLE_PIXELS 30
#define MAX_BAR_PIXELS 130

static cairo_t *
begin_picture (int width, int height)
{
  g_autoptr (cairo_surface_t) surface = cairo_image_surface_create (
      CAIRO_FORMAT_RGB24, width * RESOLUTION, height * RESOLUTION);

  cairo_surface_set_device_scale (surface, RESOLUTION, RESOLUTION);

  cairo_t *cr = cairo_create (surface);

  honbu_paint_set_colour (cr, 0xFFFFFF, 1);
  cairo_paint (cr);
  return cr;
}

static GBytes *
end_picture (cairo_t *cr)
{
  GByteArray *png = g_byte_array_new ();

  cairo_surface_write_to_png_stream (cairo_get_target (cr), honbu_paint_append_cb, png);
  return g_byte_array_free_to_bytes (png);
}

static gboolean
is_shown (const HonbuFact *fact, gboolean for_public)
{
  const char *theme = fact->style->theme->name;

  if (fact->record->geometry == NULL || !fact->record->klass->mapped || fact->style->rank == 0)
    return FALSE;
  if (g_str_equal (theme, "shelter"))
    return !g_str_equal (fact->style->name, "unknown");
  if (g_str_equal (theme, "damage"))
    return !for_public;
  return g_str_equal (theme, "restriction") || g_str_equal (theme, "evacuation")
         || (g_str_equal (theme, "lifeline") && !g_str_equal (fact->style->name, "unknown"));
}

static void
draw_scale_bar (cairo_t *cr, const HonbuViewport *viewport)
{
  double pixel_m = honbu_mercator_get_metres (honbu_mercator_unproject (viewport->centre).lat)
                   / viewport->scale;
  double most_m = MAX_BAR_PIXELS * pixel_m;
  double unit_m = pow (10, floor (log10 (most_m)));
  double length_m = unit_m * (most_m >= 5 * unit_m ? 5 : most_m >= 2 * unit_m ? 2 : 1);
  g_autofree char *label = length_m >= 1000 ? g_strdup_printf ("%.0f km", length_m / 1000)
                                            : g_strdup_printf ("%.0f m", length_m);

  cairo_move_to (cr, 14, 24);
  cairo_rel_line_to (cr, 0, 6);
  cairo_rel_line_to (cr, length_m / pixel_m, 0);
  cairo_rel_line_to (cr, 0, -6);
  honbu_paint_cased_stroke (cr, 0, 1.5, FALSE);
  honbu_paint_label (cr, (HonbuPoint){ 14 + length_m / pixel_m / 2, 18 }, 0.5, label, 0, 0xFFFFFF);
}

static int
compare_styles (gconstpointer a, gconstpointer b)
{
  const HonbuStyle *first = *(const HonbuStyle *const *) a;
  const HonbuStyle *second = *(const HonbuStyle *const *) b;

  return first->theme != second->theme ? (int) first->theme->index - (int) second->theme->index
                                       : (int) (first - second);
}

GBytes *
honbu_report_map_draw (HonbuStore *store,
                       const GPtrArray *facts,
                       const HonbuBounds *bounds_or_null,
                       gboolean for_public,
                       GPtrArray **legend)
{
  g_autoptr (GPtrArray) records = g_ptr_array_new ();
  HonbuBounds bounds = HONBU_BOUNDS_EMPTY;
  HonbuBounds known = HONBU_BOUNDS_EMPTY;

  *legend = g_ptr_array_new ();
  for (guint i = 0; i < facts->len; i++)
    {
      const HonbuFact *fact = g_ptr_array_index (facts, i);

      if (fact->record->geometry != NULL && !for_public)
        honbu_bounds_extend (&known, &fact->record->geometry->bounds);
      if (!is_shown (fact, for_public))
        continue;
      g_ptr_array_add (records, fact->record);
      honbu_bounds_extend (&bounds, &fact->record->geometry->bounds);
      if (!g_ptr_array_find (*legend, fact->style, NULL))
        g_ptr_array_add (*legend, (gpointer) fact->style);
    }
  g_ptr_array_sort (*legend, compare_styles);
  if (records->len == 0)
    bounds = known.west <= known.east ? known : HONBU_JAPAN_BOUNDS;

  HonbuViewport viewport = honbu_viewport_fit (
      bounds_or_null != NULL ? bounds_or_null : &bounds, HONBU_REPORT_MAP_WIDTH - 2 * MARGIN,
      HONBU_REPORT_MAP_HEIGHT - 2 * MARGIN, bounds_or_null != NULL ? 18 : MAX_ZOOM);

  viewport.width = HONBU_REPORT_MAP_WIDTH;
  viewport.height = HONBU_REPORT_MAP_HEIGHT;

  g_autoptr (cairo_t) cr = begin_picture (viewport.width, viewport.height);
  g_autofree char *credit = honbu_basemap_draw (store, cr, &viewport, FALSE);
  g_autoptr (HonbuScene) scene = honbu_scene_new_for_records (records, &viewport);

  honbu_scene_draw (scene, cr);
  draw_scale_bar (cr, &viewport);
  honbu_paint_credit (cr, &viewport, credit);
  return end_picture (cr);
}

GBytes *
honbu_report_map_draw_sample (const HonbuStyle *style)
{
  g_autoptr (cairo_t) cr = begin_picture (SAMPLE_PIXELS, SAMPLE_PIXELS);

  honbu_paint_symbol (cr, style, (HonbuPoint){ SAMPLE_PIXELS / 2.0, SAMPLE_PIXELS / 2.0 },
                      HONBU_SYMBOL_PIXELS);
  return end_picture (cr);
}
