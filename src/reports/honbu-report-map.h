/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "reports/honbu-survey.h"

G_BEGIN_DECLS

/* In logical pixels, of which about five make a millimetre. */
#define HONBU_REPORT_MAP_WIDTH 680
#define HONBU_REPORT_MAP_HEIGHT 548

/* The damage, and the closures, shelters and orders that are in force, over what the JMA says. */
typedef struct
{
  GBytes *png;
  GPtrArray *symbols; /* the styles of the facts on it, in the order of the themes */
  GPtrArray *shades;  /* and those of its intensities, warnings and other backdrops */
} HonbuReportMap;

/* One for the public has no damage, which would point at people's homes. */
HonbuReportMap *honbu_report_map_new (HonbuStore *store,
                                      const HonbuSurvey *survey,
                                      const HonbuFilter *filter,
                                      const HonbuBounds *bounds_or_null,
                                      gboolean for_public,
                                      GError **error);
void honbu_report_map_free (HonbuReportMap *self);

/* A PNG of how a style is drawn. */
GBytes *honbu_report_map_draw_sample (const HonbuStyle *style);

G_END_DECLS
