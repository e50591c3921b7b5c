/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The driver for SQLite. */

#include <errno.h>
#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "store/honbu-driver-private.h"
#include "store/honbu-locks.h"

/* One long read would otherwise leave each connection that makes it with a full cache. */
#define ROWS_BETWEEN_SHEDS 256

typedef struct
{
  HonbuRows parent;
  sqlite3_stmt *statement;
  gboolean vast;
  guint n_read;
} Rows;

static gboolean
is_out_of_space (int system_error)
{
  return system_error == ENOSPC || system_error == EFBIG || system_error == EDQUOT;
}

static const char *
explain (HonbuStore *store, int code, int last_errno)
{
  int primary = code & 0xFF;
  gboolean from_system = primary == SQLITE_IOERR || primary == SQLITE_CANTOPEN;

  /* SQLite forgets the system's error when a failed write makes it roll back. */
  if (primary == SQLITE_FULL
      || (from_system
          && (is_out_of_space (sqlite3_system_errno (store->db)) || is_out_of_space (last_errno))))
    return _("The disk is full, so nothing was changed. Free some space and try again");

  switch (primary)
    {
    case SQLITE_BUSY:
      return _("Another program is still writing to the workspace. Try again when it has finished");
    case SQLITE_NOTADB:
      return store->guest ? _("This file is not a Honbu bundle or backup")
                          : _("This file is not a Honbu workspace");
    case SQLITE_CORRUPT:
      return store->guest
          ? _("The file is damaged or cut short. Use another copy, or make a new one")
          : _("The workspace is damaged or cut short. Restore it from a copy, or pull it again from the hub");
    case SQLITE_READONLY:
      return _("The workspace is read-only");
    case SQLITE_CANTOPEN:
      return store->guest
          ? _("The file cannot be opened. Check that its folder exists and that you may write to it")
          : _("The workspace cannot be opened. Check that its folder exists and that you may write to it");
    default:
      return sqlite3_errmsg (store->db);
    }
}

static int
bind_arg (sqlite3_stmt *statement, int index, const HonbuSqlArg *arg)
{
  gsize length = 0;
  gconstpointer data = arg->blob != NULL ? g_bytes_get_data (arg->blob, &length) : NULL;

  switch (arg->type)
    {
    case HONBU_SQL_INTEGER:
      return sqlite3_bind_int64 (statement, index, arg->integer);
    case HONBU_SQL_REAL:
      return sqlite3_bind_double (statement, index, arg->real);
    case HONBU_SQL_TEXT:
      return sqlite3_bind_text (statement, index, arg->text, -1, SQLITE_STATIC);
    default:
      return sqlite3_bind_blob64 (statement, index, data, length, SQLITE_STATIC);
    }
}

void
honbu_store_fail (HonbuStore *store, int code)
{
  int last_errno = errno;

  if (store->failure != NULL)
    return;

  g_autofree char *name = g_filename_display_name (store->path);

  store->failure = g_error_new (HONBU_ERROR, HONBU_ERROR_STORAGE, "%s: %s", name,
                                explain (store, code, last_errno));
}

static HonbuRows *
query (HonbuStore *store, const char *sql, const HonbuSqlArg *args, gboolean vast)
{
  Rows *rows = g_new (Rows, 1);
  gpointer cached = NULL;
  int code = SQLITE_OK;

  *rows = (Rows){ { store }, .vast = vast };
  if (store->failure != NULL)
    return &rows->parent;

  if (g_hash_table_steal_extended (store->idle_statements, sql, NULL, &cached))
    rows->statement = cached;
  else
    code = sqlite3_prepare_v2 (store->db, sql, -1, &rows->statement, NULL);

  /* A statement put together from clauses need not use its last arguments. */
  int n_used = args != NULL ? sqlite3_bind_parameter_count (rows->statement) : 0;

  for (int i = 0; code == SQLITE_OK && i < n_used && args[i].type != HONBU_SQL_END; i++)
    code = bind_arg (rows->statement, i + 1, &args[i]);

  if (code != SQLITE_OK)
    honbu_store_fail (store, code);
  return &rows->parent;
}

static void
run (HonbuStore *store, const char *sql, const HonbuSqlArg *args)
{
  g_autoptr (HonbuRows) rows = query (store, sql, args, FALSE);

  honbu_rows_next (rows);
}

static void
script (HonbuStore *store, const char *sql)
{
  int code = sqlite3_exec (store->db, sql, NULL, NULL, NULL);

  if (code != SQLITE_OK)
    honbu_store_fail (store, code);
}

static sqlite3_stmt *
get_statement (HonbuRows *rows)
{
  return ((Rows *) rows)->statement;
}

static gboolean
next (HonbuRows *rows)
{
  Rows *self = (Rows *) rows;

  if (self->vast && ++self->n_read % ROWS_BETWEEN_SHEDS == 0 && !rows->store->in_transaction)
    sqlite3_db_release_memory (rows->store->db);
  errno = 0;

  int code = sqlite3_step (get_statement (rows));

  if (code != SQLITE_ROW && code != SQLITE_DONE)
    honbu_store_fail (rows->store, code);
  return code == SQLITE_ROW;
}

static HonbuSqlType
get_type (HonbuRows *rows, int column)
{
  return (HonbuSqlType) sqlite3_column_type (get_statement (rows), column);
}

static gint64
get_int (HonbuRows *rows, int column)
{
  return sqlite3_column_int64 (get_statement (rows), column);
}

static double
get_real (HonbuRows *rows, int column)
{
  return sqlite3_column_double (get_statement (rows), column);
}

static const char *
get_text (HonbuRows *rows, int column)
{
  return (const char *) sqlite3_column_text (get_statement (rows), column);
}

static gconstpointer
get_blob (HonbuRows *rows, int column, gsize *length)
{
  gconstpointer data = sqlite3_column_blob (get_statement (rows), column);

  *length = (gsize) sqlite3_column_bytes (get_statement (rows), column);
  return data;
}

static void
free_rows (HonbuRows *rows)
{
  sqlite3_stmt *statement = get_statement (rows);

  if (statement != NULL)
    {
      sqlite3_reset (statement);
      sqlite3_clear_bindings (statement);
      g_hash_table_replace (rows->store->idle_statements, (gpointer) sqlite3_sql (statement),
                            statement);
    }
  g_free (rows);
}

static void
begin (HonbuStore *store)
{
  run (store, "BEGIN IMMEDIATE", NULL);
}

static void
commit (HonbuStore *store)
{
  run (store, "COMMIT", NULL);
}

static gboolean
begin_snapshot (HonbuStore *store)
{
  return sqlite3_get_autocommit (store->db)
         && sqlite3_exec (store->db, "BEGIN", NULL, NULL, NULL) == SQLITE_OK;
}

static void
roll_back (HonbuStore *store)
{
  if (!sqlite3_get_autocommit (store->db))
    sqlite3_exec (store->db, "ROLLBACK", NULL, NULL, NULL);
}

static void
close_store (HonbuStore *store)
{
  g_hash_table_unref (store->idle_statements);
  sqlite3_close (store->db);
}

static const HonbuDriver driver = {
  .query = query,
  .run = run,
  .script = script,
  .next = next,
  .get_type = get_type,
  .get_int = get_int,
  .get_real = get_real,
  .get_text = get_text,
  .get_blob = get_blob,
  .free_rows = free_rows,
  .begin = begin,
  .commit = commit,
  .begin_snapshot = begin_snapshot,
  .roll_back = roll_back,
  .close = close_store,
};

/* Statements are long, and their lengths and ends tell nearly all of them apart. */
static guint
hash_statement (gconstpointer sql)
{
  gsize length = strlen (sql);

  return (guint) length * 31 + g_str_hash ((const char *) sql + length - MIN (length, 24));
}

static void
finalize_statement (gpointer statement)
{
  sqlite3_finalize (statement);
}

void
honbu_sqlite_attach (HonbuStore *store)
{
  honbu_locks_install ();
  store->driver = &driver;
  store->idle_statements = g_hash_table_new_full (hash_statement, g_str_equal, NULL,
                                                  finalize_statement);
}

int
honbu_sqlite_copy_pages (sqlite3 *to, sqlite3 *from)
{
  sqlite3_backup *backup = sqlite3_backup_init (to, "main", from, "main");

  if (backup == NULL)
    return sqlite3_errcode (to);

  int code = sqlite3_backup_step (backup, -1);

  sqlite3_backup_finish (backup);
  return code == SQLITE_DONE ? SQLITE_OK : code;
}
