/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "hub/honbu-wfs-private.h"

/* What a GetFeature or a GetPropertyValue asks of one feature type. */
typedef struct
{
  HonbuFeatureSearch search;
  GPtrArray *properties; /* those wanted, in the schema's order */
  HonbuSrs *srs;
  GArray *listed; /* the matches, once they have been found */
} HonbuWfsQuery;

/* Puts what a posted request says into the call's parameters, so that there is one way to read it,
 * and so that its next page has an address. The actions of a Transaction stay where they are. */
void honbu_wfs_restate (const xmlNode *request, HonbuOgcCall *call);

/* The type names in the call's parameters; none if there are none. */
GStrv honbu_wfs_get_type_names (const HonbuWfsCall *call, GError **error);

/* An array of HonbuWfsQuery, from the call's parameters. */
GArray *honbu_wfs_read_queries (HonbuWfsCall *call, GError **error);
