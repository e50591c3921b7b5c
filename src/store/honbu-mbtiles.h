/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gio/gio.h>

/* Reads an MBTiles file, which is another kind of SQLite database. Errors give the cause but not
 * the path. */
typedef struct HonbuMbtiles HonbuMbtiles;

/* Fails with HONBU_ERROR_UNSUPPORTED if the database is something else. */
HonbuMbtiles *honbu_mbtiles_open (const char *path, GError **error);
void honbu_mbtiles_close (HonbuMbtiles *self);

/* NULL if unset. */
char *honbu_mbtiles_get_metadata (HonbuMbtiles *self, const char *name);

/* The next tile and its zoom, column and row, as the file counts them. NULL at the end, and then
 * @error is set if the file is damaged. */
GBytes *honbu_mbtiles_next (HonbuMbtiles *self, gint64 numbers[3], GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuMbtiles, honbu_mbtiles_close)
