/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "test-support.h"

static void
test_checking_in_again_forgets_the_check_out (void)
{
  g_autoptr (HonbuRecord) person = support_record ("honbu:Evacuee", NULL, "stay", "in", NULL);

  honbu_record_choose (person, "stay", "out");
  g_assert_nonnull (honbu_record_get (person, "checkedIn"));
  g_assert_nonnull (honbu_record_get (person, "checkedOut"));
  honbu_record_choose (person, "stay", "in");
  g_assert_nonnull (honbu_record_get (person, "checkedIn"));
  g_assert_null (honbu_record_get (person, "checkedOut"));
}

static void
test_an_order_issued_again_is_not_lifted (void)
{
  g_autoptr (HonbuRecord) order = support_record ("honbu:Evacuation", NULL, "level", "lifted",
                                                  NULL);

  honbu_record_choose (order, "level", "4");
  g_assert_null (honbu_record_get (order, "lifted"));

  /* An end that was typed in as a plan is not a stamp. */
  honbu_record_set (order, "lifted", "2999/1/1 9:00", NULL);
  honbu_record_choose (order, "level", "3");
  g_assert_nonnull (honbu_record_get (order, "lifted"));
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/record/checking-in-again-forgets-the-check-out",
                   test_checking_in_again_forgets_the_check_out);
  g_test_add_func ("/record/an-order-issued-again-is-not-lifted",
                   test_an_order_issued_again_is_not_lifted);

  return g_test_run ();
}
