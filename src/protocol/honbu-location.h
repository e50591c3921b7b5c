/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-place.h"
#include "model/honbu-xml.h"

/* The structures of the platform's location reference. */

/* Its types are the first so many of HonbuPlaceType. */
#define HONBU_N_LOCATION_TYPES (HONBU_PLACE_BRANCH_AREA + 1)

/* The type under which places of @type are served: a postcode is an address, and a station a
 * facility. Coordinates have none of the twelve, and give themselves. */
HonbuPlaceType honbu_location_type_for (HonbuPlaceType type);

/* Takes "LT_RdP", or the specification's Japanese name for it. */
gboolean honbu_location_type_parse (const char *name, HonbuPlaceType *type, GError **error);
gboolean honbu_location_type_is_parent (HonbuPlaceType parent, HonbuPlaceType child);
const char *honbu_location_type_get_name (HonbuPlaceType type);
const char *honbu_location_type_get_label (HonbuPlaceType type);

/* A LocationType. Its parents and children are written without their own. */
void honbu_location_type_write (GString *xml, const char *name, HonbuPlaceType type);

/* An address is identified by its full name, and anything else by honbu_place_get_id(). */
char *honbu_location_get_geo_id (const HonbuPlace *place);

/* A BasicInstance. With @whole, its <placeInfo> has the line or area too. */
void honbu_location_write_basic (GString *xml,
                                 const char *name,
                                 const HonbuPlace *place,
                                 gboolean whole);
HonbuPlace *honbu_location_read_basic (const xmlNode *element, GError **error);

/* A LocationInstance. */
void honbu_location_write_instance (GString *xml, const char *name, const HonbuPlace *place);

/* The box round @place, which has no size if that is a point. */
HonbuBounds honbu_location_get_bounds (const HonbuPlace *place);

/* Reads <minX> and its kin. */
gboolean honbu_location_read_box (const xmlNode *element, HonbuBounds *bounds, GError **error);

/* A Coordinate. */
void honbu_location_write_position (GString *xml, const char *name, HonbuPosition position);
gboolean
honbu_location_read_position (const xmlNode *element, HonbuPosition *position, GError **error);
