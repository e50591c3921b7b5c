/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "hub/honbu-listings.h"
#include "model/honbu-record.h"
#include "store/honbu-store.h"

/* A hub's sessions and the edit locks that they hold. They live in memory, so a restart ends them
 * all. Any thread may call these. @now is monotonic, in microseconds. */
typedef struct HonbuSessions HonbuSessions;

#define HONBU_SESSION_IDLE_LIMIT G_TIME_SPAN_HOUR
#define HONBU_LOCK_LIFETIME (10 * G_TIME_SPAN_MINUTE)

/* A request's credentials. @session is NULL outside a session. */
typedef struct
{
  const char *user;
  const char *session;
  gint64 now;
  gint64 lock_lifetime; /* 0 for HONBU_LOCK_LIFETIME */
  gboolean at_hub;      /* the hub's own window, which needs no user */
} HonbuCaller;

HonbuSessions *honbu_sessions_new (void);
void honbu_sessions_free (HonbuSessions *self);

char *honbu_sessions_begin (HonbuSessions *self, const HonbuCaller *caller);

/* Keeps the caller's session alive. FALSE if the user has no such session. */
gboolean honbu_sessions_touch (HonbuSessions *self, const HonbuCaller *caller);

/* Also releases its locks. */
gboolean honbu_sessions_end (HonbuSessions *self, const HonbuCaller *caller);

/* Locks @record at its present version, or renews the caller's lock. NULL if another holds it. */
char *
honbu_sessions_lock (HonbuSessions *self, const HonbuCaller *caller, const HonbuRecord *record);

/* The id of the record that the caller's lock is on, and its change id when it was locked. */
gboolean honbu_sessions_find_lock (HonbuSessions *self,
                                   const HonbuCaller *caller,
                                   const char *lock_id,
                                   char **record_id,
                                   char **change,
                                   GError **error);

/* Fails with HONBU_ERROR_LOCKED, naming the holder, if the record is locked. */
gboolean honbu_sessions_check_unlocked (HonbuSessions *self,
                                        const HonbuCaller *caller,
                                        const char *record_id,
                                        GError **error);

/* The user who has locked the record, or NULL. */
char *
honbu_sessions_dup_holder (HonbuSessions *self, const HonbuCaller *caller, const char *record_id);

/* NULL releases every lock of the caller's. */
void honbu_sessions_unlock (HonbuSessions *self, const HonbuCaller *caller, const char *lock_id);

/* Releases the locks of those who are no longer users of @store, whichever program removed them. */
void honbu_sessions_release_revoked (HonbuSessions *self, HonbuStore *store);

/* What users are paging through, which lasts no longer than their sessions do. */
HonbuListings *honbu_sessions_get_listings (HonbuSessions *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuSessions, honbu_sessions_free)
