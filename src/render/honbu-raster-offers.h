/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "render/honbu-raster.h"

/* The layers of the national hazard portal, as a list of rasters. */
GPtrArray *honbu_raster_list_portal (void);

/* What can be laid over the map from @source, which is "portal", the address of tiles, that of a
 * WMS or WMTS, or the path of a GeoTIFF. There is at least one. It blocks while a server is asked.
 * @crs_or_null is as for honbu_geotiff_describe(). */
GPtrArray *honbu_raster_list_offers (const char *source,
                                     const char *crs_or_null,
                                     GCancellable *cancellable,
                                     GError **error);
