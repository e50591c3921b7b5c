/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-xml.h"
#include "render/honbu-capabilities.h"

/* The scale denominator of Web Mercator tiles at zoom 0. */
#define HONBU_WORLD_SCALE 559082264.0287178

/* Follows child elements by name, as in "Service/Title". */
const xmlNode *honbu_capabilities_find (const xmlNode *parent, const char *path);

/* The address that @attribute of @element gives, made absolute; NULL if there is none. */
char *honbu_capabilities_get_link (const xmlNode *element, const char *attribute, const char *base);

/* How good a media type is for an overlay; 0 if it cannot be read. */
guint honbu_capabilities_rate_format (const char *media_type_or_null);

/* The best of @parent's Format elements, or NULL. */
char *honbu_capabilities_choose_format (const xmlNode *parent);

/* Adds a raster to @offers, and returns it. @title and @credit may be NULL. */
HonbuRaster *honbu_capabilities_offer (GPtrArray *offers,
                                       HonbuRasterType type,
                                       const char *address,
                                       const char *layer,
                                       const char *title,
                                       const char *credit);

void honbu_wms_list_layers (const xmlNode *root, const char *url, GPtrArray *offers);
void honbu_wmts_list_layers (const xmlNode *root, const char *url, GPtrArray *offers);
