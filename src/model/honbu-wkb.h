/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-geometry.h"

/* The form in which a workspace stores shapes: flat, little-endian Well-Known Binary of points,
 * lines or areas. Going through GDAL's objects would take several times as long. */

GBytes *honbu_geometry_to_wkb (const HonbuGeometry *self);
HonbuGeometry *honbu_geometry_from_wkb (gconstpointer wkb, gsize length, GError **error);
