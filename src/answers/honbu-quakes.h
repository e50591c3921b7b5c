/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "store/honbu-query.h"

/* Of HonbuRecord: the earthquakes of the filter's disaster and time. The one that matters most, by
 * intensity, then magnitude, then time, comes first. Without a disaster, those of the month up to
 * the latest come before any others. */
GPtrArray *honbu_quakes_list (HonbuStore *store, const HonbuFilter *filter, GError **error);

/* The one with that id, or else the first. Fails with HONBU_ERROR_NOT_FOUND. */
HonbuRecord *honbu_quakes_choose (HonbuStore *store,
                                  const HonbuFilter *filter,
                                  const char *id_or_null,
                                  GError **error);

/* "1/1 16:10 石川県能登地方 M7.6" */
char *honbu_quake_describe (const HonbuRecord *quake);
