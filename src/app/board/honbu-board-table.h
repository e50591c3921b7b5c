/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "situation/honbu-board.h"

/* The board's rows under headings that sort them. Emits "chosen" (id) when the user selects one. */

#define HONBU_TYPE_BOARD_TABLE (honbu_board_table_get_type ())
G_DECLARE_FINAL_TYPE (HonbuBoardTable, honbu_board_table, HONBU, BOARD_TABLE, AdwBin)

/* Takes the rows out of @rows, an array of HonbuBoardRow. */
void
honbu_board_table_show (HonbuBoardTable *self, const HonbuBoardSection *section, GPtrArray *rows);

/* Selects the row of the record @id, or none. */
void honbu_board_table_select (HonbuBoardTable *self, const char *id, gboolean scroll);
