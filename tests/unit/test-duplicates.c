/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "test-support.h"

#include "situation/honbu-combine.h"
#include "situation/honbu-duplicates.h"

#define assert_value(record, name, text) g_assert_cmpstr (honbu_record_get (record, name), ==, text)

/* @other is the later report. */
static void
combine (HonbuRecord *kept, HonbuRecord *other)
{
  other->reported = kept->reported + 1;
  g_strfreev (honbu_combine (kept, other));
}

static void
test_the_worse_and_the_newer_stand (void)
{
  g_autoptr (HonbuRecord) kept = support_record (DAMAGE, "POINT (1 1)", "name", "Bridge", "scale",
                                                 "2", "human", "true", "site", "Kawai", "date",
                                                 "2024/1/1 17:00", NULL);
  g_autoptr (HonbuRecord) other = support_record (DAMAGE, "LINESTRING (1 1,2 2)", "name", "Span",
                                                  "scale", "4", "human", "false", "site", "Kawai 2",
                                                  "date", "2024/1/1 16:10", NULL);

  combine (kept, other);
  assert_value (kept, "name", "Bridge");
  assert_value (kept, "scale", "2");
  assert_value (kept, "human", "true");
  assert_value (kept, "site", "Kawai 2");
  assert_value (kept, "date", "2024-01-01T07:10:00Z");
  g_assert_cmpint (kept->geometry->shape, ==, HONBU_SHAPE_LINE);

  static const char *const yielded[] = {
    ": Span", ": Minor", ": No", ": Kawai", "17:00", "1.00000"
  };

  for (gsize i = 0; i < G_N_ELEMENTS (yielded); i++)
    g_assert_nonnull (strstr (honbu_record_get (kept, HONBU_ALSO_REPORTED), yielded[i]));
}

static void
test_a_lifting_does_not_end_a_worse_order (void)
{
  g_autoptr (HonbuRecord) kept = support_record ("honbu:Evacuation", NULL, "level", "lifted", NULL);
  g_autoptr (HonbuRecord) other = support_record ("honbu:Evacuation", NULL, "level", "4", NULL);

  combine (kept, other);
  assert_value (kept, "level", "4");
  assert_value (kept, "lifted", NULL);
}

static void
test_another_dictionary_is_read_by_its_roles (void)
{
  g_autoptr (HonbuRecord) kept = support_record (SHELTER, NULL, "evacuees", "10", "status", "open",
                                                 NULL);
  g_autoptr (HonbuRecord) other = support_record ("applic:避難所情報", NULL, "避難者数", "25",
                                                  "開設の可否", "2", NULL);

  combine (kept, other);
  assert_value (kept, "evacuees", "25");
  assert_value (kept, "status", "closed");
}

static void
test_undoing_keeps_later_edits (void)
{
  g_autoptr (HonbuStore) store = support_open ("a.honbu");
  g_autoptr (HonbuRecord) kept = support_record (DAMAGE, NULL, "scale", "4", NULL);
  g_autoptr (HonbuRecord) other = support_record (DAMAGE, NULL, "scale", "1", NULL);
  g_autoptr (HonbuRecord) closure = support_record (RESTRICTION, NULL, "damage", other->id, NULL);
  HonbuRecord *const records[] = { kept, other, closure };

  for (gsize i = 0; i < G_N_ELEMENTS (records); i++)
    honbu_record_free (support_save (store, records[i]));

  g_autoptr (GPtrArray) undo = honbu_duplicates_merge_undoably (store, kept->id, other->id, NULL);
  g_autoptr (HonbuRecord) merged = honbu_store_get (store, kept->id, NULL);

  assert_value (merged, "scale", "1");
  honbu_record_put (merged, "site", "Kawai");
  honbu_record_free (support_save (store, merged));
  g_assert_true (honbu_duplicates_undo (store, undo, NULL));

  honbu_record_put (kept, "site", "Kawai");
  for (gsize i = 0; i < G_N_ELEMENTS (records); i++)
    {
      g_autoptr (HonbuRecord) now = honbu_store_get (store, records[i]->id, NULL);

      g_assert_true (honbu_record_says_same (now, records[i]));
    }
  support_assert_sound (store);
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/duplicates/the-worse-and-the-newer-stand", test_the_worse_and_the_newer_stand);
  g_test_add_func ("/duplicates/a-lifting-does-not-end-a-worse-order",
                   test_a_lifting_does_not_end_a_worse_order);
  g_test_add_func ("/duplicates/another-dictionary-is-read-by-its-roles",
                   test_another_dictionary_is_read_by_its_roles);
  g_test_add_func ("/duplicates/undoing-keeps-later-edits", test_undoing_keeps_later_edits);

  return g_test_run ();
}
