/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-feeds.h"

#include "store/honbu-sql-private.h"

#define MEMORY (30 * HONBU_TIME_DAY)

void
honbu_feed_state_clear (HonbuFeedState *self)
{
  g_clear_pointer (&self->etag, g_free);
  g_clear_pointer (&self->modified, g_free);
}

gboolean
honbu_store_get_feed (HonbuStore *store, const char *url, HonbuFeedState *state, GError **error)
{
  g_autoptr (HonbuRows) rows = honbu_sql_query (
      store, "SELECT etag, modified, updated, heard, behind FROM feeds WHERE url = ?",
      SQL_ARGS (SQL_TEXT (url)));

  *state = (HonbuFeedState){ 0 };
  if (honbu_rows_next (rows))
    *state = (HonbuFeedState){ g_strdup (honbu_rows_text (rows, 0)),
                               g_strdup (honbu_rows_text (rows, 1)), honbu_rows_int (rows, 2),
                               honbu_rows_int (rows, 3), honbu_rows_int (rows, 4) };
  return honbu_store_ok (store, error);
}

gboolean
honbu_store_set_feed (HonbuStore *store,
                      const char *url,
                      const HonbuFeedState *state,
                      GError **error)
{
  honbu_sql_run (store,
                 "INSERT INTO feeds VALUES (?1, ?2, ?3, ?4, ?5, ?6) ON CONFLICT (url)"
                 " DO UPDATE SET etag = ?2, modified = ?3, updated = ?4, heard = ?5, behind = ?6",
                 SQL_ARGS (SQL_TEXT (url), SQL_TEXT (state->etag), SQL_TEXT (state->modified),
                           SQL_INT (state->updated), SQL_INT (state->heard),
                           SQL_INT (state->behind)));
  return honbu_store_ok (store, error);
}

gboolean
honbu_store_is_fetched (HonbuStore *store, const char *url, guint max_failures)
{
  return honbu_sql_int (store, "SELECT failures = 0 OR failures >= ?2 FROM fetches WHERE url = ?1",
                        SQL_ARGS (SQL_TEXT (url), SQL_INT (max_failures)))
         != 0;
}

gboolean
honbu_store_note_fetch (HonbuStore *store, const char *url, gboolean succeeded, GError **error)
{
  HonbuTime now = honbu_time_now ();

  honbu_sql_run (store, "DELETE FROM fetches WHERE time < ?", SQL_ARGS (SQL_INT (now - MEMORY)));
  honbu_sql_run (
      store,
      "INSERT INTO fetches VALUES (?1, ?2, ?3)"
      " ON CONFLICT (url) DO UPDATE SET time = ?2, failures = ?3 * (fetches.failures + 1)",
      SQL_ARGS (SQL_TEXT (url), SQL_INT (now), SQL_INT (!succeeded)));
  return honbu_store_ok (store, error);
}
