/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "app/honbu-console.h"
#include "reports/honbu-report.h"

/* The items of a draft, and the choices of how it is made.
 *
 * Signals: "edited" as in honbu-item-row.h, and "options-changed". */
#define HONBU_TYPE_REPORT_EDITOR (honbu_report_editor_get_type ())
G_DECLARE_FINAL_TYPE (HonbuReportEditor, honbu_report_editor, HONBU, REPORT_EDITOR, AdwBin)

/* @edits are as they are now, which may be newer than @report. */
void honbu_report_editor_show (HonbuReportEditor *self,
                               HonbuConsole *console,
                               const HonbuReport *report,
                               GHashTable *edits);

/* Takes the items away, until the next draft is shown. */
void honbu_report_editor_clear (HonbuReportEditor *self);

/* It can still be scrolled and read. */
void honbu_report_editor_set_editable (HonbuReportEditor *self, gboolean editable);

void honbu_report_editor_focus_item (HonbuReportEditor *self, const char *key);

/* @time is HONBU_TIME_NONE for now. If what was typed is no time, the editor shows that. */
gboolean honbu_report_editor_read_time (HonbuReportEditor *self, HonbuTime *time);
void honbu_report_editor_reset_time (HonbuReportEditor *self);

/* Whether the report's map is to show what the Map view does. */
gboolean honbu_report_editor_follows_map (HonbuReportEditor *self);
