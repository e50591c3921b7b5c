/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

#include "app/honbu-console.h"

/* The figures along the bottom of the window, and a way to any open conflicts. */

#define HONBU_TYPE_TALLY_BAR (honbu_tally_bar_get_type ())
G_DECLARE_FINAL_TYPE (HonbuTallyBar, honbu_tally_bar, HONBU, TALLY_BAR, GtkBox)

void honbu_tally_bar_set_console (HonbuTallyBar *self, HonbuConsole *console);
