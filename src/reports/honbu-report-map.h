/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "reports/honbu-survey.h"

G_BEGIN_DECLS

/* In logical pixels, of which about five make a millimetre. */
#define HONBU_REPORT_MAP_WIDTH 680
#define HONBU_REPORT_MAP_HEIGHT 548

/* A PNG of the damage, and of the closures, shelters and orders that are in force. One for the
 * public has no damage, which would point at people's homes. @legend gets the styles that it shows.
 */
GBytes *honbu_report_map_draw (HonbuStore *store,
                               const GPtrArray *facts,
                               const HonbuBounds *bounds_or_null,
                               gboolean for_public,
                               GPtrArray **legend);

/* A PNG of how a style is drawn. */
GBytes *honbu_report_map_draw_sample (const HonbuStyle *style);

G_END_DECLS
