/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "fuzz-support.h"

#include <glib/gstdio.h>

#include "formats/honbu-geojson.h"
#include "model/honbu-environment.h"
#include "store/honbu-check.h"

static char *folder;

/* GLib's own way to make these fatal raises a signal that libFuzzer does not catch. */
static void
log_cb (const char *domain, GLogLevelFlags level, const char *message, gpointer unused)
{
  g_log_default_handler (domain, level, message, NULL);
  if (level & (G_LOG_LEVEL_ERROR | G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING))
    abort ();
}

static void
remove_folder (void)
{
  g_rmdir (folder);
  g_clear_pointer (&folder, g_free);
}

int /* NOLINTNEXTLINE(readability-non-const-parameter) */
LLVMFuzzerInitialize (int *argc, char ***argv)
{
  g_setenv ("HONBU_OFFLINE", "1", TRUE);
  g_log_set_default_handler (log_cb, NULL);
  honbu_environment_init ();

  folder = g_dir_make_tmp ("honbu-fuzz-XXXXXX", NULL);
  g_assert_nonnull (folder);
  return atexit (remove_folder);
}

int
LLVMFuzzerTestOneInput (const uint8_t *data, size_t size)
{
  g_autoptr (GBytes) input = g_bytes_new (data, size);

  fuzz_one (input);
  return 0;
}

char *
fuzz_get_text (GBytes *input)
{
  gsize length = 0;
  const char *data = g_bytes_get_data (input, &length);
  g_autofree char *text = g_strndup (data != NULL ? data : "", length);

  return g_utf8_make_valid (text, -1);
}

HonbuStore *
fuzz_open_store (void)
{
  HonbuStore *store = honbu_store_open_in_memory (NULL);

  g_assert_nonnull (store);
  return store;
}

void
fuzz_import (GBytes *input, const char *name, const char *class_name_or_null)
{
  g_autofree char *path = g_build_filename (folder, name, NULL);
  g_autoptr (HonbuStore) store = fuzz_open_store ();
  g_auto (HonbuImportReport) report = { 0 };
  g_autoptr (GError) error = NULL;
  gsize length = 0;
  const char *data = g_bytes_get_data (input, &length);
  HonbuImportOptions options = { .klass = class_name_or_null != NULL
                                              ? honbu_dictionary_resolve (class_name_or_null)
                                              : NULL };

  g_assert_true (g_file_set_contents_full (path, data != NULL ? data : "", (gssize) length,
                                           G_FILE_SET_CONTENTS_NONE, 0600, NULL));

  gboolean imported = honbu_import (store, (const char *const[]){ path, NULL }, &options, &report,
                                    NULL, &error);

  g_unlink (path);
  fuzz_check_outcome (imported, error);
  if (imported)
    fuzz_check_store (store);
}

void
fuzz_check_store (HonbuStore *store)
{
  g_autoptr (GOutputStream) stream = g_memory_output_stream_new_resizable ();
  g_autoptr (GError) error = NULL;
  g_auto (GStrv) problems = honbu_store_check (store, &error);
  guint count = 0;

  g_assert_no_error (error);
  g_assert_cmpstr (problems[0], ==, NULL);
  honbu_geojson_write (store, &(HonbuFilter){ 0 }, stream, &count, &error);
  g_assert_no_error (error);
}

void
fuzz_check_outcome (gboolean succeeded, const GError *error)
{
  g_assert_true (succeeded == (error == NULL));
  g_assert_true (error == NULL || g_utf8_validate (error->message, -1, NULL));
}
