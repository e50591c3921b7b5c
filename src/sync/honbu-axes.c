/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "sync/honbu-axes.h"

#include <glib/gi18n.h>
#include <math.h>

#include "model/honbu-error.h"
#include "model/honbu-wkb.h"

#define SAMPLE_FEATURES 200

/* An extent is often rounded, or a little out of date. */
#define MARGIN_DEGREES 0.01

/* URNs and /def/crs/ addresses follow the definition of the system. "EPSG:4326",
 * "…/epsg.xml#4326" and CRS84 put east first. */
static gboolean
follows_definition (const char *srs_name)
{
  return srs_name != NULL
         && !g_regex_match_simple ("^EPSG:|^\\d|#|CRS:?84", srs_name, G_REGEX_CASELESS, 0);
}

static guint
rate (const HonbuAxes *self, OGRGeometryH shape, gboolean north_first, const HonbuBounds *extent)
{
  OGREnvelope box;

  OGR_G_GetEnvelope (shape, &box);

  double lon = north_first ? box.MinY : box.MinX;
  double lat = north_first ? box.MinX : box.MinY;

  if (!OCTTransform (self->inward, 1, &lon, &lat, NULL) || fabs (lon) > 180 || fabs (lat) > 90)
    return 0;

  HonbuBounds around = { lon - MARGIN_DEGREES, lat - MARGIN_DEGREES, lon + MARGIN_DEGREES,
                         lat + MARGIN_DEGREES };

  return honbu_bounds_intersect (&around, extent) ? 2 : 1;
}

HonbuAxes *
honbu_axes_new (const char *srs_name, const char *requested, GError **error)
{
  g_autoptr (HonbuCrs) crs = honbu_crs_parse (srs_name, NULL);
  g_autoptr (HonbuCrsTransform) inward = crs != NULL ? honbu_crs_new_transform (crs, NULL) : NULL;
  HonbuCrsTransform *outward = inward != NULL ? honbu_crs_new_reverse_transform (crs, NULL) : NULL;

  if (outward == NULL)
    return honbu_fail_null (error, HONBU_ERROR_UNSUPPORTED,
                            _("The layer’s coordinate system, “%s”, is not known"), srs_name);

  gboolean by_definition = follows_definition (srs_name)
                           || (g_str_has_prefix (srs_name, "EPSG:")
                               && follows_definition (requested));
  HonbuAxes axes = { g_strdup (srs_name),
                     by_definition
                         && (OSREPSGTreatsAsLatLong (crs) || OSREPSGTreatsAsNorthingEasting (crs)),
                     g_steal_pointer (&inward), outward };

  return g_memdup2 (&axes, sizeof axes);
}

void
honbu_axes_free (HonbuAxes *self)
{
  g_free (self->srs_name);
  OCTDestroyCoordinateTransformation (self->inward);
  OCTDestroyCoordinateTransformation (self->outward);
  g_free (self);
}

void
honbu_axes_check (HonbuAxes *self, const GPtrArray *features, const HonbuBounds *extent)
{
  guint as_named = 0;
  guint swapped = 0;

  for (guint i = 0, n = 0; i < features->len && n < SAMPLE_FEATURES; i++)
    {
      const HonbuRemoteFeature *feature = g_ptr_array_index (features, i);

      if (feature->shape == NULL || g_strcmp0 (feature->srs_name, self->srs_name) != 0)
        continue;

      as_named += rate (self, feature->shape, self->north_first, extent);
      swapped += rate (self, feature->shape, !self->north_first, extent);
      n++;
    }

  if (swapped > as_named)
    self->north_first = !self->north_first;
}

HonbuGeometry *
honbu_axes_read (const HonbuAxes *self, OGRGeometryH shape, GError **error)
{
  if (self->north_first)
    OGR_G_SwapXY (shape);
  if (OGR_G_Transform (shape, self->inward) != OGRERR_NONE)
    return honbu_fail_null (error, HONBU_ERROR_INVALID, _("Its coordinates are out of range"));
  return honbu_geometry_from_ogr (shape, error);
}

HonbuOgrGeometry *
honbu_axes_write (const HonbuAxes *self, const HonbuGeometry *geometry, GError **error)
{
  g_autoptr (GBytes) wkb = honbu_geometry_to_wkb (geometry);
  g_autoptr (HonbuOgrGeometry) shape = NULL;

  if (OGR_G_CreateFromWkbEx (g_bytes_get_data (wkb, NULL), NULL, &shape, g_bytes_get_size (wkb))
          != OGRERR_NONE
      || OGR_G_Transform (shape, self->outward) != OGRERR_NONE)
    return honbu_fail_null (error, HONBU_ERROR_INVALID, _("Its coordinates are out of range"));

  /* Or else GDAL would name the system, and order the axes, by rules of its own. */
  OGR_G_AssignSpatialReference (shape, NULL);
  if (self->north_first)
    OGR_G_SwapXY (shape);
  return g_steal_pointer (&shape);
}
