/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "store/honbu-workspace.h"
#include "sync/honbu-feed.h"

/* Polls the feeds in the background, and lifts what has run out. It emits "polled" after each
 * round.
 */
#define HONBU_TYPE_RECEIVER (honbu_receiver_get_type ())
G_DECLARE_FINAL_TYPE (HonbuReceiver, honbu_receiver, HONBU, RECEIVER, GObject)

/* The JMA writes its feeds once a minute. */
#define HONBU_RECEIVER_SECONDS 60

/* Starts at once. With no @address it follows the workspace's setting. */
HonbuReceiver *honbu_receiver_new (HonbuWorkspace *workspace, const char *address, guint seconds);
void honbu_receiver_poll_now (HonbuReceiver *self);
void honbu_receiver_stop (HonbuReceiver *self);

gboolean honbu_receiver_is_busy (HonbuReceiver *self);

/* Of the last round. The trouble is NULL if there was none. */
HonbuFeedCounts honbu_receiver_get_counts (HonbuReceiver *self);
const char *honbu_receiver_get_trouble (HonbuReceiver *self);
