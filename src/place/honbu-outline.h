/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-place.h"
#include "store/honbu-store.h"

/* Gives @place its outline, if it is a prefecture, a municipality or a ward whose boundaries are
 * loaded. A prefecture's has a part for each of its municipalities. */
gboolean honbu_outline_attach (HonbuStore *store, HonbuPlace *place, GError **error);
