/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "model/honbu-watched-file.h"
#include "model/honbu-gdal.h"

#define PREFIX "/vsihonbu/"

static GPrivate watched;

/* GDAL looks for other files beside it too. */
static const char *
find_path (const char *name)
{
  const HonbuWatchedFile *file = g_private_get (&watched);

  return file != NULL && g_str_equal (name, &HONBU_WATCHED_FILE[strlen (PREFIX)]) ? file->path
                                                                                  : NULL;
}

static int
stat_cb (void *unused, const char *name, VSIStatBufL *status, int flags)
{
  return find_path (name) != NULL ? VSIStatExL (find_path (name), status, flags) : -1;
}

static void *
open_cb (void *unused, const char *name, const char *access)
{
  return find_path (name) != NULL ? VSIFOpenL (find_path (name), "rb") : NULL;
}

static vsi_l_offset
tell_cb (void *handle)
{
  return VSIFTellL (handle);
}

static int
seek_cb (void *handle, vsi_l_offset offset, int whence)
{
  return VSIFSeekL (handle, offset, whence);
}

static size_t
read_cb (void *handle, void *buffer, size_t size, size_t count)
{
  const HonbuWatchedFile *file = g_private_get (&watched);

  return file->func (VSIFTellL (handle), file->user_data) ? VSIFReadL (buffer, size, count, handle)
                                                          : 0;
}

static int
eof_cb (void *handle)
{
  return VSIFEofL (handle);
}

static int
close_cb (void *handle)
{
  return VSIFCloseL (handle);
}

void
honbu_watched_file_install (void)
{
  static const VSIFilesystemPluginCallbacksStruct callbacks = {
    .stat = stat_cb,
    .open = open_cb,
    .tell = tell_cb,
    .seek = seek_cb,
    .read = read_cb,
    .eof = eof_cb,
    .close = close_cb,
  };

  VSIInstallPluginHandler (PREFIX, &callbacks);
}

void
honbu_watched_file_set (const HonbuWatchedFile *file_or_null)
{
  g_private_set (&watched, (gpointer) file_or_null);
}
