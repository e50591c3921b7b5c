/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "store/honbu-store.h"
#include "sync/honbu-client.h"

/* Counts are of records, however many versions each had. */
typedef struct
{
  guint pushed;
  guint pulled;
  guint conflicts;     /* open now, from this sync or an earlier one */
  guint pending;       /* still unsent */
  const char *caution; /* lasting text about what did not travel, or NULL */
  gboolean other_kind; /* it failed because the source has only drills, or only real records */

  /* From a Honbu hub */
  char news[64];  /* its token when this was level with it; empty if it gives none */
  gint64 offered; /* this workspace's cursor, up to which it has been offered everything */
} HonbuSyncResult;

/* Pushes and pulls real records, or drill records. It can be cut off at any point
 * and run again with nothing lost or doubled. */
gboolean honbu_sync (HonbuStore *store,
                     HonbuClient *client,
                     gboolean training,
                     HonbuSyncResult *result,
                     GError **error);

/* Fills in the conflicts and what is pending. */
gboolean
honbu_sync_count (HonbuStore *store, gboolean training, HonbuSyncResult *result, GError **error);

/* Checks that the hub is there and takes the token. */
gboolean honbu_sync_greet (HonbuClient *client, GError **error);
