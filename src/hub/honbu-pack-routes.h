/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "hub/honbu-routes.h"

/* GET /packs lists the hub's region packs, and GET /packs/DIGEST?from=ROW gives a part of one. Any
 * user may read them. */

gboolean honbu_pack_routes_handle (const char *path);

void honbu_pack_routes_answer (HonbuStore *store,
                               const HonbuRequest *request,
                               HonbuResponse *response,
                               GError **error);
