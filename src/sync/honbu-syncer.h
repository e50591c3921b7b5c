/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-time.h"
#include "store/honbu-workspace.h"
#include "sync/honbu-link.h"
#include "sync/honbu-sync-watch.h"

/* Keeps a workspace in step with one source in the background: at once when either side stores
 * something, and less and less often while there is no answer. Emits "changed" when anything that
 * it reports changes. */

typedef enum
{
  HONBU_SYNC_STATE_NO_HUB,
  HONBU_SYNC_STATE_CONNECTING,
  HONBU_SYNC_STATE_ONLINE,
  HONBU_SYNC_STATE_OFFLINE,
  HONBU_SYNC_STATE_FAILING, /* for a cause that waiting will not mend, such as a wrong token */
  HONBU_SYNC_STATE_PAUSED,
} HonbuSyncState;

#define HONBU_TYPE_SYNCER (honbu_syncer_get_type ())
G_DECLARE_FINAL_TYPE (HonbuSyncer, honbu_syncer, HONBU, SYNCER, GObject)

/* Real records are always synced and counted; with @training, drill records are too. */
HonbuSyncer *honbu_syncer_new (HonbuWorkspace *workspace, gboolean training);

/* NULL stops syncing. */
void honbu_syncer_set_link (HonbuSyncer *self, const HonbuLink *link);
const HonbuLink *honbu_syncer_get_link (HonbuSyncer *self);
void honbu_syncer_sync_now (HonbuSyncer *self);

/* Stops the sync that is running, which keeps what it has done. The next comes when it is asked
 * for, or when something is saved: a report is never left behind a pause. */
void honbu_syncer_pause (HonbuSyncer *self);

/* How far a long sync has come. *@fraction is set unless there is none. */
HonbuSyncStep honbu_syncer_get_progress (HonbuSyncer *self, double *fraction);

HonbuSyncState honbu_syncer_get_state (HonbuSyncer *self);

/* Why the last sync failed, or NULL. */
const char *honbu_syncer_get_problem (HonbuSyncer *self);

/* The last word about what did not travel, or NULL. It stays until there is another. */
const char *honbu_syncer_get_caution (HonbuSyncer *self);

/* HONBU_TIME_NONE if there has been none. */
HonbuTime honbu_syncer_get_last_sync (HonbuSyncer *self);
guint honbu_syncer_get_unsent (HonbuSyncer *self);
