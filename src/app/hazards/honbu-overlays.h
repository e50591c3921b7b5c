/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "render/honbu-raster.h"
#include "store/honbu-workspace.h"

/* The rasters of an open workspace. A change shows at once, and is saved a moment later.
 *
 * Signals: "changed" when the list or one of its rasters does, "trouble-changed",
 * "save-failed" (message), and "reveal" (HonbuBounds) when the map is to show one. */

#define HONBU_TYPE_OVERLAYS (honbu_overlays_get_type ())
G_DECLARE_FINAL_TYPE (HonbuOverlays, honbu_overlays, HONBU, OVERLAYS, GObject)

HonbuOverlays *honbu_overlays_new (HonbuWorkspace *workspace);

/* Valid until the next "changed". Whoever alters it then calls honbu_overlays_commit(). */
GPtrArray *honbu_overlays_get_rasters (HonbuOverlays *self);
void honbu_overlays_commit (HonbuOverlays *self);

void honbu_overlays_reveal (HonbuOverlays *self, const HonbuRaster *raster);

/* Why part of a raster is missing from the map just now, or NULL. */
const char *honbu_overlays_get_trouble (HonbuOverlays *self, const char *id);
void honbu_overlays_set_trouble (HonbuOverlays *self, const char *id, const char *message_or_null);
