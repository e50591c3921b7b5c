/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "model/honbu-geometry.h"

#include <glib/gi18n.h>
#include <math.h>

#include "model/honbu-error.h"
#include "model/honbu-text.h"

#define MEAN_EARTH_RADIUS_M 6371008.8
#define RADIANS_PER_DEGREE (G_PI / 180)

#define STEPS_PER_DEGREE 1e9

static gboolean
check_position (HonbuPosition position, GError **error)
{
  if (fabs (position.lon) <= 180 && fabs (position.lat) <= 90)
    return TRUE;

  if (fabs (position.lat) <= 180 && fabs (position.lon) <= 90)
    return honbu_fail (error, HONBU_ERROR_INVALID,
                       _("Latitude %g is out of range. Longitude and latitude seem to be swapped"),
                          position.lat);
  return honbu_fail (error, HONBU_ERROR_INVALID,
                     _("%g, %g is not a longitude and latitude in degrees"), position.lon,
                        position.lat);
}

static gboolean
check_path_length (HonbuShape shape, guint length, GError **error)
{
  if (shape == HONBU_SHAPE_POINT && length != 1)
    return honbu_fail (error, HONBU_ERROR_INVALID, _("A point needs exactly one position"));
  if (shape == HONBU_SHAPE_LINE && length < 2)
    return honbu_fail (error, HONBU_ERROR_INVALID, _("A line needs at least two points"));
  if (shape == HONBU_SHAPE_AREA && length < 4)
    return honbu_fail (error, HONBU_ERROR_INVALID, _("An area needs at least three corners"));
  return TRUE;
}

static gboolean
append_path (HonbuGeometry *self,
             const HonbuPath *path,
             const HonbuPosition *source,
             GError **error)
{
  HonbuPosition *target = self->positions + self->n_positions;
  guint length = path->length;

  for (guint i = 0; i < length; i++)
    {
      HonbuPosition position = source[path->first + i];

      if (!check_position (position, error))
        return FALSE;
      target[i].lon = round (position.lon * STEPS_PER_DEGREE) / STEPS_PER_DEGREE;
      target[i].lat = round (position.lat * STEPS_PER_DEGREE) / STEPS_PER_DEGREE;
      honbu_bounds_include (&self->bounds, target[i]);
    }

  if (self->shape == HONBU_SHAPE_AREA && length > 0
      && (target[0].lon != target[length - 1].lon || target[0].lat != target[length - 1].lat))
    target[length++] = target[0];

  self->paths[self->n_paths] = (HonbuPath){ self->n_positions, length,
                                            path->hole && self->n_paths > 0 };
  self->n_paths++;
  self->n_positions += length;
  return check_path_length (self->shape, length, error);
}

void
honbu_geometry_builder_init (HonbuGeometryBuilder *builder)
{
  builder->paths = g_array_new (FALSE, FALSE, sizeof (HonbuPath));
  builder->positions = g_array_new (FALSE, FALSE, sizeof (HonbuPosition));
}

void
honbu_geometry_builder_clear (HonbuGeometryBuilder *builder)
{
  g_clear_pointer (&builder->paths, g_array_unref);
  g_clear_pointer (&builder->positions, g_array_unref);
}

void
honbu_geometry_builder_begin_path (HonbuGeometryBuilder *builder, gboolean hole)
{
  HonbuPath path = { builder->positions->len, 0, hole };

  g_array_append_val (builder->paths, path);
}

void
honbu_geometry_builder_add (HonbuGeometryBuilder *builder, HonbuPosition position)
{
  g_return_if_fail (builder->paths->len > 0);

  g_array_append_val (builder->positions, position);
  g_array_index (builder->paths, HonbuPath, builder->paths->len - 1).length++;
}

gboolean
honbu_geometry_builder_add_thinned (HonbuGeometryBuilder *builder,
                                    HonbuShape shape,
                                    const HonbuPath *path,
                                    const HonbuPosition *positions,
                                    double tolerance)
{
  guint start = builder->positions->len;
  HonbuPosition last = { 0 };

  honbu_geometry_builder_begin_path (builder, path->hole);
  for (guint i = 0; i < path->length; i++)
    {
      HonbuPosition position = positions[path->first + i];

      if (i > 0 && i + 1 < path->length && fabs (position.lon - last.lon) < tolerance
          && fabs (position.lat - last.lat) < tolerance)
        continue;

      honbu_geometry_builder_add (builder, position);
      last = position;
    }
  if (check_path_length (shape, builder->positions->len - start, NULL))
    return TRUE;

  g_array_set_size (builder->positions, start);
  g_array_set_size (builder->paths, builder->paths->len - 1);
  return FALSE;
}

HonbuGeometry *
honbu_geometry_thin (const HonbuGeometry *self, double tolerance)
{
  g_auto (HonbuGeometryBuilder) builder;
  gboolean has_outline = FALSE;

  honbu_geometry_builder_init (&builder);
  for (const HonbuPath *path = self->paths; path < self->paths + self->n_paths; path++)
    if (!path->hole || has_outline)
      has_outline = honbu_geometry_builder_add_thinned (&builder, self->shape, path,
                                                        self->positions, tolerance)
                    || path->hole;
  return honbu_geometry_builder_end (&builder, self->shape, NULL);
}

/* The positions, with room to close each ring, and then the paths lie in the same block. */
static HonbuGeometry *
assemble (HonbuShape shape,
          const HonbuPath *paths,
          guint n_paths,
          const HonbuPosition *positions,
          guint n_positions,
          GError **error)
{
  gsize room = (gsize) n_positions + (shape == HONBU_SHAPE_AREA ? n_paths : 0);
  g_autoptr (HonbuGeometry) self = g_atomic_rc_box_alloc (
      sizeof (HonbuGeometry) + room * sizeof (HonbuPosition) + n_paths * sizeof (HonbuPath));

  *self = (HonbuGeometry){ shape, HONBU_BOUNDS_EMPTY, .positions = (HonbuPosition *) (self + 1) };
  self->paths = (HonbuPath *) (self->positions + room);
  for (guint i = 0; i < n_paths; i++)
    if (!append_path (self, &paths[i], positions, error))
      return NULL;

  if (self->n_positions > HONBU_GEOMETRY_MAX_POSITIONS)
    return honbu_fail_null (error, HONBU_ERROR_TOO_LARGE,
                            _("The shape has more than the limit of %d positions"),
                               HONBU_GEOMETRY_MAX_POSITIONS);
  return g_steal_pointer (&self);
}

HonbuGeometry *
honbu_geometry_builder_end (const HonbuGeometryBuilder *builder, HonbuShape shape, GError **error)
{
  if (builder->positions->len == 0)
    return honbu_fail_null (error, HONBU_ERROR_INVALID, _("The shape has no positions"));
  return assemble (shape, &g_array_index (builder->paths, HonbuPath, 0), builder->paths->len,
                   &g_array_index (builder->positions, HonbuPosition, 0), builder->positions->len,
                   error);
}

HonbuGeometry *
honbu_geometry_new_point (HonbuPosition position, GError **error)
{
  return assemble (HONBU_SHAPE_POINT, &(HonbuPath){ 0, 1, FALSE }, 1, &position, 1, error);
}

HonbuGeometry *
honbu_geometry_ref (HonbuGeometry *self_or_null)
{
  return self_or_null != NULL ? g_atomic_rc_box_acquire (self_or_null) : NULL;
}

void
honbu_geometry_unref (HonbuGeometry *self)
{
  g_atomic_rc_box_release (self);
}

gboolean
honbu_geometry_equal (const HonbuGeometry *a, const HonbuGeometry *b)
{
  if (a == NULL || b == NULL)
    return a == b;
  if (a->shape != b->shape || a->n_paths != b->n_paths || a->n_positions != b->n_positions)
    return FALSE;

  for (guint i = 0; i < a->n_paths; i++)
    if (a->paths[i].length != b->paths[i].length || a->paths[i].hole != b->paths[i].hole)
      return FALSE;
  for (guint i = 0; i < a->n_positions; i++)
    if (a->positions[i].lon != b->positions[i].lon || a->positions[i].lat != b->positions[i].lat)
      return FALSE;
  return TRUE;
}

guint
honbu_geometry_count_parts (const HonbuGeometry *self)
{
  guint parts = 0;

  for (guint i = 0; i < self->n_paths; i++)
    parts += self->paths[i].hole ? 0 : 1;
  return parts;
}

HonbuPosition
honbu_geometry_get_anchor (const HonbuGeometry *self)
{
  guint length = self->paths[0].length;
  HonbuBounds span = HONBU_BOUNDS_EMPTY;
  gboolean whole = self->shape == HONBU_SHAPE_AREA;

  for (guint i = whole ? 0 : (length - 1) / 2; i <= (whole ? length - 1 : length / 2); i++)
    honbu_bounds_include (&span, self->positions[i]);
  return (HonbuPosition){ (span.west + span.east) / 2, (span.south + span.north) / 2 };
}

double
honbu_position_get_distance (HonbuPosition a, HonbuPosition b)
{
  double north = sin ((b.lat - a.lat) * RADIANS_PER_DEGREE / 2);
  double east = sin ((b.lon - a.lon) * RADIANS_PER_DEGREE / 2);
  double narrowing = cos (a.lat * RADIANS_PER_DEGREE) * cos (b.lat * RADIANS_PER_DEGREE);

  return 2 * MEAN_EARTH_RADIUS_M * asin (MIN (sqrt (north * north + narrowing * east * east), 1));
}

HonbuBounds
honbu_bounds_around (HonbuPosition centre, double radius_m)
{
  double lat = radius_m / MEAN_EARTH_RADIUS_M / RADIANS_PER_DEGREE;
  double lon = MIN (lat / cos (centre.lat * RADIANS_PER_DEGREE), 180);

  return (HonbuBounds){ centre.lon - lon, centre.lat - lat, centre.lon + lon, centre.lat + lat };
}

gboolean
honbu_bounds_parse (const char *text, HonbuBounds *bounds, GError **error)
{
  double edges[4];

  if (!honbu_text_to_numbers (text, edges, G_N_ELEMENTS (edges)) || edges[0] > edges[2]
      || edges[1] > edges[3])
    return honbu_fail (error, HONBU_ERROR_INVALID,
                       _("“%s” is not WEST,SOUTH,EAST,NORTH in degrees"), text);

  *bounds = (HonbuBounds){ edges[0], edges[1], edges[2], edges[3] };
  return check_position ((HonbuPosition){ edges[0], edges[1] }, error)
         && check_position ((HonbuPosition){ edges[2], edges[3] }, error);
}

void
honbu_bounds_include (HonbuBounds *bounds, HonbuPosition position)
{
  bounds->west = MIN (bounds->west, position.lon);
  bounds->south = MIN (bounds->south, position.lat);
  bounds->east = MAX (bounds->east, position.lon);
  bounds->north = MAX (bounds->north, position.lat);
}

void
honbu_bounds_extend (HonbuBounds *bounds, const HonbuBounds *other)
{
  honbu_bounds_include (bounds, (HonbuPosition){ other->west, other->south });
  honbu_bounds_include (bounds, (HonbuPosition){ other->east, other->north });
}

gboolean
honbu_bounds_intersect (const HonbuBounds *a, const HonbuBounds *b)
{
  return a->west <= b->east && b->west <= a->east && a->south <= b->north && b->south <= a->north;
}

gboolean
honbu_geometry_contains (const HonbuGeometry *self, HonbuPosition position)
{
  HonbuBounds spot = { position.lon, position.lat, position.lon, position.lat };
  gboolean inside = FALSE;

  if (self->shape != HONBU_SHAPE_AREA || !honbu_bounds_intersect (&self->bounds, &spot))
    return FALSE;

  for (const HonbuPath *ring = self->paths; ring < self->paths + self->n_paths; ring++)
    for (guint i = ring->first + 1; i < ring->first + ring->length; i++)
      {
        HonbuPosition a = self->positions[i - 1];
        HonbuPosition b = self->positions[i];

        if ((a.lat > position.lat) != (b.lat > position.lat)
            && position.lon < a.lon + (b.lon - a.lon) * (position.lat - a.lat) / (b.lat - a.lat))
          inside = !inside;
      }
  return inside;
}

void
honbu_geometry_builder_add_all (HonbuGeometryBuilder *builder, const HonbuGeometry *geometry)
{
  for (const HonbuPath *path = geometry->paths; path < geometry->paths + geometry->n_paths; path++)
    {
      honbu_geometry_builder_begin_path (builder, path->hole);
      for (guint i = 0; i < path->length; i++)
        honbu_geometry_builder_add (builder, geometry->positions[path->first + i]);
    }
}
