/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "app/honbu-console.h"

/* A switch, a legend and counts for each theme, and the choice of background. */

#define HONBU_TYPE_LAYERS_PANE (honbu_layers_pane_get_type ())
G_DECLARE_FINAL_TYPE (HonbuLayersPane, honbu_layers_pane, HONBU, LAYERS_PANE, AdwBin)

void honbu_layers_pane_set_console (HonbuLayersPane *self, HonbuConsole *console);
