/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "app/honbu-console.h"

/* Charts one above another. Each marks the console's moment, and a click moves that. */
#define HONBU_TYPE_CHART_BOX (honbu_chart_box_get_type ())
G_DECLARE_FINAL_TYPE (HonbuChartBox, honbu_chart_box, HONBU, CHART_BOX, GtkBox)

void honbu_chart_box_set_console (HonbuChartBox *self, HonbuConsole *console);

/* Keeps a reference to the array of HonbuChart. */
void honbu_chart_box_show (HonbuChartBox *self, GPtrArray *charts);
