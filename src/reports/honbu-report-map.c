/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "reports/honbu-report-map.h"

#include "bulletins/honbu-area-shapes.h"
#include "render/honbu-basemap.h"
#include "render/honbu-legend.h"
#include "render/honbu-paint.h"
#include "render/honbu-readings.h"
#include "render/honbu-scene.h"

#define RESOLUTION 2
#define MAX_ZOOM 13
#define MARGIN 32
#define QUAKE_RADIUS_M 70000
/* Of shading beneath symbols, which are red too. */
#define BACKDROP_OPACITY 0.45
#define SAMPLE_PIXELS 30
#define SAMPLE_MARGIN 3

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

static int
compare_styles (gconstpointer a, gconstpointer b)
{
  const HonbuStyle *first = *(const HonbuStyle *const *) a;
  const HonbuStyle *second = *(const HonbuStyle *const *) b;

  return first->theme != second->theme ? (int) first->theme->index - (int) second->theme->index
                                       : (int) (first - second);
}

static gboolean
is_empty (const HonbuBounds *bounds)
{
  return bounds->west > bounds->east;
}

/* The places that the most serious warning is for. */
static HonbuBounds
find_warned (HonbuStore *store, const GPtrArray *bulletins)
{
  g_autoptr (HonbuAreaShapes) shapes = honbu_area_shapes_get (store);
  const HonbuBulletin *worst = NULL;
  HonbuBounds bounds = HONBU_BOUNDS_EMPTY;

  for (guint i = 0; i < bulletins->len; i++)
    if (worst == NULL
        || ((const HonbuBulletin *) bulletins->pdata[i])->style->rank > worst->style->rank)
      worst = bulletins->pdata[i];

  g_autoptr (GArray) patches = worst != NULL
                                   ? honbu_area_shapes_lay_out (shapes, store, worst, TRUE)
                                   : NULL;

  for (guint i = 0; patches != NULL && i < patches->len; i++)
    honbu_bounds_extend (&bounds, &g_array_index (patches, HonbuPatch, i).geometry->bounds);
  return bounds;
}

/* The first of these that there is: what is shown, the earthquake, the office's shelters and the
 * like, the warnings. */
static HonbuBounds
choose_bounds (HonbuStore *store, const HonbuSurvey *survey, const GPtrArray *shown)
{
  HonbuBounds bounds = HONBU_BOUNDS_EMPTY;

  for (guint i = 0; i < shown->len; i++)
    honbu_bounds_extend (&bounds, &((const HonbuRecord *) shown->pdata[i])->geometry->bounds);
  if (!is_empty (&bounds))
    return bounds;
  if (survey->quake != NULL && survey->quake->record->geometry != NULL)
    return honbu_bounds_around (honbu_geometry_get_anchor (survey->quake->record->geometry),
                                QUAKE_RADIUS_M);

  g_autoptr (GPtrArray) shelters = honbu_facts_select (survey->facts,
                                                       &(HonbuCount){ NULL, "shelter" });

  for (guint i = 0; i < shelters->len; i++)
    if (((const HonbuFact *) shelters->pdata[i])->record->geometry != NULL)
      honbu_bounds_extend (&bounds,
                           &((const HonbuFact *) shelters->pdata[i])->record->geometry->bounds);
  if (is_empty (&bounds))
    bounds = find_warned (store, survey->bulletins);
  return is_empty (&bounds) ? HONBU_JAPAN_BOUNDS : bounds;
}

static HonbuViewport
fit (const HonbuBounds *bounds, double max_zoom)
{
  HonbuViewport viewport = honbu_viewport_fit (bounds, HONBU_REPORT_MAP_WIDTH - 2 * MARGIN,
                                               HONBU_REPORT_MAP_HEIGHT - 2 * MARGIN, max_zoom);

  viewport.width = HONBU_REPORT_MAP_WIDTH;
  viewport.height = HONBU_REPORT_MAP_HEIGHT;
  return viewport;
}

/* It joins no cluster, and adds its style to @drawn. */
static void
draw_epicentre (cairo_t *cr,
                const HonbuViewport *viewport,
                const HonbuFact *quake_or_null,
                GHashTable *drawn)
{
  const HonbuGeometry *epicentre = quake_or_null != NULL ? quake_or_null->record->geometry : NULL;
  HonbuBounds bounds = honbu_viewport_get_bounds (viewport, 0);

  if (epicentre == NULL || !honbu_bounds_intersect (&epicentre->bounds, &bounds))
    return;
  honbu_paint_symbol (cr, quake_or_null->style,
                      honbu_viewport_project (viewport, epicentre->positions[0]),
                      HONBU_SYMBOL_PIXELS);
  g_hash_table_add (drawn, (gpointer) quake_or_null->style);
}

static GPtrArray *
list_styles (GHashTable *set)
{
  GPtrArray *styles = g_ptr_array_new ();
  GHashTableIter iter;
  gpointer style = NULL;

  for (g_hash_table_iter_init (&iter, set); g_hash_table_iter_next (&iter, &style, NULL);)
    g_ptr_array_add (styles, style);
  g_ptr_array_sort (styles, compare_styles);
  return styles;
}

/* Two shadings cannot be read at once, so the JMA's goes before a table of damage, and that before
 * those of lifelines. */
static void
add_table_rows (const HonbuSurvey *survey, GPtrArray *records, GHashTable *shades)
{
  g_autoptr (GPtrArray) damage = honbu_facts_select (survey->table_rows,
                                                     &(HonbuCount){ NULL, "damage" });
  const GPtrArray *rows = damage->len > 0 ? damage : survey->table_rows;

  for (guint i = 0; survey->bulletins->len == 0 && i < rows->len; i++)
    {
      const HonbuFact *row = g_ptr_array_index (rows, i);

      if (row->record->geometry == NULL || row->style->rank == 0)
        continue;
      g_ptr_array_add (records, row->record);
      g_hash_table_add (shades, (gpointer) row->style);
    }
}

HonbuReportMap *
honbu_report_map_new (HonbuStore *store,
                      const HonbuSurvey *survey,
                      const HonbuFilter *filter,
                      const HonbuBounds *bounds_or_null,
                      gboolean for_public,
                      GError **error)
{
  g_autoptr (GPtrArray) records = g_ptr_array_new ();
  g_autoptr (GHashTable) symbols = g_hash_table_new (NULL, NULL);
  g_autoptr (GHashTable) shades = g_hash_table_new (NULL, NULL);

  for (guint i = 0; i < survey->facts->len; i++)
    {
      const HonbuFact *fact = g_ptr_array_index (survey->facts, i);

      if (!is_shown (fact, for_public))
        continue;
      g_ptr_array_add (records, fact->record);
      g_hash_table_add (honbu_legend_is_shaded (fact->style) ? shades : symbols,
                        (gpointer) fact->style);
    }

  add_table_rows (survey, records, shades);

  HonbuBounds bounds = bounds_or_null != NULL ? *bounds_or_null
                                              : choose_bounds (store, survey, records);
  HonbuViewport viewport = fit (&bounds, bounds_or_null != NULL ? 18 : MAX_ZOOM);
  HonbuFilter of_jma = honbu_survey_narrow_to_bulletins (survey, filter);
  HonbuReadings *readings = honbu_readings_new (store, &of_jma, &viewport, error);

  if (readings == NULL)
    return NULL;

  g_autoptr (cairo_t) cr = begin_picture (viewport.width, viewport.height);
  g_autofree char *base = honbu_basemap_draw (store, cr, &viewport, FALSE);
  g_autofree char *credit = g_strconcat (base, survey->bulletins->len > 0 ? " · 気象庁" : "", NULL);
  g_autoptr (HonbuScene) scene = honbu_scene_new_for_records (records, &viewport);

  cairo_push_group (cr);
  honbu_readings_draw_areas (readings, cr);
  cairo_pop_group_to_source (cr);
  cairo_paint_with_alpha (cr, records->len > 0 ? BACKDROP_OPACITY : 1);
  honbu_readings_draw_marks (readings, cr);
  honbu_readings_gather_styles (readings, shades);
  honbu_readings_free (readings);
  honbu_scene_draw (scene, cr);
  draw_epicentre (cr, &viewport, survey->quake, shades);
  honbu_paint_scale_bar (cr, &viewport);
  honbu_paint_credit (cr, &viewport, credit);

  HonbuReportMap self = { end_picture (cr), list_styles (symbols), list_styles (shades) };

  return g_memdup2 (&self, sizeof self);
}

void
honbu_report_map_free (HonbuReportMap *self)
{
  g_bytes_unref (self->png);
  g_ptr_array_unref (self->symbols);
  g_ptr_array_unref (self->shades);
  g_free (self);
}

GBytes *
honbu_report_map_draw_sample (const HonbuStyle *style)
{
  g_autoptr (cairo_t) cr = begin_picture (SAMPLE_PIXELS, SAMPLE_PIXELS);

  cairo_translate (cr, SAMPLE_MARGIN, SAMPLE_MARGIN);
  honbu_legend_draw_sample (cr, style, SAMPLE_PIXELS - 2 * SAMPLE_MARGIN,
                            SAMPLE_PIXELS - 2 * SAMPLE_MARGIN);
  return end_picture (cr);
}
