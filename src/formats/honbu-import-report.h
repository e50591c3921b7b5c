/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/honbu-plan.h"

/* What an import did, or would do. */
typedef struct
{
  guint added;
  guint updated;
  guint unchanged;
  guint unplaced;  /* those of the three above that have no position */
  guint looked_up; /* those that were placed from their words */
  guint rejected;
  GPtrArray *notes; /* a line for each row that was rejected, or not read in full */
  HonbuBounds extent;
  GPtrArray *plans;     /* one for each table, in the order read */
  GPtrArray *preview;   /* in a preview, the first records that have a position; else NULL */
  const char *document; /* what the last file that is no table was read as; may be NULL */
  gboolean partial;     /* a preview has left rows uncounted */
  gint64 id;            /* for undoing it; 0 if it changed nothing */
} HonbuImportReport;

void honbu_import_report_init (HonbuImportReport *report, gboolean preview);
void honbu_import_report_clear (HonbuImportReport *report);

/* Says what became of a row, and why; with a @row of 0, of all that @name stands for. */
void honbu_import_report_note (HonbuImportReport *report,
                               const char *name,
                               guint row,
                               const char *outcome,
                               const char *cause);

void honbu_import_report_reject (HonbuImportReport *report,
                                 const char *name,
                                 guint row,
                                 const char *cause);

/* Counts a record that was there before. */
void honbu_import_report_count (HonbuImportReport *report, gboolean updated);

/* Takes in where @fresh lies, or counts it as unplaced unless @current has a position. */
void honbu_import_report_place (HonbuImportReport *report,
                                const HonbuRecord *fresh,
                                const HonbuRecord *current);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HonbuImportReport, honbu_import_report_clear)
