/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "store/honbu-store.h"
#include "sync/honbu-client.h"

/* Sends the outbox as Transactions. The id of each record that the hub confirms is added to
 * @pushed, a set that frees strings. @overtaken tells whether the hub had a newer version of any,
 * which a pull will merge. */
gboolean honbu_push_records (HonbuStore *store,
                             HonbuClient *client,
                             gboolean training,
                             GHashTable *pushed,
                             gboolean *overtaken,
                             GError **error);

gboolean
honbu_push_blobs (HonbuStore *store, HonbuClient *client, gboolean training, GError **error);
