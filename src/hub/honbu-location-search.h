/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-xml.h"
#include "place/honbu-gazetteer.h"

/* What the three searches for locations have in common: keywords, a type, an extent and a page.
 * It gathers the places that meet them, each once, in the order in which they are offered. */
typedef struct HonbuLocationSearch HonbuLocationSearch;

/* @type_argument names the argument that holds the type wanted. */
HonbuLocationSearch *honbu_location_search_new (HonbuStore *store,
                                                const xmlNode *arguments,
                                                const char *type_argument,
                                                GError **error);
void honbu_location_search_free (HonbuLocationSearch *self);

gboolean honbu_location_search_wants (const HonbuLocationSearch *self, HonbuPlaceType type);
void honbu_location_search_offer (HonbuLocationSearch *self, HonbuPlace *place);

/* Offers what the keywords mean when they are read as one typed place. */
gboolean honbu_location_search_locate (HonbuLocationSearch *self, GError **error);

/* Offers the places of @type: those directly under @parent, and those that meet @shape. */
gboolean honbu_location_search_list (HonbuLocationSearch *self,
                                     HonbuPlaceType type,
                                     const HonbuPlace *parent_or_null,
                                     const HonbuGeometry *shape_or_null,
                                     GError **error);

/* A <return> for each place on the page, and <more> if there is another page. */
void honbu_location_search_write (const HonbuLocationSearch *self, GString *reply);

/* The place of @type with that identifier, or the only one with that name. */
HonbuPlace *honbu_location_find (HonbuStore *store,
                                 HonbuPlaceType type,
                                 const char *geo_id,
                                 gboolean training,
                                 GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuLocationSearch, honbu_location_search_free)
