/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-gdal.h"
#include "model/honbu-geometry.h"

/* Geometry in and out of other forms. GDAL does the parsing and the predicates. */

typedef void HonbuOgrGeometry;
G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuOgrGeometry, OGR_G_DestroyGeometry)

/* Stops GDAL from printing its errors; callers fetch and word them. */
void honbu_ogr_quiet (void);

/* Before opening any file: registers GDAL's drivers, and stops them from fetching anything. */
void honbu_ogr_prepare_drivers (void);

/* Heights are dropped and curves straightened. A mix of shapes is refused. */
HonbuGeometry *honbu_geometry_from_ogr (OGRGeometryH ogr, GError **error);
HonbuGeometry *honbu_geometry_from_wkt (const char *wkt, GError **error);

HonbuOgrGeometry *honbu_geometry_to_ogr (const HonbuGeometry *self);

/* For the predicates, which have no answer for an area that crosses itself: that is mended. */
HonbuOgrGeometry *honbu_geometry_to_valid_ogr (const HonbuGeometry *self);

char *honbu_geometry_to_wkt (const HonbuGeometry *self);

/* Whether the geometry itself, not just its bounding box, meets @bounds. */
gboolean honbu_geometry_meets_bounds (const HonbuGeometry *self, const HonbuBounds *bounds);
