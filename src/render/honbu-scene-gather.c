/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <math.h>

#include "model/honbu-describe.h"
#include "model/honbu-text.h"
#include "render/honbu-scene-private.h"
#include "situation/honbu-chart.h"

/* Making a scene. Points, and shapes too small to show, come from the index alone. */

/* Wide enough that a cluster at the edge has all of its members. */
#define QUERY_MARGIN (3 * HONBU_CLUSTER_SPACING)

/* From this zoom on, a symbol that stands alone is named where there is room. */
#define LABEL_ZOOM 12.5
#define LABEL_CHARS 24

/* In a wider view, gauges with nothing to report would hide the land. */
#define QUIET_DOT_ZOOM 7

/* For each pixel in or near the view, 1 + the index of what lies on it. Only the worst of those on
 * one pixel is kept, so a million specks cost no more memory than a view full of them. */
typedef guint32 *Occupancy;

typedef struct
{
  HonbuScene *scene;
  double zoom;
  gboolean unclustered;
  HonbuTime fresh_since; /* a gauge last read before this counts as not measured */
  GArray *wanted;        /* the seqs whose geometry must be read */
  Occupancy specks;
  Occupancy dots;
} Gathering;

static void
gathering_clear (Gathering *self)
{
  g_array_unref (self->wanted);
  g_free (self->specks);
  g_free (self->dots);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Gathering, gathering_clear)

static void
shape_clear (gpointer shape)
{
  g_clear_pointer (&((HonbuFigure *) shape)->geometry, honbu_geometry_unref);
}

/* Whether it is shading, which needs no symbol to say what it is. */
static gboolean
is_ground (const HonbuFigure *shape)
{
  return shape->shape != HONBU_SHAPE_POINT
         && (shape->style->theme->zones
             || (shape->style->look != HONBU_LOOK_TINT && shape->shape == HONBU_SHAPE_AREA));
}

static int
get_level (const HonbuFigure *shape)
{
  if (is_ground (shape))
    return 0;
  if (shape->shape == HONBU_SHAPE_POINT)
    return 3;
  return shape->shape == HONBU_SHAPE_LINE ? 2 : 1;
}

/* Zones lie beneath areas, then lines. Small areas go above large ones, and worse lines above
 * lesser. */
static int
compare_shapes (gconstpointer a, gconstpointer b)
{
  const HonbuFigure *first = a;
  const HonbuFigure *second = b;

  if (get_level (first) != get_level (second))
    return get_level (first) - get_level (second);
  if (is_ground (first))
    return honbu_zones_compare (first, second);
  if (first->shape != HONBU_SHAPE_AREA && first->style->rank != second->style->rank)
    return (int) first->style->rank - (int) second->style->rank;
  return (first->size < second->size) - (first->size > second->size);
}

static int
compare_dots (gconstpointer a, gconstpointer b)
{
  const HonbuStyle *first = ((const HonbuDot *) a)->style;
  const HonbuStyle *second = ((const HonbuDot *) b)->style;

  return first == second ? 0 : honbu_style_compare (first, second);
}

/* An intensity or a rainfall is no report, and must not pass for the worst of a cluster. */
static gboolean
is_measurement (const HonbuStyle *style)
{
  return style->look == HONBU_LOOK_DOT || style->look == HONBU_LOOK_SHADE
         || style->look == HONBU_LOOK_SPOTS;
}

/* NULL for a gauge that is left out. */
static const HonbuStyle *
choose_style (const Gathering *self, const HonbuStyle *style, HonbuTime reported)
{
  if (style->look != HONBU_LOOK_DOT)
    return style;
  if (reported < self->fresh_since)
    style = honbu_theme_get_style (style->theme, "unmeasured");
  return style->look == HONBU_LOOK_DOT && style->rank == 0 && self->zoom < QUIET_DOT_ZOOM ? NULL
                                                                                          : style;
}

/* Appends @item, unless one that lies no lower is on the same pixel. */
static void
put_on_pixel (Gathering *self,
              Occupancy *occupancy,
              HonbuPoint point,
              GArray *items,
              gconstpointer item,
              GCompareFunc compare)
{
  gsize width = (gsize) self->scene->viewport.width + (gsize) 2 * HONBU_SYMBOL_PIXELS;
  gsize height = (gsize) self->scene->viewport.height + (gsize) 2 * HONBU_SYMBOL_PIXELS;
  double x = point.x + HONBU_SYMBOL_PIXELS + 0.5;
  double y = point.y + HONBU_SYMBOL_PIXELS + 0.5;
  gsize size = g_array_get_element_size (items);

  if (!(x >= 0 && y >= 0 && x < (double) width && y < (double) height))
    return;
  if (*occupancy == NULL)
    *occupancy = g_new0 (guint32, width * height);

  guint32 *occupant = &(*occupancy)[(gsize) y * width + (gsize) x];

  if (*occupant == 0)
    *occupant = g_array_append_vals (items, item, 1)->len;
  else if (compare (item, items->data + (*occupant - 1) * size) > 0)
    memcpy (items->data + (*occupant - 1) * size, item, size);
}

static void
add_symbol (Gathering *self, gint64 seq, const HonbuStyle *style, HonbuPosition position)
{
  HonbuScene *scene = self->scene;

  if (!self->unclustered && style->look != HONBU_LOOK_DOT)
    {
      honbu_clusters_add (scene->clusters, seq, style, position);
      return;
    }

  HonbuDot dot = { seq, style, honbu_viewport_project (&scene->viewport, position) };

  put_on_pixel (self, &self->dots, dot.centre, scene->dots, &dot, compare_dots);
}

static void
add_point (Gathering *self, gint64 seq, const HonbuStyle *style, HonbuPosition position)
{
  if (style->look == HONBU_LOOK_DOT || !is_measurement (style))
    {
      add_symbol (self, seq, style, position);
      return;
    }

  HonbuFigure station = { style, HONBU_SHAPE_POINT,
                          honbu_viewport_project (&self->scene->viewport, position), .seq = seq };

  g_array_append_val (self->scene->shapes, station);
}

static gboolean
add_pin_cb (const HonbuPin *pin, gpointer user_data)
{
  Gathering *self = user_data;
  const HonbuStyle *style = choose_style (self, pin->style, pin->reported);
  HonbuPosition middle = { (pin->bounds.west + pin->bounds.east) / 2,
                           (pin->bounds.south + pin->bounds.north) / 2 };

  if (style == NULL)
    return TRUE;
  if (pin->footprint == HONBU_FOOTPRINT_POINT)
    {
      add_point (self, pin->seq, style, middle);
      return TRUE;
    }

  HonbuFigure shape = honbu_figure_measure (
      style, pin->footprint == HONBU_FOOTPRINT_LINE ? HONBU_SHAPE_LINE : HONBU_SHAPE_AREA,
      &pin->bounds, &self->scene->viewport);

  shape.seq = pin->seq;
  /* What is worked out from telegrams may have readings, which are known by its id. */
  if (shape.size >= HONBU_SPECK_PIXELS || pin->footprint == HONBU_FOOTPRINT_POINTS
      || pin->klass->uncontested)
    {
      g_array_append_val (self->wanted, pin->seq);
      return TRUE;
    }

  put_on_pixel (self, &self->specks, shape.corner, self->scene->shapes, &shape, compare_shapes);
  if (!is_ground (&shape))
    add_symbol (self, pin->seq, style, middle);
  return TRUE;
}

static gboolean
add_glimpse_cb (const HonbuGlimpse *glimpse, gpointer user_data)
{
  Gathering *self = user_data;
  HonbuScene *scene = self->scene;
  HonbuGeometry *geometry = glimpse->geometry;
  const HonbuStyle *style = choose_style (self, glimpse->style, glimpse->reported);

  if (style == NULL || geometry == NULL)
    return TRUE;
  if (geometry->shape == HONBU_SHAPE_POINT)
    {
      for (guint i = 0; i < geometry->n_positions; i++)
        add_point (self, glimpse->seq, style, geometry->positions[i]);
      return TRUE;
    }

  /* Its shape is only a sketch of its readings, which are drawn instead. */
  if (scene->readings != NULL && glimpse->klass->uncontested
      && honbu_readings_stand_for (scene->readings, glimpse->id))
    return TRUE;

  HonbuFigure shape = honbu_figure_measure (style, geometry->shape, &geometry->bounds,
                                            &scene->viewport);

  shape.geometry = honbu_geometry_ref (geometry);
  shape.seq = glimpse->seq;
  g_array_append_val (scene->shapes, shape);
  if (!is_ground (&shape))
    add_symbol (self, glimpse->seq, style, honbu_geometry_get_anchor (geometry));
  return TRUE;
}

static gboolean
add_title_cb (const HonbuGlimpse *glimpse, gpointer titles)
{
  if (glimpse->title != NULL)
    g_hash_table_insert (titles, g_memdup2 (&glimpse->seq, sizeof glimpse->seq),
                         honbu_text_shorten (glimpse->title, LABEL_CHARS));
  return TRUE;
}

static Gathering
begin (const HonbuViewport *viewport)
{
  HonbuScene *scene = g_new0 (HonbuScene, 1);

  scene->viewport = *viewport;
  scene->titles = g_hash_table_new_full (g_int64_hash, g_int64_equal, g_free, g_free);
  scene->clusters = honbu_clusters_new (viewport->scale);
  scene->dots = g_array_new (FALSE, FALSE, sizeof (HonbuDot));
  scene->shapes = g_array_new (FALSE, FALSE, sizeof (HonbuFigure));
  g_array_set_clear_func (scene->shapes, shape_clear);
  return (Gathering){ scene, honbu_viewport_get_zoom (viewport),
                      .wanted = g_array_new (FALSE, FALSE, sizeof (gint64)) };
}

/* Leaves in @wanted the seqs that are to be named. */
static void
finish (Gathering *self)
{
  HonbuScene *scene = self->scene;

  scene->symbols = honbu_clusters_finish (scene->clusters);
  g_array_sort (scene->shapes, compare_shapes);
  g_array_sort (scene->dots, compare_dots);
  while (scene->n_zones < scene->shapes->len
         && is_ground (&g_array_index (scene->shapes, HonbuFigure, scene->n_zones)))
    scene->n_zones++;

  g_array_set_size (self->wanted, 0);
  for (guint i = 0; self->zoom >= LABEL_ZOOM && i < scene->symbols->len; i++)
    {
      const HonbuCluster *cluster = scene->symbols->pdata[i];

      if (cluster->count == 1)
        g_array_append_val (self->wanted, cluster->members[0]);
    }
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
                 GError **error)
{
  g_auto (Gathering) self = begin (viewport);
  g_autoptr (HonbuScene) scene = self.scene;
  HonbuBounds bounds = honbu_viewport_get_bounds (viewport, QUERY_MARGIN);
  HonbuFilter in_view = *filter;

  in_view.bounds = &bounds;
  in_view.mapped_only = TRUE;
  in_view.without_ambient = FALSE;
  self.unclustered = filter->unclustered;
  self.fresh_since = (filter->at != NULL ? *filter->at : honbu_time_now ()) - HONBU_READING_LIFE;

  scene->readings = honbu_readings_new (store, filter, viewport, error);
  if (scene->readings == NULL || !honbu_store_each_pin (store, &in_view, add_pin_cb, &self, error)
      || !honbu_store_each_glimpse_of (store, NULL, self.wanted, add_glimpse_cb, &self, error))
    return NULL;

  finish (&self);
  return honbu_store_each_glimpse_of (store, NULL, self.wanted, add_title_cb, scene->titles, error)
             ? g_steal_pointer (&scene)
             : NULL;
}

HonbuScene *
honbu_scene_new_for_records (const GPtrArray *records, const HonbuViewport *viewport)
{
  g_auto (Gathering) self = begin (viewport);
  HonbuBounds bounds = honbu_viewport_get_bounds (viewport, QUERY_MARGIN);

  for (guint i = 0; i < records->len; i++)
    {
      const HonbuRecord *record = records->pdata[i];

      if (honbu_bounds_intersect (&record->geometry->bounds, &bounds))
        add_glimpse_cb (&(HonbuGlimpse){ .id = record->id,
                                         .klass = record->klass,
                                         .style = honbu_record_get_style (record),
                                         .geometry = record->geometry,
                                         .seq = i },
                        &self);
    }

  finish (&self);
  for (guint i = 0; i < self.wanted->len; i++)
    {
      gint64 index = g_array_index (self.wanted, gint64, i);
      g_autofree char *title = honbu_describe_own_title (records->pdata[index]);

      add_title_cb (&(HonbuGlimpse){ .title = title, .seq = index }, self.scene->titles);
    }
  return self.scene;
}
