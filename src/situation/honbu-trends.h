/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "situation/honbu-chart.h"
#include "store/honbu-query.h"

/* Charts of what the records have said over time. Each function adds to an array of HonbuChart, and
 * adds none that would be empty. */

#define HONBU_OBSERVATION_CLASS "honbu:Observation"

/* Evacuees, closed roads and damage reports, as the tally had them at each time. The filter's
 * moment, bounds and text are ignored. */
gboolean honbu_trends_add_headlines (GPtrArray *charts,
                                     HonbuStore *store,
                                     const HonbuFilter *filter,
                                     GError **error);

/* The hourly rain at the honbu:Observation @station, for the day on each side of its version. */
gboolean honbu_trends_add_rain (GPtrArray *charts,
                                HonbuStore *store,
                                const HonbuRecord *station,
                                GError **error);

/* The same for the few wettest stations that the filter lets through. */
gboolean honbu_trends_add_wettest (GPtrArray *charts,
                                   HonbuStore *store,
                                   const HonbuFilter *filter,
                                   GError **error);
