/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/honbu-archive.h"
#include "formats/honbu-sink.h"

/* OpenDocument spreadsheets, a table for each sheet. GDAL's reader is not used here: it runs ruby
 * on into the text, and knows nothing of merged cells. */

gboolean honbu_ods_is_in (const HonbuArchive *archive);
gboolean honbu_ods_read (const HonbuArchive *archive, HonbuSink *sink, GError **error);
