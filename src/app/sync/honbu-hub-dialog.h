/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "app/honbu-console.h"

/* Makes this computer the hub, and manages who may connect to it. */

#define HONBU_TYPE_HUB_DIALOG (honbu_hub_dialog_get_type ())
G_DECLARE_FINAL_TYPE (HonbuHubDialog, honbu_hub_dialog, HONBU, HUB_DIALOG, AdwWindow)

GtkWindow *honbu_hub_dialog_new (GtkWindow *parent, HonbuConsole *console);
