/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <math.h>

#include "render/honbu-pixels.h"
#include "render/honbu-scene-private.h"

#define LINE_PIXELS 3.5
#define REACH_PIXELS 6
#define BADGE_COLOUR 0x241F31
#define ZONE_BADGE_COLOUR 0x77767B
#define ZONE_SYMBOL_PIXELS 18

/* From this many on, dots are drawn the quick way. */
#define CROWD 500

static void
draw_dots (const HonbuScene *self, cairo_t *cr)
{
  HonbuPixels *sheet = self->dots->len >= CROWD ? honbu_pixels_new (cr, &self->viewport) : NULL;

  for (guint i = 0; i < self->dots->len; i++)
    {
      const HonbuDot *dot = &g_array_index (self->dots, HonbuDot, i);

      if (sheet != NULL)
        honbu_pixels_draw_dot (sheet, dot->centre, dot->style->colour);
      else
        honbu_paint_dot (cr, dot->centre, dot->style->colour);
    }
  if (sheet != NULL)
    honbu_pixels_finish (sheet, cr);
}

static void
draw_shape (const HonbuScene *self, cairo_t *cr, const HonbuFigure *shape)
{
  if (shape->shape == HONBU_SHAPE_POINT)
    {
      honbu_paint_symbol (cr, shape->style, shape->corner, HONBU_STATION_PIXELS);
      return;
    }

  if (shape->size < HONBU_SPECK_PIXELS)
    {
      cairo_rectangle (cr, round (shape->corner.x) - 1, round (shape->corner.y) - 1,
                       HONBU_SPECK_PIXELS, HONBU_SPECK_PIXELS);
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
                              ? g_hash_table_lookup (self->titles, &cluster->members[0])
                              : NULL;
      HonbuPoint point = locate_symbol (self, cluster);

      if (title != NULL)
        honbu_paint_caption (cr, point, title, taken);
    }
  cairo_region_destroy (taken);
}

static gboolean
is_at (const HonbuScene *self, const HonbuFigure *shape, HonbuPosition position, cairo_t *cr)
{
  HonbuPoint point = honbu_viewport_project (&self->viewport, position);
  HonbuViewport spot = { honbu_mercator_project (position), self->viewport.scale, 0, 0 };

  if (point.x < shape->corner.x - REACH_PIXELS || point.y < shape->corner.y - REACH_PIXELS
      || point.x > shape->corner.x + shape->size + REACH_PIXELS
      || point.y > shape->corner.y + shape->size + REACH_PIXELS)
    return FALSE;
  if (shape->size < HONBU_SPECK_PIXELS)
    return TRUE;

  cairo_new_path (cr);
  honbu_paint_trace (cr, &spot, shape->geometry);
  return cairo_in_stroke (cr, 0, 0)
         || (shape->shape == HONBU_SHAPE_AREA && cairo_in_fill (cr, 0, 0));
}

void
honbu_scene_free (HonbuScene *self)
{
  g_clear_pointer (&self->readings, honbu_readings_free);
  g_array_unref (self->shapes);
  g_array_unref (self->dots);
  g_hash_table_unref (self->titles);
  honbu_clusters_free (self->clusters);
  g_free (self);
}

void
honbu_scene_draw (const HonbuScene *self, cairo_t *cr)
{
  const HonbuFigure *ground = (gconstpointer) self->shapes->data;

  cairo_save (cr);
  if (self->readings != NULL)
    honbu_readings_draw_areas (self->readings, cr);
  if (self->n_zones > 0 && ground->style->theme->zones)
    honbu_zones_draw (cr, &self->viewport, ground, self->n_zones);
  else
    honbu_zones_draw_fading (cr, &self->viewport, ground, self->n_zones);
  draw_dots (self, cr);
  if (self->readings != NULL)
    honbu_readings_draw_marks (self->readings, cr);
  cairo_set_fill_rule (cr, CAIRO_FILL_RULE_EVEN_ODD);
  cairo_set_line_join (cr, CAIRO_LINE_JOIN_ROUND);
  for (guint i = self->n_zones; i < self->shapes->len; i++)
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

guint
honbu_scene_count_symbols (const HonbuScene *self)
{
  return self->symbols->len;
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

char *
honbu_scene_find_shape (const HonbuScene *self, HonbuStore *store, HonbuPosition position)
{
  g_autoptr (cairo_surface_t) surface = cairo_image_surface_create (CAIRO_FORMAT_A8, 1, 1);
  g_autoptr (cairo_t) cr = cairo_create (surface);
  HonbuPoint point = honbu_viewport_project (&self->viewport, position);
  const HonbuFigure *shapes = (gconstpointer) self->shapes->data;

  cairo_set_fill_rule (cr, CAIRO_FILL_RULE_EVEN_ODD);
  cairo_set_line_cap (cr, CAIRO_LINE_CAP_ROUND);
  cairo_set_line_join (cr, CAIRO_LINE_JOIN_ROUND);
  cairo_set_line_width (cr, 2 * REACH_PIXELS);

  for (guint i = self->shapes->len; i-- > self->n_zones;)
    if (is_at (self, &shapes[i], position, cr))
      return honbu_store_get_id (store, shapes[i].seq);
  for (guint i = self->dots->len; i-- > 0;)
    if (honbu_point_get_distance (g_array_index (self->dots, HonbuDot, i).centre, point)
        <= REACH_PIXELS)
      return honbu_store_get_id (store, g_array_index (self->dots, HonbuDot, i).seq);
  for (guint i = self->n_zones; i-- > 0;)
    if (is_at (self, &shapes[i], position, cr))
      return honbu_store_get_id (store, shapes[i].seq);
  return self->readings != NULL ? g_strdup (honbu_readings_find (self->readings, position, NULL))
                                : NULL;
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
  for (guint i = 0; i < self->dots->len; i++)
    g_hash_table_add (styles, (gpointer) g_array_index (self->dots, HonbuDot, i).style);
  for (guint i = 0; i < self->symbols->len; i++)
    g_hash_table_add (styles, (gpointer) ((const HonbuCluster *) self->symbols->pdata[i])->style);
  if (self->readings != NULL)
    honbu_readings_gather_styles (self->readings, styles);
}
