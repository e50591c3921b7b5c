/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "hub/honbu-sessions.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "model/honbu-id.h"
#include "model/honbu-text.h"
#include "store/honbu-users.h"

typedef struct
{
  char *user;
  gint64 expiry;
} Session;

typedef struct
{
  char *id;
  char *record;
  char *change;
  char *user;
  char *session;
  gint64 expiry;
  gboolean at_hub;
} Lock;

struct HonbuSessions
{
  GMutex mutex;
  GHashTable *sessions;       /* id → Session */
  GHashTable *locks;          /* lock id → Lock, owned */
  GHashTable *locked_records; /* record id → Lock */
  gint64 next_sweep;
  HonbuListings *listings;
};

static void
session_free (gpointer data)
{
  Session *session = data;

  g_free (session->user);
  g_free (session);
}

static void
lock_free (gpointer data)
{
  Lock *lock = data;

  g_free (lock->id);
  g_free (lock->record);
  g_free (lock->change);
  g_free (lock->user);
  g_free (lock->session);
  g_free (lock);
}

static gboolean
is_holder (const Lock *lock, const HonbuCaller *caller)
{
  return g_str_equal (lock->user, caller->user) && g_strcmp0 (lock->session, caller->session) == 0;
}

static gboolean
has_expired_cb (gpointer id, gpointer session, gpointer now)
{
  return ((const Session *) session)->expiry <= *(const gint64 *) now;
}

static Lock *
find_live_lock (HonbuSessions *self, GHashTable *index, const char *key, gint64 now)
{
  Lock *lock = g_hash_table_lookup (index, key);

  if (lock == NULL || lock->expiry > now)
    return lock;

  g_hash_table_remove (self->locked_records, lock->record);
  g_hash_table_remove (self->locks, lock->id);
  return NULL;
}

static Session *
find_session (HonbuSessions *self, const HonbuCaller *caller)
{
  Session *session = caller->session != NULL ? g_hash_table_lookup (self->sessions, caller->session)
                                             : NULL;

  return session != NULL && session->expiry > caller->now
                 && g_str_equal (session->user, caller->user)
             ? session
             : NULL;
}

static void
release_all (HonbuSessions *self, const HonbuCaller *caller)
{
  GHashTableIter iter;
  gpointer lock = NULL;

  g_hash_table_iter_init (&iter, self->locks);
  while (g_hash_table_iter_next (&iter, NULL, &lock))
    if (is_holder (lock, caller))
      {
        g_hash_table_remove (self->locked_records, ((const Lock *) lock)->record);
        g_hash_table_iter_remove (&iter);
      }
}

HonbuSessions *
honbu_sessions_new (void)
{
  HonbuSessions *self = g_new0 (HonbuSessions, 1);

  g_mutex_init (&self->mutex);
  self->listings = honbu_listings_new ();
  self->sessions = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, session_free);
  self->locks = g_hash_table_new_full (g_str_hash, g_str_equal, NULL, lock_free);
  self->locked_records = g_hash_table_new (g_str_hash, g_str_equal);
  return self;
}

void
honbu_sessions_free (HonbuSessions *self)
{
  g_hash_table_unref (self->locked_records);
  g_hash_table_unref (self->locks);
  g_hash_table_unref (self->sessions);
  honbu_listings_free (self->listings);
  g_mutex_clear (&self->mutex);
  g_free (self);
}

char *
honbu_sessions_begin (HonbuSessions *self, const HonbuCaller *caller)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->mutex);
  Session session = { g_strdup (caller->user), caller->now + HONBU_SESSION_IDLE_LIMIT };
  char *id = honbu_id_new_secret ();

  if (caller->now >= self->next_sweep)
    {
      g_hash_table_foreach_remove (self->sessions, has_expired_cb, (gpointer) &caller->now);
      self->next_sweep = caller->now + G_TIME_SPAN_MINUTE;
    }

  g_hash_table_insert (self->sessions, g_strdup (id), g_memdup2 (&session, sizeof session));
  return id;
}

gboolean
honbu_sessions_touch (HonbuSessions *self, const HonbuCaller *caller)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->mutex);
  Session *session = find_session (self, caller);

  if (session != NULL)
    session->expiry = caller->now + HONBU_SESSION_IDLE_LIMIT;
  return session != NULL;
}

gboolean
honbu_sessions_end (HonbuSessions *self, const HonbuCaller *caller)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->mutex);

  if (find_session (self, caller) == NULL)
    return FALSE;

  release_all (self, caller);
  return g_hash_table_remove (self->sessions, caller->session);
}

char *
honbu_sessions_lock (HonbuSessions *self, const HonbuCaller *caller, const HonbuRecord *record)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->mutex);
  Lock *lock = find_live_lock (self, self->locked_records, record->id, caller->now);

  if (lock != NULL && !is_holder (lock, caller))
    return NULL;

  if (lock == NULL)
    {
      lock = g_new (Lock, 1);
      *lock = (Lock){ .id = honbu_id_new_secret (),
                      .record = g_strdup (record->id),
                      .user = g_strdup (caller->user),
                      .session = g_strdup (caller->session),
                      .at_hub = caller->at_hub };
      g_hash_table_insert (self->locks, lock->id, lock);
      g_hash_table_insert (self->locked_records, lock->record, lock);
    }

  honbu_text_replace (&lock->change, record->change);
  lock->expiry = caller->now
                 + (caller->lock_lifetime > 0 ? caller->lock_lifetime : HONBU_LOCK_LIFETIME);
  return g_strdup (lock->id);
}

gboolean
honbu_sessions_find_lock (HonbuSessions *self,
                          const HonbuCaller *caller,
                          const char *lock_id,
                          char **record_id,
                          char **change,
                          GError **error)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->mutex);
  const Lock *lock = find_live_lock (self, self->locks, lock_id, caller->now);

  if (lock == NULL || !g_str_equal (lock->user, caller->user))
    return honbu_fail (error, HONBU_ERROR_LOCKED, _("The lock has expired, or is not yours"));

  *record_id = g_strdup (lock->record);
  *change = g_strdup (lock->change);
  return TRUE;
}

gboolean
honbu_sessions_check_unlocked (HonbuSessions *self,
                               const HonbuCaller *caller,
                               const char *record_id,
                               GError **error)
{
  g_autofree char *holder = honbu_sessions_dup_holder (self, caller, record_id);

  return holder == NULL
         || honbu_fail (error, HONBU_ERROR_LOCKED,
                        _("%s has locked the record for editing"), holder);
}

char *
honbu_sessions_dup_holder (HonbuSessions *self, const HonbuCaller *caller, const char *record_id)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->mutex);
  const Lock *lock = find_live_lock (self, self->locked_records, record_id, caller->now);

  return lock != NULL ? g_strdup (lock->user) : NULL;
}

void
honbu_sessions_release_revoked (HonbuSessions *self, HonbuStore *store)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->mutex);
  g_autoptr (GPtrArray) users = g_hash_table_size (self->locks) > 0
                                    ? honbu_store_get_users (store, NULL)
                                    : NULL;

  if (users == NULL)
    return;

  g_autoptr (GHashTable) names = g_hash_table_new (g_str_hash, g_str_equal);
  GHashTableIter iter;
  gpointer found = NULL;

  for (guint i = 0; i < users->len; i++)
    g_hash_table_add (names, ((const HonbuUser *) users->pdata[i])->name);

  g_hash_table_iter_init (&iter, self->locks);
  while (g_hash_table_iter_next (&iter, NULL, &found))
    {
      const Lock *lock = found;

      if (lock->at_hub || g_hash_table_contains (names, lock->user))
        continue;
      g_hash_table_remove (self->locked_records, lock->record);
      g_hash_table_iter_remove (&iter);
    }
}

void
honbu_sessions_unlock (HonbuSessions *self, const HonbuCaller *caller, const char *lock_id)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->mutex);
  const Lock *lock = lock_id != NULL ? g_hash_table_lookup (self->locks, lock_id) : NULL;

  if (lock_id == NULL)
    release_all (self, caller);
  else if (lock != NULL && g_str_equal (lock->user, caller->user))
    {
      g_hash_table_remove (self->locked_records, lock->record);
      g_hash_table_remove (self->locks, lock_id);
    }
}

HonbuListings *
honbu_sessions_get_listings (HonbuSessions *self)
{
  return self->listings;
}
