/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

#include "app/honbu-console.h"

/* The kinds of zone that the workspace has, each with its switch and the grades in use. */

#define HONBU_TYPE_ZONE_LEGEND (honbu_zone_legend_get_type ())
G_DECLARE_FINAL_TYPE (HonbuZoneLegend, honbu_zone_legend, HONBU, ZONE_LEGEND, GtkBox)

GtkWidget *honbu_zone_legend_new (HonbuConsole *console);

/* A patch drawn as the map draws zones of @style. */
GtkWidget *honbu_zone_legend_new_sample (const HonbuStyle *style);

/* A sample with @label beside it. */
GtkWidget *honbu_zone_legend_new_line (const HonbuStyle *style, const char *label);
