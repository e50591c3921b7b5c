/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "test-support.h"

#include <sqlite3.h>

#include "model/honbu-environment.h"
#include "model/honbu-ogr.h"
#include "store/honbu-check.h"
#include "store/honbu-query.h"

#define POLL_MS 20

static gboolean
wake_cb (gpointer unused)
{
  return G_SOURCE_CONTINUE;
}

void
support_init (int *argc, char ***argv)
{
  g_setenv ("HONBU_OFFLINE", "1", TRUE);
  g_setenv ("LC_ALL", "C.UTF-8", TRUE);
  g_unsetenv ("LANGUAGE");
  /* The desktop's resolver needs settings schemas, which isolated folders hide. */
  g_setenv ("GIO_USE_PROXY_RESOLVER", "dummy", TRUE);
  g_test_init (argc, argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
  honbu_environment_init ();
}

const char *
support_path (const char *name)
{
  g_autofree char *path = g_build_filename (g_get_user_data_dir (), name, NULL);

  g_assert_no_errno (g_mkdir_with_parents (g_get_user_data_dir (), 0700));
  return g_intern_string (path);
}

HonbuStore *
support_open (const char *name)
{
  g_autoptr (GError) error = NULL;
  HonbuStore *store = honbu_store_open (support_path (name), HONBU_STORE_CREATE, &error);

  g_assert_no_error (error);
  return store;
}

gint64
support_sql (const char *name, const char *sql)
{
  sqlite3 *db = NULL;
  sqlite3_stmt *statement = NULL;

  g_assert_cmpint (sqlite3_open (support_path (name), &db), ==, SQLITE_OK);
  g_assert_cmpint (sqlite3_prepare_v2 (db, sql, -1, &statement, NULL), ==, SQLITE_OK);

  gint64 number = sqlite3_step (statement) == SQLITE_ROW ? sqlite3_column_int64 (statement, 0) : 0;

  g_assert_cmpint (sqlite3_finalize (statement), ==, SQLITE_OK);
  sqlite3_close (db);
  return number;
}

HonbuGeometry *
support_geometry (const char *wkt)
{
  g_autoptr (GError) error = NULL;
  HonbuGeometry *geometry = honbu_geometry_from_wkt (wkt, &error);

  g_assert_no_error (error);
  return geometry;
}

HonbuRecord *
support_record (const char *class_name, const char *wkt, ...)
{
  HonbuRecord *record = honbu_record_new (honbu_dictionary_resolve (class_name), FALSE);
  g_autoptr (HonbuGeometry) geometry = wkt != NULL ? support_geometry (wkt) : NULL;
  va_list pairs;

  va_start (pairs, wkt);
  for (const char *name = va_arg (pairs, const char *); name != NULL;
       name = va_arg (pairs, const char *))
    g_assert_true (honbu_record_set (record, name, va_arg (pairs, const char *), NULL));
  va_end (pairs);

  honbu_record_place (record, geometry, HONBU_PLACEMENT_MAP, 0);
  honbu_record_stamp (record, HONBU_CHANNEL_ENTRY, NULL);
  return record;
}

HonbuRecord *
support_save (HonbuStore *store, const HonbuRecord *record)
{
  g_autoptr (GError) error = NULL;
  HonbuRecord *current = honbu_store_save (store, record, &error)
                             ? honbu_store_get (store, record->id, &error)
                             : NULL;

  g_assert_no_error (error);
  return current;
}

guint
support_count (HonbuStore *store, gboolean training)
{
  HonbuFilter filter = { .training = training };
  guint count = 0;

  g_assert_true (honbu_store_count (store, &filter, &count, NULL));
  return count;
}

void
support_assert_sound (HonbuStore *store)
{
  g_auto (GStrv) problems = honbu_store_check (store, NULL);

  g_assert_nonnull (problems);
  g_assert_cmpstr (problems[0], ==, NULL);
}

void
support_iterate (void)
{
  guint timer = g_timeout_add (POLL_MS, wake_cb, NULL);

  g_main_context_iteration (NULL, TRUE);
  g_source_remove (timer);
}
