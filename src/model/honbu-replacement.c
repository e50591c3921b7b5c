/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "model/honbu-replacement.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>

#include "model/honbu-error.h"
#include "model/honbu-file.h"

#define BUFFER_BYTES ((gsize) 256 * 1024)

/* Such as /dev/stdout, which is written to and not replaced. */
static gboolean
is_device (const char *path)
{
  return g_str_has_prefix (path, "/dev/")
         || (g_file_test (path, G_FILE_TEST_EXISTS) && !g_file_test (path, G_FILE_TEST_IS_REGULAR));
}

static gboolean
fail_with_errno (const HonbuReplacement *self, GError **error)
{
  int cause = errno;
  g_autofree char *name = g_filename_display_name (self->target);

  return honbu_fail (error, HONBU_ERROR_STORAGE, "%s: %s", name, g_strerror (cause));
}

HonbuReplacement *
honbu_replacement_new (const char *target, GError **error)
{
  g_autoptr (HonbuReplacement) self = g_new0 (HonbuReplacement, 1);
  g_autofree char *folder = is_device (target) ? g_strdup (g_get_tmp_dir ())
                                               : g_path_get_dirname (target);
  g_autofree char *unique = g_uuid_string_random ();

  /* No program that watches the folder for its own kind of file takes it for one. */
  g_autofree char *name = g_strconcat (".honbu-", unique, ".part", NULL);
  g_autofree char *beside = g_build_filename (folder, name, NULL);

  self->target = g_strdup (target);
  self->path = g_canonicalize_filename (beside, NULL);
  if (!honbu_file_check_replaceable (target, error))
    return NULL;
  if (g_access (folder, W_OK) != 0)
    {
      fail_with_errno (self, error);
      return NULL;
    }
  return g_steal_pointer (&self);
}

void
honbu_replacement_free (HonbuReplacement *self)
{
  g_clear_object (&self->stream);
  g_unlink (self->path);
  g_free (self->path);
  g_free (self->target);
  g_free (self);
}

GOutputStream *
honbu_replacement_open (HonbuReplacement *self, GError **error)
{
  g_autoptr (GFile) file = g_file_new_for_path (self->path);
  g_autoptr (GFileOutputStream) stream = g_file_create (file, G_FILE_CREATE_NONE, NULL, error);

  if (stream != NULL)
    self->stream = g_buffered_output_stream_new_sized (G_OUTPUT_STREAM (stream), BUFFER_BYTES);
  return self->stream;
}

gboolean
honbu_replacement_commit (HonbuReplacement *self, GError **error)
{
  if (self->stream != NULL && !g_output_stream_close (self->stream, NULL, error))
    return FALSE;
  if (is_device (self->target))
    {
      g_autoptr (GMappedFile) file = g_mapped_file_new (self->path, FALSE, error);
      g_autoptr (GBytes) bytes = file != NULL ? g_mapped_file_get_bytes (file) : NULL;

      return bytes != NULL && honbu_file_write (self->target, bytes, error);
    }

  int descriptor = g_open (self->path, O_RDONLY | O_CLOEXEC, 0);
  gboolean done = (descriptor >= 0 && g_fsync (descriptor) == 0
                   && g_rename (self->path, self->target) == 0)
                  || fail_with_errno (self, error);

  if (descriptor >= 0)
    g_close (descriptor, NULL);
  return done;
}
