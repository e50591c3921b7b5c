/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <sqlite3.h>

#include "model/honbu-meter.h"
#include "store/honbu-dialect-private.h"
#include "store/honbu-store.h"

/* Statements for the files of store/.
 *
 * The first statement to fail leaves its error on the store, and every later one does nothing
 * until the transaction ends. So a function may run several and ask honbu_store_ok() once, and
 * nothing can be written after SQLite has rolled back by itself on a full disk. */

typedef struct HonbuDriver HonbuDriver;
typedef struct HonbuIndexNotes HonbuIndexNotes;
typedef struct HonbuPostgres HonbuPostgres;

struct HonbuStore
{
  const HonbuDriver *driver;
  sqlite3 *db;                 /* these two with SQLite */
  GHashTable *idle_statements; /* SQL → sqlite3_stmt */
  HonbuPostgres *postgres;     /* this with PostgreSQL */

  char *path;
  int claim;       /* on its file, as in honbu-locks.h; 0 or less for none */
  gint64 last_seq; /* of the versions; 0 until this transaction has looked */
  GError *failure;
  HonbuMeter *read_meter;
  HonbuIndexNotes *index_notes; /* NULL while the index is up to date */
  guint n_index_flushes;
  gint64 unsent_gain[2]; /* in this transaction, of real and of drill records */
  gint64 turn_since;     /* monotonic; 0 unless it has the turn to write */
  gboolean in_transaction;
  gboolean between_members; /* of a group of transactions */
  gboolean created;
  gboolean guest;
  gboolean suffered_outage;
};

typedef enum
{
  HONBU_SQL_END,
  HONBU_SQL_INTEGER = SQLITE_INTEGER,
  HONBU_SQL_REAL = SQLITE_FLOAT,
  HONBU_SQL_TEXT = SQLITE_TEXT,
  HONBU_SQL_BLOB = SQLITE_BLOB,
  HONBU_SQL_NULL = SQLITE_NULL, /* of whatever type its place needs */
} HonbuSqlType;

typedef struct
{
  HonbuSqlType type;
  gint64 integer;
  double real;
  const char *text;
  GBytes *blob;
} HonbuSqlArg;

#define SQL_INT(value) ((HonbuSqlArg){ .type = HONBU_SQL_INTEGER, .integer = (value) })
#define SQL_REAL(value) ((HonbuSqlArg){ .type = HONBU_SQL_REAL, .real = (value) })
#define SQL_TEXT(value) ((HonbuSqlArg){ .type = HONBU_SQL_TEXT, .text = (value) })
#define SQL_BLOB(value) ((HonbuSqlArg){ .type = HONBU_SQL_BLOB, .blob = (value) })

/* The values of ?1, ?2 and so on. They are not copied, and must outlive the rows. */
#define SQL_ARGS(...) ((const HonbuSqlArg[]){ __VA_ARGS__, { 0 } })

typedef struct HonbuRows HonbuRows;

HonbuRows *honbu_sql_query (HonbuStore *store, const char *sql, const HonbuSqlArg *args);

/* For more rows than may fit in memory. The store runs nothing else until they are freed. */
HonbuRows *honbu_sql_stream (HonbuStore *store, const char *sql, const HonbuSqlArg *args);

/* Inside a transaction it need not wait for the outcome, so a failure may show only later. Outside
 * one it is a transaction of its own, which a query that writes need not be: in PostgreSQL such a
 * query waits neither for the writers nor for a standby, and may be lost with the primary. */
void honbu_sql_run (HonbuStore *store, const char *sql, const HonbuSqlArg *args);

/* Runs several statements that take no arguments. */
void honbu_sql_script (HonbuStore *store, const char *sql);

/* The first column of the first row; 0 or NULL if there is none. */
gint64 honbu_sql_int (HonbuStore *store, const char *sql, const HonbuSqlArg *args);
char *honbu_sql_text (HonbuStore *store, const char *sql, const HonbuSqlArg *args);

/* The first column of every row. */
GStrv honbu_sql_texts (HonbuStore *store, const char *sql, const HonbuSqlArg *args);

gboolean honbu_rows_next (HonbuRows *rows);
HonbuSqlType honbu_rows_type (HonbuRows *rows, int column);
gint64 honbu_rows_int (HonbuRows *rows, int column);
double honbu_rows_real (HonbuRows *rows, int column);
const char *honbu_rows_text (HonbuRows *rows, int column);
gconstpointer honbu_rows_blob (HonbuRows *rows, int column, gsize *length);
void honbu_rows_free (HonbuRows *rows);

/* Records an SQLite connection's last error, @code, as the store's failure. */
void honbu_store_fail (HonbuStore *store, int code);

/* Records that what was read makes no sense. */
void honbu_store_fail_damaged (HonbuStore *store);

/* Reports the failure, if any. Outside a transaction this also clears it. */
gboolean honbu_store_ok (HonbuStore *store, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuRows, honbu_rows_free)
