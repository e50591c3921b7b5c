/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-outbox.h"
#include "store/honbu-unsent-private.h"

#define UNSENT_OF(record)                                                                          \
  "SELECT 1 FROM versions own WHERE own.record = " record                                          \
  " AND EXISTS (SELECT 1 FROM outbox WHERE outbox.seq = own.seq)"

/* The settings that hold the counts, by whether they are of drills. */
static const char *const settings[] = { "unsent", "unsent-drills" };

static gboolean
has_unsent_version (HonbuStore *store, const char *id)
{
  return honbu_sql_int (store, UNSENT_OF ("?") " LIMIT 1", SQL_ARGS (SQL_TEXT (id))) != 0;
}

static gint64
count_records (HonbuStore *store, guint kind)
{
  g_autofree char *kept = honbu_sql_text (store, "SELECT value FROM settings WHERE name = ?",
                                          SQL_ARGS (SQL_TEXT (settings[kind])));

  return (kept != NULL ? g_ascii_strtoll (kept, NULL, 10) : 0) + store->unsent_gain[kind];
}

void
honbu_unsent_add (HonbuStore *store, const HonbuRecord *version, gint64 seq, gboolean is_only)
{
  if (is_only || !has_unsent_version (store, version->id))
    store->unsent_gain[version->training ? 1 : 0]++;
  honbu_sql_run (store, "INSERT INTO outbox VALUES (?)", SQL_ARGS (SQL_INT (seq)));
}

void
honbu_unsent_add_newcomers (HonbuStore *store, gboolean training, gint64 first, guint count)
{
  store->unsent_gain[training ? 1 : 0] += count;
  honbu_sql_run (store, "INSERT INTO outbox SELECT seq FROM versions WHERE seq >= ?",
                 SQL_ARGS (SQL_INT (first)));
}

gboolean
honbu_unsent_remove (HonbuStore *store, const char *change)
{
  g_autoptr (HonbuRows) rows = honbu_sql_query (
      store,
      "SELECT seq, training, CASE WHEN EXISTS (" UNSENT_OF (
          "v.record") " AND own.seq != v.seq)"
                      " THEN 0 ELSE 1 END FROM versions v"
                      " WHERE change = ? AND EXISTS (SELECT 1 FROM outbox WHERE outbox.seq = v.seq)",
      SQL_ARGS (SQL_TEXT (change)));

  if (!honbu_rows_next (rows))
    return FALSE;

  gint64 seq = honbu_rows_int (rows, 0);

  store->unsent_gain[honbu_rows_int (rows, 1) != 0 ? 1 : 0] -= honbu_rows_int (rows, 2);
  g_clear_pointer (&rows, honbu_rows_free);
  honbu_sql_run (store, "DELETE FROM outbox WHERE seq = ?", SQL_ARGS (SQL_INT (seq)));
  return TRUE;
}

void
honbu_unsent_flush (HonbuStore *store)
{
  for (guint kind = 0; kind < G_N_ELEMENTS (settings); kind++)
    {
      if (store->unsent_gain[kind] == 0)
        continue;

      g_autofree char *count = g_strdup_printf ("%" G_GINT64_FORMAT, count_records (store, kind));

      honbu_sql_run (
          store, "INSERT INTO settings VALUES (?1, ?2) ON CONFLICT (name) DO UPDATE SET value = ?2",
          SQL_ARGS (SQL_TEXT (settings[kind]), SQL_TEXT (count)));
    }
  honbu_unsent_forget (store);
}

void
honbu_unsent_forget (HonbuStore *store)
{
  store->unsent_gain[0] = store->unsent_gain[1] = 0;
}

gboolean
honbu_store_count_unsent (HonbuStore *store, gboolean training, guint *count, GError **error)
{
  gint64 by_attachment_alone = honbu_sql_int (
      store,
      "SELECT count (DISTINCT record) FROM blobs_unsent WHERE training = ?"
      " AND NOT EXISTS (" UNSENT_OF ("blobs_unsent.record") ")",
      SQL_ARGS (SQL_INT (training)));
  gint64 total = count_records (store, training ? 1 : 0) + by_attachment_alone;

  *count = (guint) CLAMP (total, 0, G_MAXINT);
  return honbu_store_ok (store, error);
}
