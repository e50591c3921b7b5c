/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/honbu-archive.h"
#include "formats/honbu-sink.h"

/* Excel's workbooks, a table for each sheet. GDAL's reader is not used here: it runs furigana on
 * into the text, and gives dates in Japanese formats as plain numbers. */

gboolean honbu_xlsx_is_in (const HonbuArchive *archive);
gboolean honbu_xlsx_read (const HonbuArchive *archive, HonbuSink *sink, GError **error);
