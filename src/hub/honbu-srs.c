/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "hub/honbu-srs.h"

#include <glib/gi18n.h>
#include <math.h>

#include "formats/honbu-gml.h"
#include "model/honbu-error.h"
#include "model/honbu-ogr.h"
#include "place/honbu-crs.h"

#define POLE 90
#define POINTS_ALONG_EDGE 21

/* Projected coordinates are written to 0.1 mm. */
#define METRE_STEPS 1e4
#define DEGREE_STEPS 1e9

struct HonbuSrs
{
  char *name;
  gboolean north_first;
  gboolean geographic;
  HonbuCrs *crs; /* NULL if no conversion is needed */
  HonbuCrsTransform *inward;
  HonbuCrsTransform *outward;
};

static gboolean
matches (const char *pattern, const char *name)
{
  return g_regex_match_simple (pattern, name, G_REGEX_CASELESS, 0);
}

static gboolean
fail_out_of_range (GError **error)
{
  return honbu_fail (error, HONBU_ERROR_INVALID, _("Its coordinates are out of range"));
}

static gboolean
prepare_inward (HonbuSrs *self, GError **error)
{
  if (self->inward == NULL)
    self->inward = honbu_crs_new_transform (self->crs, error);
  return self->inward != NULL;
}

/* Clients disagree about the order of degrees, but no longitude in Japan can be a latitude. */
static gboolean
needs_swap (const HonbuSrs *self, const OGREnvelope *given, gboolean north_first)
{
  gboolean first_is_longitude = MAX (fabs (given->MinX), fabs (given->MaxX)) > POLE;
  gboolean second_is_longitude = MAX (fabs (given->MinY), fabs (given->MaxY)) > POLE;

  return self->geographic && first_is_longitude != second_is_longitude ? second_is_longitude
                                                                       : north_first;
}

HonbuSrs *
honbu_srs_new (const char *name, GError **error)
{
  g_autoptr (HonbuSrs) self = g_new0 (HonbuSrs, 1);

  self->name = g_strdup (name);
  self->geographic = TRUE;
  self->north_first = matches ("^urn:.*epsg|/def/crs/epsg/", name);

  /* JGD2011 and WGS 84 differ by less than any position here is known to. */
  if (matches ("epsg(.*\\D)?(6668|4326)$|crs:?84$", name))
    return g_steal_pointer (&self);

  self->crs = honbu_crs_parse (name, error);
  if (self->crs == NULL)
    return NULL;

  self->geographic = OSRIsGeographic (self->crs);
  self->north_first = self->north_first
                      && (OSREPSGTreatsAsLatLong (self->crs)
                          || OSREPSGTreatsAsNorthingEasting (self->crs));
  return g_steal_pointer (&self);
}

void
honbu_srs_free (HonbuSrs *self)
{
  g_clear_pointer (&self->inward, OCTDestroyCoordinateTransformation);
  g_clear_pointer (&self->outward, OCTDestroyCoordinateTransformation);
  g_clear_pointer (&self->crs, OSRRelease);
  g_free (self->name);
  g_free (self);
}

const char *
honbu_srs_get_name (const HonbuSrs *self)
{
  return self->name;
}

gboolean
honbu_srs_is_north_first (const HonbuSrs *self)
{
  return self->north_first;
}

gboolean
honbu_srs_is_native (const HonbuSrs *self)
{
  return self->crs == NULL;
}

HonbuPosition *
honbu_srs_project (HonbuSrs *self, const HonbuGeometry *geometry, GError **error)
{
  g_autofree HonbuPosition *positions = g_memdup2 (geometry->positions,
                                                   sizeof *positions * geometry->n_positions);
  double steps = self->geographic ? DEGREE_STEPS : METRE_STEPS;

  if (self->crs == NULL)
    return g_steal_pointer (&positions);
  if (self->outward == NULL)
    self->outward = honbu_crs_new_reverse_transform (self->crs, error);
  if (self->outward == NULL)
    return NULL;

  for (HonbuPosition *p = positions; p < positions + geometry->n_positions; p++)
    {
      if (!OCTTransform (self->outward, 1, &p->lon, &p->lat, NULL) || !isfinite (p->lon + p->lat))
        return honbu_fail_null (error, HONBU_ERROR_INVALID,
                                _("A record lies outside what %s can show"), self->name);
      *p = (HonbuPosition){ round (p->lon * steps) / steps, round (p->lat * steps) / steps };
    }
  return g_steal_pointer (&positions);
}

gboolean
honbu_srs_read_box (HonbuSrs *self,
                    const double corners[static 4],
                    gboolean north_first,
                    HonbuBounds *bounds,
                    GError **error)
{
  OGREnvelope given = {
    .MinX = corners[0], .MinY = corners[1], .MaxX = corners[2], .MaxY = corners[3]
  };
  HonbuBounds box = needs_swap (self, &given, north_first)
                        ? (HonbuBounds){ corners[1], corners[0], corners[3], corners[2] }
                        : (HonbuBounds){ corners[0], corners[1], corners[2], corners[3] };

  *bounds = box;
  if (box.south > box.north || (box.west > box.east && !self->geographic))
    return honbu_fail (error, HONBU_ERROR_INVALID, _("A box gives its lower corner first"));
  if (self->crs == NULL)
    return TRUE;

  return prepare_inward (self, error)
         && (OCTTransformBounds (self->inward, box.west, box.south, box.east, box.north,
                                 &bounds->west, &bounds->south, &bounds->east, &bounds->north,
                                 POINTS_ALONG_EDGE)
             || fail_out_of_range (error));
}

HonbuGeometry *
honbu_srs_read_gml (HonbuSrs *self, const xmlNode *element, gboolean north_first, GError **error)
{
  g_autoptr (HonbuOgrGeometry) ogr = honbu_gml_parse (element, error);
  OGREnvelope given;

  if (ogr == NULL)
    return NULL;

  OGR_G_GetEnvelope (ogr, &given);
  if (needs_swap (self, &given, north_first))
    OGR_G_SwapXY (ogr);
  if (self->crs != NULL
      && !(prepare_inward (self, error)
           && (OGR_G_Transform (ogr, self->inward) == OGRERR_NONE || fail_out_of_range (error))))
    return NULL;
  return honbu_geometry_from_ogr (ogr, error);
}
