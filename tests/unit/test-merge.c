/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "test-support.h"

#include "model/honbu-merge.h"

static const char *const fields[] = { "name", "contents", "site", "extra.note" };

static GPtrArray *
new_clashes (void)
{
  return g_ptr_array_new_with_free_func (g_free);
}

/* Few values, so that the two sides often agree as well as differ. */
static HonbuRecord *
edit_at_random (GRand *chance, const HonbuRecord *base)
{
  static const char *const values[] = { NULL, "a", "b", "c" };
  HonbuRecord *edit = honbu_record_copy (base);

  for (gsize i = 0; i < G_N_ELEMENTS (fields); i++)
    if (g_rand_boolean (chance))
      honbu_record_put (edit, fields[i], values[g_rand_int (chance) % G_N_ELEMENTS (values)]);
  return edit;
}

static void
test_each_change_is_kept_or_reported (void)
{
  g_autoptr (GRand) chance = g_rand_new_with_seed (1);
  g_autoptr (HonbuRecord) blank = support_record (DAMAGE, NULL, NULL);

  for (guint round = 0; round < 2000; round++)
    {
      g_autoptr (HonbuRecord) base = edit_at_random (chance, blank);
      g_autoptr (HonbuRecord) mine = edit_at_random (chance, base);
      g_autoptr (HonbuRecord) theirs = edit_at_random (chance, base);
      g_autoptr (GPtrArray) clashes = new_clashes ();
      g_autoptr (HonbuRecord) merged = honbu_merge (base, mine, theirs, clashes);

      for (gsize i = 0; i < G_N_ELEMENTS (fields); i++)
        {
          const char *my_value = honbu_record_get (mine, fields[i]);
          const char *their_value = honbu_record_get (theirs, fields[i]);
          gboolean i_changed = g_strcmp0 (my_value, honbu_record_get (base, fields[i])) != 0;
          gboolean they_changed = g_strcmp0 (their_value, honbu_record_get (base, fields[i])) != 0;

          g_assert_cmpstr (honbu_record_get (merged, fields[i]), ==,
                           they_changed ? their_value : my_value);
          g_assert_cmpint (g_ptr_array_find_with_equal_func (clashes, fields[i], g_str_equal, NULL),
                           ==, i_changed && they_changed && g_strcmp0 (my_value, their_value) != 0);
        }
    }
}

static void
test_a_position_moves_with_its_precision (void)
{
  g_autoptr (HonbuRecord) base = support_record (DAMAGE, "POINT(136 37)", NULL);
  g_autoptr (HonbuRecord) mine = support_record (DAMAGE, "POINT(137 37)", NULL);
  g_autoptr (HonbuRecord) theirs = support_record (DAMAGE, "POINT(136 37)", "scale", "1", NULL);
  g_autoptr (GPtrArray) clashes = new_clashes ();

  honbu_record_place (mine, mine->geometry, HONBU_PLACEMENT_FAX, 60);

  g_autoptr (HonbuRecord) merged = honbu_merge (base, mine, theirs, clashes);

  g_assert_cmpuint (clashes->len, ==, 0);
  g_assert_true (honbu_geometry_equal (merged->geometry, mine->geometry));
  g_assert_cmpint (merged->placement, ==, HONBU_PLACEMENT_FAX);
  g_assert_cmpfloat (merged->precision_m, ==, 60);
}

static void
test_an_edit_outlives_a_deletion (void)
{
  g_autoptr (HonbuRecord) base = support_record (DAMAGE, NULL, NULL);
  g_autoptr (HonbuRecord) edited = support_record (DAMAGE, NULL, "scale", "1", NULL);
  g_autoptr (HonbuRecord) deleted = honbu_record_copy (base);
  const HonbuRecord *sides[] = { edited, deleted };

  deleted->deleted = TRUE;
  for (guint i = 0; i < 2; i++)
    {
      g_autoptr (GPtrArray) clashes = new_clashes ();
      g_autoptr (HonbuRecord) merged = honbu_merge (base, sides[i], sides[1 - i], clashes);

      g_assert_true (honbu_record_says_same (merged, edited));
      g_assert_cmpuint (clashes->len, ==, 1);
      g_assert_cmpstr (clashes->pdata[0], ==, HONBU_PART_DELETED);
    }
}

static void
test_attachments_added_and_removed_on_both_sides (void)
{
  g_autoptr (HonbuRecord) base = support_record (DAMAGE, NULL, NULL);
  g_autoptr (HonbuRecord) mine = honbu_record_copy (base);
  g_autoptr (HonbuRecord) theirs = honbu_record_copy (base);
  g_autoptr (HonbuRecord) expected = honbu_record_copy (base);
  g_autoptr (GPtrArray) clashes = new_clashes ();

  honbu_record_attach (base, "removed here", "a", 0);
  honbu_record_attach (base, "removed there", "b", 0);
  honbu_record_attach (mine, "removed there", "b", 0);
  honbu_record_attach (mine, "added here", "c", 0);
  honbu_record_attach (theirs, "removed here", "a", 0);
  honbu_record_attach (theirs, "added there", "d", 0);
  honbu_record_attach (expected, "added here", "c", 0);
  honbu_record_attach (expected, "added there", "d", 0);

  g_autoptr (HonbuRecord) merged = honbu_merge (base, mine, theirs, clashes);

  g_assert_true (honbu_record_says_same (merged, expected));
  g_assert_cmpuint (clashes->len, ==, 0);
}

static void
test_with_no_base_only_differing_values_clash (void)
{
  g_autoptr (HonbuRecord) mine = support_record (DAMAGE, NULL, "name", "a", "site", "s", "scale",
                                                 "1", NULL);
  g_autoptr (HonbuRecord) theirs = support_record (DAMAGE, NULL, "name", "a", "scale", "2", NULL);
  g_autoptr (GPtrArray) clashes = new_clashes ();
  g_autoptr (HonbuRecord) merged = honbu_merge (NULL, mine, theirs, clashes);

  g_assert_cmpstr (honbu_record_get (merged, "site"), ==, "s");
  g_assert_cmpuint (clashes->len, ==, 1);
  g_assert_cmpstr (clashes->pdata[0], ==, "scale");
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/merge/each-change-is-kept-or-reported", test_each_change_is_kept_or_reported);
  g_test_add_func ("/merge/a-position-moves-with-its-precision",
                   test_a_position_moves_with_its_precision);
  g_test_add_func ("/merge/an-edit-outlives-a-deletion", test_an_edit_outlives_a_deletion);
  g_test_add_func ("/merge/attachments-added-and-removed-on-both-sides",
                   test_attachments_added_and_removed_on_both_sides);
  g_test_add_func ("/merge/with-no-base-only-differing-values-clash",
                   test_with_no_base_only_differing_values_clash);

  return g_test_run ();
}
