/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "place/honbu-crs.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "model/honbu-ogr.h"
#include "model/honbu-text.h"

#define EPSG_JGD2011 6668
#define EPSG_MAX 999999

static HonbuCrsTransform *
new_transform (OGRSpatialReferenceH crs, gboolean reverse, GError **error)
{
  g_autoptr (HonbuCrs) theirs = OSRClone (crs);
  g_autoptr (HonbuCrs) ours = OSRNewSpatialReference (NULL);

  OSRImportFromEPSG (ours, EPSG_JGD2011);
  OSRSetAxisMappingStrategy (theirs, OAMS_TRADITIONAL_GIS_ORDER);
  OSRSetAxisMappingStrategy (ours, OAMS_TRADITIONAL_GIS_ORDER);

  HonbuCrsTransform *transform = reverse ? OCTNewCoordinateTransformation (ours, theirs)
                                         : OCTNewCoordinateTransformation (theirs, ours);

  if (transform == NULL)
    return honbu_fail_null (
        error, HONBU_ERROR_UNSUPPORTED,
        _("Its coordinate system cannot be converted to longitude and latitude"));
  return transform;
}

HonbuCrs *
honbu_crs_parse (const char *text, GError **error)
{
  g_autoptr (HonbuCrs) crs = OSRNewSpatialReference (NULL);
  g_autofree char *folded = honbu_text_fold (text);
  const char *digits = g_str_has_prefix (folded, "epsg:") ? folded + strlen ("epsg:") : folded;
  guint64 code = 0;

  honbu_ogr_quiet ();
  if (!g_ascii_string_to_unsigned (digits, 10, 1, EPSG_MAX, &code, NULL)
      || OSRImportFromEPSG (crs, (int) code) != OGRERR_NONE)
    return honbu_fail_null (
        error, HONBU_ERROR_INVALID,
        _("“%s” is not a known coordinate system. Give an EPSG code, such as EPSG:6675"), text);
  return g_steal_pointer (&crs);
}

HonbuCrsTransform *
honbu_crs_new_transform (OGRSpatialReferenceH source, GError **error)
{
  return new_transform (source, FALSE, error);
}

HonbuCrsTransform *
honbu_crs_new_reverse_transform (OGRSpatialReferenceH target, GError **error)
{
  return new_transform (target, TRUE, error);
}
