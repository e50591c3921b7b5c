/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "hub/honbu-listings.h"
#include "store/honbu-leases.h"

/* A hub's sessions and the edit locks that they hold. With a workspace file they live in memory, so
 * a restart ends them all; with PostgreSQL they are there, for every hub. Any thread may call
 * these. */
typedef struct HonbuSessions HonbuSessions;

HonbuSessions *honbu_sessions_new (void);

/* The same sessions, for one request that is answered from @store. Those who are no longer its
 * users have lost their locks, whichever program removed them. Free it before @store is handed
 * back. */
HonbuSessions *honbu_sessions_use_with (HonbuSessions *self, HonbuStore *store);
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

/* What users are paging through, which lasts no longer than their sessions do. */
HonbuListings *honbu_sessions_get_listings (HonbuSessions *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuSessions, honbu_sessions_free)
