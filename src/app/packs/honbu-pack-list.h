/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

/* Fills @list with a row for each kind among @packs, which opens to show its files. Their buttons
 * activate "packs.export" and "packs.remove" with the kind, or with a pack's id. */
void honbu_pack_list_fill (GtkListBox *list, GPtrArray *packs);
