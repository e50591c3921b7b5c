/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "fax/honbu-scan.h"

/* Sets an element of @ticked for each of honbu_sheet_boxes. A tick, a cross, a ring, a slash and a
 * filled box all count. Returns FALSE if some answer may be missed: a row of boxes is not there, or
 * something is drawn round one. */
gboolean honbu_ticks_read (const HonbuScan *scan, gboolean ticked[HONBU_SHEET_N_BOXES]);
