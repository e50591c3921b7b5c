/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "hub/honbu-routes.h"
#include "rdf/honbu-rdf-syntax.h"

/* One request to the pilot's API. */
typedef struct
{
  HonbuStore *store;
  HonbuSessions *sessions;
  const HonbuRequest *request;
  HonbuResponse *response;
  GHashTable *parameters; /* name → NULL-terminated GPtrArray of its values */
  gboolean training;
} HonbuApiCall;

/* The first value of a parameter, or NULL. */
const char *honbu_api_get (const HonbuApiCall *call, const char *name);

/* @methods has spaces between. */
gboolean honbu_api_is_method (const HonbuApiCall *call, const char *methods);

/* The syntax of RDF that the client would like best, or NULL if it names none. */
const HonbuRdfSyntax *honbu_api_choose_syntax (const HonbuApiCall *call);

gboolean honbu_api_send_graph (const HonbuApiCall *call, const HonbuGraph *graph, GError **error);
gboolean honbu_api_run (const HonbuApiCall *call, const HonbuQuery *query, GError **error);

gboolean honbu_api_serve_graph_store (HonbuApiCall *call, GError **error);
gboolean honbu_api_serve_vocabularies (HonbuApiCall *call, GError **error);

/* Stores the request's body in @graph, in place of what that holds if the method is PUT. With
 * DELETE it empties it. */
gboolean honbu_api_post (const HonbuApiCall *call, const char *graph, GError **error);
