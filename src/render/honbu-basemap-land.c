/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <math.h>

#include "model/honbu-ogr.h"
#include "render/honbu-basemap-private.h"
#include "render/honbu-outline.h"

/* Land comes from boundaries where they are loaded, and elsewhere from a rougher map. That map's
 * coast is out by a kilometre or two, and would stick out from under the boundaries. So each
 * stretch of it that they replace is first painted over with sea. */

#define CELL_DEGREES 0.02
#define STEP_DEGREES 0.008
#define RUB_DEGREES 0.025 /* to each side of the rough coast */
#define SPARED_STEPS 4    /* at each end of a stretch, where a neighbour's coast begins */
#define MARGIN_DEGREES 0.2
#define EDGE_ZOOM 8

static gpointer
get_cell (HonbuPosition position, int east, int north)
{
  return GINT_TO_POINTER (((int) floor (position.lon / CELL_DEGREES) + east) * 16384
                          + (int) floor (position.lat / CELL_DEGREES) + north);
}

/* Positions along one path, about a step apart. What lies far outside @bounds is skipped. */
static GArray *
walk_path (const HonbuGeometry *geometry, const HonbuPath *path, const HonbuBounds *bounds)
{
  GArray *steps = g_array_new (FALSE, FALSE, sizeof (HonbuPosition));
  double due = 0;

  for (guint i = path->first + 1; i < path->first + path->length; i++)
    {
      HonbuPosition from = geometry->positions[i - 1];
      HonbuPosition to = geometry->positions[i];
      HonbuBounds span = { MIN (from.lon, to.lon), MIN (from.lat, to.lat), MAX (from.lon, to.lon),
                           MAX (from.lat, to.lat) };
      double length = hypot (to.lon - from.lon, to.lat - from.lat);

      if (!honbu_bounds_intersect (&span, bounds))
        continue;

      while (due < length)
        {
          HonbuPosition step = { from.lon + (to.lon - from.lon) * due / length,
                                 from.lat + (to.lat - from.lat) * due / length };

          g_array_append_val (steps, step);
          due += STEP_DEGREES;
        }
      due -= length;
    }
  return steps;
}

/* The cells of a grid through which the edge of the boundaries runs. */
static GHashTable *
find_edge_cells (const HonbuCanvas *canvas, const HonbuBounds *bounds)
{
  GHashTable *cells = g_hash_table_new (NULL, NULL);
  g_autoptr (GPtrArray) edges = honbu_store_get_shapes (
      canvas->store, bounds, MIN (canvas->zoom, EDGE_ZOOM), 1U << HONBU_MAP_LAND_EDGE, NULL);

  for (guint i = 0; edges != NULL && i < edges->len; i++)
    {
      const HonbuMapShape *edge = g_ptr_array_index (edges, i);
      g_autoptr (GArray) steps = canvas->boundaries[edge->prefecture] == edge->pack
                                     ? walk_path (edge->geometry, edge->geometry->paths, bounds)
                                     : NULL;

      for (guint j = 0; steps != NULL && j < steps->len; j++)
        g_hash_table_add (cells, get_cell (g_array_index (steps, HonbuPosition, j), 0, 0));
    }
  return cells;
}

static gboolean
is_replaced (GHashTable *cells, HonbuPosition position)
{
  for (int east = -1; east <= 1; east++)
    for (int north = -1; north <= 1; north++)
      if (g_hash_table_contains (cells, get_cell (position, east, north)))
        return TRUE;
  return FALSE;
}

/* Adds to the path the stretches of one ring that are replaced. */
static void
trace_replaced (const HonbuCanvas *canvas, const GArray *steps, GHashTable *cells)
{
  const HonbuPosition *positions = &g_array_index (steps, HonbuPosition, 0);
  guint count = steps->len;
  gboolean drawing = FALSE;

  for (guint i = 0; i < count + 2; i++)
    {
      HonbuPosition here = positions[i % count];
      HonbuPosition before = positions[(i + count - 1) % count];
      HonbuPoint point = honbu_viewport_project (canvas->viewport, here);
      gboolean replaced = TRUE;

      for (guint j = 0; replaced && j <= 2 * SPARED_STEPS; j++)
        replaced = is_replaced (cells,
                                positions[(i + SPARED_STEPS * count - SPARED_STEPS + j) % count]);

      if (replaced && drawing
          && hypot (here.lon - before.lon, here.lat - before.lat) < 2 * STEP_DEGREES)
        cairo_line_to (canvas->cr, point.x, point.y);
      else if (replaced)
        cairo_move_to (canvas->cr, point.x, point.y);
      drawing = replaced;
    }
}

static void
rub_out_coast (const HonbuCanvas *canvas,
               const GPtrArray *rough,
               const HonbuBounds *bounds,
               GHashTable *cells)
{
  for (guint i = 0; i < rough->len; i++)
    {
      const HonbuGeometry *geometry = g_ptr_array_index (rough, i);

      for (guint j = 0; j < geometry->n_paths; j++)
        {
          g_autoptr (GArray) steps = walk_path (geometry, &geometry->paths[j], bounds);

          if (steps->len > 0)
            trace_replaced (canvas, steps, cells);
        }
    }

  cairo_set_line_width (canvas->cr, 2 * RUB_DEGREES / 360 * canvas->viewport->scale + 2);
  honbu_paint_set_colour (canvas->cr, canvas->palette->sea, 1);
  cairo_stroke (canvas->cr);
}

/* One at a time, since two packs' land may overlap, and the overlap is no hole. */
static void
fill_land (const HonbuCanvas *canvas, const GPtrArray *geometries)
{
  honbu_paint_set_colour (canvas->cr, canvas->palette->land, 1);
  for (guint i = 0; i < geometries->len; i++)
    {
      honbu_paint_trace (canvas->cr, canvas->viewport, geometries->pdata[i]);
      cairo_fill (canvas->cr);
    }
}

static void
stroke_edge (const HonbuCanvas *canvas, guint32 colour, double width)
{
  const double *dashes = canvas->palette->dashes;

  cairo_set_dash (canvas->cr, dashes, dashes[0] > 0 ? 2 : 0, 0);
  cairo_set_line_width (canvas->cr, width);
  honbu_paint_set_colour (canvas->cr, colour, 1);
  cairo_stroke (canvas->cr);
  cairo_set_dash (canvas->cr, NULL, 0, 0);
}

static void
outline_land (const HonbuCanvas *canvas, const GPtrArray *geometries, guint32 colour, double width)
{
  for (guint i = 0; i < geometries->len; i++)
    honbu_paint_trace (canvas->cr, canvas->viewport, geometries->pdata[i]);
  stroke_edge (canvas, colour, width);
}

/* Where a prefecture from a fine pack meets one from a coarse pack, their borders differ. The
 * coarse pack's own version of the first tells which of the gaps between them are land. */
static void
close_seams (const HonbuCanvas *canvas)
{
  if (canvas->displaced->len == 0 || canvas->layers[HONBU_MAP_PREFECTURE_BORDER]->len == 0)
    return;

  cairo_push_group (canvas->cr);
  fill_land (canvas, canvas->displaced);
  cairo_pop_group_to_source (canvas->cr);
  honbu_canvas_trace (canvas, HONBU_MAP_PREFECTURE_BORDER, FALSE);
  cairo_set_line_width (canvas->cr, 2 * RUB_DEGREES / 360 * canvas->viewport->scale);
  cairo_stroke (canvas->cr);
}

static void
draw_rough_borders (HonbuCanvas *canvas, const HonbuBounds *bounds, GHashTable *cells)
{
  g_autoptr (GPtrArray) borders = honbu_outline_select (bounds, canvas->zoom, HONBU_SHAPE_LINE);

  for (guint i = 0; i < borders->len; i++)
    {
      const HonbuGeometry *line = ((const HonbuOutlineFeature *) borders->pdata[i])->geometry;
      g_autoptr (GArray) steps = g_hash_table_size (cells) > 0
                                     ? walk_path (line, line->paths, bounds)
                                     : NULL;
      guint n_replaced = 0;

      for (guint j = 0; steps != NULL && j < steps->len; j++)
        n_replaced += is_replaced (cells, g_array_index (steps, HonbuPosition, j)) ? 1 : 0;
      if (steps == NULL || n_replaced * 2 < steps->len)
        honbu_paint_trace (canvas->cr, canvas->viewport, line);
    }
  canvas->outline_used |= cairo_has_current_point (canvas->cr);
  stroke_edge (canvas, canvas->palette->border, 1);
}

/* A coastline pack has all of Japan. */
static gboolean
has_rough_land (const HonbuCanvas *canvas, const HonbuBounds *bounds)
{
  g_autoptr (GPtrArray) land = canvas->packs->len > 0 ? honbu_store_get_shapes (
                                   canvas->store, bounds, 0, 1U << HONBU_MAP_LAND, NULL)
                                                      : NULL;

  for (guint i = 0; land != NULL && i < land->len; i++)
    if (((const HonbuMapShape *) land->pdata[i])->prefecture == 0)
      return TRUE;
  return FALSE;
}

void
honbu_canvas_draw_land (HonbuCanvas *canvas)
{
  HonbuBounds view = honbu_viewport_get_bounds (canvas->viewport, 2);
  HonbuBounds around = { view.west - MARGIN_DEGREES, view.south - MARGIN_DEGREES,
                         view.east + MARGIN_DEGREES, view.north + MARGIN_DEGREES };
  gboolean complete = canvas->n_prefectures == HONBU_LAST_PREFECTURE;
  gboolean only_abroad = complete || has_rough_land (canvas, &around);
  g_autoptr (GPtrArray) outline = honbu_outline_select (&view, canvas->zoom, HONBU_SHAPE_AREA);
  g_autoptr (GPtrArray) rough = g_ptr_array_new ();
  g_autoptr (GPtrArray) exact = g_ptr_array_new ();
  g_autoptr (GHashTable) cells = canvas->n_prefectures > 0 && !complete
                                     ? find_edge_cells (canvas, &around)
                                     : g_hash_table_new (NULL, NULL);

  for (guint i = 0; i < outline->len; i++)
    if (!only_abroad || !honbu_outline_is_japanese (outline->pdata[i]))
      g_ptr_array_add (rough, ((const HonbuOutlineFeature *) outline->pdata[i])->geometry);
  for (guint i = 0; i < rough->len && !canvas->outline_used; i++)
    canvas->outline_used = !only_abroad || honbu_geometry_meets_bounds (rough->pdata[i], &view);

  for (guint i = 0; i < canvas->layers[HONBU_MAP_LAND]->len; i++)
    {
      const HonbuMapShape *land = g_ptr_array_index (canvas->layers[HONBU_MAP_LAND], i);

      g_ptr_array_add (land->prefecture != 0 ? exact : rough, land->geometry);
    }

  cairo_set_line_join (canvas->cr, CAIRO_LINE_JOIN_ROUND);
  honbu_paint_set_colour (canvas->cr, canvas->palette->sea, 1);
  cairo_paint (canvas->cr);

  /* The continent comes in pieces. All are outlined before any is filled, so no seam shows. */
  outline_land (canvas, rough, canvas->palette->coast, 2);
  fill_land (canvas, rough);
  close_seams (canvas);
  if (g_hash_table_size (cells) > 0)
    rub_out_coast (canvas, rough, &around, cells);
  if (!complete)
    draw_rough_borders (canvas, &around, cells);

  /* Neighbours were thinned apart, and the rim closes the cracks between them. */
  cairo_set_line_join (canvas->cr, CAIRO_LINE_JOIN_BEVEL);
  outline_land (canvas, exact, canvas->palette->land, 1);
  fill_land (canvas, exact);
  honbu_canvas_trace (canvas, HONBU_MAP_LAND_EDGE, FALSE);
  stroke_edge (canvas, canvas->palette->coast, 1);
}
