/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-gdal.h"
#include <glib.h>

/* Coordinate reference systems. Coordinates are always east first, whatever order a system's
 * definition gives. */

#define HONBU_CRS_N_PLANE_ZONES 19

typedef void HonbuCrs;
typedef void HonbuCrsTransform;

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuCrs, OSRRelease)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuCrsTransform, OCTDestroyCoordinateTransformation)

/* Reads an EPSG code, bare or in a URN or URL, or a name: a datum (JGD2024, JGD2011, JGD2000,
 * WGS84, Tokyo), a plane rectangular zone (7系, zone VII), UTM54, or a datum with a zone. */
HonbuCrs *honbu_crs_parse (const char *text, GError **error);

/* From @source to JGD2011 degrees. */
HonbuCrsTransform *honbu_crs_new_transform (OGRSpatialReferenceH source, GError **error);

/* From JGD2011 degrees to @target. */
HonbuCrsTransform *honbu_crs_new_reverse_transform (OGRSpatialReferenceH target, GError **error);
