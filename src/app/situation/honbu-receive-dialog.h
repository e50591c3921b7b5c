/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "app/honbu-console.h"

/* Names the user's area, and turns receiving on or off. */
#define HONBU_TYPE_RECEIVE_DIALOG (honbu_receive_dialog_get_type ())
G_DECLARE_FINAL_TYPE (HonbuReceiveDialog, honbu_receive_dialog, HONBU, RECEIVE_DIALOG, AdwWindow)

GtkWindow *honbu_receive_dialog_new (GtkWindow *parent, HonbuConsole *console);
