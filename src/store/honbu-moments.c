/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-moments.h"

#include "store/honbu-versions-private.h"

/* Leaps along the index from minute to minute, so a million rows of one import cost one step. */
#define BUSY_MINUTES(first, next)                                                                  \
  "WITH RECURSIVE busy (minute) AS (SELECT (" first ") UNION ALL SELECT (" next ")"                \
  " FROM busy WHERE minute IS NOT NULL" EITHER (                                                   \
      " LIMIT ?3",                                                                                 \
      "") ")"                                                                                      \
          " SELECT minute FROM (SELECT minute FROM busy LIMIT ?3) AS some_minutes WHERE minute >= ?4 ORDER BY minute"
#define MINUTE_OF(extreme, condition)                                                              \
  "SELECT (" extreme                                                                               \
  " (reported) + 59999) / 60000 * 60000 FROM versions WHERE training = ?1 AND reported " condition

gboolean
honbu_store_find_at (HonbuStore *store,
                     const char *id,
                     HonbuTime at,
                     HonbuRecord **record,
                     GError **error)
{
  *record = honbu_versions_select_one (
      store,
      SELECT_VERSIONS
      "WHERE seq = (SELECT max (seq) FROM versions WHERE record = ? AND reported <= ? AND standing != " SET_ASIDE
      ")",
      SQL_ARGS (SQL_TEXT (id), SQL_INT (at)));
  return honbu_store_ok (store, error);
}

GArray *
honbu_store_get_busy_minutes (HonbuStore *store,
                              gboolean training,
                              const char *disaster,
                              HonbuTime around,
                              guint reach,
                              GError **error)
{
  static const char *const halves[] = {
    BUSY_MINUTES (MINUTE_OF ("max", "<= ?2"), MINUTE_OF ("max", "BETWEEN ?4 AND minute - 60000")),
    BUSY_MINUTES (MINUTE_OF ("min", "> ?2"), MINUTE_OF ("min", "> minute")),
  };
  g_autoptr (GArray) minutes = g_array_new (FALSE, FALSE, sizeof (HonbuTime));
  HonbuTime start =
      disaster == NULL
          ? 0
          : honbu_sql_int (
              store,
              "SELECT min (earliest) FROM leaves WHERE kind IN (SELECT id FROM kinds WHERE training = ? AND disaster = ?)",
              SQL_ARGS (SQL_INT (training), SQL_TEXT (disaster)));

  /* The earthquake's telegrams come before anyone names the disaster. */
  const HonbuSqlArg *args = SQL_ARGS (SQL_INT (training),
                                      SQL_INT (honbu_time_floor (around, HONBU_TIME_MINUTE)),
                                      SQL_INT (reach), SQL_INT (MAX (start - HONBU_TIME_DAY, 0)));

  for (gsize i = 0; i < G_N_ELEMENTS (halves); i++)
    {
      g_autoptr (HonbuRows) rows = honbu_sql_query (store, halves[i], args);

      while (honbu_rows_next (rows))
        g_array_append_vals (minutes, &(HonbuTime){ honbu_rows_int (rows, 0) }, 1);
    }
  return honbu_store_ok (store, error) ? g_steal_pointer (&minutes) : NULL;
}

GPtrArray *
honbu_store_get_history_between (HonbuStore *store,
                                 const char *id,
                                 HonbuTime since,
                                 HonbuTime until,
                                 GError **error)
{
  return honbu_versions_select (
      store,
      SELECT_VERSIONS "WHERE record = ? AND +reported BETWEEN ? AND ? AND standing != " SET_ASIDE
                      " ORDER BY seq",
      SQL_ARGS (SQL_TEXT (id), SQL_INT (since), SQL_INT (until)), error);
}
