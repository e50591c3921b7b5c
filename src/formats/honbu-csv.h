/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/honbu-sink.h"
#include "model/honbu-text-file.h"

/* Reads UTF-8 @text separated by commas, tabs or semicolons. Title rows above the header and
 * empty rows are skipped. */
gboolean honbu_csv_read (const char *text, HonbuSink *sink, GError **error);

/* The same for @file, of which @text is what has been read so far. @text is used as the buffer. */
gboolean honbu_csv_read_on (GString *text, HonbuTextFile *file, HonbuSink *sink, GError **error);
