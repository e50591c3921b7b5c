/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "test-support.h"

#include "store/honbu-schema.h"

/* The steps of a later release: the real ones, and then these. */
static gboolean
migrate (HonbuStore *store, const char *first, const char *second, GError **error)
{
  g_autoptr (GStrvBuilder) builder = g_strv_builder_new ();

  g_strv_builder_addv (builder, (const char **) honbu_schema_steps);
  g_strv_builder_add_many (builder, first, second, NULL);

  g_auto (GStrv) steps = g_strv_builder_end (builder);

  return honbu_schema_migrate (store, (const char *const *) steps, error);
}

static gint64
count_added_steps (void)
{
  return support_sql ("w", "PRAGMA user_version") - g_strv_length ((GStrv) honbu_schema_steps);
}

static GBytes *
read_file (void)
{
  g_autoptr (GFile) file = g_file_new_for_path (support_path ("w"));

  return g_file_load_bytes (file, NULL, NULL, NULL);
}

static void
test_each_step_runs_once_and_records_stay (void)
{
  g_autoptr (HonbuStore) store = support_open ("w");
  g_autoptr (HonbuRecord) record = support_record (DAMAGE, NULL, NULL);
  g_autofree char *id = honbu_store_get_setting (store, HONBU_SETTING_ID);

  g_assert_true (honbu_store_save (store, record, NULL));
  g_assert_true (migrate (store, "CREATE TABLE later (n)", NULL, NULL));
  for (guint i = 0; i < 2; i++)
    g_assert_true (migrate (store, "CREATE TABLE later (n)", "INSERT INTO later VALUES (1)", NULL));

  g_autofree char *id_after = honbu_store_get_setting (store, HONBU_SETTING_ID);

  g_assert_cmpint (count_added_steps (), ==, 2);
  g_assert_cmpint (support_sql ("w", "SELECT count(*) FROM later"), ==, 1);
  g_assert_cmpuint (support_count (store, FALSE), ==, 1);
  g_assert_cmpstr (id_after, ==, id);
}

static void
test_a_failing_step_undoes_those_before_it (void)
{
  g_autoptr (HonbuStore) store = support_open ("w");

  ASSERT_FAILS (migrate (store, "DROP TABLE outbox", "DROP TABLE absent", &error),
                HONBU_ERROR_STORAGE);
  g_assert_cmpint (count_added_steps (), ==, 0);
  g_assert_cmpint (support_sql ("w", "SELECT count(*) FROM sqlite_schema WHERE name = 'outbox'"),
                   ==, 1);
  support_assert_sound (store);
}

static void
test_a_newer_format_is_refused_untouched (void)
{
  HonbuStore *store = support_open ("w");

  g_assert_true (migrate (store, "CREATE TABLE later (n)", NULL, NULL));
  honbu_store_close (store);

  g_autoptr (GBytes) before = read_file ();

  ASSERT_FAILS (honbu_store_open (support_path ("w"), HONBU_STORE_CREATE, &error),
                HONBU_ERROR_UNSUPPORTED);

  g_autoptr (GBytes) after = read_file ();

  g_assert_true (g_bytes_equal (before, after));
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/schema/each-step-runs-once-and-records-stay",
                   test_each_step_runs_once_and_records_stay);
  g_test_add_func ("/schema/a-failing-step-undoes-those-before-it",
                   test_a_failing_step_undoes_those_before_it);
  g_test_add_func ("/schema/a-newer-format-is-refused-untouched",
                   test_a_newer_format_is_refused_untouched);

  return g_test_run ();
}
