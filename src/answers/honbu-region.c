/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "answers/honbu-region.h"

#include <math.h>

#include "model/honbu-ogr.h"
#include "place/honbu-track.h"

struct HonbuRegion
{
  HonbuGeometry *area;
  OGRPreparedGeometryH prepared;
};

HonbuRegion *
honbu_region_new (HonbuGeometry *area)
{
  return g_memdup2 (&(HonbuRegion){ honbu_geometry_ref (area) }, sizeof (HonbuRegion));
}

void
honbu_region_free (HonbuRegion *self)
{
  g_clear_pointer (&self->prepared, OGRDestroyPreparedGeometry);
  honbu_geometry_unref (self->area);
  g_free (self);
}

static gboolean
intersects (HonbuRegion *self, OGRGeometryH other)
{
  if (self->prepared == NULL)
    {
      g_autoptr (HonbuOgrGeometry) area = honbu_geometry_to_valid_ogr (self->area);

      self->prepared = area != NULL ? OGRCreatePreparedGeometry (area) : NULL;
    }
  return self->prepared != NULL && other != NULL
         && OGRPreparedGeometryIntersects (self->prepared, other);
}

gboolean
honbu_region_holds (HonbuRegion *self, HonbuPosition position)
{
  HonbuBounds spot = { position.lon, position.lat, position.lon, position.lat };

  if (!honbu_bounds_intersect (&self->area->bounds, &spot))
    return FALSE;

  g_autoptr (HonbuOgrGeometry) point = OGR_G_CreateGeometry (wkbPoint);

  OGR_G_SetPoint_2D (point, 0, position.lon, position.lat);
  return intersects (self, point);
}

gboolean
honbu_region_meets (HonbuRegion *self, const HonbuGeometry *geometry)
{
  if (geometry->n_positions == 1)
    return honbu_region_holds (self, geometry->positions[0]);
  if (!honbu_bounds_intersect (&self->area->bounds, &geometry->bounds))
    return FALSE;

  g_autoptr (HonbuOgrGeometry) other = honbu_geometry_to_valid_ogr (geometry);

  return intersects (self, other);
}

double
honbu_geometry_get_distance (HonbuGeometry *geometry, HonbuPosition position)
{
  g_autoptr (HonbuRegion) region = geometry->shape == HONBU_SHAPE_AREA ? honbu_region_new (geometry)
                                                                       : NULL;
  double nearest = INFINITY;

  if (region != NULL && honbu_region_holds (region, position))
    return 0;

  for (const HonbuPath *path = geometry->paths; path < geometry->paths + geometry->n_paths; path++)
    for (guint i = 0; i < path->length; i++)
      {
        HonbuPosition from = geometry->positions[path->first + (i > 0 ? i - 1 : 0)];
        HonbuPosition to = geometry->positions[path->first + i];
        double share = i > 0 ? honbu_segment_project (from, to, position) : 0;

        nearest = fmin (nearest, honbu_position_get_distance (
                                     position, honbu_position_between (from, to, share)));
      }
  return nearest;
}

HonbuPosition
honbu_position_between (HonbuPosition from, HonbuPosition to, double share)
{
  /* Rounding must not move an end. */
  if (share >= 1)
    return to;
  return (HonbuPosition){ from.lon + (to.lon - from.lon) * share,
                          from.lat + (to.lat - from.lat) * share };
}
