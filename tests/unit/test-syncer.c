/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "test-support.h"

#include <glib/gstdio.h>

#include "demo/honbu-demo.h"
#include "fax/honbu-fax-inbox.h"
#include "hub/honbu-hub.h"
#include "store/honbu-users.h"
#include "sync/honbu-syncer.h"

static HonbuWorkspace *
open_workspace (const char *name)
{
  return honbu_workspace_open (support_path (name), HONBU_STORE_CREATE, NULL);
}

static void
add_report (const char *workspace_name)
{
  g_autoptr (HonbuStore) store = support_open (workspace_name);
  g_autoptr (HonbuRecord) record = support_record (DAMAGE, "POINT(136.9 37.39)", NULL);

  g_assert_true (honbu_store_save (store, record, NULL));
}

static guint
count_reports (HonbuWorkspace *workspace)
{
  return support_count (honbu_workspace_get_reader (workspace), FALSE);
}

static HonbuLink *
invite (const HonbuHub *hub)
{
  g_autoptr (HonbuStore) store = support_open ("hub");
  g_autofree char *token = honbu_store_add_user (store, "clerk", HONBU_ACCESS_EDITOR, FALSE, NULL);

  return honbu_link_new (honbu_hub_get_url (hub), token);
}

/* A sync under way holds the syncer, and has the workspace open, until it ends. */
static void
stop_syncer (HonbuSyncer *syncer)
{
  honbu_syncer_set_link (syncer, NULL);
  g_assert_cmpint (honbu_syncer_get_state (syncer), ==, HONBU_SYNC_STATE_NO_HUB);
  g_object_add_weak_pointer (G_OBJECT (syncer), (gpointer *) &syncer);
  g_object_unref (syncer);
  WAIT_UNTIL (syncer == NULL);
}

static void
test_reports_go_by_themselves_when_the_hub_returns (void)
{
  g_autoptr (HonbuWorkspace) served = open_workspace ("hub");
  g_autoptr (HonbuWorkspace) console = open_workspace ("console");
  g_autoptr (HonbuHub) hub = honbu_hub_start (served, &(HonbuHubOptions){ "127.0.0.1:0" }, NULL);
  g_autoptr (HonbuLink) link = invite (hub);
  HonbuSyncer *syncer = honbu_syncer_new (console, FALSE);

  add_report ("hub");
  g_assert_cmpint (honbu_syncer_get_last_sync (syncer), ==, HONBU_TIME_NONE);
  honbu_syncer_set_link (syncer, link);
  WAIT_UNTIL (honbu_syncer_get_state (syncer) == HONBU_SYNC_STATE_ONLINE);
  g_assert_cmpuint (count_reports (console), ==, 1);
  g_assert_cmpint (honbu_syncer_get_last_sync (syncer), !=, HONBU_TIME_NONE);

  g_clear_pointer (&hub, honbu_hub_stop);
  add_report ("console");
  add_report ("console");
  WAIT_UNTIL (honbu_syncer_get_state (syncer) == HONBU_SYNC_STATE_OFFLINE
              && honbu_syncer_get_unsent (syncer) == 2);
  g_assert_nonnull (honbu_syncer_get_problem (syncer));

  hub = honbu_hub_start (served, &(HonbuHubOptions){ link->url + strlen ("http://") }, NULL);
  g_assert_nonnull (hub);
  WAIT_UNTIL (honbu_syncer_get_state (syncer) == HONBU_SYNC_STATE_ONLINE);
  g_assert_cmpuint (honbu_syncer_get_unsent (syncer), ==, 0);
  g_assert_null (honbu_syncer_get_problem (syncer));
  g_assert_cmpuint (count_reports (served), ==, 3);

  add_report ("hub");
  WAIT_UNTIL (count_reports (console) == 4);
  stop_syncer (syncer);
}

static void
test_a_wrong_token_is_not_shown_as_offline (void)
{
  g_autoptr (HonbuWorkspace) served = open_workspace ("hub");
  g_autoptr (HonbuWorkspace) console = open_workspace ("console");
  g_autoptr (HonbuHub) hub = honbu_hub_start (served, &(HonbuHubOptions){ "127.0.0.1:0" }, NULL);
  g_autoptr (HonbuLink) right = invite (hub);
  g_autoptr (HonbuLink) wrong = honbu_link_new (right->url, "wrong");
  HonbuSyncer *syncer = honbu_syncer_new (console, FALSE);

  honbu_syncer_set_link (syncer, wrong);
  WAIT_UNTIL (honbu_syncer_get_state (syncer) != HONBU_SYNC_STATE_CONNECTING);
  g_assert_cmpint (honbu_syncer_get_state (syncer), ==, HONBU_SYNC_STATE_FAILING);

  honbu_syncer_set_link (syncer, right);
  WAIT_UNTIL (honbu_syncer_get_state (syncer) != HONBU_SYNC_STATE_CONNECTING);
  g_assert_cmpint (honbu_syncer_get_state (syncer), ==, HONBU_SYNC_STATE_ONLINE);
  stop_syncer (syncer);
}

static void
test_a_link_is_private_and_its_workspaces_own (void)
{
  g_autoptr (HonbuStore) store = support_open ("console");
  g_autoptr (HonbuStore) other = support_open ("other");
  g_autoptr (HonbuLinks) links = honbu_links_new ();
  HonbuLink *link = honbu_link_new ("http://127.0.0.1:8750", "secret");
  g_autofree char *id = honbu_store_get_setting (store, HONBU_SETTING_ID);
  g_autofree char *path = g_build_filename (g_get_user_config_dir (), "honbu", "hubs", id, NULL);
  GStatBuf status;

  link->receive_only = TRUE;
  g_ptr_array_add (links->links, honbu_link_new ("https://127.0.0.1:8751", "another"));
  g_ptr_array_add (links->links, link);
  g_assert_true (honbu_links_save (links, store, NULL));
  g_assert_no_errno (g_stat (path, &status));
  g_assert_cmphex (status.st_mode & 0777, ==, 0600);

  g_autoptr (HonbuLinks) others = honbu_links_load (other);
  g_autoptr (HonbuLinks) own = honbu_links_load (store);

  g_assert_cmpuint (others->links->len, ==, 0);
  g_assert_cmpuint (own->links->len, ==, 2);

  const HonbuLink *loaded = g_ptr_array_index (own->links, 1);

  g_assert_cmpstr (loaded->url, ==, link->url);
  g_assert_cmpstr (loaded->token, ==, link->token);
  g_assert_true (loaded->receive_only);
}

static void
assert_holds_the_drill (HonbuStore *store)
{
  g_autoptr (GPtrArray) faxes = honbu_fax_list (store, TRUE, NULL);

  g_assert_cmpuint (support_count (store, TRUE), >=, 300);
  g_assert_cmpuint (support_count (store, FALSE), ==, 0);
  g_assert_cmpuint (faxes->len, ==, 2);

  g_autoptr (HonbuPage) page = honbu_fax_load_page (store, faxes->pdata[0], NULL);

  g_assert_nonnull (page);
}

static void
test_the_demo_is_served_and_leaves_nothing_behind (void)
{
  HonbuDemo *demo = honbu_demo_start (NULL);
  g_autofree char *folder = g_path_get_dirname (honbu_demo_get_console_path (demo));
  HonbuWorkspace *console = honbu_workspace_open (honbu_demo_get_console_path (demo),
                                                  HONBU_STORE_EXISTING, NULL);
  HonbuSyncer *syncer = honbu_syncer_new (console, TRUE);

  assert_holds_the_drill (honbu_workspace_get_reader (console));
  g_assert_cmpuint (honbu_syncer_get_unsent (syncer), ==, 0);
  honbu_syncer_set_link (syncer, honbu_demo_get_link (demo));
  WAIT_UNTIL (honbu_syncer_get_state (syncer) != HONBU_SYNC_STATE_CONNECTING);
  g_assert_cmpint (honbu_syncer_get_state (syncer), ==, HONBU_SYNC_STATE_ONLINE);

  stop_syncer (syncer);
  g_object_unref (console);
  honbu_demo_stop (demo);
  g_assert_false (g_file_test (folder, G_FILE_TEST_EXISTS));
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/syncer/reports-go-by-themselves-when-the-hub-returns",
                   test_reports_go_by_themselves_when_the_hub_returns);
  g_test_add_func ("/syncer/a-wrong-token-is-not-shown-as-offline",
                   test_a_wrong_token_is_not_shown_as_offline);
  g_test_add_func ("/syncer/a-link-is-private-and-its-workspaces-own",
                   test_a_link_is_private_and_its_workspaces_own);
  g_test_add_func ("/syncer/the-demo-is-served-and-leaves-nothing-behind",
                   test_the_demo_is_served_and_leaves_nothing_behind);

  return g_test_run ();
}
