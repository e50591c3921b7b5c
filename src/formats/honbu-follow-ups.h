/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/honbu-standard.h"
#include "store/honbu-store.h"

/* Where a record keeps the id that another system's file gave it. */
#define HONBU_FOLLOW_UP_LABEL HONBU_EXTRA_PREFIX "id"

/* Gives each of @records that follows up a stored one, or one before it in @records, that record's
 * id, and makes references agree. Each must have the disaster that it would have if it were new. */
gboolean honbu_follow_ups_match (HonbuStore *store,
                                 const HonbuStandard *standard,
                                 const GPtrArray *records,
                                 GError **error);
