/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <shumate/shumate.h>

#include "app/hazards/honbu-overlays.h"

/* The map layer that shows the overlays. Their tiles are read on threads of its own, first from
 * what is kept and then from the server, so a dead link holds up neither those nor other work. */

#define HONBU_TYPE_RASTER_LAYER (honbu_raster_layer_get_type ())
G_DECLARE_FINAL_TYPE (HonbuRasterLayer, honbu_raster_layer, HONBU, RASTER_LAYER, ShumateLayer)

ShumateLayer *honbu_raster_layer_new (ShumateViewport *viewport, HonbuOverlays *overlays);
