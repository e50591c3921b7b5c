/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "hub/honbu-routes.h"

/* The open-data pilot's API, under /api/v1. docs/rdf.md describes it. */

gboolean honbu_sparql_routes_handle (const char *path);

void honbu_sparql_routes_answer (HonbuStore *store,
                                 HonbuSessions *sessions,
                                 const HonbuRequest *request,
                                 HonbuResponse *response);
