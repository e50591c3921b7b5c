/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

#include "app/honbu-console.h"

/* The part of the layers pane that lists the overlays, topmost first, and adds one. */

#define HONBU_TYPE_OVERLAY_LIST (honbu_overlay_list_get_type ())
G_DECLARE_FINAL_TYPE (HonbuOverlayList, honbu_overlay_list, HONBU, OVERLAY_LIST, GtkBox)

GtkWidget *honbu_overlay_list_new (HonbuConsole *console);
