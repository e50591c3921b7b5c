/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-schema.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "store/honbu-index-private.h"
#include "store/honbu-sql-private.h"

#define APPLICATION_ID 0x484E4255 /* "HNBU" */

/* docs/workspace.md describes the tables. PostgreSQL starts from format 4, in honbu-pg-schema.c,
 * and takes each later step from here: write those with the types of honbu-dialect-private.h. */
const char *const honbu_schema_steps[] = {
  "CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT;"

  "CREATE TABLE versions ("
  "  seq INTEGER PRIMARY KEY,"
  "  standing INTEGER NOT NULL,"
  "  record TEXT NOT NULL, class TEXT NOT NULL, training INTEGER NOT NULL,"
  "  change TEXT NOT NULL UNIQUE, parent TEXT, number INTEGER NOT NULL,"
  "  reported INTEGER NOT NULL, channel TEXT NOT NULL, author TEXT, source TEXT,"
  "  deleted INTEGER NOT NULL, disaster TEXT,"
  "  theme TEXT NOT NULL, style TEXT NOT NULL, happened INTEGER NOT NULL,"
  "  people INTEGER, title TEXT, place TEXT,"
  "  placement TEXT NOT NULL, precision_m REAL NOT NULL, geometry BLOB,"
  "  fields TEXT NOT NULL, attachments TEXT, search TEXT NOT NULL,"
  "  touched TEXT, overruled TEXT, withheld INTEGER NOT NULL, local INTEGER NOT NULL, origin TEXT,"
  "  sender TEXT, fingerprint INTEGER NOT NULL) STRICT;"
  "CREATE INDEX versions_by_record ON versions (record, number);"
  "CREATE INDEX versions_by_theme"
  "  ON versions (training, deleted, theme, style, class, disaster, people, standing)"
  "  WHERE standing = 1;"
  "CREATE VIRTUAL TABLE extents USING rtree (seq, west, east, south, north);"

  "CREATE TABLE links (target TEXT NOT NULL, seq INTEGER NOT NULL REFERENCES versions,"
  "  PRIMARY KEY (target, seq)) STRICT, WITHOUT ROWID;"
  "CREATE TABLE seen (record TEXT PRIMARY KEY, change TEXT NOT NULL) STRICT, WITHOUT ROWID;"
  "CREATE TABLE conflicts ("
  "  record TEXT NOT NULL, part TEXT NOT NULL, winner TEXT NOT NULL, loser TEXT NOT NULL, base TEXT,"
  "  PRIMARY KEY (record, part, loser)) STRICT;"

  "CREATE TABLE outbox (seq INTEGER PRIMARY KEY REFERENCES versions) STRICT;"
  "CREATE TABLE sources ("
  "  url TEXT NOT NULL, training INTEGER NOT NULL, pulled INTEGER NOT NULL, pushed INTEGER NOT NULL,"
  "  doubted INTEGER NOT NULL, mark TEXT, PRIMARY KEY (url, training)) STRICT;"
  "CREATE TABLE refusals ("
  "  seq INTEGER NOT NULL REFERENCES versions, url TEXT NOT NULL, reason TEXT NOT NULL,"
  "  PRIMARY KEY (seq, url)) STRICT;"
  "CREATE TABLE counterparts ("
  "  url TEXT NOT NULL, record TEXT NOT NULL, instance TEXT, base TEXT NOT NULL, stamp TEXT,"
  "  PRIMARY KEY (url, record)) STRICT;"

  "CREATE TABLE blobs (hash TEXT PRIMARY KEY, content BLOB NOT NULL) STRICT;"
  "CREATE TABLE blobs_unsent ("
  "  hash TEXT NOT NULL, record TEXT NOT NULL, training INTEGER NOT NULL,"
  "  PRIMARY KEY (hash, record)) STRICT;"
  "CREATE TABLE blobs_wanted ("
  "  hash TEXT NOT NULL, training INTEGER NOT NULL, PRIMARY KEY (hash, training)) STRICT;"

  "CREATE TABLE users ("
  "  name TEXT PRIMARY KEY, role TEXT NOT NULL, personal INTEGER NOT NULL,"
  "  token_hash TEXT NOT NULL UNIQUE) STRICT;"
  "CREATE TABLE audit ("
  "  seq INTEGER PRIMARY KEY, time INTEGER NOT NULL, user TEXT, address TEXT,"
  "  action TEXT NOT NULL, detail TEXT) STRICT;",

  "CREATE TABLE imports ("
  "  id INTEGER PRIMARY KEY AUTOINCREMENT, training INTEGER NOT NULL, files TEXT NOT NULL,"
  "  after INTEGER NOT NULL, through INTEGER NOT NULL) STRICT;"

  /* Region packs. honbu-packs.h says what makes a table theirs. */
  "CREATE TABLE packs ("
  "  id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT NOT NULL, kind TEXT NOT NULL,"
  "  series TEXT NOT NULL, edition TEXT, digest TEXT NOT NULL, credit TEXT, count INTEGER NOT NULL,"
  "  west REAL NOT NULL, south REAL NOT NULL, east REAL NOT NULL, north REAL NOT NULL) STRICT;"

  "CREATE TABLE places ("
  "  pack INTEGER NOT NULL REFERENCES packs ON DELETE CASCADE,"
  "  type INTEGER NOT NULL, level INTEGER NOT NULL,"
  "  scope TEXT NOT NULL, spelling TEXT NOT NULL, key TEXT NOT NULL, rank INTEGER NOT NULL,"
  "  lon REAL NOT NULL, lat REAL NOT NULL, km REAL NOT NULL, bank INTEGER NOT NULL,"
  "  precision_m REAL NOT NULL, name TEXT, code TEXT, prefecture TEXT, city TEXT, town TEXT,"
  "  detail TEXT, postcode TEXT, route TEXT, branch TEXT, geometry BLOB) STRICT;"
  "CREATE INDEX places_by_pack ON places (pack);"
  "CREATE INDEX places_by_key ON places (type, level, key, scope, spelling, pack, rank, lon, lat);"
  "CREATE INDEX places_by_scope ON places (type, level, scope, km);"
  "CREATE INDEX places_by_position ON places (type, level, lat, lon);"
  "CREATE INDEX landmarks ON versions (training, deleted, title, theme, standing)"
  "  WHERE standing = 1 AND theme IN ('shelter', 'facility', 'rail');"

  "CREATE TABLE shapes ("
  "  pack INTEGER NOT NULL REFERENCES packs ON DELETE CASCADE,"
  "  details INTEGER NOT NULL, grid INTEGER NOT NULL, x INTEGER NOT NULL, y INTEGER NOT NULL,"
  "  layer INTEGER NOT NULL, flags INTEGER NOT NULL, prefecture INTEGER NOT NULL,"
  "  weight REAL NOT NULL, name TEXT, geometry BLOB NOT NULL) STRICT;"
  "CREATE INDEX shapes_by_pack ON shapes (pack);"
  "CREATE INDEX shapes_by_cell ON shapes (details, grid, x, y, layer);"
  "CREATE TABLE coverage ("
  "  pack INTEGER NOT NULL REFERENCES packs ON DELETE CASCADE, prefecture INTEGER NOT NULL,"
  "  area REAL NOT NULL, positions INTEGER NOT NULL, municipal INTEGER NOT NULL,"
  "  PRIMARY KEY (pack, prefecture)) STRICT, WITHOUT ROWID;"

  "CREATE TABLE areas ("
  "  pack INTEGER NOT NULL REFERENCES packs ON DELETE CASCADE, scheme TEXT NOT NULL, code TEXT,"
  "  name TEXT, kana TEXT, english TEXT, parent TEXT, geometry BLOB) STRICT;"
  "CREATE INDEX areas_by_pack ON areas (pack);"
  "CREATE INDEX areas_by_code ON areas (code, scheme);"
  "CREATE INDEX areas_by_name ON areas (name);"

  "CREATE TABLE tiles ("
  "  pack INTEGER NOT NULL REFERENCES packs ON DELETE CASCADE,"
  "  zoom INTEGER NOT NULL, x INTEGER NOT NULL, y INTEGER NOT NULL, picture BLOB NOT NULL,"
  "  UNIQUE (pack, zoom, x, y)) STRICT;",

  "CREATE TABLE feeds ("
  " url TEXT PRIMARY KEY, etag TEXT, modified TEXT, updated INTEGER NOT NULL,"
  " heard INTEGER NOT NULL, behind INTEGER NOT NULL) STRICT;"
  "CREATE TABLE fetches ("
  " url TEXT PRIMARY KEY, time INTEGER NOT NULL, failures INTEGER NOT NULL) STRICT, WITHOUT ROWID;"
  "CREATE INDEX fetches_by_time ON fetches (time);"
  "CREATE INDEX versions_by_time ON versions (reported, training);",

  "DROP TABLE extents;"
  "DROP INDEX versions_by_theme;"
  "DROP INDEX versions_by_record;"
  "DROP INDEX landmarks;"
  "CREATE INDEX versions_by_record ON versions (record);"
  "CREATE INDEX dictionaries ON versions (seq) WHERE class = 'honbu:Dictionary';"
  "CREATE INDEX landmarks ON versions (training, seq, title, deleted, theme, standing)"
  "  WHERE standing = 1 AND theme IN ('shelter', 'facility', 'rail');"
  "ALTER TABLE versions ADD COLUMN until INTEGER;"
  "INSERT INTO settings SELECT iif (training, 'unsent-drills', 'unsent'), count (DISTINCT record)"
  "  FROM outbox JOIN versions USING (seq) GROUP BY training;"
  /* honbu-index-private.h explains these two. */
  "CREATE TABLE kinds ("
  "  id INTEGER PRIMARY KEY, training INTEGER NOT NULL, deleted INTEGER NOT NULL,"
  "  footprint INTEGER NOT NULL, class TEXT NOT NULL, style TEXT NOT NULL, disaster TEXT) STRICT;"
  "CREATE INDEX kinds_by_class ON kinds (class, style);"
  "CREATE TABLE leaves ("
  "  id INTEGER PRIMARY KEY, kind INTEGER NOT NULL, n_current INTEGER NOT NULL,"
  "  west INTEGER NOT NULL, south INTEGER NOT NULL, east INTEGER NOT NULL, north INTEGER NOT NULL,"
  "  earliest INTEGER NOT NULL, latest INTEGER NOT NULL,"
  "  entries BLOB NOT NULL, words BLOB NOT NULL) STRICT;"
  "CREATE INDEX leaves_by_kind"
  "  ON leaves (kind, id, n_current, west, south, east, north, earliest, latest);",
  NULL,
};

static void
refuse_newer (HonbuStore *store, gint64 format, guint newest)
{
  if (store->failure != NULL || (format >= 0 && format <= newest))
    return;

  g_autofree char *name = g_filename_display_name (store->path);

  g_set_error (
      &store->failure, HONBU_ERROR, HONBU_ERROR_UNSUPPORTED,
      _("%s was saved by a newer Honbu (format %u; this one reads up to format %u). Update Honbu to open it"),
         name, (guint) format, newest);
}

void
honbu_schema_check_format (HonbuStore *store, gint64 format)
{
  refuse_newer (store, format, g_strv_length ((GStrv) honbu_schema_steps));
}

gboolean
honbu_schema_inspect (HonbuStore *store, const char *const *steps, guint *format, GError **error)
{
  g_autoptr (HonbuRows) rows = honbu_sql_query (
      store,
      "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema)"
      " FROM pragma_application_id, pragma_user_version",
      NULL);
  guint newest = g_strv_length ((GStrv) steps);

  *format = 0;
  if (honbu_rows_next (rows))
    {
      gboolean blank = honbu_rows_int (rows, 0) == 0 && honbu_rows_int (rows, 1) == 0
                       && honbu_rows_int (rows, 2) == 0;

      if (!blank && honbu_rows_int (rows, 0) != APPLICATION_ID)
        honbu_store_fail (store, SQLITE_NOTADB);
      *format = (guint) honbu_rows_int (rows, 1);
    }
  refuse_newer (store, *format, newest);
  return honbu_store_ok (store, error);
}

guint
honbu_schema_take_steps (HonbuStore *store, const char *const *steps, guint format)
{
  g_autofree char *id = g_uuid_string_random ();

  for (; steps[format] != NULL; format++)
    honbu_sql_script (store, steps[format]);
  honbu_index_reset (store);
  honbu_sql_run (store, "INSERT INTO settings VALUES (?, ?) ON CONFLICT DO NOTHING",
                 SQL_ARGS (SQL_TEXT (HONBU_SETTING_ID), SQL_TEXT (id)));
  return format;
}

gboolean
honbu_schema_migrate (HonbuStore *store, const char *const *steps, GError **error)
{
  g_autoptr (HonbuTxn) txn = honbu_store_begin (store, error);
  guint format = 0;

  /* Looked at under the write lock, since another process may have migrated meanwhile. */
  if (txn == NULL || !honbu_schema_inspect (store, steps, &format, error))
    return FALSE;

  g_autofree char *stamp = g_strdup_printf ("PRAGMA application_id = %d; PRAGMA user_version = %u",
                                            APPLICATION_ID,
                                            honbu_schema_take_steps (store, steps, format));

  honbu_sql_script (store, stamp);
  return honbu_txn_commit (txn, error);
}
