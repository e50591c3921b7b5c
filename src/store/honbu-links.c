/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-links.h"

#include "store/honbu-telegrams.h"
#include "store/honbu-versions-private.h"

GPtrArray *
honbu_store_get_referrers (HonbuStore *store, const char *id, GError **error)
{
  return honbu_versions_select (store,
                                SELECT_VERSIONS
                                "WHERE seq IN (SELECT seq FROM links WHERE target = ?)"
                                " AND +standing = " CURRENT
                                " AND deleted = 0 AND class != '" HONBU_TELEGRAM_CLASS
                                "' ORDER BY happened, seq",
                                SQL_ARGS (SQL_TEXT (id)), error);
}

gboolean
honbu_store_is_unread (HonbuStore *store, const HonbuRecord *record)
{
  gint64 read = honbu_sql_int (store, "SELECT 1 FROM seen WHERE record = ? AND change = ?",
                               SQL_ARGS (SQL_TEXT (record->id), SQL_TEXT (record->change)));

  return honbu_store_ok (store, NULL) && read == 0;
}

gboolean
honbu_store_mark_read (HonbuStore *store, const HonbuRecord *record, GError **error)
{
  honbu_sql_run (store,
                 "INSERT INTO seen VALUES (?1, ?2) ON CONFLICT (record) DO UPDATE SET change = ?2",
                 SQL_ARGS (SQL_TEXT (record->id), SQL_TEXT (record->change)));
  return honbu_store_ok (store, error);
}
