/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-store.h"

#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <unistd.h>

#include "model/honbu-error.h"
#include "model/honbu-text.h"
#include "store/honbu-driver-private.h"
#include "store/honbu-locks.h"
#include "store/honbu-offices.h"
#include "store/honbu-schema.h"
#include "store/honbu-shared.h"

/* Long enough to wait out another process's large import. */
#define BUSY_TIMEOUT_MS 60000
#define WAL_RETRY_MS 20

/* One page, and fewer bytes than the empty tables take. */
#define BLANK_FILE_BYTES 4096
#define SCHEMA_BYTES 80000

/* SQLite's own handler comes to sleep for a tenth of a second, and misses a busy hub's pauses. */
static int
busy_cb (void *data, int n_tries)
{
  g_usleep (G_TIME_SPAN_MILLISECOND);
  return n_tries < BUSY_TIMEOUT_MS;
}

/* The one statement that ignores the busy timeout, when two processes create the file at once. */
static void
use_write_ahead_log (HonbuStore *self)
{
  int code = SQLITE_BUSY;

  for (int waited = 0; code == SQLITE_BUSY && waited < BUSY_TIMEOUT_MS; waited += WAL_RETRY_MS)
    {
      if (waited > 0)
        sqlite3_sleep (WAL_RETRY_MS);
      code = sqlite3_exec (self->db, "PRAGMA journal_mode = WAL", NULL, NULL, NULL);
    }
  if (code != SQLITE_OK)
    honbu_store_fail (self, code);
}

/* A filling that was cut short leaves a workspace without its log. One that cannot be written to
 * does without, and a bundle or a pack is left as it is. */
static void
resume_write_ahead_log (HonbuStore *self)
{
  if (honbu_sql_int (self, "SELECT 1 FROM settings WHERE name = '" HONBU_SETTING_KIND "'", NULL)
      == 0)
    sqlite3_exec (self->db, "PRAGMA journal_mode = WAL", NULL, NULL, NULL);
}

static gboolean
open_connection (HonbuStore *self, HonbuStoreMode mode, GError **error)
{
  int flags = SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX
              | (mode == HONBU_STORE_CREATE ? SQLITE_OPEN_CREATE : 0);
  int code = self->db != NULL ? SQLITE_OK : sqlite3_open_v2 (self->path, &self->db, flags, NULL);
  guint format = 0;

  if (code != SQLITE_OK)
    honbu_store_fail (self, code);
  else
    sqlite3_busy_handler (self->db, busy_cb, NULL);

  if (!honbu_schema_inspect (self, honbu_schema_steps, &format, error))
    return FALSE;
  if (format == 0 && mode != HONBU_STORE_CREATE)
    honbu_store_fail (self, SQLITE_NOTADB);
  else if (format == 0)
    use_write_ahead_log (self);
  else if (!self->guest)
    resume_write_ahead_log (self);

  /* Workspaces arrive on USB sticks, so nothing in a file's schema is trusted to run. */
  honbu_sql_script (self, "PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON;"
                          "PRAGMA trusted_schema = OFF; PRAGMA cache_size = -32000;"
                          "PRAGMA journal_size_limit = 16777216");

  return honbu_store_ok (self, error)
         && (honbu_schema_steps[format] == NULL
             || honbu_schema_migrate (self, honbu_schema_steps, error));
}

static HonbuStore *
store_new (char *owned_path)
{
  HonbuStore *self = g_new0 (HonbuStore, 1);

  honbu_sqlite_attach (self);
  self->path = owned_path;
  return self;
}

/* Closes the store. Its file is removed if it @is_unused, was made by this connection, and is
 * wanted by no other. */
static void
close_and_remove (HonbuStore *self, gboolean (*is_unused) (HonbuStore *store))
{
  static const char *const suffixes[] = { "-wal", "-shm", "-journal", "" };
  gboolean removable = self->created && honbu_locks_claim_alone (self->claim) && is_unused (self);

  if (removable)
    {
      self->driver->close (self);
      self->driver = NULL;
    }
  for (gsize i = 0; removable && i < G_N_ELEMENTS (suffixes); i++)
    {
      g_autofree char *name = g_strconcat (self->path, suffixes[i], NULL);

      g_unlink (name);
    }
  honbu_store_close (self);
}

/* For one that could not be set up, as on a full disk, and so cannot be asked. Another process may
 * have committed the tables to its log meanwhile. */
static gboolean
is_blank (HonbuStore *self)
{
  g_autofree char *log = g_strconcat (self->path, "-wal", NULL);
  GStatBuf file = { 0 };

  return g_stat (self->path, &file) == 0 && file.st_size <= BLANK_FILE_BYTES
         && (g_stat (log, &file) != 0 || file.st_size < SCHEMA_BYTES);
}

static gboolean
holds_nothing (HonbuStore *self)
{
  return honbu_sql_int (self,
                        "SELECT NOT EXISTS (SELECT 1 FROM versions UNION ALL SELECT 1 FROM users"
                        " UNION ALL SELECT 1 FROM packs)",
                        NULL)
         != 0;
}

static HonbuStore *
open_file (const char *path, HonbuStoreMode mode, gboolean guest, GError **error)
{
  gboolean exists = g_file_test (path, G_FILE_TEST_EXISTS);

  if (!exists && mode != HONBU_STORE_CREATE)
    {
      g_autofree char *name = g_filename_display_name (path);

      return honbu_fail_null (error, HONBU_ERROR_NOT_FOUND,
                              _("There is no workspace at %s"), name);
    }

  /* An absolute path is never taken for ":memory:" or a "file:" URI. */
  g_autoptr (HonbuStore) self = store_new (g_canonicalize_filename (path, NULL));

  self->claim = honbu_locks_claim (self->path, mode == HONBU_STORE_CREATE);
  self->created = !exists && self->claim > 0;
  self->guest = guest;
  if (open_connection (self, mode, error))
    {
      honbu_store_load_dictionaries (self);
      return g_steal_pointer (&self);
    }

  close_and_remove (g_steal_pointer (&self), is_blank);
  return NULL;
}

HonbuStore *
honbu_store_open (const char *path, HonbuStoreMode mode, GError **error)
{
  if (!honbu_store_is_address (path))
    return open_file (path, mode, FALSE, error);

  g_autoptr (HonbuStore) self = g_new0 (HonbuStore, 1);

  if (!honbu_postgres_attach (self, path, mode, error))
    return NULL;
  honbu_store_load_dictionaries (self);
  return g_steal_pointer (&self);
}

HonbuStore *
honbu_store_open_again (HonbuStore *other, GError **error)
{
  if (!honbu_store_is_shared (other))
    return open_file (other->path, HONBU_STORE_EXISTING, FALSE, error);

  HonbuStore *self = g_new0 (HonbuStore, 1);

  honbu_postgres_attach_beside (self, other);
  return self;
}

HonbuStore *
honbu_store_open_guest (const char *path, HonbuStoreMode mode, GError **error)
{
  return open_file (path, mode, TRUE, error);
}

HonbuStore *
honbu_store_open_in_memory (GError **error)
{
  g_autoptr (HonbuStore) self = store_new (g_strdup (":memory:"));

  return open_connection (self, HONBU_STORE_CREATE, error) ? g_steal_pointer (&self) : NULL;
}

HonbuStore *
honbu_store_open_bytes (GBytes *bytes, GError **error)
{
  g_autoptr (HonbuStore) self = store_new (g_strdup (":memory:"));
  gsize length = g_bytes_get_size (bytes);
  int code = sqlite3_open (self->path, &self->db);
  guchar *copy = code == SQLITE_OK ? sqlite3_malloc64 (length) : NULL;

  /* Before any statement has run: SQLite 3.40 crashes on what it had cached of the old schema. */
  if (copy != NULL)
    code = sqlite3_deserialize (
        self->db, "main", memcpy (copy, g_bytes_get_data (bytes, NULL), length), (gint64) length,
        (gint64) length, SQLITE_DESERIALIZE_FREEONCLOSE | SQLITE_DESERIALIZE_RESIZEABLE);
  if (code != SQLITE_OK)
    honbu_store_fail (self, code);

  self->guest = TRUE;
  return open_connection (self, HONBU_STORE_EXISTING, error) ? g_steal_pointer (&self) : NULL;
}

HonbuStore *
honbu_store_open_scratch (GError **error)
{
  g_autoptr (HonbuStore) self = store_new (g_strdup (""));

  if (!open_connection (self, HONBU_STORE_CREATE, error))
    return NULL;

  /* So that a message says which disk is full. */
  honbu_text_replace (&self->path, _("The temporary folder"));
  return g_steal_pointer (&self);
}

void
honbu_store_close (HonbuStore *self)
{
  if (self->driver != NULL)
    self->driver->close (self);
  if (self->claim > 0)
    close (self->claim);
  g_clear_error (&self->failure);
  g_free (self->path);
  g_free (self);
}

void
honbu_store_abandon (HonbuStore *self)
{
  close_and_remove (self, holds_nothing);
}

const char *
honbu_store_get_path (HonbuStore *self)
{
  return self->path;
}

gint64
honbu_store_get_data_version (HonbuStore *self)
{
  gint64 version = honbu_sql_int (
      self, honbu_store_is_shared (self) ? "SELECT commits FROM state" : "PRAGMA data_version",
      NULL);

  return honbu_store_ok (self, NULL) ? version : -1;
}

char *
honbu_store_get_setting (HonbuStore *self, const char *name)
{
  g_autofree char *value = honbu_sql_text (self, "SELECT value FROM settings WHERE name = ?",
                                           SQL_ARGS (SQL_TEXT (name)));

  return honbu_store_ok (self, NULL) ? g_steal_pointer (&value) : NULL;
}

gboolean
honbu_store_set_setting (HonbuStore *self,
                         const char *name,
                         const char *value_or_null,
                         GError **error)
{
  honbu_sql_run (
      self,
      value_or_null != NULL
          ? "INSERT INTO settings VALUES (?1, ?2) ON CONFLICT (name) DO UPDATE SET value = ?2"
          : "DELETE FROM settings WHERE name = ?",
      SQL_ARGS (SQL_TEXT (name), SQL_TEXT (value_or_null)));
  return honbu_store_ok (self, error);
}
