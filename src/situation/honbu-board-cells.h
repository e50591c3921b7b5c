/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "situation/honbu-board.h"

/* What one record shows in a column of the board. A reference shows the title that it points to. */
HonbuBoardCell
honbu_board_cell_read (HonbuStore *store, const HonbuRecord *record, const char *source);

/* A value as people read it, with a reference followed. NULL if it is not known. */
char *honbu_board_describe_value (HonbuStore *store, const HonbuRecord *record, const char *path);

const char *honbu_board_get_organisation (const HonbuRecord *record);
