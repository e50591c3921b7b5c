/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-versions-private.h"

#include "model/honbu-id.h"
#include "model/honbu-json.h"
#include "model/honbu-merge.h"
#include "model/honbu-text.h"
#include "model/honbu-wkb.h"
#include "store/honbu-index-private.h"
#include "store/honbu-offices.h"

static void
read_values (HonbuStore *store, HonbuRecord *record, const char *json)
{
  const char *next = json != NULL && *json == '{' ? json + 1 : "";
  HonbuValue value = { 0 };

  while ((value.name = honbu_json_read_text (&next)) != NULL)
    {
      value.text = honbu_json_read_text (&next);
      g_array_append_val (record->values, value);
      if (value.text == NULL)
        break;
    }
  if (value.name != NULL || !g_str_equal (next, "}"))
    honbu_store_fail_damaged (store);
}

static GStrv
read_touched (HonbuStore *store, const char *json)
{
  GPtrArray *parts = g_ptr_array_new ();
  const char *next = *json == '[' ? json + 1 : "";

  do
    g_ptr_array_add (parts, honbu_json_read_text (&next));
  while (parts->pdata[parts->len - 1] != NULL);
  if (!g_str_equal (next, "]"))
    honbu_store_fail_damaged (store);
  return (GStrv) g_ptr_array_free (parts, FALSE);
}

static void
read_attachments (HonbuStore *store, HonbuRecord *record, const char *json)
{
  g_autoptr (HonbuRows) rows = honbu_sql_query (
      store,
      "SELECT " JSON_MEMBER ("value", "hash") ", " JSON_MEMBER ("value", "name") ", " JSON_MEMBER (
          "value", "page") " FROM json_each (?)",
      SQL_ARGS (SQL_TEXT (json)));

  while (honbu_rows_next (rows))
    {
      if (honbu_id_is_hash (honbu_rows_text (rows, 0)) && honbu_rows_text (rows, 1) != NULL)
        honbu_record_attach (record, honbu_rows_text (rows, 0), honbu_rows_text (rows, 1),
                             (guint) honbu_rows_int (rows, 2));
      else
        honbu_store_fail_damaged (store);
    }
}

gint64
honbu_versions_fingerprint (const char *uuid)
{
  guint64 bits = 0;

  for (; *uuid != '\0'; uuid++)
    if (g_ascii_isxdigit (*uuid))
      bits = bits << 4 | (guint64) ((*uuid & 0xF) + (*uuid > '9' ? 9 : 0));
  return (gint64) (bits << 4 >> 4);
}

static void
insert_links (HonbuStore *store, const HonbuRecord *record, gint64 seq)
{
  for (guint i = 0; i < record->values->len; i++)
    {
      const HonbuValue *value = &g_array_index (record->values, HonbuValue, i);
      const HonbuField *field = honbu_class_find_field (record->klass, value->name);

      if (field != NULL && field->type == HONBU_FIELD_REFERENCE)
        honbu_sql_run (store, "INSERT INTO links VALUES (?, ?) ON CONFLICT DO NOTHING",
                       SQL_ARGS (SQL_TEXT (value->text), SQL_INT (seq)));
    }

  for (guint i = 0; i < record->attachments->len; i++)
    honbu_sql_run (
        store, "INSERT INTO links VALUES (?, ?) ON CONFLICT DO NOTHING",
        SQL_ARGS (SQL_TEXT (g_array_index (record->attachments, HonbuAttachment, i).hash),
                  SQL_INT (seq)));
}

/* Works out again the columns that follow from a version's class. */
static void
reindex (HonbuStore *store, const HonbuRecord *record)
{
  g_auto (HonbuDerived) columns = honbu_derive (record);
  const HonbuDerived *derived = &columns;

  honbu_sql_run (
      store,
      "UPDATE versions SET theme = ?, style = ?, happened = ?, people = CAST (? AS BIGINT), title = ?,"
      " place = ?, search = ? WHERE change = ?",
      SQL_ARGS (SQL_TEXT (record->klass->theme->name), SQL_TEXT (derived->style->name),
                SQL_INT (derived->happened), SQL_TEXT (derived->people), SQL_TEXT (derived->title),
                SQL_TEXT (derived->place), SQL_TEXT (derived->search), SQL_TEXT (record->change)));

  gint64 seq = honbu_sql_int (store, "SELECT seq FROM versions WHERE change = ?",
                              SQL_ARGS (SQL_TEXT (record->change)));

  insert_links (store, record, seq);
  honbu_index_note_rewritten (store, seq);
}

/* An office's records may have arrived before the dictionary that explains them. */
static void
adopt_dictionary (HonbuStore *store)
{
  honbu_store_load_dictionaries (store);

  g_autoptr (GPtrArray) records = honbu_versions_select (
      store,
      SELECT_VERSIONS "WHERE substr (class, 1, instr (class, ':'))"
                      " NOT IN ('mlit:', 'cao:', 'applic:', 'honbu:')",
      NULL, NULL);

  for (guint i = 0; records != NULL && i < records->len; i++)
    reindex (store, g_ptr_array_index (records, i));
}

/* This and the next come with every edit, and so do without RETURNING, for which SQLite makes a
 * table each time. */
static void
demote (HonbuStore *store, const char *id)
{
  gint64 seq = honbu_sql_int (store,
                              "SELECT seq FROM versions WHERE record = ? AND standing = " CURRENT
                              " ORDER BY seq DESC LIMIT 1",
                              SQL_ARGS (SQL_TEXT (id)));

  if (seq == 0)
    return;

  honbu_sql_run (store, "UPDATE versions SET standing = " PAST " WHERE seq = ?",
                 SQL_ARGS (SQL_INT (seq)));
  honbu_index_note_restated (store, seq);
}

/* Ends, at the time of @next, the spells that lasted longer. None before the last version that was
 * reported by then can have, so a long history is not read. */
static void
end_spells (HonbuStore *store, const HonbuRecord *next)
{
  g_autoptr (GArray) seqs = g_array_new (FALSE, FALSE, sizeof (gint64));
  g_autoptr (HonbuRows) rows = honbu_sql_query (
      store,
      "SELECT seq FROM versions WHERE record = ?1 AND standing != " SET_ASIDE
      " AND (until IS NULL OR until > ?2) AND seq >= coalesce ((SELECT seq FROM versions"
      " WHERE record = ?1 AND standing != " SET_ASIDE " AND +reported <= ?2"
      " ORDER BY seq DESC LIMIT 1), 0)",
      SQL_ARGS (SQL_TEXT (next->id), SQL_INT (next->reported)));

  while (honbu_rows_next (rows))
    g_array_append_vals (seqs, &(gint64){ honbu_rows_int (rows, 0) }, 1);
  g_clear_pointer (&rows, honbu_rows_free);

  for (guint i = 0; i < seqs->len; i++)
    {
      honbu_sql_run (
          store, "UPDATE versions SET until = ? WHERE seq = ?",
          SQL_ARGS (SQL_INT (next->reported), SQL_INT (g_array_index (seqs, gint64, i))));
      honbu_index_note_restated (store, g_array_index (seqs, gint64, i));
    }
}

/* The seq of the row that has just been inserted. Only a transaction's first has to be asked for.
 */
static gint64
count_inserted (HonbuStore *store)
{
  store->last_seq = store->last_seq > 0 && store->last_seq < G_MAXINT64
                        ? store->last_seq + 1
                        : honbu_sql_int (store, "SELECT max (seq) FROM versions", NULL);
  return store->last_seq;
}

static gboolean
is_built_in (const HonbuClass *klass)
{
  return klass->dictionary != NULL && !klass->dictionary->from_office;
}

static void
insert_row (HonbuStore *store,
            const HonbuRecord *record,
            const HonbuDerived *derived,
            const char *sender)
{
  honbu_sql_run (
      store,
      "INSERT INTO versions (standing, record, class, training, change, parent, number,"
      " reported, channel, author, source, deleted, disaster, theme, style, happened, people,"
      " title, place, placement, precision_m, geometry, fields, attachments, search, sender,"
      " touched, overruled, withheld, local, origin, fingerprint)"
      " VALUES (CASE ? WHEN 0 THEN " CURRENT " ELSE " SET_ASIDE " END,"
      " ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, CAST (? AS BIGINT), ?, ?, ?, ?, ?, ?, ?, ?, ?,"
      " ?, ?, ?, ?, ?,"
      " (? + coalesce ((SELECT fingerprint FROM versions ORDER BY seq DESC LIMIT 1), 0)) % 1152921504606846976)",
      SQL_ARGS (SQL_INT (record->set_aside), SQL_TEXT (record->id), SQL_TEXT (record->klass->name),
                SQL_INT (record->training), SQL_TEXT (record->change), SQL_TEXT (record->parent),
                SQL_INT (record->version), SQL_INT (record->reported),
                SQL_TEXT (honbu_channel_to_name (record->channel)), SQL_TEXT (record->author),
                SQL_TEXT (record->source), SQL_INT (record->deleted), SQL_TEXT (record->disaster),
                SQL_TEXT (record->klass->theme->name), SQL_TEXT (derived->style->name),
                SQL_INT (derived->happened), SQL_TEXT (derived->people), SQL_TEXT (derived->title),
                SQL_TEXT (derived->place), SQL_TEXT (honbu_placement_to_name (record->placement)),
                SQL_REAL (record->precision_m), SQL_BLOB (derived->geometry),
                SQL_TEXT (derived->values), SQL_TEXT (derived->attachments),
                SQL_TEXT (derived->search), SQL_TEXT (sender), SQL_TEXT (derived->touched),
                SQL_TEXT (record->overruled), SQL_INT (record->withheld), SQL_INT (record->local),
                SQL_TEXT (record->origin), SQL_INT (honbu_versions_fingerprint (record->change))));
}

HonbuGeometry *
honbu_versions_read_geometry (HonbuStore *store, HonbuRows *rows, int column)
{
  gsize length = 0;
  gconstpointer wkb = honbu_rows_blob (rows, column, &length);
  HonbuGeometry *geometry = wkb != NULL ? honbu_geometry_from_wkb (wkb, length, NULL) : NULL;

  if (wkb != NULL && geometry == NULL)
    honbu_store_fail_damaged (store);
  return geometry;
}

HonbuRecord *
honbu_versions_read (HonbuStore *store, HonbuRows *rows)
{
  if (!honbu_rows_next (rows))
    return NULL;

  if (honbu_rows_text (rows, 0) == NULL || honbu_rows_text (rows, 1) == NULL)
    {
      honbu_store_fail_damaged (store);
      return NULL;
    }

  g_autoptr (HonbuRecord) record = honbu_record_new (
      honbu_dictionary_resolve (honbu_rows_text (rows, 1)), honbu_rows_int (rows, 2) != 0);

  honbu_text_replace (&record->id, honbu_rows_text (rows, 0));
  record->change = g_strdup (honbu_rows_text (rows, 3));
  record->parent = g_strdup (honbu_rows_text (rows, 4));
  record->version = (guint) honbu_rows_int (rows, 5);
  record->set_aside = honbu_rows_int (rows, 6) != 0;
  record->reported = honbu_rows_int (rows, 7);
  record->channel = honbu_channel_from_name (honbu_rows_text (rows, 8));
  record->author = g_strdup (honbu_rows_text (rows, 9));
  record->source = g_strdup (honbu_rows_text (rows, 10));
  record->deleted = honbu_rows_int (rows, 11) != 0;
  record->disaster = g_strdup (honbu_rows_text (rows, 12));
  record->placement = honbu_placement_from_name (honbu_rows_text (rows, 13));
  record->precision_m = honbu_rows_real (rows, 14);
  record->geometry = honbu_versions_read_geometry (store, rows, 15);
  read_values (store, record, honbu_rows_text (rows, 16));
  if (honbu_rows_text (rows, 17) != NULL)
    read_attachments (store, record, honbu_rows_text (rows, 17));

  if (honbu_rows_text (rows, 18) != NULL)
    record->touched = read_touched (store, honbu_rows_text (rows, 18));
  record->overruled = g_strdup (honbu_rows_text (rows, 19));
  record->withheld = honbu_rows_int (rows, 20) != 0;
  record->local = honbu_rows_int (rows, 21) != 0;
  record->origin = honbu_text_intern (honbu_rows_text (rows, 22));

  /* It may have been stored under another edition of its dictionary, or none. */
  if (store->failure == NULL && !is_built_in (record->klass))
    honbu_record_reinterpret (record, record->klass);
  return store->failure == NULL ? g_steal_pointer (&record) : NULL;
}

HonbuRecord *
honbu_versions_select_one (HonbuStore *store, const char *sql, const HonbuSqlArg *args)
{
  g_autoptr (HonbuRows) rows = honbu_sql_query (store, sql, args);

  return honbu_versions_read (store, rows);
}

GPtrArray *
honbu_versions_select (HonbuStore *store, const char *sql, const HonbuSqlArg *args, GError **error)
{
  g_autoptr (HonbuRows) rows = honbu_sql_query (store, sql, args);
  g_autoptr (GPtrArray) records = honbu_record_array_new ();
  HonbuRecord *record = NULL;

  while ((record = honbu_versions_read (store, rows)) != NULL)
    g_ptr_array_add (records, record);
  return honbu_store_ok (store, error) ? g_steal_pointer (&records) : NULL;
}

HonbuRecord *
honbu_versions_get_current (HonbuStore *store, const char *id)
{
  return honbu_versions_select_one (store,
                                    SELECT_VERSIONS "WHERE record = ? AND standing = " CURRENT
                                                    " ORDER BY seq DESC LIMIT 1",
                                    SQL_ARGS (SQL_TEXT (id)));
}

HonbuRecord *
honbu_versions_get_change (HonbuStore *store, const char *change)
{
  return honbu_versions_select_one (store, SELECT_VERSIONS "WHERE change = ?",
                                    SQL_ARGS (SQL_TEXT (change)));
}

gint64
honbu_versions_insert (HonbuStore *store, const HonbuRecord *record, const char *sender)
{
  g_auto (HonbuDerived) derived = honbu_derive (record);

  if (!record->set_aside && record->parent != NULL)
    {
      demote (store, record->id);
      end_spells (store, record);
    }

  insert_row (store, record, &derived, sender);

  gint64 seq = count_inserted (store);

  honbu_index_note_inserted (store, seq);
  if (derived.has_links)
    insert_links (store, record, seq);
  if (g_str_equal (record->klass->name, HONBU_DICTIONARY_CLASS))
    adopt_dictionary (store);
  else if (record->klass != honbu_dictionary_resolve (record->klass->name))
    {
      g_autoptr (HonbuRecord) explained = honbu_versions_get_change (store, record->change);

      if (explained != NULL)
        reindex (store, explained);
    }

  for (guint i = 0; i < record->attachments->len; i++)
    honbu_sql_run (
        store,
        "INSERT INTO blobs_wanted SELECT ?1, ?2"
        " WHERE NOT EXISTS (SELECT 1 FROM blobs WHERE hash = ?1) ON CONFLICT DO NOTHING",
        SQL_ARGS (SQL_TEXT (g_array_index (record->attachments, HonbuAttachment, i).hash),
                  SQL_INT (record->training)));
  return seq;
}

void
honbu_versions_rewrite (HonbuStore *store, const HonbuRecord *version)
{
  g_auto (HonbuDerived) columns = honbu_derive (version);

  honbu_sql_run (store,
                 "UPDATE versions SET fields = ?, attachments = ?, withheld = ? WHERE change = ?",
                 SQL_ARGS (SQL_TEXT (columns.values), SQL_TEXT (columns.attachments),
                           SQL_INT (version->withheld), SQL_TEXT (version->change)));
  reindex (store, version);
}

void
honbu_versions_promote (HonbuStore *store, const char *id, const char *change)
{
  demote (store, id);
  honbu_index_restate (store,
                       "UPDATE versions SET standing = " CURRENT " WHERE change = ? RETURNING seq",
                       SQL_ARGS (SQL_TEXT (change)));
  honbu_versions_retime (store, id);
}

void
honbu_versions_retime (HonbuStore *store, const char *id)
{
  honbu_index_restate (
      store,
      "UPDATE versions SET until = spell.ends FROM (SELECT seq AS place, " SPELL_END (
          "") " AS ends FROM versions WHERE record = ? AND standing != " SET_ASIDE ") AS spell"
              " WHERE seq = spell.place AND until IS DISTINCT FROM spell.ends RETURNING seq",
      SQL_ARGS (SQL_TEXT (id)));
}
