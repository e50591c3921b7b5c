/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "store/honbu-store.h"
#include "sync/honbu-client.h"

/* Takes in all that the hub stored after @cursor, which is advanced. Each batch commits
 * with its cursor, so a broken pull resumes. The id of each record that changed is added to
 * @pulled, a set that frees strings. */
gboolean honbu_pull_records (HonbuStore *store,
                             HonbuClient *client,
                             gboolean training,

                             gint64 *cursor,
                             GHashTable *pulled,
                             GError **error);

/* Fetches the attachments that records name, as far as the hub has them. */
gboolean
honbu_pull_blobs (HonbuStore *store, HonbuClient *client, gboolean training, GError **error);
