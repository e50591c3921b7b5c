/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/honbu-mapping.h"
#include "store/honbu-newcomer.h"

/* One row of a table, and all that can be worked out from it without the store. */

typedef struct
{
  const HonbuPlan *plan;
  HonbuMapping *mapping;
  const char *const *cells;
  HonbuGeometry *geometry; /* from its coordinates; may be NULL */
  guint number;
  HonbuTime as_of;
} HonbuImportRow;

gboolean honbu_import_row_is_drill (const HonbuImportRow *row);

/* What it says, as a record that has no lasting id and no source yet. */
HonbuRecord *honbu_import_row_read (const HonbuImportRow *row, gboolean training, GError **error);

/* @occurrence counts the rows with this @identity, from 1. */
char *honbu_import_row_derive_id (const char *identity, guint occurrence, gboolean training);

/* A row on its way to another thread. That seldom needs the record, whose many small parts are slow
 * to reach from another processor, and so reads it again when it does. */
typedef struct
{
  HonbuImportRow row;
  const char *id;          /* that it has unless an earlier row is alike */
  const char *identity;    /* NULL if the row gives its id */
  HonbuNewcomer *newcomer; /* under @id; may be NULL */
  gsize size;              /* about all that it holds, in bytes */
} HonbuReadyRow;

/* @record is what honbu_import_row_read() gave, and is changed. */
HonbuReadyRow *honbu_ready_row_new (const HonbuImportRow *row,
                                    HonbuRecord *record,
                                    const char *file_name,
                                    const char *disaster_or_null);
void honbu_ready_row_free (gpointer self);
