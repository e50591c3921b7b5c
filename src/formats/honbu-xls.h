/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/honbu-sink.h"

/* The workbooks of Excel 97 to 2003, a table for each sheet. GDAL's reader is not used here: it
 * leaves out the results of formulas, and the time of day in most Japanese date formats. */
gboolean honbu_xls_read (GBytes *bytes, HonbuSink *sink, GError **error);
