/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "hub/honbu-routes.h"

/* WFS and OGC API - Features, for a GIS. docs/ogc.md describes them. */

#define HONBU_WFS_ROUTE "/wfs"
#define HONBU_WFS_SHAPES_ROUTE HONBU_WFS_ROUTE "/shapes" /* lists a type for each kind of shape */
#define HONBU_FEATURES_ROUTE "/features"

/* Before any of those, it gives the drill's records instead of the real ones. */
#define HONBU_DRILL_ROUTE "/drill"

gboolean honbu_ogc_handles (const char *path);

/* A failure is put in @response too, in the form that the interface gives it. */
void honbu_ogc_answer (HonbuStore *store,
                       HonbuSessions *sessions,
                       const HonbuRequest *request,
                       HonbuResponse *response);
