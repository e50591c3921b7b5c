/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/honbu-sink.h"

/* Reads a zip file: a workbook, or else each data file in it. Where one data set comes in several
 * formats, as 国土数値情報 does, only one of them is read. */
gboolean honbu_zip_read (const char *path, HonbuSink *sink, GError **error);
