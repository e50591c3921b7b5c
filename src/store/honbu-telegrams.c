/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-telegrams.h"

#include "store/honbu-versions-private.h"

#define ABOUT_EVENT                                                                                \
  " FROM links" THEN_JOIN "versions USING (seq) WHERE target = ?1 AND standing = " CURRENT         \
  " AND deleted = 0 AND class = '" HONBU_TELEGRAM_CLASS "'"

/* A telegram's series is its place, and its issue the time when it happened. */
GPtrArray *
honbu_store_get_last_telegrams (HonbuStore *store, const char *event, HonbuTime at, GError **error)
{
  return honbu_versions_select (
      store,
      SELECT_VERSIONS "WHERE seq IN (SELECT seq FROM (SELECT seq,"
                      " rank () OVER (PARTITION BY place ORDER BY happened DESC) AS age" ABOUT_EVENT
                      " AND happened <= ?2) AS ranked WHERE age = 1)",
      SQL_ARGS (SQL_TEXT (event), SQL_INT (at)), error);
}

GPtrArray *
honbu_store_get_all_telegrams (HonbuStore *store, const char *event, HonbuTime at, GError **error)
{
  return honbu_versions_select (store,
                                SELECT_VERSIONS "WHERE seq IN (SELECT seq" ABOUT_EVENT
                                                " AND happened <= ?2) ORDER BY happened, record",
                                SQL_ARGS (SQL_TEXT (event), SQL_INT (at)), error);
}

GArray *
honbu_store_get_telegram_times (HonbuStore *store,
                                const char *event,
                                const char *series,
                                HonbuTime since,
                                GError **error)
{
  g_autoptr (GArray) times = g_array_new (FALSE, FALSE, sizeof (HonbuTime));
  g_autoptr (HonbuRows) rows = honbu_sql_query (
      store,
      "SELECT DISTINCT happened" ABOUT_EVENT
      " AND happened >= ?2 AND (?3 IS NULL OR place = ?3) ORDER BY happened",
      SQL_ARGS (SQL_TEXT (event), SQL_INT (since), SQL_TEXT (series)));

  while (honbu_rows_next (rows))
    g_array_append_vals (times, &(HonbuTime){ honbu_rows_int (rows, 0) }, 1);
  return honbu_store_ok (store, error) ? g_steal_pointer (&times) : NULL;
}

gboolean
honbu_store_has_own_telegram (HonbuStore *store, const char *event)
{
  gint64 found = honbu_sql_int (
      store,
      "SELECT 1 FROM links" THEN_JOIN "versions USING (seq) WHERE target = ?"
      " AND class = '" HONBU_TELEGRAM_CLASS "' AND origin IS NULL AND local = 0 LIMIT 1",
      SQL_ARGS (SQL_TEXT (event)));

  return honbu_store_ok (store, NULL) && found != 0;
}

GStrv
honbu_store_get_edited_parts (HonbuStore *store, const char *id, GError **error)
{
  g_autoptr (GStrvBuilder) parts = g_strv_builder_new ();
  g_autoptr (GPtrArray) edits = honbu_versions_select (
      store, SELECT_VERSIONS "WHERE record = ? AND channel IN (?, ?) AND local = 0",
      SQL_ARGS (SQL_TEXT (id), SQL_TEXT (honbu_channel_to_name (HONBU_CHANNEL_ENTRY)),
                SQL_TEXT (honbu_channel_to_name (HONBU_CHANNEL_INTERFACE))),
      error);

  for (guint i = 0; edits != NULL && i < edits->len; i++)
    {
      const HonbuRecord *edit = g_ptr_array_index (edits, i);

      if (edit->touched != NULL)
        g_strv_builder_addv (parts, (const char **) edit->touched);
    }
  return edits != NULL ? g_strv_builder_end (parts) : NULL;
}
