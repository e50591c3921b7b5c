/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "app/honbu-console.h"

/* Narrows the console to one disaster, and opens and closes disasters. */

#define HONBU_TYPE_DISASTER_CHOOSER (honbu_disaster_chooser_get_type ())
G_DECLARE_FINAL_TYPE (HonbuDisasterChooser, honbu_disaster_chooser, HONBU, DISASTER_CHOOSER, AdwBin)

void honbu_disaster_chooser_set_console (HonbuDisasterChooser *self, HonbuConsole *console);
