/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "rdf/honbu-graph.h"
#include "store/honbu-store.h"

/* RDF Schema for the dictionaries, for the pilot's classes that Honbu has tables of, and whatever
 * has been posted to the hub's vocabularies. */
HonbuGraph *honbu_vocabulary_load (HonbuStore *store, gboolean training, GError **error);
