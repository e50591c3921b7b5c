/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-record.h"
#include "store/honbu-store.h"

/* A hub's side of sync. A cursor is a place in the order in which this workspace stored its
 * versions, so no clock affects it. */

/* One batch, in either direction, stops at whichever comes first. */
#define HONBU_BATCH_MAX_VERSIONS 500
#define HONBU_BATCH_MAX_BYTES ((gint64) 1024 * 1024)

/* A mark stands for all that the workspace holds now. It holds for as long as the workspace still
 * has all that, which another hub, or this one restored from a backup, does not. */
char *honbu_store_get_mark (HonbuStore *store, GError **error);

/* Fails with HONBU_ERROR_STALE if @mark does not hold. */
gboolean honbu_store_check_mark (HonbuStore *store, const char *mark, GError **error);

/* For one batch of the versions after @after, the last of each record, newest report first.
 * @until is where the batch ends; it equals @after when there is nothing more. */
GPtrArray *honbu_store_get_changes (HonbuStore *store,
                                    gboolean training,
                                    gint64 after,
                                    guint max_versions,
                                    gint64 *until,
                                    GError **error);

/* The versions of one record between two cursors, oldest first. */
GPtrArray *honbu_store_get_versions_between (HonbuStore *store,
                                             const char *id,
                                             gint64 after,
                                             gint64 until,
                                             GError **error);

/* Records that are not deleted and were last reported in a period, newest first. */
GPtrArray *honbu_store_get_reported_between (HonbuStore *store,
                                             gboolean training,
                                             HonbuTime begin,
                                             HonbuTime end,
                                             guint limit,
                                             GError **error);

/* The version with this change id; NULL if there is none. */
gboolean honbu_store_find_change (HonbuStore *store,
                                  const char *change,
                                  HonbuRecord **record,
                                  GError **error);

/* Appends a version that @sender made elsewhere, under its own change id, and sets its number.
 * Fails with HONBU_ERROR_STALE unless it follows the current version. */
gboolean
honbu_store_accept (HonbuStore *store, HonbuRecord *record, const char *sender, GError **error);
