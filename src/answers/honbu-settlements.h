/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "answers/honbu-drill-region.h"
#include "model/honbu-place.h"
#include "store/honbu-store.h"

/* Of HonbuPlace: the towns and hamlets in @bounds, from the gazetteer and from the names on the
 * base map, each once. On a drill's own roads, they are the drill's. */
GPtrArray *honbu_settlements_list (HonbuStore *store,
                                   const HonbuDrillRegion *drill_or_null,
                                   const HonbuBounds *bounds,
                                   GError **error);
