/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "store/honbu-store.h"

/* Both work while other programs, a hub among them, have the workspace open. */

/* Writes the workspace as it is at one moment to @path, which must not exist. */
gboolean honbu_store_back_up (HonbuStore *store, const char *path, GError **error);

/* Replaces what the workspace holds, but for its users and audit trail, with the backup @path, once
 * that has passed its check. What it held is first backed up beside it. Returns the name of that
 * file. */
char *honbu_store_restore_backup (HonbuStore *store, const char *path, GError **error);
