/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "app/honbu-console.h"

/* The JMA's bulletins, what has changed, and the charts. */
#define HONBU_TYPE_SITUATION_PANE (honbu_situation_pane_get_type ())
G_DECLARE_FINAL_TYPE (HonbuSituationPane, honbu_situation_pane, HONBU, SITUATION_PANE, GtkBox)

void honbu_situation_pane_set_console (HonbuSituationPane *self, HonbuConsole *console);
void honbu_situation_pane_set_bounds (HonbuSituationPane *self, const HonbuBounds *bounds);
