/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-geometry.h"
#include "protocol/honbu-xml.h"

/* The SpatialInfo structure. x is the longitude. A geometry of several parts repeats the element
 * for its shape. */

void honbu_spatial_info_write (GString *xml, const HonbuGeometry *geometry);
HonbuGeometry *honbu_spatial_info_read (const xmlNode *element, GError **error);
