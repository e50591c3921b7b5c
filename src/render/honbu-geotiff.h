/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gdk-pixbuf/gdk-pixbuf.h>

#include "render/honbu-raster.h"

/* Whether @path is a TIFF that says where it lies, unlike a fax. */
gboolean honbu_geotiff_is_placed (const char *path);

/* Fails with HONBU_ERROR_AMBIGUOUS if the file does not name its coordinate system and
 * @crs_or_null does not either. */
HonbuRaster *honbu_geotiff_describe (const char *path, const char *crs_or_null, GError **error);

/* One tile's worth of pixels, for a box in Web Mercator metres. A band of floating-point numbers is
 * coloured as metres of water if the raster's kind has depths. */
GdkPixbuf *honbu_geotiff_read (const HonbuRaster *raster,
                               HonbuBounds metres,
                               GCancellable *cancellable,
                               GError **error);
