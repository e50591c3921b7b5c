/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-time.h"
#include "store/honbu-store.h"

/* How far each feed has been read, and which of the documents that they list have been fetched. */

/* All zeros for one that has never been read. */
typedef struct
{
  char *etag;
  char *modified;
  HonbuTime updated; /* by its own account */
  HonbuTime heard;   /* when its server last answered */
  HonbuTime behind;  /* from when entries may have been missed; 0 if none was */
} HonbuFeedState;

void honbu_feed_state_clear (HonbuFeedState *self);

gboolean
honbu_store_get_feed (HonbuStore *store, const char *url, HonbuFeedState *state, GError **error);
gboolean honbu_store_set_feed (HonbuStore *store,
                               const char *url,
                               const HonbuFeedState *state,
                               GError **error);

/* Whether @url has been fetched, or has failed @max_failures times. */
gboolean honbu_store_is_fetched (HonbuStore *store, const char *url, guint max_failures);

/* Also forgets fetches that are older than any feed's memory. */
gboolean
honbu_store_note_fetch (HonbuStore *store, const char *url, gboolean succeeded, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HonbuFeedState, honbu_feed_state_clear)
