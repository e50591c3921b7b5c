/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/honbu-xml.h"
#include "model/honbu-geometry.h"

/* The SpatialInfo structure. x is the longitude. A geometry of several parts repeats the element
 * for its shape. */

void honbu_spatial_info_write (GString *xml, const HonbuGeometry *geometry);
HonbuGeometry *honbu_spatial_info_read (const xmlNode *element, GError **error);
