/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "render/honbu-readings.h"

#include <math.h>

#include "bulletins/honbu-area-shapes.h"
#include "bulletins/honbu-overview.h"
#include "model/honbu-ogr.h"
#include "render/honbu-paint.h"
#include "render/honbu-zones.h"

/* Below this zoom an earthquake is shown by region, and its stations only if there is no other way.
 */
#define LOCAL_ZOOM 7
#define COAST_PIXELS 5
#define RIVER_PIXELS 4
#define TRACK_PIXELS 2

typedef struct
{
  HonbuFigure figure; /* which owns nothing */
  const HonbuReading *reading;
  const char *id; /* of its bulletin */
} Mark;

struct HonbuReadings
{
  HonbuViewport viewport;
  GPtrArray *bulletins;
  HonbuAreaShapes *shapes;
  GArray *marks; /* bottom first: areas, lines, stations */
};

static HonbuShape
get_shape (const Mark *mark)
{
  return mark->figure.geometry->shape;
}

static int
compare_marks (gconstpointer a, gconstpointer b)
{
  const Mark *first = a;
  const Mark *second = b;

  if (get_shape (first) != get_shape (second))
    return (int) get_shape (second) - (int) get_shape (first);
  return get_shape (first) == HONBU_SHAPE_AREA
             ? honbu_zones_compare (&first->figure, &second->figure)
             : honbu_style_compare (first->figure.style, second->figure.style);
}

/* Stations come worst first, and one that would overlap a worse is left for a closer view. */
static gboolean
take_room (const HonbuReadings *self, cairo_region_t *taken, HonbuPosition position)
{
  HonbuPoint centre = honbu_viewport_project (&self->viewport, position);
  cairo_rectangle_int_t room = { (int) centre.x, (int) centre.y, HONBU_STATION_PIXELS,
                                 HONBU_STATION_PIXELS };

  return cairo_region_contains_rectangle (taken, &room) == CAIRO_REGION_OVERLAP_OUT
         && cairo_region_union_rectangle (taken, &room) == CAIRO_STATUS_SUCCESS;
}

static void
add_bulletin (HonbuReadings *self, HonbuStore *store, const HonbuBulletin *bulletin)
{
  gboolean coarse = honbu_viewport_get_zoom (&self->viewport) < LOCAL_ZOOM;
  g_autoptr (GArray) patches = honbu_area_shapes_lay_out (self->shapes, store, bulletin, coarse);
  HonbuBounds view = honbu_viewport_get_bounds (&self->viewport, HONBU_STATION_PIXELS);
  cairo_region_t *taken = cairo_region_create ();
  gboolean has_areas = FALSE;

  for (guint i = 0; i < patches->len; i++)
    has_areas |= g_array_index (patches, HonbuPatch, i).geometry->shape == HONBU_SHAPE_AREA;

  for (guint i = 0; i < patches->len; i++)
    {
      const HonbuPatch *patch = &g_array_index (patches, HonbuPatch, i);
      Mark mark = { honbu_figure_measure (patch->reading->style, patch->geometry->shape,
                                          &patch->geometry->bounds, &self->viewport),
                    patch->reading, bulletin->id };

      mark.figure.geometry = patch->geometry;
      if (honbu_bounds_intersect (&view, &patch->geometry->bounds)
          && (get_shape (&mark) != HONBU_SHAPE_POINT
              || (!(coarse && has_areas)
                  && take_room (self, taken, patch->geometry->positions[0]))))
        g_array_append_val (self->marks, mark);
    }
  cairo_region_destroy (taken);
}

static double
get_line_width (const HonbuStyle *style)
{
  if (style->look == HONBU_LOOK_COAST)
    return style->alert ? COAST_PIXELS : COAST_PIXELS - 2;
  return style->dashed ? TRACK_PIXELS : RIVER_PIXELS;
}

/* A dark edge, since yellow and pale blue would be lost against the sea. */
static void
draw_line (const HonbuReadings *self, cairo_t *cr, const HonbuFigure *line)
{
  honbu_paint_trace (cr, &self->viewport, line->geometry);
  if (line->style->dashed)
    {
      honbu_paint_cased_stroke (cr, line->style->colour, TRACK_PIXELS, TRUE);
      return;
    }

  honbu_paint_set_colour (cr, 0x241F31, 0.7);
  cairo_set_line_width (cr, get_line_width (line->style) + 2);
  cairo_stroke_preserve (cr);
  honbu_paint_set_colour (cr, line->style->colour, 1);
  cairo_set_line_width (cr, get_line_width (line->style));
  cairo_stroke (cr);
}

static gboolean
is_at (const HonbuReadings *self, const Mark *mark, HonbuPosition position)
{
  const HonbuGeometry *geometry = mark->figure.geometry;
  HonbuViewport spot = { honbu_mercator_project (position), self->viewport.scale, 0, 0 };
  HonbuBounds near = honbu_viewport_get_bounds (
      &spot, geometry->shape == HONBU_SHAPE_POINT ? HONBU_STATION_PIXELS / 2 : COAST_PIXELS);

  if (geometry->shape == HONBU_SHAPE_AREA)
    return honbu_geometry_contains (geometry, position);
  return honbu_bounds_intersect (&near, &geometry->bounds)
         && honbu_geometry_meets_bounds (geometry, &near);
}

HonbuReadings *
honbu_readings_new (HonbuStore *store,
                    const HonbuFilter *filter,
                    const HonbuViewport *viewport,
                    GError **error)
{
  GPtrArray *bulletins = honbu_overview_list_with_notices (store, filter, error);

  if (bulletins == NULL)
    return NULL;

  HonbuReadings self = { *viewport, bulletins, honbu_area_shapes_get (store),
                         g_array_new (FALSE, FALSE, sizeof (Mark)) };

  for (guint i = 0; i < bulletins->len; i++)
    add_bulletin (&self, store, g_ptr_array_index (bulletins, i));
  g_array_sort (self.marks, compare_marks);
  return g_memdup2 (&self, sizeof self);
}

void
honbu_readings_free (HonbuReadings *self)
{
  g_array_unref (self->marks);
  honbu_area_shapes_unref (self->shapes);
  g_ptr_array_unref (self->bulletins);
  g_free (self);
}

gboolean
honbu_readings_stand_for (const HonbuReadings *self, const char *id)
{
  for (guint i = 0; i < self->marks->len; i++)
    if (g_str_equal (g_array_index (self->marks, Mark, i).id, id))
      return TRUE;
  return FALSE;
}

void
honbu_readings_draw_areas (const HonbuReadings *self, cairo_t *cr)
{
  g_autoptr (GArray) areas = g_array_new (FALSE, FALSE, sizeof (HonbuFigure));

  for (guint i = 0; i < self->marks->len
                    && get_shape (&g_array_index (self->marks, Mark, i)) == HONBU_SHAPE_AREA;
       i++)
    g_array_append_val (areas, g_array_index (self->marks, Mark, i).figure);
  honbu_zones_draw_fading (cr, &self->viewport, (gconstpointer) areas->data, areas->len);
}

void
honbu_readings_draw_marks (const HonbuReadings *self, cairo_t *cr)
{
  cairo_save (cr);
  cairo_set_line_cap (cr, CAIRO_LINE_CAP_ROUND);
  cairo_set_line_join (cr, CAIRO_LINE_JOIN_ROUND);
  for (guint i = 0; i < self->marks->len; i++)
    {
      const HonbuFigure *figure = &g_array_index (self->marks, Mark, i).figure;

      if (figure->geometry->shape == HONBU_SHAPE_LINE)
        draw_line (self, cr, figure);
      else if (figure->geometry->shape == HONBU_SHAPE_POINT)
        honbu_paint_symbol (
            cr, figure->style,
            honbu_viewport_project (&self->viewport, figure->geometry->positions[0]),
            HONBU_STATION_PIXELS);
    }
  cairo_restore (cr);
}

const char *
honbu_readings_find (const HonbuReadings *self, HonbuPosition position, char **words)
{
  for (guint i = self->marks->len; i-- > 0;)
    {
      const Mark *mark = &g_array_index (self->marks, Mark, i);

      if (!is_at (self, mark, position))
        continue;
      if (words != NULL)
        *words = g_strjoin (" ", mark->reading->name != NULL ? mark->reading->name : "",
                            mark->reading->what, mark->reading->detail, NULL);
      return mark->id;
    }
  return NULL;
}

void
honbu_readings_gather_styles (const HonbuReadings *self, GHashTable *styles)
{
  for (guint i = 0; i < self->marks->len; i++)
    g_hash_table_add (styles, (gpointer) g_array_index (self->marks, Mark, i).figure.style);
}
