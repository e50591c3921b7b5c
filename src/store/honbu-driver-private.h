/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "store/honbu-sql-private.h"

/* All that the store asks of a database. Everything else in store/ is written once, on the
 * statements of honbu-sql-private.h. A driver leaves its failures on the store, and a query
 * gives no rows while one is there. */

/* The first member of each driver's rows. */
struct HonbuRows
{
  HonbuStore *store;
};

struct HonbuDriver
{
  HonbuRows *(*query) (HonbuStore *store, const char *sql, const HonbuSqlArg *args, gboolean vast);
  void (*run) (HonbuStore *store, const char *sql, const HonbuSqlArg *args);
  void (*script) (HonbuStore *store, const char *sql);

  gboolean (*next) (HonbuRows *rows);
  HonbuSqlType (*get_type) (HonbuRows *rows, int column);
  gint64 (*get_int) (HonbuRows *rows, int column);
  double (*get_real) (HonbuRows *rows, int column);
  const char *(*get_text) (HonbuRows *rows, int column);
  gconstpointer (*get_blob) (HonbuRows *rows, int column, gsize *length);
  void (*free_rows) (HonbuRows *rows);

  /* Waits until no other connection, in any process, is writing. So rows are numbered in the order
   * in which they commit. */
  void (*begin) (HonbuStore *store);
  void (*commit) (HonbuStore *store);
  /* FALSE if a snapshot or a transaction is open already. */
  gboolean (*begin_snapshot) (HonbuStore *store);
  /* Ends either, even after a failure. */
  void (*roll_back) (HonbuStore *store);

  void (*close) (HonbuStore *store);
};

/* These make @store, which has no driver yet, one of that kind. */
void honbu_sqlite_attach (HonbuStore *store);
gboolean
honbu_postgres_attach (HonbuStore *store, const char *address, HonbuStoreMode mode, GError **error);
/* With the connections of @other. */
void honbu_postgres_attach_beside (HonbuStore *store, HonbuStore *other);

/* What a hub's clients are told, since what ails the database is not for them to read. */
GError *honbu_postgres_new_outage (void);

/* Copies a whole file in one step, and so under one lock. Returns SQLite's code. */
int honbu_sqlite_copy_pages (sqlite3 *to, sqlite3 *from);
