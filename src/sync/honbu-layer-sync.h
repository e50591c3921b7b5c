/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "sync/honbu-service.h"
#include "sync/honbu-sync.h"

/* As honbu_sync(), with a layer: reads it whole, merges what has changed, and sends what is due. */
gboolean honbu_layer_sync (HonbuStore *store,
                           HonbuService *service,
                           gboolean training,
                           HonbuSyncResult *result,
                           GError **error);
