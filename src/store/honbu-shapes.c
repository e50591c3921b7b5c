/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-shapes.h"

#include <math.h>

#include "model/honbu-text.h"
#include "model/honbu-wkb.h"
#include "store/honbu-sql-private.h"

/* A shape is filed under the finest grid whose cells are as large as it is, in the cell of its
 * south-west corner. Unlike an R-tree, these columns are copied and deleted with their row. */
#define FINEST_GRID 14
#define CELLS BIT_AT ("grid")

/* Half a pixel at zoom 0, at Japan's latitudes. */
#define TOLERANCE_DEGREES (0.5 * 0.8 * 360 / 256)

/* A coarser copy is kept only if it is this much smaller. */
#define WORTHWHILE_SHARE 0.6
#define WORTHWHILE_POSITIONS 16

/* The zoom up to which each level of detail serves. The last serves beyond that too. */
static const double detail_zooms[] = { 7, 10, 13, 17 };
#define N_DETAILS ((int) G_N_ELEMENTS (detail_zooms))

void
honbu_map_shape_free (HonbuMapShape *self)
{
  g_clear_pointer (&self->geometry, honbu_geometry_unref);
  g_free (self->name);
  g_free (self);
}

double
honbu_map_layer_get_min_zoom (HonbuMapLayer layer)
{
  static const double zooms[HONBU_N_MAP_LAYERS] = {
    [HONBU_MAP_SHORE] = 10,
    [HONBU_MAP_CITY_BORDER] = 7.5,
    [HONBU_MAP_PREFECTURE_BORDER] = 4.5,
    [HONBU_MAP_LAKE] = 5,
    [HONBU_MAP_LARGE_RIVER] = 7.5,
    [HONBU_MAP_RIVER] = 10,
    [HONBU_MAP_STREAM] = 12,
    [HONBU_MAP_RAILWAY] = 7.5,
    [HONBU_MAP_EXPRESSWAY] = 7,
    [HONBU_MAP_NATIONAL_ROAD] = 8,
    [HONBU_MAP_MAIN_ROAD] = 10,
    [HONBU_MAP_STREET] = 13,
    [HONBU_MAP_TRACK] = 14.5,
    [HONBU_MAP_PREFECTURE] = 6,
    [HONBU_MAP_CITY] = 8,
    [HONBU_MAP_TOWN] = 11,
    [HONBU_MAP_CENTRE] = 9,
    [HONBU_MAP_STATION] = 12,
    [HONBU_MAP_LANDMARK] = 14.5,
  };

  return zooms[layer];
}

static int
get_detail (double zoom)
{
  int detail = 0;

  while (detail + 1 < N_DETAILS && zoom >= detail_zooms[detail])
    detail++;
  return detail;
}

/* The bits of the levels of detail from @first to @last. */
static int
span_details (int first, int last)
{
  return (2 << last) - (1 << first);
}

static gint64
get_cell (double degrees, int grid)
{
  return (gint64) floor (ldexp (degrees / 360, grid));
}

static void
insert (HonbuStore *store, const HonbuMapShape *shape, const HonbuGeometry *geometry, int details)
{
  const HonbuBounds *bounds = &geometry->bounds;
  double size = MAX (bounds->east - bounds->west, bounds->north - bounds->south);
  int grid = size > ldexp (360, -FINEST_GRID) ? (int) floor (log2 (360 / size)) : FINEST_GRID;
  g_autoptr (GBytes) wkb = honbu_geometry_to_wkb (geometry);

  honbu_sql_run (store, "INSERT INTO shapes VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                 SQL_ARGS (SQL_INT (shape->pack), SQL_INT (details), SQL_INT (grid),
                           SQL_INT (get_cell (bounds->west, grid)),
                           SQL_INT (get_cell (bounds->south, grid)), SQL_INT (shape->layer),
                           SQL_INT (shape->flags), SQL_INT (shape->prefecture),
                           SQL_REAL (shape->weight), SQL_TEXT (shape->name), SQL_BLOB (wkb)));
}

gboolean
honbu_store_add_shape (HonbuStore *store, const HonbuMapShape *shape, GError **error)
{
  int coarsest = get_detail (honbu_map_layer_get_min_zoom (shape->layer));
  int last = N_DETAILS - 1;
  g_autoptr (HonbuGeometry) kept = honbu_geometry_ref (shape->geometry);

  for (int detail = last - 1; detail >= coarsest && kept != NULL; detail--)
    {
      g_autoptr (HonbuGeometry) thinned = honbu_geometry_thin (
          kept, TOLERANCE_DEGREES / exp2 (detail_zooms[detail]));

      if (thinned != NULL
          && (thinned->n_positions > kept->n_positions * WORTHWHILE_SHARE
              || kept->n_positions < WORTHWHILE_POSITIONS))
        continue;

      insert (store, shape, kept, span_details (detail + 1, last));
      last = detail;
      honbu_geometry_unref (kept);
      kept = g_steal_pointer (&thinned);
    }
  if (kept != NULL)
    insert (store, shape, kept, span_details (coarsest, last));
  return honbu_store_ok (store, error);
}

/* The pack may be anyone's, so a shape that makes no sense is passed over. */
static void
read_grid (HonbuStore *store,
           const HonbuBounds *bounds,
           int details,
           int grid,
           guint layers,
           const char *name_or_null,
           GPtrArray *shapes)
{
  g_autoptr (HonbuRows) rows = honbu_sql_query (
      store,
      "SELECT pack, layer, flags, prefecture, weight, name, geometry FROM shapes"
      " WHERE details = ? AND grid = ? AND x BETWEEN ? AND ? AND y BETWEEN ? AND ?"
      " AND (? IS NULL OR name = ?)"
      " AND layer BETWEEN 0 AND 30 AND ? & " BIT_AT (
          "layer") " != 0 AND prefecture BETWEEN 0 AND " G_STRINGIFY (HONBU_LAST_PREFECTURE)
          EITHER ("", " ORDER BY x, y, layer, rowid"),
      SQL_ARGS (SQL_INT (details), SQL_INT (grid), SQL_INT (get_cell (bounds->west, grid) - 1),
                SQL_INT (get_cell (bounds->east, grid)),
                SQL_INT (get_cell (bounds->south, grid) - 1),
                SQL_INT (get_cell (bounds->north, grid)), SQL_TEXT (name_or_null),
                SQL_TEXT (name_or_null), SQL_INT (layers)));

  while (honbu_rows_next (rows))
    {
      gsize length = 0;
      gconstpointer wkb = honbu_rows_blob (rows, 6, &length);
      g_autoptr (HonbuGeometry) geometry = honbu_geometry_from_wkb (wkb, length, NULL);

      if (geometry == NULL || !honbu_bounds_intersect (&geometry->bounds, bounds))
        continue;

      HonbuMapShape shape = {
        .pack = honbu_rows_int (rows, 0),
        .layer = (HonbuMapLayer) honbu_rows_int (rows, 1),
        .flags = (HonbuMapFlags) honbu_rows_int (rows, 2),
        .prefecture = (guint) honbu_rows_int (rows, 3),
        .weight = honbu_rows_real (rows, 4),
        .name = honbu_text_clean (honbu_rows_text (rows, 5)),
        .geometry = g_steal_pointer (&geometry),
      };

      g_ptr_array_add (shapes, g_memdup2 (&shape, sizeof shape));
    }
}

static GPtrArray *
read_shapes (HonbuStore *store,
             const HonbuBounds *bounds,
             double zoom,
             guint layers,
             const char *name_or_null,
             GError **error)
{
  g_autoptr (GPtrArray) shapes = g_ptr_array_new_with_free_func (
      (GDestroyNotify) honbu_map_shape_free);
  int detail = get_detail (zoom);
  guint shown = 0;

  for (guint layer = 0; layer < HONBU_N_MAP_LAYERS; layer++)
    if (zoom >= honbu_map_layer_get_min_zoom (layer))
      shown |= 1U << layer;

  for (int first = 0; first <= detail; first++)
    for (int last = detail; last < N_DETAILS; last++)
      for (int grid = 0; grid <= FINEST_GRID; grid++)
        read_grid (store, bounds, span_details (first, last), grid, layers & shown, name_or_null,
                   shapes);
  return honbu_store_ok (store, error) ? g_steal_pointer (&shapes) : NULL;
}

GPtrArray *
honbu_store_get_shapes (HonbuStore *store,
                        const HonbuBounds *bounds,
                        double zoom,
                        guint layers,
                        GError **error)
{
  return read_shapes (store, bounds, zoom, layers, NULL, error);
}

GPtrArray *
honbu_store_get_land (HonbuStore *store,
                      const char *name_or_null,
                      const HonbuBounds *bounds,
                      double zoom,
                      GError **error)
{
  return read_shapes (store, bounds, zoom, 1U << HONBU_MAP_LAND, name_or_null, error);
}

gint64
honbu_store_measure_shapes (HonbuStore *store, const HonbuBounds *bounds, guint layers)
{
  gint64 bytes = honbu_sql_int (
      store,
      "SELECT sum (length (geometry)) FROM shapes WHERE details & ? != 0"
      " AND layer BETWEEN 0 AND 30 AND ? & " BIT_AT ("layer") " != 0"
                                                              " AND x BETWEEN ? * " CELLS
                                                              " - 2 AND ? * " CELLS
                                                              " AND y BETWEEN ? * " CELLS
                                                              " - 2 AND ? * " CELLS,
      SQL_ARGS (SQL_INT (1 << (N_DETAILS - 1)), SQL_INT (layers), SQL_REAL (bounds->west / 360),
                SQL_REAL (bounds->east / 360), SQL_REAL (bounds->south / 360),
                SQL_REAL (bounds->north / 360)));

  return bytes / (gint64) sizeof (HonbuPosition);
}

gboolean
honbu_store_add_coverage (HonbuStore *store,
                          gint64 pack,
                          const HonbuCoverage *coverage,
                          GError **error)
{
  honbu_sql_run (store, "INSERT INTO coverage VALUES (?, ?, ?, ?, ?)",
                 SQL_ARGS (SQL_INT (pack), SQL_INT (coverage->prefecture),
                           SQL_REAL (coverage->area), SQL_INT (coverage->n_positions),
                           SQL_INT (coverage->municipal)));
  return honbu_store_ok (store, error);
}

void
honbu_store_choose_boundaries (HonbuStore *store, gint64 packs[HONBU_LAST_PREFECTURE + 1])
{
  /* Worst first. However fine, a part of a prefecture does not displace the whole. */
  g_autoptr (HonbuRows) rows = honbu_sql_query (
      store,
      "SELECT prefecture, pack FROM coverage WHERE prefecture BETWEEN 1 AND ?"
      " ORDER BY area >= 0.8 * max (area) OVER (PARTITION BY prefecture), municipal, positions, pack",
      SQL_ARGS (SQL_INT (HONBU_LAST_PREFECTURE)));

  memset (packs, 0, sizeof *packs * (HONBU_LAST_PREFECTURE + 1));
  while (honbu_rows_next (rows))
    packs[honbu_rows_int (rows, 0)] = honbu_rows_int (rows, 1);
}
