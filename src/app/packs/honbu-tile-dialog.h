/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "app/packs/honbu-pack-job.h"

/* Asks which tiles of an area to save. Emits "ordered" with a HonbuPackJob, which the handler takes
 * over. */

#define HONBU_TYPE_TILE_DIALOG (honbu_tile_dialog_get_type ())
G_DECLARE_FINAL_TYPE (HonbuTileDialog, honbu_tile_dialog, HONBU, TILE_DIALOG, AdwWindow)

GtkWindow *honbu_tile_dialog_new (GtkWindow *parent, const HonbuBounds *bounds);
