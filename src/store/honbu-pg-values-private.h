/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <libpq-fe.h>

#include "store/honbu-sql-private.h"

/* Statements, arguments and columns as PostgreSQL writes them. */

/* It points into the arguments that it was made from. */
typedef struct
{
  int count;
  Oid *types;
  const char **values;
  int *lengths;
  int *formats;
  guint64 *numbers;
  GSList *mended; /* texts that were not UTF-8 */
} HonbuPgArgs;

/* Takes the second wording of each EITHER(), and writes ? and ?N as $N. */
char *honbu_pg_word (const char *sql);

HonbuPgArgs honbu_pg_args_make (const HonbuSqlArg *args);
void honbu_pg_args_clear (HonbuPgArgs *self);

/* These read results in the binary format. NULL is 0, and text is read as a number. */
HonbuSqlType honbu_pg_get_type (const PGresult *result, int row, int column);
gint64 honbu_pg_get_int (const PGresult *result, int row, int column);
double honbu_pg_get_real (const PGresult *result, int row, int column);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HonbuPgArgs, honbu_pg_args_clear)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (PGresult, PQclear)
