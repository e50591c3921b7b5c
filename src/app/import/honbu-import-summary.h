/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "formats/honbu-import-report.h"

/* What an import would do, or the question that must be answered first. */
#define HONBU_TYPE_IMPORT_SUMMARY (honbu_import_summary_get_type ())
G_DECLARE_FINAL_TYPE (HonbuImportSummary, honbu_import_summary, HONBU, IMPORT_SUMMARY, AdwBin)

void honbu_import_summary_show (HonbuImportSummary *self,
                                const HonbuImportReport *report,
                                HonbuQuestion question);
