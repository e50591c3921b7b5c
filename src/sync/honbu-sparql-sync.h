/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "sync/honbu-sync.h"

/* Two rows of honbu-protocols.c: a SPARQL endpoint, which is read, and a graph store, which is
 * written. */

gboolean honbu_sync_sparql (HonbuStore *store,
                            HonbuClient *client,
                            gboolean training,
                            HonbuSyncResult *result,
                            GError **error);
gboolean honbu_greet_sparql (HonbuClient *client, GError **error);

gboolean honbu_sync_graph_store (HonbuStore *store,
                                 HonbuClient *client,
                                 gboolean training,
                                 HonbuSyncResult *result,
                                 GError **error);
gboolean honbu_greet_graph_store (HonbuClient *client, GError **error);
