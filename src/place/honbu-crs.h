/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>
#include <ogr_api.h>
#include <ogr_srs_api.h>

/* Coordinate reference systems. Coordinates are always east first, whatever order a system's
 * definition gives. */

typedef void HonbuCrs;
typedef void HonbuCrsTransform;

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuCrs, OSRRelease)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuCrsTransform, OCTDestroyCoordinateTransformation)

/* Reads "EPSG:6675" or "6675". */
HonbuCrs *honbu_crs_parse (const char *text, GError **error);

/* From @source to JGD2011 degrees. */
HonbuCrsTransform *honbu_crs_new_transform (OGRSpatialReferenceH source, GError **error);

/* From JGD2011 degrees to @target. */
HonbuCrsTransform *honbu_crs_new_reverse_transform (OGRSpatialReferenceH target, GError **error);
