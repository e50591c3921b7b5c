/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "fax/honbu-sheet-map.h"

/* Each printed sheet is a record of the class honbu:FaxSheet, and syncs like any other. It gives
 * the code that a typed number stands for, and a picture of what the map had printed on it. */

/* Gives the last of @codes a number that neither the others nor any registered sheet has, and
 * returns its print. The same map printed again is the same sheet. Nothing is stored. */
GBytes *honbu_sheet_choose_number (HonbuStore *store,
                                   HonbuSheetCode *codes,
                                   guint n_codes,
                                   const HonbuSheetMap *map,
                                   GError **error);

/* Registers a sheet, unless it is already. @print is its mask as a PNG. */
gboolean
honbu_sheet_add (HonbuStore *store, const HonbuSheetCode *code, GBytes *print, GError **error);

/* Fails unless exactly one sheet has @number. */
gboolean honbu_sheet_look_up (HonbuStore *store,
                              gboolean training,
                              guint number,
                              HonbuSheetCode *code,
                              GError **error);

/* Whether the sheet's record and its picture are in this workspace. */
gboolean honbu_sheet_has_arrived (HonbuStore *store, const HonbuSheetCode *code);

/* The mask of the sheet's map. If its record has not arrived, that is drawn anew. NULL unless the
 * sheet's number shows that it came out just the same. */
PIX *honbu_sheet_load_print (HonbuStore *store, const HonbuSheetCode *code);
