/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "render/honbu-scene.h"

#include <glib/gi18n.h>
#include <math.h>

#include "model/honbu-describe.h"
#include "model/honbu-text.h"
#include "render/honbu-readings.h"
#include "render/honbu-zones.h"
#include "situation/honbu-chart.h"

/* Wide enough that a cluster at the edge has all of its members. */
#define QUERY_MARGIN (3 * HONBU_CLUSTER_SPACING)
#define LINE_PIXELS 3.5
#define REACH_PIXELS 6
#define BADGE_COLOUR 0x241F31
#define ZONE_BADGE_COLOUR 0x77767B
#define ZONE_SYMBOL_PIXELS 18

/* From this zoom on, a symbol that stands alone is named where there is room. */
#define LABEL_ZOOM 12.5
#define LABEL_CHARS 24

/* In a wider view, gauges with nothing to report would hide the land. */
#define QUIET_DOT_ZOOM 7

struct HonbuScene
{
  HonbuViewport viewport;
  GArray *shapes;        /* bottom first */
  guint n_zones;         /* which are the first of them */
  HonbuTime fresh_since; /* a gauge last read before this counts as not measured */

  HonbuReadings *readings; /* what telegrams say of areas and stations, or NULL */
  HonbuClusters *clusters;
  const GPtrArray *symbols;
  GHashTable *titles;        /* by id; empty if the view is too wide for labels */
  GCancellable *cancellable; /* while it is being made */
};

static void
shape_clear (gpointer data)
{
  HonbuFigure *shape = data;

  g_free (shape->id);
  honbu_geometry_unref (shape->geometry);
}

/* Whether it is shading, which needs no symbol to say what it is. */
static gboolean
is_ground (const HonbuFigure *shape)
{
  return shape->style->theme->zones
         || (shape->style->look != HONBU_LOOK_TINT && shape->geometry->shape == HONBU_SHAPE_AREA);
}

static gboolean
is_dot (const HonbuFigure *shape)
{
  return shape->style->look == HONBU_LOOK_DOT && shape->geometry->shape == HONBU_SHAPE_POINT;
}

static int
get_level (const HonbuFigure *shape)
{
  if (is_ground (shape))
    return 0;
  if (shape->geometry->shape == HONBU_SHAPE_POINT)
    return is_dot (shape) ? 1 : 4;
  return shape->geometry->shape == HONBU_SHAPE_LINE ? 3 : 2;
}

/* Zones lie beneath gauges, then areas, then lines. Small areas go above large ones, and worse
 * lines above lesser. */
static int
compare_shapes (gconstpointer a, gconstpointer b)
{
  const HonbuFigure *first = a;
  const HonbuFigure *second = b;

  if (get_level (first) != get_level (second))
    return get_level (first) - get_level (second);
  if (is_ground (first))
    return honbu_zones_compare (first, second);
  if (first->geometry->shape != HONBU_SHAPE_AREA && first->style->rank != second->style->rank)
    return (int) first->style->rank - (int) second->style->rank;
  return (first->size < second->size) - (first->size > second->size);
}

/* An intensity or a rainfall is no report, and must not pass for the worst of a cluster. */
static gboolean
is_measurement (const HonbuStyle *style)
{
  return style->look == HONBU_LOOK_DOT || style->look == HONBU_LOOK_SHADE
         || style->look == HONBU_LOOK_SPOTS;
}

static gboolean
add_glimpse_cb (const HonbuGlimpse *glimpse, gpointer user_data)
{
  HonbuScene *self = user_data;
  HonbuGeometry *geometry = glimpse->geometry;
  const HonbuStyle *style = glimpse->style;

  if (style->look == HONBU_LOOK_DOT && glimpse->reported < self->fresh_since)
    style = honbu_theme_get_style (style->theme, "unmeasured");
  if (style->look == HONBU_LOOK_DOT && style->rank == 0
      && honbu_viewport_get_zoom (&self->viewport) < QUIET_DOT_ZOOM)
    return TRUE;

  /* Its shape is only a sketch of its readings, which are drawn instead. */
  if (self->readings != NULL && geometry->shape != HONBU_SHAPE_POINT
      && honbu_readings_stand_for (self->readings, glimpse->id))
    return TRUE;

  if (glimpse->title != NULL && honbu_viewport_get_zoom (&self->viewport) >= LABEL_ZOOM)
    g_hash_table_insert (self->titles, g_strdup (glimpse->id),
                         honbu_text_shorten (glimpse->title, LABEL_CHARS));

  if (geometry->shape == HONBU_SHAPE_POINT && !is_measurement (style))
    {
      for (guint i = 0; i < geometry->n_positions; i++)
        honbu_clusters_add (self->clusters, glimpse->id, style, geometry->positions[i]);
      return !g_cancellable_is_cancelled (self->cancellable);
    }

  HonbuFigure shape = { g_strdup (glimpse->id), style, honbu_geometry_ref (geometry),
                        honbu_viewport_measure (&self->viewport, &geometry->bounds) };

  g_array_append_val (self->shapes, shape);
  if (is_ground (&shape))
    self->n_zones++;
  else if (geometry->shape != HONBU_SHAPE_POINT)
    honbu_clusters_add (self->clusters, glimpse->id, style, honbu_geometry_get_anchor (geometry));
  return !g_cancellable_is_cancelled (self->cancellable);
}

static void
draw_shape (const HonbuScene *self, cairo_t *cr, const HonbuFigure *shape)
{
  if (shape->geometry->shape == HONBU_SHAPE_POINT)
    {
      HonbuPoint centre = honbu_viewport_project (&self->viewport, shape->geometry->positions[0]);

      if (shape->style->look == HONBU_LOOK_DOT)
        honbu_paint_dot (cr, centre, shape->style->colour);
      else
        honbu_paint_symbol (cr, shape->style, centre, HONBU_STATION_PIXELS);
      return;
    }
  if (shape->size < HONBU_SPECK_PIXELS)
    {
      HonbuPoint point = honbu_viewport_project (&self->viewport, shape->geometry->positions[0]);

      cairo_rectangle (cr, round (point.x) - 1, round (point.y) - 1, HONBU_SPECK_PIXELS,
                       HONBU_SPECK_PIXELS);
      honbu_paint_set_colour (cr, shape->style->colour, 0.8);
      cairo_fill (cr);
      return;
    }

  honbu_paint_trace (cr, &self->viewport, shape->geometry);
  if (shape->geometry->shape == HONBU_SHAPE_LINE)
    {
      honbu_paint_cased_stroke (cr, shape->style->colour, LINE_PIXELS, shape->style->dashed);
      return;
    }

  honbu_paint_set_colour (cr, shape->style->colour, 0.35);
  cairo_fill_preserve (cr);
  honbu_paint_set_colour (cr, shape->style->colour, 0.9);
  cairo_set_line_width (cr, 1.25);
  cairo_stroke (cr);
}

static HonbuPoint
locate_symbol (const HonbuScene *self, const HonbuCluster *cluster)
{
  double scale = self->viewport.scale;

  return honbu_viewport_from_world (
      &self->viewport, (HonbuPoint){ cluster->point.x / scale, cluster->point.y / scale });
}

static void
draw_labels (const HonbuScene *self, cairo_t *cr)
{
  cairo_region_t *taken = cairo_region_create ();
  const int half = HONBU_SYMBOL_PIXELS / 2;

  for (guint i = 0; i < self->symbols->len; i++)
    {
      HonbuPoint point = locate_symbol (self, g_ptr_array_index (self->symbols, i));

      cairo_region_union_rectangle (taken, &(cairo_rectangle_int_t){ (int) point.x - half,
                                                                     (int) point.y - half, 2 * half,
                                                                     2 * half });
    }

  for (guint i = 0; i < self->symbols->len; i++)
    {
      const HonbuCluster *cluster = g_ptr_array_index (self->symbols, i);
      const char *title = cluster->count == 1
                              ? g_hash_table_lookup (self->titles, cluster->ids->pdata[0])
                              : NULL;
      HonbuPoint point = locate_symbol (self, cluster);

      if (title != NULL)
        honbu_paint_caption (cr, point, title, taken);
    }
  cairo_region_destroy (taken);
}

static HonbuScene *
new_empty (const HonbuViewport *viewport)
{
  HonbuScene *self = g_new0 (HonbuScene, 1);

  self->viewport = *viewport;
  self->titles = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  self->clusters = honbu_clusters_new (viewport->scale);
  self->shapes = g_array_new (FALSE, FALSE, sizeof (HonbuFigure));
  g_array_set_clear_func (self->shapes, shape_clear);
  return self;
}

static HonbuScene *
finish (HonbuScene *self)
{
  self->symbols = honbu_clusters_finish (self->clusters);
  g_array_sort (self->shapes, compare_shapes);
  return self;
}

HonbuFilter
honbu_scene_narrow (const HonbuFilter *filter, HonbuStratum stratum)
{
  HonbuThemeSet zones = HONBU_THEME_BIT (honbu_theme_get_zones ());
  HonbuFilter narrowed = *filter;

  narrowed.hidden_themes |= stratum == HONBU_STRATUM_ZONES ? ~zones : zones;
  return narrowed;
}

HonbuScene *
honbu_scene_new (HonbuStore *store,
                 const HonbuFilter *filter,
                 const HonbuViewport *viewport,
                 GCancellable *cancellable,
                 GError **error)
{
  g_autoptr (HonbuScene) self = new_empty (viewport);
  HonbuBounds bounds = honbu_viewport_get_bounds (viewport, QUERY_MARGIN);
  HonbuFilter in_view = *filter;

  in_view.bounds = &bounds;
  in_view.mapped_only = TRUE;
  in_view.without_ambient = FALSE;
  self->cancellable = cancellable;
  self->fresh_since = (filter->at != NULL ? *filter->at : honbu_time_now ()) - HONBU_READING_LIFE;
  self->readings = honbu_readings_new (store, filter, viewport, error);
  if (self->readings == NULL
      || !honbu_store_each_glimpse (store, &in_view, add_glimpse_cb, self, error)
      || g_cancellable_set_error_if_cancelled (cancellable, error))
    return NULL;

  self->cancellable = NULL;
  return finish (g_steal_pointer (&self));
}

HonbuScene *
honbu_scene_new_for_records (const GPtrArray *records, const HonbuViewport *viewport)
{
  HonbuScene *self = new_empty (viewport);
  HonbuBounds bounds = honbu_viewport_get_bounds (viewport, QUERY_MARGIN);

  for (guint i = 0; i < records->len; i++)
    {
      const HonbuRecord *record = records->pdata[i];
      g_autofree char *title = honbu_describe_own_title (record);

      if (honbu_bounds_intersect (&record->geometry->bounds, &bounds))
        add_glimpse_cb (&(HonbuGlimpse){ .id = record->id,
                                         .klass = record->klass,
                                         .style = honbu_record_get_style (record),
                                         .title = title,
                                         .geometry = record->geometry },
                        self);
    }
  return finish (self);
}

void
honbu_scene_free (HonbuScene *self)
{
  g_clear_pointer (&self->readings, honbu_readings_free);
  g_array_unref (self->shapes);
  g_hash_table_unref (self->titles);
  honbu_clusters_free (self->clusters);
  g_free (self);
}

void
honbu_scene_draw (const HonbuScene *self, cairo_t *cr)
{
  const HonbuFigure *ground = (gconstpointer) self->shapes->data;
  guint next = self->n_zones;

  cairo_save (cr);
  if (self->readings != NULL)
    honbu_readings_draw_areas (self->readings, cr);
  if (self->n_zones > 0 && ground->style->theme->zones)
    honbu_zones_draw (cr, &self->viewport, ground, self->n_zones);
  else
    honbu_zones_draw_fading (cr, &self->viewport, ground, self->n_zones);
  for (; next < self->shapes->len && is_dot (&ground[next]); next++)
    draw_shape (self, cr, &ground[next]);
  if (self->readings != NULL)
    honbu_readings_draw_marks (self->readings, cr);
  cairo_set_fill_rule (cr, CAIRO_FILL_RULE_EVEN_ODD);
  cairo_set_line_join (cr, CAIRO_LINE_JOIN_ROUND);
  for (guint i = next; i < self->shapes->len; i++)
    draw_shape (self, cr, &g_array_index (self->shapes, HonbuFigure, i));

  cairo_set_fill_rule (cr, CAIRO_FILL_RULE_WINDING);
  if (g_hash_table_size (self->titles) > 0)
    draw_labels (self, cr);

  for (guint i = 0; i < self->symbols->len; i++)
    {
      const HonbuCluster *cluster = g_ptr_array_index (self->symbols, i);

      honbu_paint_symbol (cr, cluster->style, locate_symbol (self, cluster),
                          cluster->style->theme->zones ? ZONE_SYMBOL_PIXELS : HONBU_SYMBOL_PIXELS);
    }

  for (guint i = 0; i < self->symbols->len; i++)
    {
      const HonbuCluster *cluster = g_ptr_array_index (self->symbols, i);
      HonbuPoint point = locate_symbol (self, cluster);

      if (cluster->count > 1)
        honbu_paint_badge (cr, (HonbuPoint){ round (point.x) + 13, round (point.y) - 12 },
                           cluster->count,
                           cluster->style->theme->zones ? ZONE_BADGE_COLOUR : BADGE_COLOUR);
    }
  cairo_restore (cr);
}

const HonbuCluster *
honbu_scene_find_symbol (const HonbuScene *self, HonbuPosition position)
{
  HonbuPoint point = honbu_viewport_project (&self->viewport, position);

  for (guint i = 0; i < self->symbols->len; i++)
    {
      const HonbuCluster *cluster = g_ptr_array_index (self->symbols, i);

      if (honbu_point_get_distance (locate_symbol (self, cluster), point)
          <= HONBU_CLUSTER_SPACING / 2.0)
        return cluster;
    }
  return NULL;
}

const char *
honbu_scene_find_shape (const HonbuScene *self, HonbuPosition position)
{
  g_autoptr (cairo_surface_t) surface = cairo_image_surface_create (CAIRO_FORMAT_A8, 1, 1);
  g_autoptr (cairo_t) cr = cairo_create (surface);
  HonbuViewport spot = { honbu_mercator_project (position), self->viewport.scale, 0, 0 };
  HonbuBounds near = honbu_viewport_get_bounds (&spot, REACH_PIXELS);

  cairo_set_fill_rule (cr, CAIRO_FILL_RULE_EVEN_ODD);
  cairo_set_line_cap (cr, CAIRO_LINE_CAP_ROUND);
  cairo_set_line_join (cr, CAIRO_LINE_JOIN_ROUND);
  cairo_set_line_width (cr, 2 * REACH_PIXELS);

  for (guint i = self->shapes->len; i-- > 0;)
    {
      const HonbuFigure *shape = &g_array_index (self->shapes, HonbuFigure, i);

      if (!honbu_bounds_intersect (&shape->geometry->bounds, &near))
        continue;

      cairo_new_path (cr);
      honbu_paint_trace (cr, &spot, shape->geometry);
      if (shape->size < HONBU_SPECK_PIXELS || cairo_in_stroke (cr, 0, 0)
          || (shape->geometry->shape == HONBU_SHAPE_AREA && cairo_in_fill (cr, 0, 0)))
        return shape->id;
    }
  return self->readings != NULL ? honbu_readings_find (self->readings, position, NULL) : NULL;
}

char *
honbu_scene_describe_reading (const HonbuScene *self, HonbuPosition position)
{
  char *words = NULL;

  if (self->readings != NULL)
    honbu_readings_find (self->readings, position, &words);
  return words;
}

void
honbu_scene_gather_styles (const HonbuScene *self, GHashTable *styles)
{
  for (guint i = 0; i < self->shapes->len; i++)
    g_hash_table_add (styles, (gpointer) g_array_index (self->shapes, HonbuFigure, i).style);
  for (guint i = 0; i < self->symbols->len; i++)
    g_hash_table_add (styles, (gpointer) ((const HonbuCluster *) self->symbols->pdata[i])->style);
  if (self->readings != NULL)
    honbu_readings_gather_styles (self->readings, styles);
}
