/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

#include "app/honbu-console.h"
#include "reports/honbu-report.h"

/* The input for one item of a draft. Beneath it is what the last report said, and a way back to
 * what the records say.
 *
 * Signals: "edited" (key, text), with no text for going back to the records. */
#define HONBU_TYPE_ITEM_ROW (honbu_item_row_get_type ())
G_DECLARE_FINAL_TYPE (HonbuItemRow, honbu_item_row, HONBU, ITEM_ROW, GtkBox)

HonbuItemRow *honbu_item_row_new (HonbuConsole *console, const HonbuItem *item);

/* @typed is the item's edit as it is now, which may be newer than @item; NULL if it has none. */
void honbu_item_row_show (HonbuItemRow *self, const HonbuItem *item, const char *typed);

const char *honbu_item_row_get_key (HonbuItemRow *self);
