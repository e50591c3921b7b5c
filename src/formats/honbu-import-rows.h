/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/honbu-import.h"
#include "formats/honbu-mapping.h"

/* Saves the rows of one file as records: new ones, or newer or older editions of those there. Use
 * it inside a transaction. */
typedef struct HonbuImportRows HonbuImportRows;

typedef struct
{
  const HonbuPlan *plan;
  HonbuMapping *mapping;
  const char *const *cells;
  HonbuGeometry *geometry; /* from its coordinates; may be NULL */
  guint number;
} HonbuImportRow;

/* All of these must outlive it. */
HonbuImportRows *honbu_import_rows_new (HonbuStore *store,
                                        const char *file_name,
                                        const HonbuImportOptions *options,
                                        HonbuImportReport *report);
void honbu_import_rows_free (HonbuImportRows *self);

/* A row that cannot be a record is counted as rejected, which is no error. */
gboolean honbu_import_rows_add (HonbuImportRows *self, const HonbuImportRow *row, GError **error);

/* Notes the records of an earlier edition that this one has left out. */
gboolean honbu_import_rows_finish (HonbuImportRows *self, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuImportRows, honbu_import_rows_free)
