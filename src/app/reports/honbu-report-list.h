/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "reports/honbu-issues.h"

/* The kinds of report that can be drafted, and those that have been issued.
 *
 * Signals: "chosen" (the kind's name, and the id of an issued report or NULL for the draft). */
#define HONBU_TYPE_REPORT_LIST (honbu_report_list_get_type ())
G_DECLARE_FINAL_TYPE (HonbuReportList, honbu_report_list, HONBU, REPORT_LIST, AdwBin)

/* Shows those of @issues that are about the filter's disaster, and were issued by its time. */
void
honbu_report_list_show (HonbuReportList *self, const GPtrArray *issues, const HonbuFilter *filter);

/* Marks a row without a signal. */
void honbu_report_list_select (HonbuReportList *self,
                               const HonbuReportKind *kind,
                               const char *id_or_null);
