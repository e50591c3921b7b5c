/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "test-support.h"

#include "situation/honbu-tally.h"
#include "store/honbu-blobs.h"
#include "store/honbu-check.h"
#include "store/honbu-conflicts.h"
#include "store/honbu-outbox.h"

static HonbuRecord *
add_bridge (HonbuStore *store)
{
  g_autoptr (HonbuRecord) record = support_record (DAMAGE, "POINT(136.9 37.39)", "name", "橋",
                                                   "scale", "3", NULL);

  return support_save (store, record);
}

static HonbuRecord *
change (HonbuStore *store, const HonbuRecord *base, const char *field, const char *value)
{
  g_autoptr (HonbuRecord) edit = honbu_record_copy (base);

  honbu_record_put (edit, field, value);
  return support_save (store, edit);
}

static guint
count_conflicts (HonbuStore *store)
{
  g_autoptr (GPtrArray) conflicts = honbu_store_get_conflicts (store, FALSE, NULL, NULL);

  return conflicts->len;
}

static void
test_versions_form_a_chain (void)
{
  g_autoptr (HonbuStore) store = support_open ("w");
  g_autoptr (HonbuRecord) first = add_bridge (store);
  g_autoptr (HonbuRecord) second = change (store, first, "scale", "1");
  g_autoptr (HonbuRecord) same = change (store, second, "scale", "1");
  g_autoptr (GPtrArray) history = honbu_store_get_history (store, first->id, NULL);

  g_assert_null (first->parent);
  g_assert_cmpstr (second->parent, ==, first->change);
  g_assert_cmpuint (second->version, ==, 2);
  g_assert_cmpstr (same->change, ==, second->change);
  g_assert_cmpuint (history->len, ==, 2);
  g_assert_true (honbu_record_says_same (history->pdata[0], first));
}

static void
test_a_tombstone_keeps_the_content (void)
{
  g_autoptr (HonbuStore) store = support_open ("w");
  g_autoptr (HonbuRecord) record = add_bridge (store);

  g_assert_true (honbu_store_set_deleted (store, record->id, TRUE, NULL));

  g_autoptr (HonbuRecord) tombstone = honbu_store_get (store, record->id, NULL);

  g_assert_true (tombstone->deleted);
  g_assert_cmpstr (honbu_record_get (tombstone, "name"), ==, "橋");
  g_assert_cmpuint (support_count (store, FALSE), ==, 0);
}

static void
test_a_real_record_cannot_become_a_drill (void)
{
  g_autoptr (HonbuStore) store = support_open ("w");
  g_autoptr (HonbuRecord) record = add_bridge (store);

  record->training = TRUE;
  ASSERT_FAILS (honbu_store_save (store, record, &error), HONBU_ERROR_INVALID);
}

static void
test_a_version_is_unsent_until_confirmed (void)
{
  g_autoptr (HonbuStore) store = support_open ("w");
  g_autoptr (HonbuRecord) first = add_bridge (store);
  g_autoptr (HonbuRecord) second = change (store, first, "scale", "1");

  g_assert_true (honbu_store_confirm (store, first->change, NULL, NULL));
  g_assert_true (honbu_store_is_unsent (store, first->id));
  g_assert_true (honbu_store_confirm (store, second->change, NULL, NULL));
  g_assert_false (honbu_store_is_unsent (store, first->id));
}

static void
test_no_version_is_kept_without_its_outbox_entry (void)
{
  g_autoptr (HonbuStore) store = support_open ("w");
  g_autoptr (HonbuRecord) record = support_record (DAMAGE, "POINT(136 37)", NULL);

  support_sql ("w",
               "CREATE TRIGGER jam BEFORE INSERT ON outbox BEGIN SELECT RAISE (FAIL, 'jam'); END");
  ASSERT_FAILS (honbu_store_save (store, record, &error), HONBU_ERROR_STORAGE);
  g_assert_cmpint (support_sql ("w", "SELECT count(*) FROM versions"), ==, 0);

  support_sql ("w", "DROP TRIGGER jam");
  g_assert_true (honbu_store_save (store, record, NULL));
  g_assert_true (honbu_store_is_unsent (store, record->id));
}

static void
test_others_see_only_what_is_committed (void)
{
  g_autoptr (HonbuStore) writer = support_open ("w");
  g_autoptr (HonbuStore) reader = support_open ("w");

  for (guint commit = 0; commit <= 1; commit++)
    {
      g_autoptr (HonbuTxn) txn = honbu_store_begin (writer, NULL);

      honbu_record_free (add_bridge (writer));
      g_assert_cmpuint (support_count (writer, FALSE), ==, 1);
      g_assert_cmpuint (support_count (reader, FALSE), ==, 0);
      if (commit)
        g_assert_true (honbu_txn_commit (txn, NULL));
    }
  g_assert_cmpuint (support_count (reader, FALSE), ==, 1);
}

static void
test_a_stale_save_is_merged (void)
{
  g_autoptr (HonbuStore) window = support_open ("w");
  g_autoptr (HonbuStore) script = support_open ("w");
  g_autoptr (HonbuRecord) base = add_bridge (window);
  g_autoptr (HonbuRecord) theirs = change (script, base, "scale", "1");
  g_autoptr (HonbuRecord) merged = change (window, base, "name", "大橋");

  g_assert_nonnull (strstr (merged->parent, theirs->change));
  g_assert_cmpstr (honbu_record_get (merged, "scale"), ==, "1");
  g_assert_cmpstr (honbu_record_get (merged, "name"), ==, "大橋");
  g_assert_cmpuint (count_conflicts (window), ==, 0);
  support_assert_sound (window);
}

static void
test_a_stale_save_never_overwrites (void)
{
  g_autoptr (HonbuStore) store = support_open ("w");
  g_autoptr (HonbuRecord) base = add_bridge (store);
  g_autoptr (HonbuRecord) theirs = change (store, base, "scale", "1");
  g_autoptr (HonbuRecord) current = change (store, base, "scale", "4");
  g_autoptr (GPtrArray) conflicts = honbu_store_get_conflicts (store, FALSE, base->id, NULL);

  g_assert_true (honbu_record_says_same (current, theirs));
  g_assert_cmpuint (conflicts->len, ==, 1);

  const HonbuConflict *conflict = g_ptr_array_index (conflicts, 0);

  g_assert_cmpstr (conflict->part, ==, "scale");
  g_assert_cmpstr (honbu_record_get (conflict->mine, "scale"), ==, "4");
  g_assert_cmpstr (conflict->base->change, ==, base->change);

  /* Changing the contested field by hand settles it. */
  honbu_record_free (change (store, current, "scale", "2"));
  g_assert_cmpuint (count_conflicts (store), ==, 0);
  support_assert_sound (store);
}

static void
test_the_headline_counts_what_is_closed_and_open_now (void)
{
  static const char *const rows[][5] = { { SHELTER, "status", "open", "evacuees", "10" },
                                         { SHELTER, "status", "full", "evacuees", "200" },
                                         { SHELTER, "status", "open", "evacuees", "" },
                                         { SHELTER, "status", "closed", "evacuees", "3000" },
                                         { RESTRICTION, "restriction", "1" },
                                         { RESTRICTION, "restriction", "5" } };
  g_autoptr (HonbuStore) store = support_open ("w");
  g_autoptr (HonbuRecord) bridge = add_bridge (store);
  g_autoptr (HonbuRecord) drill = support_record (DAMAGE, NULL, NULL);

  drill->training = TRUE;
  honbu_record_free (support_save (store, drill));
  honbu_record_free (change (store, bridge, "scale", "1"));
  for (gsize i = 0; i < G_N_ELEMENTS (rows); i++)
    {
      g_autoptr (HonbuRecord) record = support_record (rows[i][0], NULL, rows[i][1], rows[i][2],
                                                       rows[i][3], rows[i][4], NULL);

      honbu_record_free (support_save (store, record));
    }

  g_autoptr (HonbuTally) tally = honbu_tally_new (store, &(HonbuFilter){ 0 }, NULL);
  HonbuHeadline headline = honbu_tally_get_headline (tally);

  g_assert_cmpuint (honbu_tally_get_total (tally), ==, 7);
  g_assert_cmpuint (headline.damage, ==, 1);
  g_assert_cmpuint (headline.closed_roads, ==, 1);
  g_assert_cmpuint (headline.open_shelters, ==, 3);
  g_assert_cmpint (headline.evacuees, ==, 210);
}

static void
test_check_finds_each_kind_of_damage (void)
{
  static const char *const cases[][2] = { { "DELETE FROM leaves", "spatial index" },
                                          { "DELETE FROM versions WHERE number = 1", "missing" },
                                          { "UPDATE versions SET standing = 0", "incomplete" },
                                          { "UPDATE versions SET fields = '{'", "fields" },
                                          { "UPDATE versions SET geometry = x'01'", "shape" },
                                          { "UPDATE blobs SET content = x'00'", "hash" },
                                          { "DELETE FROM blobs", "attachment is missing" } };
  g_autoptr (GBytes) photo = g_bytes_new_static ("photo", 5);

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      const char *name = cases[i][1];
      g_autoptr (HonbuStore) store = support_open (name);
      g_autoptr (HonbuRecord) record = add_bridge (store);
      g_autofree char *hash = honbu_store_add_blob (store, photo, NULL);

      honbu_record_attach (record, hash, "photo.jpg", 0);
      honbu_record_free (support_save (store, record));
      support_assert_sound (store);
      support_sql (name, cases[i][0]);

      g_auto (GStrv) problems = honbu_store_check (store, NULL);

      g_test_message ("After %s", cases[i][0]);
      g_assert_nonnull (problems[0]);
      g_assert_nonnull (strstr (problems[0], cases[i][1]));
    }
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/store/versions-form-a-chain", test_versions_form_a_chain);
  g_test_add_func ("/store/a-tombstone-keeps-the-content", test_a_tombstone_keeps_the_content);
  g_test_add_func ("/store/a-real-record-cannot-become-a-drill",
                   test_a_real_record_cannot_become_a_drill);
  g_test_add_func ("/store/a-version-is-unsent-until-confirmed",
                   test_a_version_is_unsent_until_confirmed);
  g_test_add_func ("/store/no-version-is-kept-without-its-outbox-entry",
                   test_no_version_is_kept_without_its_outbox_entry);
  g_test_add_func ("/store/others-see-only-what-is-committed",
                   test_others_see_only_what_is_committed);
  g_test_add_func ("/store/a-stale-save-is-merged", test_a_stale_save_is_merged);
  g_test_add_func ("/store/a-stale-save-never-overwrites", test_a_stale_save_never_overwrites);
  g_test_add_func ("/store/the-headline-counts-what-is-closed-and-open-now",
                   test_the_headline_counts_what_is_closed_and_open_now);
  g_test_add_func ("/store/check-finds-each-kind-of-damage", test_check_finds_each_kind_of_damage);

  return g_test_run ();
}
