/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-record.h"
#include "store/honbu-store.h"

/* The past, by the time at which each version was reported. */

/* The version that the record @id showed at @at, which may be a tombstone; NULL if there was none
 * yet. */
gboolean honbu_store_find_at (HonbuStore *store,
                              const char *id,
                              HonbuTime at,
                              HonbuRecord **record,
                              GError **error);

/* Of HonbuTime, in order: the whole minutes by which something new had been reported, up to @reach
 * of them on each side of @around. None is before the first report of @disaster, which may be NULL.
 */
GArray *honbu_store_get_busy_minutes (HonbuStore *store,
                                      gboolean training,
                                      const char *disaster,
                                      HonbuTime around,
                                      guint reach,
                                      GError **error);

/* The versions of @id that it has shown and that were reported from @since to @until, in the order
 * stored. */
GPtrArray *honbu_store_get_history_between (HonbuStore *store,
                                            const char *id,
                                            HonbuTime since,
                                            HonbuTime until,
                                            GError **error);
