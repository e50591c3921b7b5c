/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-record.h"
#include "store/honbu-store.h"

/* What the pilot says of a shelter, and Honbu has no field for. */

/* The name of the narrowest of the pilot's classes that @shelter is known to be of. */
const char *honbu_shelter_choose_class (HonbuStore *store, const HonbuRecord *shelter);

/* Its status in the pilot's words, which last as long as it does, and @since when; NULL if it has
 * no call. */
const char *
honbu_shelter_get_call (HonbuStore *store, const HonbuRecord *shelter, HonbuTime *since);
