/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "situation/honbu-chart.h"
#include "store/honbu-query.h"

/* Of HonbuChart: the headline figures, warnings by hour in the user's area, rivers under a warning,
 * and the wettest stations within the filter's bounds. The filter's moment chooses only which days
 * are shown, so a chart may run past it. */
GPtrArray *honbu_charts_list (HonbuStore *store, const HonbuFilter *filter, GError **error);

/* Those of one record: a station's rain, or the gauges of a river. */
GPtrArray *
honbu_charts_list_for_record (HonbuStore *store, const HonbuRecord *record, GError **error);
