/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "app/honbu-console.h"

/* The board: a section's records as a table, with its filters. It selects together with the map. */

#define HONBU_TYPE_BOARD_PANE (honbu_board_pane_get_type ())
G_DECLARE_FINAL_TYPE (HonbuBoardPane, honbu_board_pane, HONBU, BOARD_PANE, AdwBin)

void honbu_board_pane_set_console (HonbuBoardPane *self, HonbuConsole *console);

/* What the map shows, for the filter "In view". */
void honbu_board_pane_set_bounds (HonbuBoardPane *self, const HonbuBounds *bounds);
void honbu_board_pane_focus_search (HonbuBoardPane *self);
