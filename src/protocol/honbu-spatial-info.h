/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-xml.h"
#include "place/honbu-frame.h"

/* The SpatialInfo structure. Its <crs> says what x and y are; without one, x is the longitude.
 * A geometry of several parts repeats the element for its shape. */

void honbu_spatial_info_write (GString *xml, const HonbuGeometry *geometry);

/* A geometry that lies outside the range of @frame is written in the native one, and says so. */
void honbu_spatial_info_write_in (GString *xml, const HonbuGeometry *geometry, HonbuFrame *frame);

HonbuGeometry *honbu_spatial_info_read (const xmlNode *element, GError **error);

/* An area as bare Surface structures called @name, in degrees. */
void honbu_spatial_info_write_surfaces (GString *xml, const char *name, const HonbuGeometry *area);
HonbuGeometry *
honbu_spatial_info_read_surfaces (const xmlNode *parent, const char *name, GError **error);
