/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/honbu-import-row.h"
#include "formats/honbu-import.h"

/* Saves the rows of one file as records: new ones, or newer or older editions of those there. Use
 * it inside a transaction. */
typedef struct HonbuImportRows HonbuImportRows;

/* All of these must outlive it. */
HonbuImportRows *honbu_import_rows_new (HonbuStore *store,
                                        const char *file_name,
                                        const HonbuImportOptions *options,
                                        HonbuImportReport *report);
void honbu_import_rows_free (HonbuImportRows *self);

/* A row that cannot be a record is counted as rejected, which is no error. */
gboolean honbu_import_rows_add (HonbuImportRows *self, const HonbuImportRow *row, GError **error);

/* Rows are saved on a second thread. Only after this may the store, or the counts of the report, be
 * used again, or a row's plan and mapping be freed. */
gboolean honbu_import_rows_pause (HonbuImportRows *self, GError **error);

/* Notes the records of an earlier edition that this one has left out. */
gboolean honbu_import_rows_finish (HonbuImportRows *self, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuImportRows, honbu_import_rows_free)
