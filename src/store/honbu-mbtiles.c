/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-mbtiles.h"

#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <sqlite3.h>

#include "model/honbu-error.h"
#include "model/honbu-text.h"

#define MAX_TILE_BYTES (16 * 1024 * 1024)
#define STEPS_PER_CHECK 1000

struct HonbuMbtiles
{
  sqlite3 *db;
  sqlite3_stmt *tiles;
  gint64 steps_left;
};

/* "tiles" is often a view, and a view can be written that never ends. */
static int
count_steps_cb (void *data)
{
  HonbuMbtiles *self = data;

  self->steps_left -= STEPS_PER_CHECK;
  return self->steps_left < 0;
}

static gpointer
fail_damaged (GError **error)
{
  return honbu_fail_null (error, HONBU_ERROR_INVALID,
                          _("It is cut short or damaged, or is not a %s file"), "MBTiles");
}

HonbuMbtiles *
honbu_mbtiles_open (const char *path, GError **error)
{
  g_autoptr (HonbuMbtiles) self = g_new0 (HonbuMbtiles, 1);
  GStatBuf status = { 0 };
  int code = sqlite3_open_v2 (path, &self->db, SQLITE_OPEN_READONLY, NULL);

  if (code != SQLITE_OK || g_stat (path, &status) != 0)
    return fail_damaged (error);

  self->steps_left = status.st_size * 10;
  sqlite3_db_config (self->db, SQLITE_DBCONFIG_TRUSTED_SCHEMA, FALSE, NULL);
  sqlite3_limit (self->db, SQLITE_LIMIT_LENGTH, MAX_TILE_BYTES);
  sqlite3_progress_handler (self->db, STEPS_PER_CHECK, count_steps_cb, self);
  code = sqlite3_prepare_v2 (self->db,
                             "SELECT zoom_level, tile_column, tile_row, tile_data FROM tiles", -1,
                             &self->tiles, NULL);
  if (code == SQLITE_ERROR)
    return honbu_fail_null (error, HONBU_ERROR_UNSUPPORTED,
                            _("It is a database with no map tiles in it"));
  return code == SQLITE_OK ? g_steal_pointer (&self) : fail_damaged (error);
}

void
honbu_mbtiles_close (HonbuMbtiles *self)
{
  sqlite3_finalize (self->tiles);
  sqlite3_close (self->db);
  g_free (self);
}

char *
honbu_mbtiles_get_metadata (HonbuMbtiles *self, const char *name)
{
  sqlite3_stmt *select = NULL;
  char *value = NULL;

  if (sqlite3_prepare_v2 (self->db, "SELECT value FROM metadata WHERE name = ?", -1, &select, NULL)
          == SQLITE_OK
      && sqlite3_bind_text (select, 1, name, -1, SQLITE_STATIC) == SQLITE_OK
      && sqlite3_step (select) == SQLITE_ROW)
    value = honbu_text_clean ((const char *) sqlite3_column_text (select, 0));
  sqlite3_finalize (select);
  return value;
}

GBytes *
honbu_mbtiles_next (HonbuMbtiles *self, gint64 numbers[3], GError **error)
{
  int code = sqlite3_step (self->tiles);

  if (code != SQLITE_ROW)
    return code == SQLITE_DONE ? NULL : fail_damaged (error);

  gconstpointer picture = sqlite3_column_blob (self->tiles, 3);

  for (int i = 0; i < 3; i++)
    numbers[i] = sqlite3_column_int64 (self->tiles, i);
  return g_bytes_new (picture, (gsize) sqlite3_column_bytes (self->tiles, 3));
}
