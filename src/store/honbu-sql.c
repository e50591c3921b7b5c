/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-driver-private.h"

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
  return store->driver->query (store, sql, args, FALSE);
}

HonbuRows *
honbu_sql_stream (HonbuStore *store, const char *sql, const HonbuSqlArg *args)
{
  return store->driver->query (store, sql, args, TRUE);
}

void
honbu_sql_run (HonbuStore *store, const char *sql, const HonbuSqlArg *args)
{
  if (store->failure == NULL)
    store->driver->run (store, sql, args);
}

void
honbu_sql_script (HonbuStore *store, const char *sql)
{
  if (store->failure == NULL)
    store->driver->script (store, sql);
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
  return rows->store->failure == NULL && rows->store->driver->next (rows);
}

HonbuSqlType
honbu_rows_type (HonbuRows *rows, int column)
{
  return rows->store->driver->get_type (rows, column);
}

gint64
honbu_rows_int (HonbuRows *rows, int column)
{
  return rows->store->driver->get_int (rows, column);
}

double
honbu_rows_real (HonbuRows *rows, int column)
{
  return rows->store->driver->get_real (rows, column);
}

const char *
honbu_rows_text (HonbuRows *rows, int column)
{
  return rows->store->driver->get_text (rows, column);
}

gconstpointer
honbu_rows_blob (HonbuRows *rows, int column, gsize *length)
{
  return rows->store->driver->get_blob (rows, column, length);
}

void
honbu_rows_free (HonbuRows *rows)
{
  rows->store->driver->free_rows (rows);
}
