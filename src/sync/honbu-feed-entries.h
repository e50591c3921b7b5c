/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "bulletins/honbu-home.h"
#include "sync/honbu-atom.h"
#include "sync/honbu-feed.h"

/* Fetches the telegrams that one feed lists, each once. */

typedef struct
{
  HonbuStore *store;
  const HonbuHome *home;
  GCancellable *cancellable;
  HonbuFeedCounts counts;
  GError *trouble; /* the first */
} HonbuFeedRound;

/* Takes @trouble, which may be NULL. */
void honbu_feed_round_complain (HonbuFeedRound *round, GError *trouble);

/* Takes in those of @atom, which came from @url, that are no older than @since and bear on the
 * user's area. With an @allowance, which it draws on, they are a backlog and go oldest first; else
 * the newest go first. @owed is the time of the oldest still to be had, or 0. A telegram that fails
 * is the round's trouble, and no error. */
gboolean honbu_feed_take_entries (HonbuFeedRound *round,
                                  const char *url,
                                  const HonbuAtom *atom,
                                  HonbuTime since,
                                  guint *allowance,
                                  HonbuTime *owed,
                                  GError **error);
