/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/honbu-sink.h"

/* Of a file that is read whole, and of one that is read as it goes. */
#define HONBU_READER_MAX_BYTES ((gsize) 512 * 1024 * 1024)
#define HONBU_READER_MAX_STREAMED_BYTES ((guint64) 4096 * 1024 * 1024)

/* Reads a file with the reader that its content calls for, whatever its name says.
 * Errors give the cause but not the path. */
gboolean honbu_reader_read (const char *path, HonbuSink *sink, GError **error);

/* Whether @path is named like a file that is read, or like a part of a shapefile. */
gboolean honbu_reader_knows_name (const char *path);

/* @paths, with all the parts of a shapefile replaced by its .shp file, once. */
GStrv honbu_reader_drop_companions (const char *const *paths);
