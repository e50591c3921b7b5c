/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "hub/honbu-sessions.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "store/honbu-shared.h"

/* What a process keeps itself. */
typedef struct
{
  GMutex mutex;
  HonbuStore *leases;
  HonbuListings *listings;
} Memory;

struct HonbuSessions
{
  Memory *memory;
  HonbuStore *shared; /* the request's store, if the sessions are kept there */
};

/* The store of the sessions, for as long as this lasts. */
typedef struct
{
  HonbuStore *store;
  GMutexLocker *locker;
} Access;

static Access
get_access (HonbuSessions *self)
{
  return self->shared != NULL
             ? (Access){ self->shared }
             : (Access){ self->memory->leases, g_mutex_locker_new (&self->memory->mutex) };
}

static void
access_clear (Access *self)
{
  g_clear_pointer (&self->locker, g_mutex_locker_free);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Access, access_clear)

static void
memory_clear (gpointer data)
{
  Memory *memory = data;

  honbu_listings_free (memory->listings);
  honbu_store_close (memory->leases);
  g_mutex_clear (&memory->mutex);
}

HonbuSessions *
honbu_sessions_new (void)
{
  Memory *memory = g_atomic_rc_box_new0 (Memory);

  g_mutex_init (&memory->mutex);
  memory->leases = honbu_leases_open_in_memory ();
  memory->listings = honbu_listings_new ();
  return g_memdup2 (&(HonbuSessions){ memory }, sizeof (HonbuSessions));
}

HonbuSessions *
honbu_sessions_use_with (HonbuSessions *self, HonbuStore *store)
{
  HonbuSessions used = { g_atomic_rc_box_acquire (self->memory),
                         honbu_store_is_shared (store) ? store : NULL };

  if (used.shared == NULL)
    {
      g_auto (Access) access = get_access (&used);

      honbu_leases_release_revoked (access.store, store);
    }
  return g_memdup2 (&used, sizeof used);
}

void
honbu_sessions_free (HonbuSessions *self)
{
  g_atomic_rc_box_release_full (self->memory, memory_clear);
  g_free (self);
}

char *
honbu_sessions_begin (HonbuSessions *self, const HonbuCaller *caller)
{
  g_auto (Access) access = get_access (self);

  return honbu_leases_begin (access.store, caller);
}

gboolean
honbu_sessions_touch (HonbuSessions *self, const HonbuCaller *caller)
{
  g_auto (Access) access = get_access (self);

  return honbu_leases_touch (access.store, caller);
}

gboolean
honbu_sessions_end (HonbuSessions *self, const HonbuCaller *caller)
{
  g_auto (Access) access = get_access (self);

  return honbu_leases_end (access.store, caller);
}

char *
honbu_sessions_lock (HonbuSessions *self, const HonbuCaller *caller, const HonbuRecord *record)
{
  g_auto (Access) access = get_access (self);

  return honbu_leases_lock (access.store, caller, record);
}

gboolean
honbu_sessions_find_lock (HonbuSessions *self,
                          const HonbuCaller *caller,
                          const char *lock_id,
                          char **record_id,
                          char **change,
                          GError **error)
{
  g_auto (Access) access = get_access (self);

  return honbu_leases_find_lock (access.store, caller, lock_id, record_id, change)
         || honbu_fail (error, HONBU_ERROR_LOCKED, _("The lock has expired, or is not yours"));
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
  g_auto (Access) access = get_access (self);

  return honbu_leases_dup_holder (access.store, caller, record_id);
}

void
honbu_sessions_unlock (HonbuSessions *self, const HonbuCaller *caller, const char *lock_id)
{
  g_auto (Access) access = get_access (self);

  honbu_leases_unlock (access.store, caller, lock_id);
}

HonbuListings *
honbu_sessions_get_listings (HonbuSessions *self)
{
  return self->memory->listings;
}
