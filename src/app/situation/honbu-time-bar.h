/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "app/honbu-console.h"

/* Scrubs, steps and plays the console's moment. */
#define HONBU_TYPE_TIME_BAR (honbu_time_bar_get_type ())
G_DECLARE_FINAL_TYPE (HonbuTimeBar, honbu_time_bar, HONBU, TIME_BAR, GtkBox)

void honbu_time_bar_set_console (HonbuTimeBar *self, HonbuConsole *console);
