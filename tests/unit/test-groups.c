/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "test-support.h"

#include "store/honbu-outbox.h"

typedef enum
{
  COMMIT,
  ROLL_BACK,
  SEARCH_AND_ROLL_BACK,
} Ending;

static void
add_member (HonbuStore *store, Ending ending)
{
  g_autoptr (HonbuTxn) member = honbu_store_begin (store, NULL);
  g_autoptr (HonbuRecord) record = support_record (DAMAGE, NULL, NULL);

  g_assert_true (honbu_store_save (store, record, NULL));
  if (ending == COMMIT)
    g_assert_true (honbu_txn_commit (member, NULL));
  if (ending == SEARCH_AND_ROLL_BACK)
    g_assert_cmpuint (support_count (store, FALSE), >, 0);
}

/* Whatever a member does, the index and the count of the unsent agree with what is stored. */
static void
test_a_member_rolls_back_alone_or_with_all (gconstpointer data)
{
  Ending ending = GPOINTER_TO_INT (data);
  g_autoptr (HonbuStore) store = support_open ("w");
  HonbuTxn *group = honbu_store_begin_group (store, NULL);
  guint n_unsent = 0;

  add_member (store, COMMIT);
  add_member (store, ending);
  if (ending == ROLL_BACK)
    add_member (store, COMMIT);
  g_assert_cmpint (honbu_txn_commit (group, NULL), ==, ending == ROLL_BACK);
  honbu_txn_free (group);

  g_assert_true (honbu_store_count_unsent (store, FALSE, &n_unsent, NULL));
  g_assert_cmpuint (n_unsent, ==, ending == ROLL_BACK ? 2 : 0);
  g_assert_cmpuint (support_count (store, FALSE), ==, n_unsent);
  support_assert_sound (store);
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_data_func ("/groups/a-member-rolls-back-alone", GINT_TO_POINTER (ROLL_BACK),
                        test_a_member_rolls_back_alone_or_with_all);
  g_test_add_data_func ("/groups/one-that-had-packed-the-index-takes-all-with-it",
                        GINT_TO_POINTER (SEARCH_AND_ROLL_BACK),
                        test_a_member_rolls_back_alone_or_with_all);

  return g_test_run ();
}
