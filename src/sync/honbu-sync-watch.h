/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gio/gio.h>

typedef enum
{
  HONBU_SYNC_STEP_NONE,
  HONBU_SYNC_STEP_SENDING,
  HONBU_SYNC_STEP_RECEIVING,
  HONBU_SYNC_STEP_ATTACHMENTS,
} HonbuSyncStep;

/* Follows a sync or an exchange with a bundle. Any member may be NULL. */
typedef struct
{
  GCancellable *cancellable;
  /* Called by the thread that syncs, between batches; a short sync never calls it. */
  void (*func) (HonbuSyncStep step, double fraction, gpointer user_data);
  gpointer user_data;
} HonbuSyncWatch;

void honbu_sync_watch_report (const HonbuSyncWatch *self_or_null,
                              HonbuSyncStep step,
                              gint64 done,
                              gint64 total);

/* Such as "Receiving 42%". */
char *honbu_sync_step_describe (HonbuSyncStep step, double fraction);
