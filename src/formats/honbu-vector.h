/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/honbu-sink.h"

/* The formats that GDAL reads for us. It is never allowed to fetch anything. */

/* @text is UTF-8. */
gboolean honbu_vector_read_geojson (const char *text, HonbuSink *sink, GError **error);

/* The encoding is told from the text itself, since a .cpg file is often missing or wrong. */
gboolean honbu_vector_read_shapefile (const char *path, HonbuSink *sink, GError **error);

gboolean honbu_vector_read_geopackage (const char *path, HonbuSink *sink, GError **error);
