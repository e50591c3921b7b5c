/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-meter.h"
#include "store/honbu-sql-private.h"

/* Rows on their way from one store to another, of either kind, just as they are. */

typedef struct
{
  HonbuStore *to;
  char *insert;
  HonbuSqlArg *args;
  int n_columns;
} HonbuRowCopier;

/* @columns has commas between the names. */
HonbuRowCopier honbu_row_copier_start (HonbuStore *to, const char *table, const char *columns);
void honbu_row_copier_clear (HonbuRowCopier *self);

/* Inserts the present row of @rows, and returns its size. A failure is left on the store. */
gsize honbu_row_copier_take (HonbuRowCopier *self, HonbuRows *rows);

/* Replaces every table of @to, which is in a transaction, with that of @from, which must not change
 * meanwhile. Then reads each back, and fails if it differs. @meter, which may be NULL, counts
 * versions. */
gboolean honbu_tables_copy_all (HonbuStore *from,
                                HonbuStore *to,
                                HonbuMeter *meter,
                                GCancellable *cancellable,
                                GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HonbuRowCopier, honbu_row_copier_clear)
