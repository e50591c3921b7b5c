/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gio/gio.h>

#include "model/honbu-record.h"
#include "store/honbu-store.h"

typedef struct
{
  gboolean training;
  gboolean dry_run;
  const HonbuClass *klass;  /* NULL to tell from each file */
  const char *crs;          /* overrides what the files say; may be NULL */
  const char *disaster;     /* for new records that belong to one; may be NULL */
  gboolean disaster_chosen; /* for these files, so it stands before a dataset's own name */
} HonbuImportOptions;

typedef struct
{
  guint added;
  guint updated;
  guint unchanged;
  guint unplaced; /* those of the three above that have no position */
  guint rejected;
  GPtrArray *notes; /* a line for each row that was rejected, or not read in full */
  HonbuBounds extent;
} HonbuImportReport;

void honbu_import_report_clear (HonbuImportReport *report);
void honbu_import_report_note (HonbuImportReport *report,
                               const char *file_name,
                               guint row,
                               const char *outcome,
                               const char *cause);

/* Counts a record that was there before. */
void honbu_import_report_count (HonbuImportReport *report, gboolean updated);

/* Takes in where @fresh lies, or counts it as unplaced unless @current has a position. */
void honbu_import_report_place (HonbuImportReport *report,
                                const HonbuRecord *fresh,
                                const HonbuRecord *current);

/* The class meant by the name of a theme or of a class. */
const HonbuClass *honbu_import_find_class (const char *name, GError **error);

/* Imports all of @paths or none. A row that was imported before updates its record, and leaves
 * alone what people have changed since. */
gboolean honbu_import (HonbuStore *store,
                       const char *const *paths,
                       const HonbuImportOptions *options,
                       HonbuImportReport *report,
                       GCancellable *cancellable,
                       GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HonbuImportReport, honbu_import_report_clear)
