/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "app/honbu-console.h"

/* Asks for a hub's address and a token, tries them, and keeps them only if they work. */

#define HONBU_TYPE_CONNECT_DIALOG (honbu_connect_dialog_get_type ())
G_DECLARE_FINAL_TYPE (HonbuConnectDialog, honbu_connect_dialog, HONBU, CONNECT_DIALOG, AdwWindow)

GtkWindow *honbu_connect_dialog_new (GtkWindow *parent, HonbuConsole *console);
