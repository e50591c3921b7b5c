/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

#include "app/honbu-console.h"

/* One overlay in the layers pane: its switch, its legend and its settings. */

#define HONBU_TYPE_OVERLAY_ROW (honbu_overlay_row_get_type ())
G_DECLARE_FINAL_TYPE (HonbuOverlayRow, honbu_overlay_row, HONBU, OVERLAY_ROW, GtkBox)

GtkWidget *honbu_overlay_row_new (HonbuConsole *console, const HonbuRaster *raster);
