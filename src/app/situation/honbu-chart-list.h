/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "app/honbu-console.h"

/* The console's charts. */
#define HONBU_TYPE_CHART_LIST (honbu_chart_list_get_type ())
G_DECLARE_FINAL_TYPE (HonbuChartList, honbu_chart_list, HONBU, CHART_LIST, AdwBin)

void honbu_chart_list_set_console (HonbuChartList *self, HonbuConsole *console);

/* Rain is charted for the stations within these. */
void honbu_chart_list_set_bounds (HonbuChartList *self, const HonbuBounds *bounds);
