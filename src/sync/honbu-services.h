/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "sync/honbu-sync.h"

/* WFS and OGC API - Features, for the table of protocols. docs/services.md describes them. */

GPtrArray *honbu_wfs_source_list_layers (HonbuClient *client, GError **error);
gboolean honbu_wfs_source_sync (HonbuStore *store,
                                HonbuClient *client,
                                gboolean training,
                                HonbuSyncResult *result,
                                GError **error);

GPtrArray *honbu_collection_source_list_layers (HonbuClient *client, GError **error);
gboolean honbu_collection_source_sync (HonbuStore *store,
                                       HonbuClient *client,
                                       gboolean training,
                                       HonbuSyncResult *result,
                                       GError **error);
