/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gio/gio.h>

/* Reads a whole regular file, refusing one over @max_bytes before reading any of it.
 * Errors give the cause but not the path, which the caller puts in front. */
GBytes *honbu_file_read (const char *path, gsize max_bytes, GError **error);

/* The same, but no more than its first @n_bytes. */
GBytes *honbu_file_read_start (const char *path, gsize n_bytes, gsize max_bytes, GError **error);

/* The checks of honbu_file_read() alone, for files that a library opens by name. */
gboolean honbu_file_check (const char *path, gsize max_bytes, GError **error);

/* Fails for a workspace. */
gboolean honbu_file_check_replaceable (const char *path, GError **error);

/* Replaces @path whole or not at all. */
gboolean honbu_file_write (const char *path, GBytes *bytes, GError **error);

/* The last part of @path, as clean UTF-8. */
char *honbu_file_get_name (const char *path);

/* Whether @bytes is an HTML page, as a failed download saved under another name often is. */
gboolean honbu_file_is_web_page (GBytes *bytes);
