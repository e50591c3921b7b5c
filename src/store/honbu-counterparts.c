/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-counterparts.h"

#include "model/honbu-text.h"
#include "store/honbu-changes.h"
#include "store/honbu-lineage-private.h"

#define SELECT_OUTDATED                                                                            \
  SELECT_VERSIONS                                                                                  \
  "LEFT JOIN counterparts c ON c.url = ?1 AND c.record = v.record"                                 \
  " WHERE standing = " CURRENT                                                                     \
  " AND training = 0 AND (c.base IS DISTINCT FROM v.change OR c.instance IS NULL)"                 \
  " AND (deleted = 0 OR c.record IS NOT NULL OR seq IN (SELECT seq FROM outbox))"                  \
  " AND (deleted = 1 OR v.record NOT IN (SELECT record FROM conflicts))"

static void
counterpart_free (gpointer data)
{
  HonbuCounterpart *counterpart = data;

  g_free (counterpart->record);
  g_free (counterpart->instance);
  g_free (counterpart->base);
  g_free (counterpart->stamp);
  g_free (counterpart);
}

GPtrArray *
honbu_store_get_counterparts (HonbuStore *store, const char *url, gboolean training, GError **error)
{
  g_autoptr (GPtrArray) all = g_ptr_array_new_with_free_func (counterpart_free);
  g_autoptr (HonbuRows) rows = honbu_sql_query (
      store,
      "SELECT c.record, instance, base, stamp FROM counterparts c JOIN versions v USING (record)"
      " WHERE url = ? AND standing = " CURRENT " AND training = ?",
      SQL_ARGS (SQL_TEXT (url), SQL_INT (training)));

  while (honbu_rows_next (rows))
    {
      HonbuCounterpart counterpart = { g_strdup (honbu_rows_text (rows, 0)),
                                       g_strdup (honbu_rows_text (rows, 1)),
                                       g_strdup (honbu_rows_text (rows, 2)),
                                       g_strdup (honbu_rows_text (rows, 3)) };

      g_ptr_array_add (all, g_memdup2 (&counterpart, sizeof counterpart));
    }
  return honbu_store_ok (store, error) ? g_steal_pointer (&all) : NULL;
}

gboolean
honbu_store_set_counterpart (HonbuStore *store,
                             const char *url,
                             const HonbuCounterpart *counterpart,
                             GError **error)
{
  honbu_sql_run (store,
                 "INSERT INTO counterparts VALUES (?1, ?2, ?3, ?4, ?5) ON CONFLICT (url, record)"
                 " DO UPDATE SET instance = ?3, base = ?4, stamp = ?5",
                 SQL_ARGS (SQL_TEXT (url), SQL_TEXT (counterpart->record),
                           SQL_TEXT (counterpart->instance), SQL_TEXT (counterpart->base),
                           SQL_TEXT (counterpart->stamp)));
  return honbu_store_ok (store, error);
}

gboolean
honbu_store_drop_counterpart (HonbuStore *store,
                              const char *url,
                              const char *record,
                              GError **error)
{
  honbu_sql_run (store, "DELETE FROM counterparts WHERE url = ? AND record = ?",
                 SQL_ARGS (SQL_TEXT (url), SQL_TEXT (record)));
  return honbu_store_ok (store, error);
}

GPtrArray *
honbu_store_get_outdated_at (HonbuStore *store, const char *url, GError **error)
{
  return honbu_versions_select (store, SELECT_OUTDATED " ORDER BY seq", SQL_ARGS (SQL_TEXT (url)),
                                error);
}

GPtrArray *
honbu_store_get_due_at (HonbuStore *store,
                        const char *url,
                        const HonbuTheme *theme,
                        gint64 since,
                        GError **error)
{
  return honbu_versions_select (
      store,
      SELECT_OUTDATED
      " AND (c.record IS NOT NULL OR theme = ?2 AND (SELECT origin = ?1 OR origin IS NULL"
      "  AND channel != 'feed' AND (channel != 'import' OR f.seq > ?3)"
      "  FROM versions f WHERE f.record = v.record ORDER BY number, f.seq LIMIT 1))"
      " ORDER BY deleted, CASE deleted WHEN 1 THEN -length (instance) END NULLS FIRST,"
      " CASE deleted WHEN 1 THEN instance END DESC NULLS LAST, seq",
      SQL_ARGS (SQL_TEXT (url), SQL_TEXT (theme->name), SQL_INT (since)), error);
}

GStrv
honbu_store_list_counterpart_urls (HonbuStore *store)
{
  return honbu_sql_texts (store, "SELECT DISTINCT url FROM counterparts", NULL);
}

gboolean
honbu_store_has_counterpart (HonbuStore *store, const char *url, const char *record)
{
  return honbu_sql_int (store, "SELECT 1 FROM counterparts WHERE url = ? AND record = ?",
                        SQL_ARGS (SQL_TEXT (url), SQL_TEXT (record)))
         != 0;
}

GPtrArray *
honbu_store_get_without_counterpart (HonbuStore *store,
                                     const HonbuTheme *theme,
                                     gboolean training,
                                     GError **error)
{
  return honbu_versions_select (
      store,
      SELECT_VERSIONS "WHERE standing = " CURRENT " AND training = ? AND deleted = 0 AND theme = ?"
                      " AND record NOT IN (SELECT record FROM counterparts)",
      SQL_ARGS (SQL_INT (training), SQL_TEXT (theme->name)), error);
}

gboolean
honbu_store_observe (HonbuStore *store,
                     const char *url,
                     HonbuRecord *record,
                     const HonbuRecord *base,
                     GError **error)
{
  if (base != NULL && honbu_record_says_same (record, base))
    {
      honbu_text_replace (&record->change, base->change);
      return TRUE;
    }

  honbu_lineage_follow (record, base, NULL);
  record->origin = honbu_text_intern (url);
  return honbu_store_admit (store, &record, 1, HONBU_ARRIVAL_CONFIRMED, NULL, NULL, error);
}
