/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "hub/honbu-spatial-predicate.h"

#include <math.h>

#include "model/honbu-ogr.h"

typedef struct
{
  const char *name;
  int (*relate) (OGRGeometryH record, OGRGeometryH shape); /* NULL to measure the distance */
  gboolean negated;
} Operator;

/* A table cannot name a function of GDAL's, which is not loaded yet. */
#define DEFINE_RELATION(name, function)                                                            \
  static int name (OGRGeometryH record, OGRGeometryH shape) { return function (record, shape); }

DEFINE_RELATION (equals, OGR_G_Equals)
DEFINE_RELATION (intersects, OGR_G_Intersects)
DEFINE_RELATION (touches, OGR_G_Touches)
DEFINE_RELATION (crosses, OGR_G_Crosses)
DEFINE_RELATION (within, OGR_G_Within)
DEFINE_RELATION (contains, OGR_G_Contains)
DEFINE_RELATION (overlaps, OGR_G_Overlaps)

static const Operator operators[] = {
  { "Equals", equals },     { "Disjoint", intersects, TRUE }, { "Intersects", intersects },
  { "Touches", touches },   { "Crosses", crosses },           { "Within", within },
  { "Contains", contains }, { "Overlaps", overlaps },         { "DWithin", NULL },
  { "Beyond", NULL, TRUE },
};

typedef struct
{
  const Operator *op;
  OGRGeometryH shape;
  OGRPreparedGeometryH prepared;
  HonbuBounds reach; /* nothing outside it is related to the shape */
  double metres;
  HonbuPosition scale; /* metres in a degree at the shape if it is measured from; else 1 */
} Relation;

static void
relation_free (gpointer data)
{
  Relation *self = data;

  g_clear_pointer (&self->prepared, OGRDestroyPreparedGeometry);
  OGR_G_DestroyGeometry (self->shape);
  g_free (self);
}

static HonbuOgrGeometry *
to_scaled_ogr (const Relation *self, const HonbuGeometry *geometry)
{
  g_autofree HonbuPosition *positions = g_new (HonbuPosition, geometry->n_positions);
  HonbuGeometry scaled = *geometry;

  for (guint i = 0; i < geometry->n_positions; i++)
    positions[i] = (HonbuPosition){ geometry->positions[i].lon * self->scale.lon,
                                    geometry->positions[i].lat * self->scale.lat };
  scaled.positions = positions;
  return honbu_geometry_to_valid_ogr (&scaled);
}

static gboolean
is_related (const Relation *self, const HonbuGeometry *geometry)
{
  if (!honbu_bounds_intersect (&geometry->bounds, &self->reach))
    return FALSE;

  g_autoptr (HonbuOgrGeometry) ogr = to_scaled_ogr (self, geometry);

  if (self->op->relate == NULL)
    {
      double distance = OGR_G_Distance (ogr, self->shape);

      return distance >= 0 && distance <= self->metres;
    }

  /* OGR_G_Equals() compares lists of positions, and not the ground that they cover. */
  if (self->op->relate == equals)
    return OGR_G_Within (ogr, self->shape) && OGR_G_Contains (ogr, self->shape);
  if (self->prepared == NULL)
    return self->op->relate (ogr, self->shape);
  if (self->op->relate == within)
    return OGRPreparedGeometryContains (self->prepared, ogr);
  return OGRPreparedGeometryIntersects (self->prepared, ogr)
         && (self->op->relate == intersects || self->op->relate (ogr, self->shape));
}

static gboolean
test_relation (gconstpointer data, const HonbuRecord *record)
{
  const Relation *self = data;

  return record->geometry != NULL && is_related (self, record->geometry) != self->op->negated;
}

static void
prepare_to_measure (Relation *self, const HonbuBounds *bounds)
{
  double latitude = (bounds->south + bounds->north) / 2;
  double degree = honbu_position_get_distance ((HonbuPosition){ 0, 0 }, (HonbuPosition){ 0, 1 });

  self->scale = (HonbuPosition){ degree * cos (latitude * G_PI / 180), degree };
  self->reach = (HonbuBounds){ bounds->west - self->metres / self->scale.lon,
                               bounds->south - self->metres / self->scale.lat,
                               bounds->east + self->metres / self->scale.lon,
                               bounds->north + self->metres / self->scale.lat };
}

HonbuPredicate *
honbu_spatial_predicate_new (const char *name, const HonbuGeometry *shape, double metres)
{
  Relation *self = g_new (Relation, 1);

  *self =
      (Relation){ .op = operators, .reach = shape->bounds, .metres = metres, .scale = { 1, 1 } };
  while (!g_str_equal (self->op->name, name))
    self->op++;
  if (self->op->relate == NULL)
    prepare_to_measure (self, &shape->bounds);
  self->shape = to_scaled_ogr (self, shape);
  self->prepared = OGRCreatePreparedGeometry (self->shape);

  HonbuPredicate *predicate = honbu_predicate_new (test_relation, self, relation_free);

  if (!self->op->negated)
    honbu_predicate_confine (predicate, &self->reach);
  return predicate;
}
