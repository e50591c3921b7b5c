/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-record.h"
#include "store/honbu-store.h"

/* Reading and saving single records. */

/* The current version, which may be a tombstone. Fails with HONBU_ERROR_NOT_FOUND. */
HonbuRecord *honbu_store_get (HonbuStore *store, const char *id, GError **error);

/* The same, but having no such record is no error: @record is then NULL. */
gboolean honbu_store_find (HonbuStore *store, const char *id, HonbuRecord **record, GError **error);

/* The version that @change made. Fails with HONBU_ERROR_NOT_FOUND. */
HonbuRecord *honbu_store_get_version (HonbuStore *store, const char *change, GError **error);

/* The last version of a record that came through @channel; NULL if none did. */
gboolean honbu_store_find_last_from (HonbuStore *store,
                                     const char *id,
                                     HonbuChannel channel,
                                     HonbuRecord **record,
                                     GError **error);

/* The source by which the record first came; NULL if it was made or handed in here. */
char *honbu_store_get_origin (HonbuStore *store, const char *id);

/* Every version in the order it was stored, including those set aside. */
GPtrArray *honbu_store_get_history (HonbuStore *store, const char *id, GError **error);

/* Appends @record as the next version and puts it in the outbox, in one transaction; one that
 * changes nothing is not appended. If the version it was copied from is no longer current, the
 * two edits are merged; what clashes keeps the value that it had, and becomes a conflict. */
gboolean honbu_store_save (HonbuStore *store, const HonbuRecord *record, GError **error);

/* Appends a tombstone, or a version that brings the record back. */
gboolean
honbu_store_set_deleted (HonbuStore *store, const char *id, gboolean deleted, GError **error);
