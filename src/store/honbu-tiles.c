/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-tiles.h"

#include "store/honbu-sql-private.h"

gboolean
honbu_store_add_tile (HonbuStore *store,
                      gint64 pack,
                      HonbuTileId id,
                      GBytes *picture,
                      GError **error)
{
  honbu_sql_run (store,
                 "INSERT INTO tiles VALUES (?1, ?2, ?3, ?4, ?5)"
                 " ON CONFLICT (pack, zoom, x, y) DO UPDATE SET picture = ?5",
                 SQL_ARGS (SQL_INT (pack), SQL_INT (id.zoom), SQL_INT (id.x), SQL_INT (id.y),
                           SQL_BLOB (picture)));
  return honbu_store_ok (store, error);
}

GBytes *
honbu_store_get_tile (HonbuStore *store, gint64 pack, HonbuTileId id)
{
  g_autoptr (HonbuRows) rows = honbu_sql_query (
      store, "SELECT picture FROM tiles WHERE pack = ? AND zoom = ? AND x = ? AND y = ?",
      SQL_ARGS (SQL_INT (pack), SQL_INT (id.zoom), SQL_INT (id.x), SQL_INT (id.y)));
  gsize length = 0;
  gconstpointer picture = honbu_rows_next (rows) ? honbu_rows_blob (rows, 0, &length) : NULL;

  return picture != NULL ? g_bytes_new (picture, length) : NULL;
}

gboolean
honbu_store_has_tiles (HonbuStore *store, gint64 pack, int zoom)
{
  return honbu_sql_int (store, "SELECT 1 FROM tiles WHERE pack = ? AND zoom = ? LIMIT 1",
                        SQL_ARGS (SQL_INT (pack), SQL_INT (zoom)))
         != 0;
}
