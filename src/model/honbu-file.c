/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "model/honbu-file.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>

#include "model/honbu-error.h"
#include "model/honbu-text.h"

gboolean
honbu_file_check (const char *path, gsize max_bytes, GError **error)
{
  GStatBuf status;

  if (g_stat (path, &status) != 0 || g_access (path, R_OK) != 0)
    return errno == ENOENT
        ? honbu_fail (error, HONBU_ERROR_NOT_FOUND, _("No such file"))
                      : honbu_fail (error, HONBU_ERROR_INVALID, "%s", g_strerror (errno));
  if (!S_ISREG (status.st_mode))
    return honbu_fail (error, HONBU_ERROR_INVALID, _("It is a folder or a device, not a file"));
  if (status.st_size == 0)
    return honbu_fail (error, HONBU_ERROR_INVALID, _("The file is empty"));

  if ((guint64) status.st_size > max_bytes)
    {
      g_autofree char *limit = g_format_size_full (max_bytes, G_FORMAT_SIZE_IEC_UNITS);

      return honbu_fail (error, HONBU_ERROR_TOO_LARGE,
                         _("The file is larger than the limit of %s"), limit);
    }
  return TRUE;
}

GBytes *
honbu_file_read (const char *path, gsize max_bytes, GError **error)
{
  char *data = NULL;
  gsize length = 0;

  if (!honbu_file_check (path, max_bytes, error)
      || !g_file_get_contents (path, &data, &length, error))
    return NULL;
  return g_bytes_new_take (data, length);
}

GBytes *
honbu_file_read_start (const char *path, gsize n_bytes, gsize max_bytes, GError **error)
{
  g_autoptr (GFile) file = g_file_new_for_path (path);
  g_autoptr (GFileInputStream) stream = honbu_file_check (path, max_bytes, error)
                                            ? g_file_read (file, NULL, error)
                                            : NULL;
  g_autofree char *data = g_malloc (n_bytes);
  gsize length = 0;

  if (stream == NULL
      || !g_input_stream_read_all (G_INPUT_STREAM (stream), data, n_bytes, &length, NULL, error))
    return NULL;
  return g_bytes_new_take (g_steal_pointer (&data), length);
}

/* A workspace, or the log beside one. SQLite's header has the application's id at byte 68. */
static gboolean
is_workspace (const char *path)
{
  gboolean is_log = g_str_has_suffix (path, "-wal") || g_str_has_suffix (path, "-shm");
  g_autofree char *database = g_strndup (path, strlen (path) - (is_log ? strlen ("-wal") : 0));
  g_autoptr (GMappedFile) file = g_file_test (database, G_FILE_TEST_IS_REGULAR)
                                     ? g_mapped_file_new (database, FALSE, NULL)
                                     : NULL;

  return file != NULL && g_mapped_file_get_length (file) >= 72
         && memcmp (g_mapped_file_get_contents (file), "SQLite", 6) == 0
         && memcmp (g_mapped_file_get_contents (file) + 68, "HNBU", 4) == 0;
}

gboolean
honbu_file_check_replaceable (const char *path, GError **error)
{
  if (is_workspace (path))
    return honbu_fail (
        error, HONBU_ERROR_INVALID,
        _("That file is a workspace, and is never written over. Choose another name"));
  return TRUE;
}

gboolean
honbu_file_write (const char *path, GBytes *bytes, GError **error)
{
  g_autoptr (GFile) file = g_file_new_for_path (path);
  gsize length = 0;
  const char *data = g_bytes_get_data (bytes, &length);

  if (!honbu_file_check_replaceable (path, error))
    return FALSE;

  /* A device such as /dev/stdout is written to, not replaced. */
  if (g_file_test (path, G_FILE_TEST_EXISTS) && !g_file_test (path, G_FILE_TEST_IS_REGULAR))
    return g_file_replace_contents (file, data, length, NULL, FALSE, G_FILE_CREATE_NONE, NULL, NULL,
                                    error);
  return g_file_set_contents (path, data, (gssize) length, error);
}

char *
honbu_file_get_name (const char *path)
{
  g_autofree char *base = g_path_get_basename (path);
  char *name = honbu_text_clean (base);

  return name != NULL ? name : g_strdup ("_");
}

gboolean
honbu_file_is_web_page (GBytes *bytes)
{
  gsize length = 0;
  const char *data = g_bytes_get_data (bytes, &length);
  g_autofree char *head = g_ascii_strdown (length > 0 ? data : "", (gssize) MIN (length, 512));
  const char *start = head + strspn (head, " \t\r\n\xEF\xBB\xBF");

  return *start == '<'
         && (strstr (start, "<html") != NULL || strstr (start, "<!doctype html") != NULL);
}
