/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "store/honbu-query.h"

typedef struct
{
  guint written;
  GPtrArray *notes; /* lines that say what was left out, changed or incomplete */
} HonbuExportReport;

/* The format that @path's extension means; NULL if it means none, or more than one. */
const char *honbu_export_guess_format (const char *path);

/* @format is "geojson", or the prefix of a standard. A standard file gets its metadata beside it,
 * as NAME.meta.xml. Each file is replaced whole or not at all. */
gboolean honbu_export (HonbuStore *store,
                       const HonbuFilter *filter,
                       const char *format,
                       const char *path,
                       HonbuExportReport *report,
                       GError **error);

void honbu_export_report_clear (HonbuExportReport *report);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HonbuExportReport, honbu_export_report_clear)
