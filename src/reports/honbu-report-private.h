/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-environment.h"
#include "reports/honbu-fact-words.h"
#include "reports/honbu-report.h"

G_BEGIN_DECLS

/* What the kinds of report are made with. */

#define HONBU_REPORT_LINE_CHARS 100
#define HONBU_REPORT_PROSE_CHARS 4000

/* The items that say who issues it. A workspace remembers them from one report to the next. */
#define HONBU_PREFECTURE_KEY "都道府県"
#define HONBU_MUNICIPALITY_KEY "市町村_消防本部名"
#define HONBU_OFFICE_KEY "office"

char *honbu_report_name_setting (const char *key, gboolean training);

/* Items. Each takes its edit, if it has one, or the last report's if the records still say what
 * they did then. Keys, labels and sections must outlast the report. */

const HonbuItem *
honbu_report_add_item (HonbuReport *self, const HonbuField *field, const char *found);
void honbu_report_add_text (HonbuReport *self,
                            const char *key,
                            const char *label,
                            guint max_chars,
                            const char *found);
const HonbuItem *
honbu_report_add_figure (HonbuReport *self, const char *key, const char *label, gint64 found);
void honbu_report_add_count (HonbuReport *self, const char *key, const HonbuCount *count);

/* Adds those that every report but 第4号様式 begins with. */
void honbu_report_add_heading_items (HonbuReport *self);
void honbu_report_add_remarks (HonbuReport *self);

/* What a list compares, to tell whether a record has changed since the last report. */
char *honbu_fact_make_mark (const HonbuFact *fact);

/* Issued reports */

#define HONBU_ISSUE_CLASS "honbu:Report"
#define HONBU_ISSUE_ROWS_EXTENSION ".txt"

/* Whether @report takes its number from the same run. */
gboolean honbu_issue_shares_series (const HonbuIssue *self, const HonbuReport *report);

/* The kinds */

void honbu_fdma_fill_outline (HonbuReport *report);
void honbu_fdma_fill_detail (HonbuReport *report);
HonbuWorkbook *honbu_fdma_lay_out_outline (const HonbuReport *report, HonbuTime issued);
HonbuWorkbook *honbu_fdma_lay_out_detail (const HonbuReport *report, HonbuTime issued);
HonbuRecord *honbu_fdma_make_record (const HonbuReport *report);

void honbu_ministry_fill (HonbuReport *report);
HonbuWorkbook *honbu_ministry_lay_out (const HonbuReport *report, HonbuTime issued);

void honbu_briefing_fill (HonbuReport *report);
HonbuWorkbook *honbu_briefing_lay_out (const HonbuReport *report, HonbuTime issued);

void honbu_shelter_list_fill (HonbuReport *report);
HonbuWorkbook *honbu_shelter_list_lay_out (const HonbuReport *report, HonbuTime issued);

G_END_DECLS
