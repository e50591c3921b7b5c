/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <errno.h>
#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "store/honbu-sql-private.h"

struct HonbuRows
{
  HonbuStore *store;
  sqlite3_stmt *statement;
};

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
    case SQLITE_INTEGER:
      return sqlite3_bind_int64 (statement, index, arg->integer);
    case SQLITE_FLOAT:
      return sqlite3_bind_double (statement, index, arg->real);
    case SQLITE_TEXT:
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

void
honbu_store_fail_damaged (HonbuStore *store)
{
  honbu_store_fail (store, SQLITE_CORRUPT);
}

gboolean
honbu_store_ok (HonbuStore *store, GError **error)
{
  if (store->failure == NULL)
    return TRUE;

  g_propagate_error (error, store->in_transaction ? g_error_copy (store->failure)
                                                  : g_steal_pointer (&store->failure));
  return FALSE;
}

HonbuRows *
honbu_sql_query (HonbuStore *store, const char *sql, const HonbuSqlArg *args)
{
  HonbuRows *rows = g_new0 (HonbuRows, 1);
  gpointer cached = NULL;
  int code = SQLITE_OK;

  rows->store = store;
  if (store->failure != NULL)
    return rows;

  if (g_hash_table_steal_extended (store->idle_statements, sql, NULL, &cached))
    rows->statement = cached;
  else
    code = sqlite3_prepare_v2 (store->db, sql, -1, &rows->statement, NULL);

  /* A statement put together from clauses need not use its last arguments. */
  for (int i = 0; code == SQLITE_OK && args != NULL && args[i].type != 0
                  && i < sqlite3_bind_parameter_count (rows->statement);
       i++)
    code = bind_arg (rows->statement, i + 1, &args[i]);

  if (code != SQLITE_OK)
    honbu_store_fail (store, code);
  return rows;
}

void
honbu_sql_run (HonbuStore *store, const char *sql, const HonbuSqlArg *args)
{
  g_autoptr (HonbuRows) rows = honbu_sql_query (store, sql, args);

  honbu_rows_next (rows);
}

void
honbu_sql_script (HonbuStore *store, const char *sql)
{
  int code = store->failure == NULL ? sqlite3_exec (store->db, sql, NULL, NULL, NULL) : SQLITE_OK;

  if (code != SQLITE_OK)
    honbu_store_fail (store, code);
}

gint64
honbu_sql_int (HonbuStore *store, const char *sql, const HonbuSqlArg *args)
{
  g_autoptr (HonbuRows) rows = honbu_sql_query (store, sql, args);

  return honbu_rows_next (rows) ? honbu_rows_int (rows, 0) : 0;
}

char *
honbu_sql_text (HonbuStore *store, const char *sql, const HonbuSqlArg *args)
{
  g_autoptr (HonbuRows) rows = honbu_sql_query (store, sql, args);

  return honbu_rows_next (rows) ? g_strdup (honbu_rows_text (rows, 0)) : NULL;
}

GStrv
honbu_sql_texts (HonbuStore *store, const char *sql, const HonbuSqlArg *args)
{
  g_autoptr (HonbuRows) rows = honbu_sql_query (store, sql, args);
  g_autoptr (GStrvBuilder) texts = g_strv_builder_new ();

  while (honbu_rows_next (rows))
    g_strv_builder_add (texts, honbu_rows_text (rows, 0));
  return g_strv_builder_end (texts);
}

gboolean
honbu_rows_next (HonbuRows *rows)
{
  if (rows->store->failure != NULL)
    return FALSE;

  errno = 0;

  int code = sqlite3_step (rows->statement);

  if (code != SQLITE_ROW && code != SQLITE_DONE)
    honbu_store_fail (rows->store, code);
  return code == SQLITE_ROW;
}

gint64
honbu_rows_int (HonbuRows *rows, int column)
{
  return sqlite3_column_int64 (rows->statement, column);
}

double
honbu_rows_real (HonbuRows *rows, int column)
{
  return sqlite3_column_double (rows->statement, column);
}

const char *
honbu_rows_text (HonbuRows *rows, int column)
{
  return (const char *) sqlite3_column_text (rows->statement, column);
}

gconstpointer
honbu_rows_blob (HonbuRows *rows, int column, gsize *length)
{
  gconstpointer data = sqlite3_column_blob (rows->statement, column);

  *length = (gsize) sqlite3_column_bytes (rows->statement, column);
  return data;
}

void
honbu_rows_free (HonbuRows *rows)
{
  if (rows->statement != NULL)
    {
      sqlite3_reset (rows->statement);
      sqlite3_clear_bindings (rows->statement);
      g_hash_table_replace (rows->store->idle_statements, (gpointer) sqlite3_sql (rows->statement),
                            rows->statement);
    }
  g_free (rows);
}
