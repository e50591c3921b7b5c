/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "export/honbu-export.h"
#include "model/honbu-replacement.h"

/* Remarks that are the same become one note, with their number. */
void honbu_export_remark (HonbuExportReport *report, const char *format, ...) G_GNUC_PRINTF (2, 3);

typedef gboolean (HonbuExportWriter) (HonbuStore *store,
                                      const HonbuExportOrder *order,
                                      HonbuExportReport *report,
                                      GError **error);

HonbuExportWriter honbu_export_cap;
HonbuExportWriter honbu_export_csv;
HonbuExportWriter honbu_export_geojson;
HonbuExportWriter honbu_export_geopackage;
HonbuExportWriter honbu_export_kml;
HonbuExportWriter honbu_export_map;
HonbuExportWriter honbu_export_rdf;
HonbuExportWriter honbu_export_standard;
HonbuExportWriter honbu_export_xlsx;

/* Returns FALSE, having set @error, to stop. */
typedef gboolean (*HonbuWriteFunc) (const HonbuRecord *record, gpointer user_data, GError **error);

/* Calls @func for the order's records: those of @theme, unless that is NULL. */
gboolean honbu_export_each (HonbuStore *store,
                            const HonbuExportOrder *order,
                            const HonbuTheme *theme,
                            HonbuWriteFunc func,
                            gpointer user_data,
                            GError **error);

/* Puts @file in its place, unless the order has been cancelled. */
gboolean
honbu_export_commit (const HonbuExportOrder *order, HonbuReplacement *file, GError **error);
