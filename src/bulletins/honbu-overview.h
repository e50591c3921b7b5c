/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "bulletins/honbu-bulletin.h"
#include "store/honbu-query.h"

/* All that the JMA had to say at the filter's moment. */

/* Earthquakes and notices are never lifted. They are of interest for this long, counted back from
 * the latest rather than from now, so that old telegrams can be studied. */
#define HONBU_OVERVIEW_SPAN (7 * HONBU_TIME_DAY)

/* The moment that @filter means. */
HonbuTime honbu_overview_get_moment (const HonbuFilter *filter);

/* Of HonbuBulletin: what a map shows. That is every warning in force, and one earthquake: the
 * filter's focus, or else the strongest. The filter's bounds are ignored. */
GPtrArray *honbu_overview_list_drawn (HonbuStore *store, const HonbuFilter *filter, GError **error);

/* The same, and the serious notices of the last three hours. */
GPtrArray *
honbu_overview_list_with_notices (HonbuStore *store, const HonbuFilter *filter, GError **error);

/* The set of the styles of their readings. */
GHashTable *
honbu_overview_list_styles (HonbuStore *store, const HonbuFilter *filter, GError **error);

/* Of HonbuBulletin, the serious first and then the newest: every warning in force, and the recent
 * notices and earthquakes. Of those that are not serious, only the last hundred are listed. */
GPtrArray *honbu_overview_list (HonbuStore *store, const HonbuFilter *filter, GError **error);

/* The same without that hundred. */
GPtrArray *
honbu_overview_list_weighty (HonbuStore *store, const HonbuFilter *filter, GError **error);
