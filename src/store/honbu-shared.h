/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "store/honbu-store.h"

/* What is different about a workspace in PostgreSQL, which hubs on several computers share. */

gboolean honbu_store_is_address (const char *path);
gboolean honbu_store_is_shared (const HonbuStore *store);

/* Refuses libpq's other form, "host=… dbname=…", unless a file has that name. */
gboolean honbu_store_check_not_keywords (const char *path, GError **error);

/* Refuses an address, for the window. */
gboolean honbu_store_check_is_file (const char *path, GError **error);

/* @text with any address that could hold a password cut short. */
char *honbu_store_hide_addresses (const char *text);

/* Fails with HONBU_ERROR_UNREACHABLE if the database has been away at any time since this was last
 * asked. What was read meanwhile may then be incomplete, even if no failure was reported. */
gboolean honbu_store_check_reached (HonbuStore *store, GError **error);

/* Whether the database answers now, and can be written to. */
gboolean honbu_store_is_healthy (HonbuStore *store);

/* Keeps @pem as the certificate of all the hubs, unless they have one. Returns the one they have.
 */
char *honbu_store_share_certificate (HonbuStore *store, const char *pem, GError **error);
