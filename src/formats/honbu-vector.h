/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/honbu-sink.h"

/* The formats that GDAL reads for us. It is never allowed to fetch anything. */

/* @text is UTF-8. */
gboolean honbu_vector_read_geojson (const char *text, HonbuSink *sink, GError **error);
gboolean honbu_vector_read_topojson (const char *text, HonbuSink *sink, GError **error);

/* Reads a file in UTF-8 a feature at a time, provided that "features" comes near its start. */
gboolean honbu_vector_stream_geojson (const char *path, HonbuSink *sink, GError **error);

/* Waypoints, routes and tracks, each as a table. @text is UTF-8, whatever it declares. */
gboolean honbu_vector_read_gpx (const char *text, HonbuSink *sink, GError **error);

/* The encoding is told from the text itself, since a .cpg file is often missing or wrong. */
gboolean honbu_vector_read_shapefile (const char *path, HonbuSink *sink, GError **error);

/* The file beside @path that differs from it only by @extension, in either case; or NULL. */
char *honbu_vector_find_part (const char *path, const char *extension);

gboolean honbu_vector_read_geopackage (const char *path, HonbuSink *sink, GError **error);
