/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "app/map/honbu-map-view.h"

/* Says what some files are taken for and previews them, and lets the user correct that.
 * Files that are region packs go to their own page instead.
 *
 * Emits "accepted" with the HonbuImportJob that is to be run, and then closes. */
#define HONBU_TYPE_IMPORT_DIALOG (honbu_import_dialog_get_type ())
G_DECLARE_FINAL_TYPE (HonbuImportDialog, honbu_import_dialog, HONBU, IMPORT_DIALOG, AdwWindow)

/* Shows one over the window of @map. */
HonbuImportDialog *
honbu_import_dialog_show (HonbuMapView *map, HonbuConsole *console, const char *const *paths);
