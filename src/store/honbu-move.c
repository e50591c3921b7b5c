/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-move.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "model/honbu-text.h"
#include "store/honbu-audit.h"
#include "store/honbu-check.h"
#include "store/honbu-driver-private.h"
#include "store/honbu-offices.h"
#include "store/honbu-schema.h"
#include "store/honbu-shared.h"
#include "store/honbu-tables-private.h"

/* New rows are to be numbered after those that came with their numbers. */
static const char finishing[] =
    "DO $$ DECLARE c record; BEGIN"
    "  FOR c IN SELECT table_name AS t, column_name AS n FROM information_schema.columns"
    "    WHERE table_schema = 'honbu' AND is_identity = 'YES' LOOP"
    "    EXECUTE format ('SELECT setval (pg_get_serial_sequence (%L, %L), max (%I)) FROM %I', c.t, c.n, c.n, c.t);"
    "  END LOOP; END $$;"
    "ANALYZE versions, leaves, kinds, links, outbox, places, shapes, areas";

/* Until the store is closed. What a hub stored in the file after the move began would be lost. */
static gboolean
shut_others_out (HonbuStore *store, GError **error)
{
  g_autofree char *name = g_filename_display_name (store->path);

  sqlite3_busy_timeout (store->db, 0);
  honbu_sql_script (store, "PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE; ROLLBACK");
  if (sqlite3_errcode (store->db) != SQLITE_BUSY)
    return honbu_store_ok (store, error);

  honbu_store_ok (store, NULL);
  return honbu_fail (error, HONBU_ERROR_LOCKED,
                     _("%s is open in another program. Stop the hub, and close any window on it"),
                        name);
}

/* Unlike honbu_store_open(), this neither migrates nor writes. "" is a temporary file. */
static HonbuStore *
open_as_it_is (const char *path, const char *name)
{
  HonbuStore *store = g_new0 (HonbuStore, 1);

  honbu_sqlite_attach (store);
  store->path = g_strdup (name);

  int code = sqlite3_open_v2 (path, &store->db, SQLITE_OPEN_READWRITE, NULL);

  if (code != SQLITE_OK)
    honbu_store_fail (store, code);
  honbu_sql_script (store, "PRAGMA foreign_keys = ON; PRAGMA trusted_schema = OFF");
  return store;
}

static HonbuStore *
make_migrated_copy (const HonbuStore *file, GError **error)
{
  g_autoptr (HonbuStore) copy = open_as_it_is ("", _("The temporary folder"));
  int code = copy->failure == NULL ? honbu_sqlite_copy_pages (copy->db, file->db) : SQLITE_OK;

  if (code != SQLITE_OK)
    honbu_store_fail (copy, code);
  if (!honbu_store_ok (copy, error) || !honbu_schema_migrate (copy, honbu_schema_steps, error))
    return NULL;

  honbu_text_replace (&copy->path, file->path);
  return g_steal_pointer (&copy);
}

static gboolean
check_fit_to_move (HonbuStore *store, GError **error)
{
  g_autofree char *name = g_filename_display_name (store->path);
  g_autofree char *kind = honbu_store_get_setting (store, HONBU_SETTING_KIND);

  if (kind != NULL)
    return honbu_fail (error, HONBU_ERROR_INVALID,
                       _("%s is a bundle or a region pack, not a hub’s workspace"), name);

  g_auto (GStrv) problems = honbu_store_check (store, error);

  return problems != NULL
         && (problems[0] == NULL
             || honbu_fail (error, HONBU_ERROR_INVALID, "%s: %s", name, problems[0]));
}

static gboolean
check_unused (HonbuStore *database, GError **error)
{
  gint64 used = honbu_sql_int (
      database,
      "SELECT EXISTS (SELECT 1 FROM versions UNION ALL SELECT 1 FROM audit UNION ALL SELECT 1 FROM users"
      " UNION ALL SELECT 1 FROM packs UNION ALL SELECT 1 FROM pg_stat_activity WHERE application_name = 'honbu'"
      " AND datname = current_database () AND pid != pg_backend_pid ())",
      NULL);

  return honbu_store_ok (database, error)
         && (used == 0
             || honbu_fail (
                 error, HONBU_ERROR_INVALID,
                 _("%s is in use: it holds a workspace, or a hub is connected to it. Move into an empty database"),
                    database->path));
}

static gboolean
fill (HonbuStore *store, HonbuStore *database, const HonbuMove *move, GError **error)
{
  g_autoptr (HonbuTxn) txn = honbu_store_begin (database, error);
  g_autofree char *name = g_filename_display_basename (store->path);
  g_autofree char *certificate = NULL;

  if (txn == NULL || !check_unused (database, error)
      || !move->find_certificate (store, &certificate, error)
      || !honbu_tables_copy_all (store, database, move->meter, move->cancellable, error))
    return FALSE;

  honbu_sql_script (database, finishing);
  honbu_sql_script (database, "DELETE FROM secrets");
  if (certificate != NULL)
    g_free (honbu_store_share_certificate (database, certificate, NULL));
  return honbu_store_audit_own (database, "move", name, error) && honbu_txn_commit (txn, error);
}

static char *
move_store (HonbuStore *store, HonbuStore *database, const HonbuMove *move, GError **error)
{
  honbu_store_load_dictionaries (store);

  g_autofree char *counts = honbu_sql_text (
      store,
      "SELECT json_object ('versions', (SELECT count (*) FROM versions), 'attachments', (SELECT count (*) FROM blobs),"
      " 'users', (SELECT count (*) FROM users), 'packs', (SELECT count (*) FROM packs))",
      NULL);

  return honbu_store_ok (store, error) && check_fit_to_move (store, error)
                 && fill (store, database, move, error)
             ? g_steal_pointer (&counts)
             : NULL;
}

char *
honbu_store_move (const char *path, const HonbuMove *move, GError **error)
{
  if (honbu_store_is_address (path) || !honbu_store_is_address (move->address))
    return honbu_fail_null (
        error, HONBU_ERROR_INVALID,
        _("A move is from a workspace file to a postgresql:// address. For the way back, use “backup”"));

  g_autofree char *name = g_filename_display_name (path);

  if (!g_file_test (path, G_FILE_TEST_EXISTS))
    return honbu_fail_null (error, HONBU_ERROR_NOT_FOUND, _("There is no workspace at %s"), name);

  g_autofree char *absolute = g_canonicalize_filename (path, NULL);
  g_autoptr (HonbuStore) file = open_as_it_is (absolute, absolute);
  guint format = 0;

  if (!shut_others_out (file, error)
      || !honbu_schema_inspect (file, honbu_schema_steps, &format, error))
    return NULL;
  if (format == 0)
    honbu_store_fail (file, SQLITE_NOTADB);

  g_autoptr (HonbuStore) database = honbu_store_ok (file, error) ? honbu_store_open (
                                        move->address, HONBU_STORE_CREATE, error)
                                                                 : NULL;

  if (database == NULL || !check_unused (database, error))
    return NULL;
  if (honbu_schema_steps[format] == NULL)
    return move_store (file, database, move, error);

  /* The release that wrote the file must still be able to serve it. */
  g_autoptr (HonbuStore) copy = make_migrated_copy (file, error);

  return copy != NULL ? move_store (copy, database, move, error) : NULL;
}
