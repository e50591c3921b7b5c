/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gio/gio.h>

#include "rdf/honbu-statements.h"

/* rdflib's engine, in a process of its own: see resources/sparql/engine.py. Use one from one thread
 * at a time. After any failure it is of no more use. */
typedef struct HonbuEngine HonbuEngine;

typedef struct
{
  const char *text;
  const char *format; /* of a table of results: "xml", "json", "csv" or "tsv" */
  double seconds;
  /* The protocol's dataset, which stands before the query's own. Either may be NULL. */
  const char *const *default_graphs;
  const char *const *named_graphs;
} HonbuQuery;

typedef struct
{
  GBytes *body;
  gboolean is_graph; /* the body is N-Triples, and no table of results */
} HonbuQueryResult;

HonbuEngine *honbu_engine_start (GError **error);
void honbu_engine_stop (HonbuEngine *self);

/* What is then said, until the unit is ended, replaces all that it held. @graph and @members, the
 * keys of other units, are a posting's, and else NULL. */
HonbuStatements *honbu_engine_begin_unit (HonbuEngine *self,
                                          const char *key,
                                          const char *graph,
                                          const char *const *members);
gboolean honbu_engine_end_unit (HonbuEngine *self, GError **error);

/* Starts a query, and returns the socket on which it will be answered. */
GSocket *honbu_engine_ask (HonbuEngine *self, const HonbuQuery *query, GError **error);

/* Waits for that answer. It needs no engine, so others may be asked meanwhile. */
gboolean honbu_engine_await (GSocket *socket,
                             const HonbuQuery *query,
                             HonbuQueryResult *result,
                             GError **error);

void honbu_query_result_clear (HonbuQueryResult *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HonbuQueryResult, honbu_query_result_clear)
