/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "situation/honbu-chart.h"
#include "store/honbu-query.h"

/* Adds to @charts, unless there were none, how many of the user's areas, rivers and coasts were
 * under each level of warning in each hour of two days. An area counts once, at the worst of that
 * hour. The days end with the last warning issued by a day after the filter's moment. */
gboolean honbu_warning_hours_add (GPtrArray *charts,
                                  HonbuStore *store,
                                  const HonbuFilter *filter,
                                  GError **error);
