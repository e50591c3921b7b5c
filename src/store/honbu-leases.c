/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-leases.h"

#include "model/honbu-id.h"
#include "store/honbu-driver-private.h"
#include "store/honbu-leases-private.h"
#include "store/honbu-shared.h"

#define SERVER_NOW "(extract (epoch FROM statement_timestamp ()) * 1000000)::bigint"
#define NOW EITHER ("?1", SERVER_NOW)

/* ?1 to ?3 of each statement. */
#define CALLER_ARGS(caller, ...)                                                                   \
  SQL_ARGS (SQL_INT ((caller)->now), SQL_TEXT ((caller)->user), SQL_TEXT ((caller)->session),      \
            __VA_ARGS__)

#define OWN_SESSION " WHERE id = ?3 AND holder = ?2 AND expiry > " NOW
#define EXPIRED " WHERE expiry <= " NOW
#define OWN_LOCKS " WHERE holder = ?2 AND session IS NOT DISTINCT FROM ?3"

/* A session is written no more often than this, and so may outlast its limit by as much. */
#define RENEWAL EITHER ("0", "60000000")

/* Beyond this, the listings that were last used longest ago are dropped. */
#define MAX_LISTED_BYTES "1000000000"

/* Outside a transaction, leases are written by queries, which wait for no standby. This passes over
 * the rows of a transaction that may be waiting for one. */
#define UNLESS_HELD(table, where)                                                                  \
  EITHER ("", " WHERE id IN (SELECT id FROM " table) where EITHER ("", " FOR UPDATE SKIP LOCKED)")

HonbuStore *
honbu_leases_open_in_memory (void)
{
  g_autoptr (GError) error = NULL;
  HonbuStore *store = honbu_store_open_in_memory (&error);

  if (store == NULL)
    g_error ("%s", error->message);
  honbu_sql_script (store, LEASE_TABLES);
  return store;
}

char *
honbu_leases_begin (HonbuStore *store, const HonbuCaller *caller)
{
  char *id = honbu_id_new_secret ();
  const HonbuSqlArg *args = CALLER_ARGS (caller, SQL_TEXT (id), SQL_INT (HONBU_SESSION_IDLE_LIMIT));

  honbu_sql_int (store, "DELETE FROM sessions" UNLESS_HELD ("sessions", EXPIRED), args);
  honbu_sql_int (store, "INSERT INTO sessions VALUES (?4, ?2, " NOW " + ?5 + " RENEWAL ")", args);
  return id;
}

gboolean
honbu_leases_touch (HonbuStore *store, const HonbuCaller *caller)
{
  const HonbuSqlArg *args = CALLER_ARGS (caller, SQL_INT (HONBU_SESSION_IDLE_LIMIT));
  gint64 left = caller->session != NULL ? honbu_sql_int (
                    store, "SELECT expiry - " NOW " FROM sessions" OWN_SESSION, args)
                                        : 0;

  if (left > 0 && left < HONBU_SESSION_IDLE_LIMIT)
    honbu_sql_int (store,
                   "UPDATE sessions SET expiry = " NOW
                   " + ?4 + " RENEWAL UNLESS_HELD ("sessions", OWN_SESSION),
                   args);
  return left > 0;
}

gboolean
honbu_leases_end (HonbuStore *store, const HonbuCaller *caller)
{
  if (!honbu_leases_touch (store, caller))
    return FALSE;

  honbu_leases_unlock (store, caller, NULL);
  honbu_sql_int (store, "DELETE FROM sessions" UNLESS_HELD ("sessions", OWN_SESSION),
                 CALLER_ARGS (caller, SQL_INT (0)));
  return TRUE;
}

HonbuTxn *
honbu_leases_take_turn (HonbuStore *store, GError **error)
{
  if (store->in_transaction || !honbu_store_is_shared (store))
    return honbu_store_begin (store, error);

  /* The writer who has the turn is waiting for a standby, and may be changing the record. */
  if (!honbu_store_is_healthy (store))
    {
      store->suffered_outage = TRUE;
      g_propagate_error (error, honbu_postgres_new_outage ());
      return NULL;
    }

  HonbuTxn *txn = honbu_store_begin (store, error);

  if (txn != NULL)
    honbu_sql_run (store, "SET LOCAL synchronous_commit = local", NULL);
  return txn;
}

char *
honbu_leases_lock (HonbuStore *store, const HonbuCaller *caller, const HonbuRecord *record)
{
  g_autoptr (HonbuTxn) txn = honbu_leases_take_turn (store, NULL);
  g_autofree char *new_id = honbu_id_new_secret ();
  const HonbuSqlArg *args = CALLER_ARGS (
      caller, SQL_TEXT (record->id), SQL_TEXT (new_id), SQL_TEXT (record->change),
      SQL_INT (caller->lock_lifetime > 0 ? caller->lock_lifetime : HONBU_LOCK_LIFETIME),
      SQL_INT (caller->at_hub));

  if (txn == NULL)
    return NULL;
  honbu_sql_run (store, "DELETE FROM locks" EXPIRED, args);

  g_autofree char *id = honbu_sql_text (
      store,
      "INSERT INTO locks VALUES (?4, ?5, ?6, ?2, ?3, " NOW " + ?7, ?8)"
      " ON CONFLICT (record) DO UPDATE SET change = ?6, expiry = excluded.expiry"
      " WHERE locks.holder = ?2 AND locks.session IS NOT DISTINCT FROM ?3 RETURNING id",
      args);

  return honbu_txn_commit (txn, NULL) ? g_steal_pointer (&id) : NULL;
}

gboolean
honbu_leases_find_lock (HonbuStore *store,
                        const HonbuCaller *caller,
                        const char *lock_id,
                        char **record_id,
                        char **change)
{
  g_autoptr (HonbuRows) rows = honbu_sql_query (
      store, "SELECT record, change FROM locks WHERE id = ?4 AND +holder = ?2 AND +expiry > " NOW,
      CALLER_ARGS (caller, SQL_TEXT (lock_id)));

  if (!honbu_rows_next (rows))
    return FALSE;
  *record_id = g_strdup (honbu_rows_text (rows, 0));
  *change = g_strdup (honbu_rows_text (rows, 1));
  return TRUE;
}

char *
honbu_leases_dup_holder (HonbuStore *store, const HonbuCaller *caller, const char *record_id)
{
  return honbu_sql_text (store, "SELECT holder FROM locks WHERE record = ?4 AND +expiry > " NOW,
                         CALLER_ARGS (caller, SQL_TEXT (record_id)));
}

void
honbu_leases_unlock (HonbuStore *store, const HonbuCaller *caller, const char *lock_id_or_null)
{
  const HonbuSqlArg *args = CALLER_ARGS (caller, SQL_TEXT (lock_id_or_null));

  if (lock_id_or_null != NULL)
    honbu_sql_int (store, "DELETE FROM locks WHERE id = ?4 AND +holder = ?2", args);
  else
    honbu_sql_int (store, "DELETE FROM locks" UNLESS_HELD ("locks", OWN_LOCKS), args);
}

void
honbu_leases_release_revoked (HonbuStore *store, HonbuStore *workspace)
{
  g_auto (GStrv) holders = honbu_sql_texts (store, "SELECT DISTINCT holder FROM locks", NULL);

  for (GStrv holder = holders; *holder != NULL; holder++)
    {
      const HonbuSqlArg *args = SQL_ARGS (SQL_TEXT (*holder));
      gint64 is_user = honbu_sql_int (workspace, "SELECT 1 FROM users WHERE name = ?", args);

      if (honbu_store_ok (workspace, NULL) && is_user == 0)
        honbu_sql_run (store, "DELETE FROM locks WHERE holder = ? AND at_hub = 0", args);
    }
}

char *
honbu_leases_find_page (HonbuStore *store, const char *search, gint64 start)
{
  return honbu_sql_text (
      store, "SELECT mark FROM pages WHERE search = ? AND next = ? AND expiry > " SERVER_NOW,
      SQL_ARGS (SQL_TEXT (search), SQL_INT (start)));
}

GBytes *
honbu_leases_load_listing (HonbuStore *store, const char *search, const char *mark)
{
  g_autoptr (HonbuRows) rows = honbu_sql_query (
      store, "SELECT listed FROM listings WHERE search = ? AND mark = ?",
      SQL_ARGS (SQL_TEXT (search), SQL_TEXT (mark)));
  gsize length = 0;
  gconstpointer listed = honbu_rows_next (rows) ? honbu_rows_blob (rows, 0, &length) : NULL;

  return listed != NULL ? g_bytes_new (listed, length) : NULL;
}

/* Those of other hubs' sweeping are passed over, so that two never wait for each other. */
static void
sweep_listings (HonbuStore *store)
{
  honbu_sql_int (
      store,
      "DELETE FROM pages WHERE ctid IN (SELECT ctid FROM pages WHERE expiry <= " SERVER_NOW
      " FOR UPDATE SKIP LOCKED)",
      NULL);
  honbu_sql_int (
      store,
      "WITH wanted AS (SELECT search, mark, sum (length (listed)) OVER (ORDER BY last DESC) AS bytes FROM listings"
      "  JOIN (SELECT search, mark, max (expiry) AS last FROM pages GROUP BY search, mark) AS used USING (search, mark))"
      " DELETE FROM listings WHERE ctid IN (SELECT ctid FROM listings WHERE (search, mark) NOT IN"
      "  (SELECT search, mark FROM wanted WHERE bytes <= " MAX_LISTED_BYTES
      ") FOR UPDATE SKIP LOCKED)",
      NULL);
}

void
honbu_leases_keep_page (HonbuStore *store,
                        const char *search,
                        const char *mark,
                        GBytes *listed,
                        gint64 end,
                        GTimeSpan lifetime)
{
  const HonbuSqlArg *args = SQL_ARGS (SQL_TEXT (search), SQL_TEXT (mark), SQL_INT (end),
                                      SQL_INT (lifetime));

  if (g_bytes_get_size (listed) == 0
      || honbu_sql_int (
             store,
             "INSERT INTO pages VALUES (?1, ?3, ?2, " SERVER_NOW " + ?4)"
             " ON CONFLICT (search, next) DO UPDATE SET mark = ?2, expiry = excluded.expiry"
             " RETURNING EXISTS (SELECT 1 FROM listings WHERE search = ?1 AND mark = ?2)",
             args)
             != 0)
    return;

  sweep_listings (store);
  honbu_sql_int (store, "INSERT INTO listings VALUES (?, ?, ?) ON CONFLICT DO NOTHING",
                 SQL_ARGS (SQL_TEXT (search), SQL_TEXT (mark), SQL_BLOB (listed)));
}
