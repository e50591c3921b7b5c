/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-time.h"
#include "store/honbu-store.h"

/* Takes telegrams in from the JMA's Atom feeds. An address is that of one feed if it ends in .xml,
 * and else of a folder that has the JMA's four. */

#define HONBU_FEED_JMA "https://www.data.jma.go.jp/developer/xml/feed/"

/* The address that the window polls; unset if it does not. */
#define HONBU_SETTING_FEED "feed"

typedef struct
{
  guint fetched;
  guint failed;
  guint waiting; /* of a backlog, left for the next round */
} HonbuFeedCounts;

gboolean honbu_feed_check_address (const char *address, GError **error);

/* One round, which blocks. It goes on past a feed or a telegram that fails, keeps all the rest, and
 * then reports the first failure. */
gboolean honbu_feed_poll (HonbuStore *store,
                          const char *address,
                          HonbuFeedCounts *counts,
                          GCancellable *cancellable,
                          GError **error);

typedef struct
{
  HonbuTime heard;   /* when the feed that has been silent longest last answered; 0 if never */
  HonbuTime updated; /* when any last had news */
  gboolean unheard;  /* for several rounds */
  gboolean stale;    /* they answer, but with nothing new for an hour */
  gboolean behind;   /* still catching up */
} HonbuFeedHealth;

HonbuFeedHealth honbu_feed_get_health (HonbuStore *store, const char *address);
