/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "store/honbu-store.h"

/* The ids of the records that have had a version stored since honbu_store_get_mark() gave @mark. */
GStrv honbu_store_get_changed_since (HonbuStore *store, const char *mark, GError **error);
