/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-record.h"
#include "store/honbu-store.h"

/* Sessions and edit locks, as rows. Hubs on PostgreSQL keep them there and go by its clock; any
 * other keeps them in a store of their own. Failures are left on the store. */

#define HONBU_SESSION_IDLE_LIMIT G_TIME_SPAN_HOUR
#define HONBU_LOCK_LIFETIME (10 * G_TIME_SPAN_MINUTE)

/* A request's credentials. @session is NULL outside a session. */
typedef struct
{
  const char *user;
  const char *session;
  gint64 now;           /* monotonic, in microseconds */
  gint64 lock_lifetime; /* 0 for HONBU_LOCK_LIFETIME */
  gboolean at_hub;      /* the hub's own window, which needs no user */
} HonbuCaller;

/* A store in memory that holds nothing else. */
HonbuStore *honbu_leases_open_in_memory (void);

char *honbu_leases_begin (HonbuStore *store, const HonbuCaller *caller);
gboolean honbu_leases_touch (HonbuStore *store, const HonbuCaller *caller);
gboolean honbu_leases_end (HonbuStore *store, const HonbuCaller *caller);

/* A transaction for nothing but locks. Unless it is inside another, it waits for no standby. */
HonbuTxn *honbu_leases_take_turn (HonbuStore *store, GError **error);

/* Waits its turn among the writers, so a record that one of them found unlocked stays so until it
 * has committed. */
char *honbu_leases_lock (HonbuStore *store, const HonbuCaller *caller, const HonbuRecord *record);
gboolean honbu_leases_find_lock (HonbuStore *store,
                                 const HonbuCaller *caller,
                                 const char *lock_id,
                                 char **record_id,
                                 char **change);
char *honbu_leases_dup_holder (HonbuStore *store, const HonbuCaller *caller, const char *record_id);
void
honbu_leases_unlock (HonbuStore *store, const HonbuCaller *caller, const char *lock_id_or_null);

/* Releases the locks in @store of those who are not users of @workspace. */
void honbu_leases_release_revoked (HonbuStore *store, HonbuStore *workspace);

/* Paged listings, which only PostgreSQL keeps. A listing is known by its search and by the
 * workspace's mark when it was made. */

/* The mark of the listing of which a page has lately ended at @start, or NULL. */
char *honbu_leases_find_page (HonbuStore *store, const char *search, gint64 start);
GBytes *honbu_leases_load_listing (HonbuStore *store, const char *search, const char *mark);

/* Notes a page that ends at @end, for so long. @listed is sent only if it is not there already. */
void honbu_leases_keep_page (HonbuStore *store,
                             const char *search,
                             const char *mark,
                             GBytes *listed,
                             gint64 end,
                             GTimeSpan lifetime);
