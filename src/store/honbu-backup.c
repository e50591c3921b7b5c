/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-backup.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>

#include "model/honbu-error.h"
#include "model/honbu-file.h"
#include "store/honbu-audit.h"
#include "store/honbu-check.h"
#include "store/honbu-driver-private.h"
#include "store/honbu-offices.h"
#include "store/honbu-shared.h"
#include "store/honbu-snapshot.h"
#include "store/honbu-tables-private.h"

/* A revoked token must not come back, nor the audit trail grow shorter. A workspace that has never
 * had a user takes those of the backup. */
static int
carry_over_access (sqlite3 *restored, const char *present_path)
{
  char *script = sqlite3_mprintf (
      "ATTACH %Q AS present;"
      "DELETE FROM main.users WHERE EXISTS (SELECT 1 FROM present.audit WHERE action = 'user add');"
      "INSERT OR REPLACE INTO main.users SELECT * FROM present.users;"
      "INSERT INTO main.audit (time, user, address, action, detail)"
      " SELECT time, user, address, action, detail FROM present.audit p WHERE NOT EXISTS"
      " (SELECT 1 FROM main.audit a WHERE a.seq = p.seq AND a.time = p.time) ORDER BY seq;"
      "DETACH present",
      present_path);
  int code = script != NULL ? sqlite3_exec (restored, script, NULL, NULL, NULL) : SQLITE_NOMEM;

  sqlite3_free (script);
  return code;
}

/* By way of a temporary database, so that the workspace changes in one step. */
static int
replace_pages (sqlite3 *workspace, sqlite3 *backup, const char *present_path)
{
  sqlite3 *restored = NULL;
  int code = sqlite3_open ("", &restored);

  code = code == SQLITE_OK ? honbu_sqlite_copy_pages (restored, backup) : code;
  code = code == SQLITE_OK ? carry_over_access (restored, present_path) : code;
  code = code == SQLITE_OK ? honbu_sqlite_copy_pages (workspace, restored) : code;
  sqlite3_close (restored);
  return code;
}

static gboolean
copy_file (HonbuStore *store, const char *path, GError **error)
{
  sqlite3 *copy = NULL;
  int code = sqlite3_open_v2 (path, &copy, SQLITE_OPEN_READWRITE, NULL);

  code = code == SQLITE_OK ? honbu_sqlite_copy_pages (copy, store->db) : code;
  sqlite3_close (copy);
  return code == SQLITE_OK || honbu_fail (error, HONBU_ERROR_STORAGE, "%s", sqlite3_errstr (code));
}

static gboolean
copy_database (HonbuStore *store, const char *path, GError **error)
{
  g_autoptr (HonbuStore) copy = honbu_store_open_guest (path, HONBU_STORE_CREATE, error);
  g_autoptr (HonbuSnapshot) snapshot = honbu_store_take_snapshot (store);

  if (copy == NULL)
    return FALSE;

  /* So that all of it is in the one file that is renamed. */
  honbu_sql_script (copy, "PRAGMA journal_mode = DELETE");

  g_autoptr (HonbuTxn) txn = honbu_store_begin (copy, error);

  return txn != NULL && honbu_tables_copy_all (store, copy, NULL, NULL, error)
         && honbu_txn_commit (txn, error);
}

gboolean
honbu_store_back_up (HonbuStore *store, const char *path, GError **error)
{
  g_autofree char *name = honbu_file_get_name (path);
  g_autofree char *absolute = g_canonicalize_filename (path, NULL);
  g_autofree char *partial = g_strconcat (absolute, ".XXXXXX", NULL);
  g_autoptr (GError) cause = NULL;

  if (g_file_test (path, G_FILE_TEST_EXISTS))
    return honbu_fail (error, HONBU_ERROR_INVALID,
                       _("%s exists already, and a backup never replaces a file"), name);

  int fd = g_mkstemp_full (partial, O_RDWR | O_CLOEXEC, 0600);

  if (fd < 0)
    return honbu_fail (error, HONBU_ERROR_STORAGE, "%s: %s", name, g_strerror (errno));

  g_close (fd, NULL);

  if ((honbu_store_is_shared (store) ? copy_database : copy_file) (store, partial, &cause)
      && g_rename (partial, absolute) == 0)
    return honbu_store_audit_own (store, "backup", name, error);

  int renaming_error = errno;

  g_unlink (partial);
  return honbu_fail (error, HONBU_ERROR_STORAGE,
                     _("The backup %s could not be written (%s). Check that the disk has room"),
                        name, cause != NULL ? cause->message : g_strerror (renaming_error));
}

char *
honbu_store_restore_backup (HonbuStore *store, const char *path, GError **error)
{
  if (honbu_store_is_shared (store))
    return honbu_fail_null (
        error, HONBU_ERROR_UNSUPPORTED,
        _("A backup cannot replace a workspace in PostgreSQL. Put it into an empty database with “honbuctl -w BACKUP move ADDRESS”"));

  g_autofree char *name = honbu_file_get_name (path);
  g_autoptr (HonbuStore) backup = honbu_store_open_guest (path, HONBU_STORE_EXISTING, error);
  g_auto (GStrv) problems = backup != NULL ? honbu_store_check (backup, error) : NULL;
  g_autoptr (GDateTime) now = g_date_time_new_now_utc ();
  g_autofree char *stamp = g_date_time_format (now, "%Y%m%dT%H%M%S.%fZ");
  g_autofree char *kept = g_strconcat (store->path, ".before-", stamp, NULL);

  if (problems == NULL)
    return NULL;
  if (problems[0] != NULL)
    return honbu_fail_null (error, HONBU_ERROR_INVALID, "%s: %s", name, problems[0]);
  if (g_str_equal (backup->path, store->path))
    return honbu_fail_null (error, HONBU_ERROR_INVALID, _("That is the workspace itself"));

  g_autofree char *kind = honbu_store_get_setting (backup, HONBU_SETTING_KIND);

  if (g_strcmp0 (kind, HONBU_KIND_BUNDLE) == 0)
    return honbu_fail_null (error, HONBU_ERROR_INVALID, _("%s is a bundle, not a backup"), name);
  if (g_strcmp0 (kind, HONBU_KIND_PACK) == 0)
    return honbu_fail_null (error, HONBU_ERROR_INVALID,
                            _("%s is a region pack, not a backup"), name);
  if (!honbu_store_back_up (store, kept, error))
    return NULL;

  int code = replace_pages (store->db, backup->db, kept);

  if (code != SQLITE_OK)
    honbu_store_fail (store, code);
  if (!honbu_store_audit_own (store, "restore", name, error))
    return NULL;

  honbu_store_load_dictionaries (store);
  return g_steal_pointer (&kept);
}
