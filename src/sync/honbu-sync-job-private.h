/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-time.h"
#include "sync/honbu-sync.h"

/* A syncer's connection to its source. It is used again while all goes well with a hub, since over
 * TLS a new one costs more than a report does. */
typedef struct
{
  HonbuLink *link;
  GCancellable *cancellable;
  HonbuClient *client; /* made by the worker that first needs it */
} HonbuTie;

/* One round of a syncer, which runs on a worker. */
typedef struct
{
  HonbuTie *tie;
  gboolean training;

  HonbuMeter *meter;
  int step; /* atomic */

  gboolean is_hub; /* as opposed to another system */
  const char *caution;
  char *hub_news; /* the tokens up to which the two sides are level; either may be NULL */
  char *own_news;
} HonbuSyncJob;

HonbuTie *honbu_tie_new (const HonbuLink *link);
HonbuTie *honbu_tie_ref (HonbuTie *self);
void honbu_tie_unref (HonbuTie *self);
HonbuClient *honbu_tie_get_client (HonbuTie *self, GError **error);

HonbuSyncJob *honbu_sync_job_new (HonbuTie *tie, gboolean training);
void honbu_sync_job_free (gpointer self);

/* A HonbuJobFunc. */
gboolean
honbu_sync_job_run (HonbuStore *store, gpointer self, GCancellable *unused, GError **error);

HonbuTime honbu_sync_job_read_last (HonbuStore *store, gboolean training);
