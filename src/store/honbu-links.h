/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-record.h"
#include "store/honbu-store.h"

/* The records, not deleted, whose references point to @id; oldest first. Telegrams are left out. */
GPtrArray *honbu_store_get_referrers (HonbuStore *store, const char *id, GError **error);

/* What has been read is kept for this workspace alone, and does not sync. A version that was made
 * here counts as read. */
gboolean honbu_store_is_unread (HonbuStore *store, const HonbuRecord *record);
gboolean honbu_store_mark_read (HonbuStore *store, const HonbuRecord *record, GError **error);
