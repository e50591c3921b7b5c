/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/honbu-sink.h"

/* Reads UTF-8 @text separated by commas, tabs or semicolons. Title rows above the header and
 * empty rows are skipped. */
gboolean honbu_csv_read (const char *text, HonbuSink *sink, GError **error);
