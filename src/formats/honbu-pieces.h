/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-gdal.h"
#include <glib.h>

/* Areas, of OGRGeometryH, that together cover @area and each have no more than @max_positions.
 * NULL if @area is small enough or no area. A piece that resists cutting is left too large. */
GPtrArray *honbu_pieces_cut (OGRGeometryH area, guint max_positions);
