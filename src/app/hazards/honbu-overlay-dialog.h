/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "app/honbu-console.h"

/* Adds overlays: the hazard portal's, those of a server, or a GeoTIFF. */

#define HONBU_TYPE_OVERLAY_DIALOG (honbu_overlay_dialog_get_type ())
G_DECLARE_FINAL_TYPE (HonbuOverlayDialog, honbu_overlay_dialog, HONBU, OVERLAY_DIALOG, AdwWindow)

/* With a @source, as honbu_raster_list_offers() takes, it starts by looking that up. */
void
honbu_overlay_dialog_show (GtkWidget *parent, HonbuConsole *console, const char *source_or_null);
