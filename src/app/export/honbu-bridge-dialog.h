/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "app/export/honbu-bridges.h"

/* Starts and stops the bridge to another GIS, and shows how it is doing. */
#define HONBU_TYPE_BRIDGE_DIALOG (honbu_bridge_dialog_get_type ())
G_DECLARE_FINAL_TYPE (HonbuBridgeDialog, honbu_bridge_dialog, HONBU, BRIDGE_DIALOG, AdwWindow)

GtkWindow *honbu_bridge_dialog_new (GtkWindow *parent, HonbuBridges *bridges, gboolean training);
