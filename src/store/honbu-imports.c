/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-imports.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "store/honbu-sql-private.h"

gint64
honbu_store_mark_import (HonbuStore *store)
{
  return honbu_sql_int (store, "SELECT max(seq) FROM versions", NULL);
}

gint64
honbu_store_log_import (HonbuStore *store, gboolean training, const char *files, gint64 mark)
{
  gint64 end = honbu_store_mark_import (store);

  if (end == mark)
    return 0;

  honbu_sql_run (store, "INSERT INTO imports (training, files, after, through) VALUES (?, ?, ?, ?)",
                 SQL_ARGS (SQL_INT (training), SQL_TEXT (files), SQL_INT (mark), SQL_INT (end)));
  return honbu_sql_int (store, "SELECT max(id) FROM imports", NULL);
}

gboolean
honbu_store_get_last_import (HonbuStore *store,
                             gboolean training,
                             gint64 *id,
                             char **files,
                             GError **error)
{
  *id = honbu_sql_int (store, "SELECT max(id) FROM imports WHERE training = ?",
                       SQL_ARGS (SQL_INT (training)));
  *files = honbu_sql_text (store, "SELECT files FROM imports WHERE id = ?",
                           SQL_ARGS (SQL_INT (*id)));
  return honbu_store_ok (store, error)
         && (*id > 0
             || honbu_fail (error, HONBU_ERROR_NOT_FOUND, _("There is no import to undo")));
}

GStrv
honbu_store_list_imported (HonbuStore *store, gint64 id, guint first, guint count, GError **error)
{
  g_auto (GStrv) records = honbu_sql_texts (
      store,
      "SELECT v.record FROM imports" THEN_JOIN "versions v ON TRUE WHERE id = ?1"
      " AND v.seq > after + ?2 AND v.seq <= after + ?2 + ?3 AND +v.seq <= through"
      " AND NOT EXISTS (SELECT 1 FROM versions earlier WHERE earlier.record = v.record"
      " AND earlier.seq > after AND earlier.seq < v.seq) ORDER BY v.seq",
      SQL_ARGS (SQL_INT (id), SQL_INT (first), SQL_INT (count)));

  return honbu_store_ok (store, error) ? g_steal_pointer (&records) : NULL;
}

guint
honbu_store_count_imported (HonbuStore *store, gint64 id)
{
  return (guint) honbu_sql_int (store, "SELECT through - after FROM imports WHERE id = ?",
                                SQL_ARGS (SQL_INT (id)));
}

gboolean
honbu_store_place_import (HonbuStore *store,
                          gint64 id,
                          const char *record,
                          guint *n_before,
                          guint *n_after,
                          GError **error)
{
  g_autoptr (HonbuRows) rows = honbu_sql_query (
      store,
      "SELECT count (*) FILTER (WHERE seq <= after), count (*) FILTER (WHERE seq <= through)"
      " FROM imports, versions WHERE id = ? AND record = ?",
      SQL_ARGS (SQL_INT (id), SQL_TEXT (record)));
  gboolean found = honbu_rows_next (rows);

  *n_before = found ? (guint) honbu_rows_int (rows, 0) : 0;
  *n_after = found ? (guint) honbu_rows_int (rows, 1) : 0;
  return honbu_store_ok (store, error);
}

gboolean
honbu_store_forget_import (HonbuStore *store, gint64 id, GError **error)
{
  honbu_sql_run (store, "DELETE FROM imports WHERE id = ?", SQL_ARGS (SQL_INT (id)));
  return honbu_store_ok (store, error);
}
