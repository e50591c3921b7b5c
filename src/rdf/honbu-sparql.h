/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "rdf/honbu-sparql-engine.h"
#include "store/honbu-store.h"

/* Answers SPARQL queries about one workspace. Drills and personal data are kept apart by giving
 * each audience an engine of its own, which is started at its first query and from then on is told
 * only what has changed. Any thread may call this. */
typedef struct HonbuSparql HonbuSparql;

#define HONBU_SPARQL_MAX_SECONDS 10
#define HONBU_SPARQL_MAX_BYTES 100000

typedef struct
{
  const char *name; /* of whoever asks, who may have only so many queries running */
  gboolean training;
  gboolean personal;
} HonbuAudience;

HonbuSparql *honbu_sparql_new (void);
void honbu_sparql_free (HonbuSparql *self);

/* @n_personal is how many of the records that it could see have personal data. */
gboolean honbu_sparql_query (HonbuSparql *self,
                             HonbuStore *store,
                             const HonbuAudience *audience,
                             const HonbuQuery *query,
                             HonbuQueryResult *result,
                             guint *n_personal,
                             GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuSparql, honbu_sparql_free)
