/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "test-support.h"

#include "hub/honbu-sessions.h"

static gboolean
can_lock (HonbuSessions *sessions, const HonbuCaller *caller, const HonbuRecord *record)
{
  g_autofree char *lock = honbu_sessions_lock (sessions, caller, record);

  return lock != NULL;
}

static void
test_a_session_ends_when_idle (void)
{
  g_autoptr (HonbuSessions) sessions = honbu_sessions_new ();
  HonbuCaller sato = { "sato" };
  g_autofree char *session = honbu_sessions_begin (sessions, &sato);

  sato.session = session;
  for (guint i = 0; i < 3; i++)
    {
      sato.now += HONBU_SESSION_IDLE_LIMIT - 1;
      g_assert_true (honbu_sessions_touch (sessions, &sato));
    }
  sato.now += HONBU_SESSION_IDLE_LIMIT;
  g_assert_false (honbu_sessions_touch (sessions, &sato));
}

static void
test_a_session_is_its_users_alone (void)
{
  g_autoptr (HonbuSessions) sessions = honbu_sessions_new ();
  g_autofree char *session = honbu_sessions_begin (sessions, &(HonbuCaller){ "sato" });

  g_assert_false (honbu_sessions_touch (sessions, &(HonbuCaller){ "ito", session }));
  g_assert_false (honbu_sessions_end (sessions, &(HonbuCaller){ "ito", session }));
  g_assert_true (honbu_sessions_end (sessions, &(HonbuCaller){ "sato", session }));
}

static void
test_a_lock_expires (void)
{
  g_autoptr (HonbuSessions) sessions = honbu_sessions_new ();
  g_autoptr (HonbuRecord) record = support_record (DAMAGE, NULL, NULL);
  HonbuCaller sato = { "sato" };
  HonbuCaller ito = { "ito", NULL, HONBU_LOCK_LIFETIME - 1 };
  g_autofree char *lock = honbu_sessions_lock (sessions, &sato, record);
  char *id = NULL;
  char *change = NULL;

  g_assert_false (can_lock (sessions, &ito, record));
  ASSERT_FAILS (honbu_sessions_check_unlocked (sessions, &ito, record->id, &error),
                HONBU_ERROR_LOCKED);

  sato.now = ito.now = HONBU_LOCK_LIFETIME;
  ASSERT_FAILS (honbu_sessions_find_lock (sessions, &sato, lock, &id, &change, &error),
                HONBU_ERROR_LOCKED);
  g_assert_true (can_lock (sessions, &ito, record));
}

static void
test_locking_again_renews (void)
{
  g_autoptr (HonbuSessions) sessions = honbu_sessions_new ();
  g_autoptr (HonbuRecord) record = support_record (DAMAGE, NULL, NULL);

  g_assert_true (can_lock (sessions, &(HonbuCaller){ "sato" }, record));
  g_assert_true (
      can_lock (sessions, &(HonbuCaller){ "sato", NULL, HONBU_LOCK_LIFETIME - 1 }, record));
  g_assert_false (can_lock (sessions, &(HonbuCaller){ "ito", NULL, HONBU_LOCK_LIFETIME }, record));
}

static void
test_only_the_holder_unlocks (void)
{
  g_autoptr (HonbuSessions) sessions = honbu_sessions_new ();
  g_autoptr (HonbuRecord) record = support_record (DAMAGE, NULL, NULL);
  HonbuCaller sato = { "sato" };
  HonbuCaller ito = { "ito" };
  g_autofree char *lock = honbu_sessions_lock (sessions, &sato, record);

  honbu_sessions_unlock (sessions, &ito, lock);
  honbu_sessions_unlock (sessions, &ito, NULL);
  g_assert_false (can_lock (sessions, &ito, record));
  honbu_sessions_unlock (sessions, &sato, lock);
  g_assert_true (can_lock (sessions, &ito, record));
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/sessions/a-session-ends-when-idle", test_a_session_ends_when_idle);
  g_test_add_func ("/sessions/a-session-is-its-users-alone", test_a_session_is_its_users_alone);
  g_test_add_func ("/sessions/a-lock-expires", test_a_lock_expires);
  g_test_add_func ("/sessions/locking-again-renews", test_locking_again_renews);
  g_test_add_func ("/sessions/only-the-holder-unlocks", test_only_the_holder_unlocks);

  return g_test_run ();
}
