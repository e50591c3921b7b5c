/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "bulletins/honbu-shaking.h"

#include <math.h>

#include "bulletins/honbu-area-shapes.h"
#include "model/honbu-describe.h"
#include "store/honbu-areas.h"
#include "store/honbu-records.h"

#define NEAR_M 5000
#define FAR_M 15000

typedef struct
{
  HonbuFelt felt;
  HonbuGeometry *geometry;
} Observation;

struct HonbuShaking
{
  GArray *observations; /* the worst first */
  GStringChunk *names;
  guint n_unplaced;
};

static void
observation_clear (gpointer observation)
{
  honbu_geometry_unref (((Observation *) observation)->geometry);
}

static void
add (HonbuShaking *self, HonbuFelt felt, HonbuGeometry *geometry)
{
  if (felt.intensity == HONBU_INTENSITY_UNKNOWN)
    return;

  felt.name = g_string_chunk_insert (self->names, felt.name != NULL ? felt.name : "");
  if (geometry != NULL)
    g_array_append_vals (self->observations, &(Observation){ felt, honbu_geometry_ref (geometry) },
                         1);
  else
    self->n_unplaced++;
}

static HonbuFeltBasis
get_basis (const char *scheme)
{
  if (g_strcmp0 (scheme, HONBU_SCHEME_INTENSITY) == 0)
    return HONBU_FELT_AT_STATION;
  return g_strcmp0 (scheme, HONBU_SCHEME_CITY) == 0 ? HONBU_FELT_IN_CITY : HONBU_FELT_IN_REGION;
}

static void
add_entered (HonbuShaking *self, HonbuStore *store, const HonbuRecord *quake)
{
  for (guint i = 0; i < quake->values->len; i++)
    {
      const HonbuValue *value = &g_array_index (quake->values, HonbuValue, i);
      g_autoptr (HonbuRecord) entered = g_str_has_prefix (value->name, "distribution")
                                            ? honbu_store_get (store, value->text, NULL)
                                            : NULL;

      if (entered != NULL && !entered->deleted)
        add (self,
             (HonbuFelt){ honbu_intensity_parse (honbu_record_get (entered, "rank")),
                          entered->geometry != NULL && entered->geometry->shape == HONBU_SHAPE_AREA
                              ? HONBU_FELT_IN_CITY
                              : HONBU_FELT_AT_STATION,
                          honbu_record_get (entered, "point") },
             entered->geometry);
    }
}

static HonbuFelt
find_station (const HonbuShaking *self, HonbuPosition position)
{
  HonbuBounds reach = honbu_bounds_around (position, FAR_M);
  HonbuFelt nearest = { .distance_m = FAR_M };

  for (guint i = 0; i < self->observations->len; i++)
    {
      const Observation *station = &g_array_index (self->observations, Observation, i);
      double distance_m = station->felt.basis == HONBU_FELT_AT_STATION
                                  && honbu_bounds_intersect (&reach, &station->geometry->bounds)
                              ? honbu_position_get_distance (position,
                                                             station->geometry->positions[0])
                              : INFINITY;

      if (distance_m < nearest.distance_m)
        {
          nearest = station->felt;
          nearest.distance_m = distance_m;
        }
    }
  return nearest;
}

static HonbuFelt
find_area (const HonbuShaking *self, HonbuFeltBasis basis, HonbuPosition position)
{
  for (guint i = 0; i < self->observations->len; i++)
    {
      const Observation *area = &g_array_index (self->observations, Observation, i);

      if (area->felt.basis == basis && honbu_geometry_contains (area->geometry, position))
        return area->felt;
    }
  return (HonbuFelt){ 0 };
}

HonbuShaking *
honbu_shaking_new (HonbuStore *store, const HonbuRecord *quake, const HonbuTime *at, GError **error)
{
  g_autoptr (HonbuAreaShapes) shapes = honbu_area_shapes_get (store);
  g_autoptr (HonbuBulletin) bulletin = NULL;

  if (!honbu_bulletin_load (store, quake->id, at != NULL ? *at : HONBU_BULLETIN_NOW, &bulletin,
                            error))
    return NULL;

  HonbuShaking *self = g_new0 (HonbuShaking, 1);

  self->observations = g_array_new (FALSE, FALSE, sizeof (Observation));
  self->names = g_string_chunk_new (4096);
  g_array_set_clear_func (self->observations, observation_clear);
  for (guint i = 0; bulletin != NULL && i < bulletin->readings->len; i++)
    {
      const HonbuReading *reading = g_ptr_array_index (bulletin->readings, i);

      add (self,
           (HonbuFelt){ honbu_intensity_from_style (reading->style), get_basis (reading->scheme),
                        reading->name },
           honbu_area_shapes_find (shapes, store, reading));
    }
  add_entered (self, store, quake);
  return self;
}

void
honbu_shaking_free (HonbuShaking *self)
{
  g_array_unref (self->observations);
  g_string_chunk_free (self->names);
  g_free (self);
}

void
honbu_shaking_count (const HonbuShaking *self, guint *n_observed, guint *n_unplaced)
{
  *n_observed = self->observations->len + self->n_unplaced;
  *n_unplaced = self->n_unplaced;
}

HonbuFelt
honbu_shaking_find (const HonbuShaking *self, HonbuPosition position)
{
  HonbuFelt station = find_station (self, position);

  if (station.basis != HONBU_FELT_NOWHERE && station.distance_m <= NEAR_M)
    return station;

  HonbuFelt city = find_area (self, HONBU_FELT_IN_CITY, position);

  if (city.basis != HONBU_FELT_NOWHERE)
    return city;
  return station.basis != HONBU_FELT_NOWHERE ? station
                                             : find_area (self, HONBU_FELT_IN_REGION, position);
}
