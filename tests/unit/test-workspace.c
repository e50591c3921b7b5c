/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "test-support.h"

#include "store/honbu-workspace.h"

static void
count_cb (guint *count)
{
  ++*count;
}

static void
keep_result_cb (GObject *source, GAsyncResult *result, gpointer slot)
{
  *(GAsyncResult **) slot = g_object_ref (result);
}

static gboolean
save_job (HonbuStore *store, gpointer record, GCancellable *cancellable, GError **error)
{
  g_assert_false (g_main_context_is_owner (NULL));
  return honbu_store_save (store, record, error);
}

static gboolean
save_in_background (HonbuWorkspace *workspace, const char *class_name, GError **error)
{
  g_autoptr (GAsyncResult) result = NULL;

  honbu_workspace_run_async (workspace, save_job, support_record (class_name, NULL, NULL),
                             (GDestroyNotify) honbu_record_free, NULL, keep_result_cb, &result);
  WAIT_UNTIL (result != NULL);
  return honbu_workspace_run_finish (workspace, result, error);
}

static HonbuWorkspace *
open_counting_changes (guint *changes)
{
  HonbuWorkspace *workspace = honbu_workspace_open (support_path ("w"), HONBU_STORE_CREATE, NULL);

  g_signal_connect_swapped (workspace, "changed", G_CALLBACK (count_cb), changes);
  return workspace;
}

static void
test_another_connections_commit_is_announced (void)
{
  guint changes = 0;
  g_autoptr (HonbuWorkspace) workspace = open_counting_changes (&changes);
  g_autoptr (HonbuStore) other = support_open ("w");
  g_autoptr (HonbuRecord) record = support_record (DAMAGE, NULL, NULL);

  g_assert_true (honbu_store_save (other, record, NULL));
  WAIT_UNTIL (changes > 0);
  g_assert_cmpuint (support_count (honbu_workspace_get_reader (workspace), FALSE), ==, 1);
}

static void
test_a_job_is_announced_once_by_the_time_it_finishes (void)
{
  guint changes = 0;
  g_autoptr (HonbuWorkspace) workspace = open_counting_changes (&changes);

  g_assert_true (save_in_background (workspace, DAMAGE, NULL));
  g_assert_cmpuint (changes, ==, 1);
}

static void
test_a_failed_job_gives_its_error_and_announces_nothing (void)
{
  guint changes = 0;
  g_autoptr (HonbuWorkspace) workspace = open_counting_changes (&changes);

  ASSERT_FAILS (save_in_background (workspace, "mlit:DisasterInfomation", &error),
                HONBU_ERROR_INVALID);
  g_assert_cmpuint (changes, ==, 0);
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/workspace/another-connections-commit-is-announced",
                   test_another_connections_commit_is_announced);
  g_test_add_func ("/workspace/a-job-is-announced-once-by-the-time-it-finishes",
                   test_a_job_is_announced_once_by_the_time_it_finishes);
  g_test_add_func ("/workspace/a-failed-job-gives-its-error-and-announces-nothing",
                   test_a_failed_job_gives_its_error_and_announces_nothing);

  return g_test_run ();
}
