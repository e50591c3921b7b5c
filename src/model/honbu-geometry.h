/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

#define HONBU_GEOMETRY_MAX_POSITIONS 200000

/* JGD2011, in degrees. */
typedef struct
{
  double lon;
  double lat;
} HonbuPosition;

typedef struct
{
  double west;
  double south;
  double east;
  double north;
} HonbuBounds;

#define HONBU_BOUNDS_EMPTY ((HonbuBounds){ 180, 90, -180, -90 })

typedef enum
{
  HONBU_SHAPE_POINT,
  HONBU_SHAPE_LINE,
  HONBU_SHAPE_AREA,
} HonbuShape;

/* One point, one line, or one ring of an area. A ring ends on its first position, and a hole
 * belongs to the last ring before it that is not a hole. */
typedef struct
{
  guint first;
  guint length;
  gboolean hole;
} HonbuPath;

/* One or more parts of the same shape. Immutable, and so safe to share between threads. */
typedef struct
{
  HonbuShape shape;
  HonbuBounds bounds;
  guint n_paths;
  guint n_positions;
  HonbuPath *paths;
  HonbuPosition *positions;
} HonbuGeometry;

HonbuGeometry *honbu_geometry_new_point (HonbuPosition position, GError **error);
HonbuGeometry *honbu_geometry_ref (HonbuGeometry *self_or_null);
void honbu_geometry_unref (HonbuGeometry *self);

/* Either may be NULL. */
gboolean honbu_geometry_equal (const HonbuGeometry *a, const HonbuGeometry *b);

guint honbu_geometry_count_parts (const HonbuGeometry *self);

/* Where a symbol for the whole geometry goes: on the point or line, or amid the area. */
HonbuPosition honbu_geometry_get_anchor (const HonbuGeometry *self);

/* Whether the area @self has @position inside it. */
gboolean honbu_geometry_contains (const HonbuGeometry *self, HonbuPosition position);

/* A copy without the positions that lie within @tolerance degrees of the one kept before them.
 * Rings that shrink to nothing are dropped, and NULL is returned if all do. */
HonbuGeometry *honbu_geometry_thin (const HonbuGeometry *self, double tolerance);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuGeometry, honbu_geometry_unref)

typedef struct
{
  GArray *paths;
  GArray *positions;
} HonbuGeometryBuilder;

void honbu_geometry_builder_init (HonbuGeometryBuilder *builder);
void honbu_geometry_builder_clear (HonbuGeometryBuilder *builder);
void honbu_geometry_builder_begin_path (HonbuGeometryBuilder *builder, gboolean hole);
void honbu_geometry_builder_add (HonbuGeometryBuilder *builder, HonbuPosition position);

void honbu_geometry_builder_add_all (HonbuGeometryBuilder *builder, const HonbuGeometry *geometry);

/* Adds a whole path of @shape, thinned as honbu_geometry_thin() does. FALSE if nothing is left. */
gboolean honbu_geometry_builder_add_thinned (HonbuGeometryBuilder *builder,
                                             HonbuShape shape,
                                             const HonbuPath *path,
                                             const HonbuPosition *positions,
                                             double tolerance);

/* Closes open rings and rounds to 1e-9 degrees (0.1 mm), so that a position survives any text
 * format unchanged. Refuses positions off the globe and paths too short for @shape. */
HonbuGeometry *
honbu_geometry_builder_end (const HonbuGeometryBuilder *builder, HonbuShape shape, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HonbuGeometryBuilder, honbu_geometry_builder_clear)

/* In metres, along a great circle. */
double honbu_position_get_distance (HonbuPosition a, HonbuPosition b);

/* The box that holds everything within @radius_m of @centre. */
HonbuBounds honbu_bounds_around (HonbuPosition centre, double radius_m);

/* Reads "west,south,east,north". */
gboolean honbu_bounds_parse (const char *text, HonbuBounds *bounds, GError **error);
void honbu_bounds_include (HonbuBounds *bounds, HonbuPosition position);
void honbu_bounds_extend (HonbuBounds *bounds, const HonbuBounds *other);
gboolean honbu_bounds_intersect (const HonbuBounds *a, const HonbuBounds *b);
