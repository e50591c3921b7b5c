/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-record.h"
#include "store/honbu-store.h"

/* The content of attachments, kept once under its SHA-256 however many records name it. */

#define HONBU_BLOB_MAX_BYTES ((gsize) 64 * 1024 * 1024)

/* Returns the hash. Call inside the transaction that saves the record which names it. */
char *honbu_store_add_blob (HonbuStore *store, GBytes *content, GError **error);

/* Copies a file in and attaches it to @record, which is still to be saved. */
gboolean
honbu_store_attach_file (HonbuStore *store, HonbuRecord *record, const char *path, GError **error);

/* Stores content that some record names and that has not arrived yet. Refuses content that does
 * not match @hash or that no record names. */
gboolean
honbu_store_supply_blob (HonbuStore *store, const char *hash, GBytes *content, GError **error);

/* Fails with HONBU_ERROR_NOT_FOUND if the content has not arrived. */
GBytes *honbu_store_get_blob (HonbuStore *store, const char *hash, GError **error);

gboolean honbu_store_has_blob (HonbuStore *store, const char *hash);
gboolean honbu_store_is_blob_unsent (HonbuStore *store, const char *hash);

/* Whether only records of personal classes name this content. */
gboolean honbu_store_is_blob_on_roll (HonbuStore *store, const char *hash);

/* Whether only records that have, or once had, personal data name it. */
gboolean honbu_store_is_blob_personal (HonbuStore *store, const char *hash);

/* Hashes of content that records name and the workspace lacks. */
GStrv honbu_store_get_wanted_blobs (HonbuStore *store, gboolean training, GError **error);
gboolean honbu_store_wants_blobs (HonbuStore *store);

/* Hashes of content whose records a hub has, and that none has confirmed. */
GStrv honbu_store_get_unsent_blobs (HonbuStore *store, gboolean training, GError **error);
gboolean
honbu_store_confirm_blob (HonbuStore *store, gboolean training, const char *hash, GError **error);
