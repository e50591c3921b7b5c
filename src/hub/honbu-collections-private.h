/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "hub/honbu-feature-search.h"

/* OGC API - Features, part 1. */

#define HONBU_JSON_TYPE "application/json"
#define HONBU_GEOJSON_TYPE "application/geo+json"
#define HONBU_SCHEMA_TYPE "application/schema+json"
#define HONBU_OPENAPI_TYPE "application/vnd.oai.openapi+json;version=3.0"
#define HONBU_CRS84 "http://www.opengis.net/def/crs/OGC/1.3/CRS84"
#define HONBU_COLLECTIONS_DEFAULT_PAGE 100

/* These append the members of a reply to an object that is open. */
gboolean honbu_collections_add_items (HonbuOgcCall *call,
                                      HonbuFeatureSearch *search,
                                      GString *json,
                                      GError **error);
void honbu_collections_add_api (const HonbuOgcCall *call, GString *json);
void honbu_collections_add_queryables (const HonbuOgcCall *call,
                                       const HonbuFeatureType *type,
                                       GString *json);
gboolean honbu_collections_add_schema (const HonbuOgcCall *call,
                                       const HonbuFeatureType *type,
                                       GString *json,
                                       GError **error);

/* A whole feature, which is left open. */
void honbu_collections_open_item (GString *json, const HonbuRecord *record);

/* Takes @href. */
void honbu_collections_add_link (GString *json, const char *rel, const char *type, char *href);

/* The address of a collection, followed by @tail. */
char *
honbu_collections_locate (const HonbuOgcCall *call, const HonbuTheme *theme, const char *tail);

/* Whether @name is a parameter of the items, and so cannot name a property to filter by. */
gboolean honbu_collections_is_reserved (const char *name);
