/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "test-support.h"

#include "model/honbu-merge.h"

static const char *const fields[] = { "name", "contents", "site", "extra.note" };

static HonbuRecord *
start (GPtrArray *versions, const char *name)
{
  HonbuRecord *first = support_record (DAMAGE, "POINT(136 37)", "name", name, NULL);

  first->change = g_uuid_string_random ();
  first->reported = 0;
  g_ptr_array_add (versions, first);
  return first;
}

/* The next version of @base. It is a later report than any so far. */
static HonbuRecord *
follow (GPtrArray *versions, const HonbuRecord *base)
{
  HonbuRecord *next = honbu_record_copy (base);

  g_free (next->parent);
  next->parent = g_steal_pointer (&next->change);
  next->change = g_uuid_string_random ();
  next->reported = versions->len;
  g_clear_pointer (&next->touched, g_strfreev);
  g_ptr_array_add (versions, next);
  return next;
}

static void
note_changes (HonbuRecord *edit, const HonbuRecord *base)
{
  GPtrArray *parts = honbu_merge_diff (base, edit);

  g_ptr_array_add (parts, NULL);
  edit->touched = (GStrv) g_ptr_array_free (parts, FALSE);
}

static HonbuRecord *
set (GPtrArray *versions, const HonbuRecord *base, const char *name, const char *value)
{
  HonbuRecord *edit = follow (versions, base);

  honbu_record_put (edit, name, value);
  note_changes (edit, base);
  return edit;
}

/* Few values, so that the two sides often agree as well as differ. */
static HonbuRecord *
edit_at_random (GRand *chance, GPtrArray *versions, const HonbuRecord *base)
{
  static const char *const values[] = { NULL, "a", "b", "c" };
  HonbuRecord *edit = follow (versions, base);

  for (gsize i = 0; i < G_N_ELEMENTS (fields); i++)
    if (g_rand_boolean (chance))
      honbu_record_put (edit, fields[i], values[g_rand_int (chance) % G_N_ELEMENTS (values)]);
  note_changes (edit, base);
  return edit;
}

static GArray *
new_clashes (void)
{
  return g_array_new (FALSE, FALSE, sizeof (HonbuClash));
}

static const HonbuClash *
find_clash (const GArray *clashes, const char *part)
{
  for (guint i = 0; i < clashes->len; i++)
    if (g_str_equal (g_array_index (clashes, HonbuClash, i).part, part))
      return &g_array_index (clashes, HonbuClash, i);
  return NULL;
}

static void
test_each_change_is_kept_or_reported (void)
{
  g_autoptr (GRand) chance = g_rand_new_with_seed (1);

  for (guint round = 0; round < 2000; round++)
    {
      g_autoptr (GPtrArray) versions = honbu_record_array_new ();
      const HonbuRecord *base = edit_at_random (chance, versions, start (versions, "a"));
      HonbuRecord *early = edit_at_random (chance, versions, base);
      HonbuRecord *late = edit_at_random (chance, versions, base);
      g_autoptr (GArray) clashes = new_clashes ();

      versions->pdata[2 + round % 2] = early;
      versions->pdata[3 - round % 2] = late;

      g_autoptr (HonbuRecord) merged = honbu_merge (versions, clashes);

      for (gsize i = 0; i < G_N_ELEMENTS (fields); i++)
        {
          const HonbuClash *clash = find_clash (clashes, fields[i]);
          gboolean both = honbu_record_has_touched (early, fields[i])
                          && honbu_record_has_touched (late, fields[i]);

          g_assert_true (honbu_merge_part_equal (
              merged, honbu_record_has_touched (early, fields[i]) ? early : late, fields[i]));
          g_assert_cmpint (clash != NULL, ==,
                           both && !honbu_merge_part_equal (early, late, fields[i]));
          g_assert_true (
              clash == NULL
              || (clash->winner == early && clash->loser == late && clash->base == base));
        }
    }
}

static void
test_a_position_moves_with_its_precision (void)
{
  g_autoptr (GPtrArray) versions = honbu_record_array_new ();
  g_autoptr (GArray) clashes = new_clashes ();
  g_autoptr (HonbuGeometry) point = support_geometry ("POINT(137 37)");
  const HonbuRecord *base = start (versions, "橋");
  HonbuRecord *moved = follow (versions, base);

  honbu_record_place (moved, point, HONBU_PLACEMENT_FAX, 40);
  honbu_record_attach (moved, "hash", "fax.tif", 1);
  note_changes (moved, base);
  honbu_record_attach (set (versions, base, "site", "河井町"), "other", "photo.jpg", 0);

  g_autoptr (HonbuRecord) merged = honbu_merge (versions, clashes);

  g_assert_true (honbu_geometry_equal (merged->geometry, point));
  g_assert_cmpfloat (merged->precision_m, ==, 40);
  g_assert_cmpuint (merged->attachments->len, ==, 2);
  g_assert_cmpuint (merged->version, ==, 3);
  g_assert_cmpuint (clashes->len, ==, 0);
}

static void
test_a_deletion_stands_only_if_it_saw_every_edit (void)
{
  for (int saw_it = 0; saw_it < 2; saw_it++)
    {
      g_autoptr (GPtrArray) versions = honbu_record_array_new ();
      g_autoptr (GArray) clashes = new_clashes ();
      const HonbuRecord *first = start (versions, "橋");
      const HonbuRecord *edit = set (versions, first, "site", "河井町");
      HonbuRecord *deletion = follow (versions, saw_it ? edit : first);

      deletion->deleted = TRUE;
      note_changes (deletion, saw_it ? edit : first);

      g_autoptr (HonbuRecord) merged = honbu_merge (versions, clashes);

      g_assert_cmpint (merged->deleted, ==, saw_it);
      g_assert_cmpint (find_clash (clashes, HONBU_PART_DELETED) == NULL, ==, saw_it);
    }
}

static void
test_a_second_import_does_not_undo_an_edit (void)
{
  g_autoptr (GPtrArray) versions = honbu_record_array_new ();
  g_autoptr (GArray) clashes = new_clashes ();

  set (versions, start (versions, "imported"), "name", "mended");
  start (versions, "imported");

  g_autoptr (HonbuRecord) merged = honbu_merge (versions, clashes);

  g_assert_cmpstr (honbu_record_get (merged, "name"), ==, "mended");
  g_assert_cmpuint (clashes->len, ==, 0);
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/merge/each-change-is-kept-or-reported", test_each_change_is_kept_or_reported);
  g_test_add_func ("/merge/a-position-moves-with-its-precision",
                   test_a_position_moves_with_its_precision);
  g_test_add_func ("/merge/a-deletion-stands-only-if-it-saw-every-edit",
                   test_a_deletion_stands_only_if_it_saw_every_edit);
  g_test_add_func ("/merge/a-second-import-does-not-undo-an-edit",
                   test_a_second_import_does_not_undo_an_edit);
  return g_test_run ();
}
