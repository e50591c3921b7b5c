/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-changes.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "model/honbu-id.h"
#include "model/honbu-text.h"
#include "store/honbu-lineage-private.h"
#include "store/honbu-offices.h"
#include "store/honbu-outbox.h"

#define SELECT_MARK "SELECT seq || '-' || fingerprint FROM versions "
#define EMPTY_MARK "0"
#define LARGEST_BATCH_BYTES (8 * HONBU_BATCH_MAX_BYTES)

gint64
honbu_batch_get_max_bytes (guint max_versions)
{
  return CLAMP (HONBU_BATCH_MAX_BYTES * max_versions / HONBU_BATCH_MAX_VERSIONS, 1,
                LARGEST_BATCH_BYTES);
}

static gint64
ask_number (HonbuStore *store, const char *sql, const HonbuSqlArg *args, gint64 on_failure)
{
  gint64 number = honbu_sql_int (store, sql, args);

  return honbu_store_ok (store, NULL) ? number : on_failure;
}

gint64
honbu_store_get_last_seq (HonbuStore *store)
{
  return ask_number (store, "SELECT max (seq) FROM versions", NULL, 0);
}

gint64
honbu_store_get_last_dictionary (HonbuStore *store)
{
  return ask_number (
      store, "SELECT max (seq) FROM versions WHERE class = '" HONBU_DICTIONARY_CLASS "'", NULL, -1);
}

gboolean
honbu_store_has_class_like (HonbuStore *store, const char *prefix)
{
  g_autofree char *pattern = g_strconcat (prefix, "%", NULL);

  return ask_number (store, "SELECT 1 FROM kinds WHERE class LIKE ? LIMIT 1",
                     SQL_ARGS (SQL_TEXT (pattern)), 1)
         != 0;
}

char *
honbu_store_get_mark_at (HonbuStore *store, gint64 seq)
{
  g_autofree char *mark = honbu_sql_text (store, SELECT_MARK "WHERE seq = ?",
                                          SQL_ARGS (SQL_INT (seq)));

  return honbu_store_ok (store, NULL) ? g_steal_pointer (&mark) : NULL;
}

char *
honbu_store_get_mark (HonbuStore *store, GError **error)
{
  g_autofree char *mark = honbu_sql_text (store, SELECT_MARK "ORDER BY seq DESC LIMIT 1", NULL);

  return honbu_store_ok (store, error) ? g_strdup (mark != NULL ? mark : EMPTY_MARK) : NULL;
}

gboolean
honbu_store_check_mark (HonbuStore *store, const char *mark, GError **error)
{
  g_autofree char *own = honbu_sql_text (store, SELECT_MARK "WHERE seq = ?",
                                         SQL_ARGS (SQL_INT (g_ascii_strtoll (mark, NULL, 10))));

  if (!honbu_store_ok (store, error))
    return FALSE;
  return g_str_equal (mark, own != NULL ? own : EMPTY_MARK)
         || honbu_fail (error, HONBU_ERROR_STALE,
                        _("The hub has been replaced, or restored from a backup"));
}

char *
honbu_store_get_news_token (HonbuStore *store)
{
  g_autofree char *token = honbu_sql_text (
      store,
      "SELECT coalesce ((" SELECT_MARK
      "ORDER BY seq DESC LIMIT 1), '0') || '-' || coalesce ((SELECT max (rowid) FROM blobs), 0)",
      NULL);

  return honbu_store_ok (store, NULL) ? g_steal_pointer (&token) : NULL;
}

GPtrArray *
honbu_store_get_changes (HonbuStore *store,
                         gboolean training,
                         gint64 after,
                         guint max_versions,
                         gint64 *until,
                         GError **error)
{
  g_autoptr (HonbuRows) sizes = honbu_sql_query (
      store,
      "SELECT seq, length (fields) + coalesce (length (geometry), 0) FROM versions"
      " WHERE seq > ? ORDER BY seq LIMIT ?",
      SQL_ARGS (SQL_INT (after), SQL_INT (MIN (max_versions, HONBU_BATCH_MAX_VERSIONS))));

  *until = after;
  for (gint64 bytes = 0; bytes < HONBU_BATCH_MAX_BYTES && honbu_rows_next (sizes);
       bytes += honbu_rows_int (sizes, 1))
    *until = honbu_rows_int (sizes, 0);

  return honbu_versions_select (
      store,
      SELECT_VERSIONS "WHERE seq > ? AND seq <= ? AND +training = ? AND local = 0"
                      " ORDER BY class != '" HONBU_DICTIONARY_CLASS "', reported DESC, seq DESC",
      SQL_ARGS (SQL_INT (after), SQL_INT (*until), SQL_INT (training)), error);
}

GPtrArray *
honbu_store_get_span (HonbuStore *store,
                      gboolean training,
                      gint64 after,
                      gint64 *until,
                      gint64 *bytes,
                      GError **error)
{
  g_autoptr (GPtrArray) versions = honbu_record_array_new ();
  g_autoptr (HonbuRows) rows = honbu_sql_query (
      store,
      "SELECT " VERSION_COLUMNS ", seq, length (fields) + coalesce (length (geometry), 0)"
      " FROM versions v WHERE seq > ? AND seq <= ? AND +training = ? AND local = 0 ORDER BY seq",
      SQL_ARGS (SQL_INT (after), SQL_INT (*until), SQL_INT (training)));
  HonbuRecord *version = NULL;

  *bytes = 0;
  while (*bytes < HONBU_BATCH_MAX_BYTES && (version = honbu_versions_read (store, rows)) != NULL)
    {
      g_ptr_array_add (versions, version);
      *bytes += honbu_rows_int (rows, N_VERSION_COLUMNS + 1);
    }
  if (version != NULL)
    *until = honbu_rows_int (rows, N_VERSION_COLUMNS);
  return honbu_store_ok (store, error) ? g_steal_pointer (&versions) : NULL;
}

gint64
honbu_store_skip_others (HonbuStore *store, gboolean training, gint64 after, gint64 last)
{
  return ask_number (store,
                     "SELECT coalesce ((SELECT seq - 1 FROM versions WHERE seq > ?1 AND seq <= ?2"
                     " AND +training = ?3 AND local = 0 ORDER BY seq LIMIT 1), ?2)",
                     SQL_ARGS (SQL_INT (after), SQL_INT (last), SQL_INT (training)), after);
}

GPtrArray *
honbu_store_get_versions_between (HonbuStore *store,
                                  const char *id,
                                  gint64 after,
                                  gint64 until,
                                  GError **error)
{
  return honbu_versions_select (store,
                                SELECT_VERSIONS "WHERE record = ? AND +seq > ? AND +seq <= ?"
                                                " AND local = 0 ORDER BY seq",
                                SQL_ARGS (SQL_TEXT (id), SQL_INT (after), SQL_INT (until)), error);
}

GPtrArray *
honbu_store_get_reported_between (HonbuStore *store,
                                  gboolean training,
                                  HonbuTime begin,
                                  HonbuTime end,
                                  guint limit,
                                  GError **error)
{
  return honbu_versions_select (
      store,
      SELECT_VERSIONS "WHERE standing = " CURRENT " AND training = ? AND deleted = 0"
                      " AND reported BETWEEN ? AND ? ORDER BY reported DESC, seq DESC LIMIT ?",
      SQL_ARGS (SQL_INT (training), SQL_INT (begin), SQL_INT (end), SQL_INT (limit)), error);
}

gboolean
honbu_store_find_change (HonbuStore *store,
                         const char *change,
                         HonbuRecord **record,
                         GError **error)
{
  *record = honbu_versions_get_change (store, change);
  return honbu_store_ok (store, error);
}

gboolean
honbu_store_is_value_from (HonbuStore *store,
                           const HonbuRecord *record,
                           const char *name,
                           const char *sender)
{
  return honbu_sql_int (store,
                        "SELECT sender IS NOT DISTINCT FROM ?4 FROM versions, json_each (fields)"
                        " WHERE record = ?1 AND key = ?2 AND value = ?3 ORDER BY seq LIMIT 1",
                        SQL_ARGS (SQL_TEXT (record->id), SQL_TEXT (name),
                                  SQL_TEXT (honbu_record_get (record, name)), SQL_TEXT (sender)))
         != 0;
}

gboolean
honbu_store_append_for (HonbuStore *store,
                        HonbuRecord *record,
                        const HonbuRecord *base,
                        const char *sender,
                        GError **error)
{
  g_autoptr (HonbuTxn) txn = honbu_record_check_size (record, error)
                                 ? honbu_store_begin (store, error)
                                 : NULL;
  g_autofree char *change = g_strdup (record->change);

  if (txn == NULL)
    return FALSE;

  honbu_lineage_follow (record, base, NULL);
  honbu_text_replace (&record->change, change);
  honbu_lineage_append (store, record, base, sender);
  return honbu_txn_commit (txn, error);
}

static gboolean
is_stored (HonbuStore *store, const char *id, const char *change)
{
  return honbu_sql_int (store,
                        "SELECT 1 FROM versions WHERE change = ? AND +record = ? AND local = 0",
                        SQL_ARGS (SQL_TEXT (change), SQL_TEXT (id)))
         != 0;
}

/* Without the dictionary, a refinement that another workspace has accepted cannot be judged. */
static gboolean
is_taken_on_trust (const HonbuRecord *version, const HonbuRecord *known, HonbuArrival arrival)
{
  return arrival != HONBU_ARRIVAL_PUSHED && version->training == known->training
         && (version->klass->dictionary == NULL || known->klass->dictionary == NULL);
}

/* All is checked before any is stored, since the caller's transaction may go on after a refusal. */
static gboolean
check_admissible (HonbuStore *store,
                  HonbuRecord *const *versions,
                  guint n_versions,
                  const HonbuRecord *current,
                  HonbuArrival arrival,
                  GError **error)
{
  const HonbuRecord *known = current != NULL ? current : versions[0];
  g_autoptr (GHashTable) earlier = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint i = 0; i < n_versions; i++)
    {
      const HonbuRecord *version = versions[i];
      g_auto (GStrv) parents = honbu_id_split (version->parent);

      if (!is_taken_on_trust (version, known, arrival)
          && !honbu_lineage_check_kind (version, known, error))
        return FALSE;
      for (GStrv parent = parents; *parent != NULL; parent++)
        if (!g_hash_table_contains (earlier, *parent) && !is_stored (store, version->id, *parent))
          return honbu_store_ok (store, error)
                 && honbu_fail (error, HONBU_ERROR_NOT_FOUND,
                                _("An earlier version of record %s has not arrived"), version->id);
      g_hash_table_add (earlier, version->change);
    }
  return honbu_store_ok (store, error);
}

/* Personal values may have been withheld when it first came. Returns whether it gained any. */
static gboolean
complete (HonbuStore *store, const HonbuRecord *version)
{
  g_autoptr (HonbuRecord) stored = honbu_record_has_personal_data (version)
                                       ? honbu_versions_get_change (store, version->change)
                                       : NULL;

  if (stored == NULL || !g_str_equal (stored->id, version->id)
      || honbu_record_says_same (stored, version))
    return FALSE;

  if (stored->withheld && !version->withheld)
    honbu_record_drop_personal_values (stored);
  else if (!stored->withheld && version->withheld)
    return FALSE;

  honbu_record_keep_personal_values (stored, version);
  stored->withheld = version->withheld;
  honbu_versions_rewrite (store, stored);
  return TRUE;
}

gboolean
honbu_store_admit (HonbuStore *store,
                   HonbuRecord *const *versions,
                   guint n_versions,
                   HonbuArrival arrival,
                   const char *sender,
                   guint *n_new,
                   GError **error)
{
  g_autoptr (HonbuTxn) txn = honbu_store_begin (store, error);
  g_autoptr (HonbuRecord) before = txn != NULL ? honbu_versions_get_current (store, versions[0]->id)
                                               : NULL;
  const HonbuRecord *current = before;
  const HonbuRecord *newcomer = NULL;
  gboolean forked = FALSE;

  if (txn == NULL || !check_admissible (store, versions, n_versions, current, arrival, error))
    return FALSE;

  for (guint i = 0; i < n_versions; i++)
    {
      if (honbu_store_has_change (store, versions[i]->change))
        {
          forked |= complete (store, versions[i]);
          if (arrival == HONBU_ARRIVAL_CONFIRMED)
            honbu_store_confirm (store, versions[i]->change, NULL, NULL);
          continue;
        }

      forked |= !honbu_lineage_continues (versions[i], current);
      honbu_lineage_insert (store, versions[i], forked ? NULL : current, forked, sender,
                            arrival != HONBU_ARRIVAL_CONFIRMED);
      forked |= versions[i]->overruled != NULL;
      current = newcomer = versions[i];
      if (n_new != NULL)
        ++*n_new;
    }

  if (forked)
    honbu_lineage_settle (store, versions[0]->id,
                          arrival == HONBU_ARRIVAL_PUSHED ? newcomer : NULL);
  return honbu_txn_commit (txn, error);
}
