/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "hub/honbu-spatial-condition.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "model/honbu-ogr.h"
#include "protocol/honbu-spatial-info.h"

#define MAX_CONDITIONS 16
#define MAX_SHAPES 200

/* Gives the box round a point, or round a line along an axis, an inside. In degrees. */
#define BOUNDS_MARGIN 1e-6

typedef enum
{
  OPERATOR_EQUALS,
  OPERATOR_DISJOINT,
  OPERATOR_INTERSECTS,
  OPERATOR_TOUCHES,
  OPERATOR_WITHIN,
  OPERATOR_CONTAINS,
  OPERATOR_OVERLAPS,
  OPERATOR_CROSSES,
  N_OPERATORS,
} Operator;

static const char *const operator_names[N_OPERATORS] = { "equals",   "disjoint", "intersects",
                                                         "touches",  "within",   "contains",
                                                         "overlaps", "crosses" };

/* What a record is compared with. */
typedef struct
{
  HonbuBounds bounds;
  gboolean is_box;
  OGRGeometryH ogr;
  OGRPreparedGeometryH prepared;
} Shape;

/* One SpatialCondition, with a run of the shapes. */
typedef struct
{
  Operator op;
  guint first;
  guint end;
  HonbuBounds bounds;
} Clause;

struct HonbuSpatialCondition
{
  Clause clauses[MAX_CONDITIONS];
  Shape shapes[MAX_SHAPES];
  guint n_clauses;
  guint n_shapes;
  guint n_positions;
};

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuSpatialCondition, honbu_spatial_condition_free)

/* A ring that goes from corner to corner of its bounds, along their sides. */
static gboolean
is_box (const HonbuGeometry *geometry)
{
  const HonbuBounds *box = &geometry->bounds;
  guint corners = 0;

  if (geometry->shape != HONBU_SHAPE_AREA || geometry->n_positions != 5)
    return FALSE;

  for (const HonbuPosition *at = geometry->positions; at < geometry->positions + 4; at++)
    if ((at->lon == box->west || at->lon == box->east)
        && (at->lat == box->south || at->lat == box->north)
        && (at->lon == at[1].lon || at->lat == at[1].lat))
      corners |= 1U << ((at->lon == box->west ? 1 : 0) + (at->lat == box->south ? 2 : 0));
  return corners == 0xF;
}

/* Takes @geometry, which is NULL if it could not be had. */
static gboolean
add_shape (HonbuSpatialCondition *self, Clause *clause, HonbuGeometry *geometry, GError **error)
{
  g_autoptr (HonbuGeometry) owned = geometry;

  if (geometry == NULL)
    return FALSE;

  self->n_positions += geometry->n_positions;
  if (self->n_shapes == MAX_SHAPES || self->n_positions > HONBU_GEOMETRY_MAX_POSITIONS)
    return honbu_fail (error, HONBU_ERROR_TOO_LARGE,
                       _("A search compares with at most %d shapes, of %d positions in all"),
                          MAX_SHAPES, HONBU_GEOMETRY_MAX_POSITIONS);

  const HonbuBounds *box = &geometry->bounds;
  Shape *shape = &self->shapes[self->n_shapes++];

  shape->bounds = (HonbuBounds){ box->west - BOUNDS_MARGIN, box->south - BOUNDS_MARGIN,
                                 box->east + BOUNDS_MARGIN, box->north + BOUNDS_MARGIN };
  shape->is_box = is_box (geometry);
  shape->ogr = honbu_geometry_to_valid_ogr (geometry);
  shape->prepared = OGRCreatePreparedGeometry (shape->ogr);
  honbu_bounds_extend (&clause->bounds, &shape->bounds);
  clause->end = self->n_shapes;
  return shape->prepared != NULL
         || honbu_fail (error, HONBU_ERROR_UNSUPPORTED, _("That shape cannot be compared"));
}

static gboolean
read_clause (HonbuSpatialCondition *self,
             const xmlNode *element,
             HonbuLocateFunc locate,
             gpointer user_data,
             GError **error)
{
  g_autofree char *name = honbu_xml_get_text (element, "spatialOperator");
  const xmlNode *info = honbu_xml_find (element, "spatialInfo");
  Operator op = 0;

  while (op < N_OPERATORS && (name == NULL || g_ascii_strcasecmp (name, operator_names[op]) != 0))
    op++;

  if (op == N_OPERATORS)
    return honbu_fail (
        error, HONBU_ERROR_INVALID,
        _("<spatialOperator> must be equals, disjoint, intersects, touches, within, contains, overlaps or crosses"));
  if (self->n_clauses == MAX_CONDITIONS)
    return honbu_fail (error, HONBU_ERROR_TOO_LARGE,
                       _("A search has at most %d spatial conditions"), MAX_CONDITIONS);

  Clause *clause = &self->clauses[self->n_clauses++];

  *clause = (Clause){ op, self->n_shapes, self->n_shapes, HONBU_BOUNDS_EMPTY };
  if (honbu_xml_get_first (info) != NULL)
    return add_shape (self, clause, honbu_spatial_info_read (info, error), error);

  for (const xmlNode *node = honbu_xml_find (element, "featureIdentifiers"); node != NULL;
       node = honbu_xml_find_next (node))
    if (!add_shape (self, clause, locate (node, user_data, error), error))
      return FALSE;

  return clause->end > clause->first
         || honbu_fail (error, HONBU_ERROR_INVALID,
                        _("A spatial condition needs <spatialInfo> or <featureIdentifiers>"));
}

/* For two that are known to intersect. */
static gboolean
relates (Operator op, OGRGeometryH record, const Shape *shape)
{
  switch (op)
    {
    case OPERATOR_EQUALS:
      /* OGR_G_Equals() would want the same vertices in the same order. */
      return OGRPreparedGeometryContains (shape->prepared, record)
             && OGR_G_Contains (record, shape->ogr);
    case OPERATOR_TOUCHES:
      return OGR_G_Touches (record, shape->ogr);
    case OPERATOR_WITHIN:
      return OGRPreparedGeometryContains (shape->prepared, record);
    case OPERATOR_CONTAINS:
      return OGR_G_Contains (record, shape->ogr);
    case OPERATOR_OVERLAPS:
      return OGR_G_Overlaps (record, shape->ogr);
    case OPERATOR_CROSSES:
      return OGR_G_Crosses (record, shape->ogr);
    default:
      return TRUE;
    }
}

/* Any one shape will do, except that "disjoint" must hold for all. *@ogr is made when needed. */
static gboolean
test_clause (const HonbuSpatialCondition *self,
             const Clause *clause,
             const HonbuGeometry *geometry,
             OGRGeometryH *ogr)
{
  for (const Shape *shape = &self->shapes[clause->first]; shape < &self->shapes[clause->end];
       shape++)
    {
      if (!honbu_bounds_intersect (&shape->bounds, &geometry->bounds))
        continue;

      if (*ogr == NULL)
        *ogr = honbu_geometry_to_valid_ogr (geometry);
      if (OGRPreparedGeometryIntersects (shape->prepared, *ogr)
          && relates (clause->op, *ogr, shape))
        return clause->op != OPERATOR_DISJOINT;
    }
  return clause->op == OPERATOR_DISJOINT;
}

static double
get_area (const HonbuBounds *bounds)
{
  return (bounds->east - bounds->west) * (bounds->north - bounds->south);
}

HonbuSpatialCondition *
honbu_spatial_condition_read (const xmlNode *feature_condition,
                              HonbuLocateFunc locate,
                              gpointer user_data,
                              GError **error)
{
  g_autoptr (HonbuSpatialCondition) self = g_new0 (HonbuSpatialCondition, 1);

  for (const xmlNode *node = honbu_xml_find (feature_condition, "spatialConditions"); node != NULL;
       node = honbu_xml_find_next (node))
    {
      g_autofree char *content = honbu_xml_get_content (node);

      if (content != NULL && !read_clause (self, node, locate, user_data, error))
        return NULL;
    }
  return g_steal_pointer (&self);
}

void
honbu_spatial_condition_free (HonbuSpatialCondition *self)
{
  for (guint i = 0; i < self->n_shapes; i++)
    {
      g_clear_pointer (&self->shapes[i].prepared, OGRDestroyPreparedGeometry);
      OGR_G_DestroyGeometry (self->shapes[i].ogr);
    }
  g_free (self);
}

const HonbuBounds *
honbu_spatial_condition_get_bounds (const HonbuSpatialCondition *self)
{
  const HonbuBounds *smallest = NULL;

  /* A long road may meet two boxes and not their overlap, so only one of them can be used. */
  for (const Clause *clause = self->clauses; clause < self->clauses + self->n_clauses; clause++)
    if (clause->op != OPERATOR_DISJOINT
        && (smallest == NULL || get_area (&clause->bounds) < get_area (smallest)))
      smallest = &clause->bounds;
  return smallest;
}

gboolean
honbu_spatial_condition_takes_all_in (const HonbuSpatialCondition *self,
                                      const HonbuBounds *box_or_null)
{
  const HonbuBounds *box = box_or_null;
  const double margin = 2 * BOUNDS_MARGIN;

  for (const Clause *clause = self->clauses; clause < self->clauses + self->n_clauses; clause++)
    {
      const Shape *shape = &self->shapes[clause->first];

      if (box == NULL || !shape->is_box
          || (clause->op != OPERATOR_INTERSECTS && clause->op != OPERATOR_WITHIN)
          || box->west < shape->bounds.west + margin || box->east > shape->bounds.east - margin
          || box->south < shape->bounds.south + margin || box->north > shape->bounds.north - margin)
        return FALSE;
    }
  return TRUE;
}

gboolean
honbu_spatial_condition_test (const HonbuSpatialCondition *self,
                              const HonbuGeometry *geometry_or_null)
{
  g_autoptr (HonbuOgrGeometry) ogr = NULL;

  for (guint i = 0; i < self->n_clauses; i++)
    if (geometry_or_null == NULL || !test_clause (self, &self->clauses[i], geometry_or_null, &ogr))
      return FALSE;
  return TRUE;
}
