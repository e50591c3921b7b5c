/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "sync/honbu-client.h"

/* What the clients of an endpoint and of a graph store share. */

#define HONBU_RDF_ACCEPT "application/n-triples, text/turtle;q=0.9, application/rdf+xml;q=0.8"

/* Whether the link's address has one of @names, which have "|" between. */
gboolean honbu_sparql_has_parameter (HonbuClient *client, const char *names);

/* The link's own path and query, with one more parameter if @value is not NULL. */
char *honbu_sparql_make_target (HonbuClient *client, const char *name, const char *value);

/* The body of a successful reply. */
GBytes *honbu_sparql_send (HonbuClient *client, const HonbuHttpRequest *request, GError **error);
gboolean honbu_sparql_fail_with_status (guint status, GBytes *body, GError **error);

/* The name of a setting for this link. Its address may hold a key, so that is not kept. */
char *honbu_sparql_name_setting (HonbuClient *client, const char *what, gboolean training);
