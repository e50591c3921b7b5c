/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/honbu-import-row.h"
#include "formats/honbu-left-out.h"
#include "formats/honbu-pasts.h"

/* Saves a row as a newer or an older edition of a record that is there. */
typedef struct
{
  HonbuStore *store;
  const char *file_name;
  HonbuImportReport *report;
  HonbuLeftOut *left_out;
  HonbuPasts *pasts;
} HonbuRowUpdater;

/* The row is applied to the last version that came from a file. If people have edited the record
 * since, the store merges the two. @regained says that its class has just been changed. */
gboolean honbu_row_update (const HonbuRowUpdater *self,
                           const HonbuImportRow *row,
                           const HonbuRecord *fresh,
                           const HonbuRecord *current,
                           gboolean regained,
                           GError **error);
