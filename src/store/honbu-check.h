/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "store/honbu-store.h"

/* Verifies the file, its indexes, every record's chain of versions and every attachment's hash.
 * Returns a line for each problem, and so an empty array for a sound workspace. */
GStrv honbu_store_check (HonbuStore *store, GError **error);

/* Makes the index again from the versions, which hold all that it does. */
gboolean honbu_store_reindex (HonbuStore *store, GError **error);
