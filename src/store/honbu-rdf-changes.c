/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-rdf-changes.h"

#include "store/honbu-sql-private.h"

GStrv
honbu_store_get_changed_since (HonbuStore *store, const char *mark, GError **error)
{
  g_autoptr (GStrvBuilder) ids = g_strv_builder_new ();
  g_autoptr (HonbuRows) rows = honbu_sql_query (
      store, "SELECT DISTINCT +record FROM versions WHERE seq > ?",
      SQL_ARGS (SQL_INT (g_ascii_strtoll (mark, NULL, 10))));

  while (honbu_rows_next (rows))
    g_strv_builder_add (ids, honbu_rows_text (rows, 0));
  return honbu_store_ok (store, error) ? g_strv_builder_end (ids) : NULL;
}
