/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "store/honbu-store.h"

/* Copies all of the workspace file @store into the empty database at @address, or else nothing.
 * No other program may have either open, and the file stays as it is. @certificate is the hub's own
 * with its key, or NULL. Returns how many of each thing were moved, as a JSON object. */
char *
honbu_store_move (HonbuStore *store, const char *address, const char *certificate, GError **error);
