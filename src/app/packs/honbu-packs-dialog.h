/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "app/map/honbu-map-view.h"

/* Lists the workspace's region packs, and adds, removes, exports and pulls them. Closing it only
 * hides it, and its work goes on. */

#define HONBU_TYPE_PACKS_DIALOG (honbu_packs_dialog_get_type ())
G_DECLARE_FINAL_TYPE (HonbuPacksDialog, honbu_packs_dialog, HONBU, PACKS_DIALOG, AdwWindow)

/* Shows the one that belongs to @map, and starts to load @paths_or_null: files, folders, archives
 * or pack files, such as honbu_pack_recognise() has accepted. */
void honbu_packs_dialog_show (HonbuMapView *map,
                              HonbuConsole *console,
                              const char *const *paths_or_null);
