/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gio/gio.h>

#include "model/honbu-meter.h"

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
  HonbuMeter *meter; /* these two are set between batches, and never by a short sync */
  int *step;         /* an atomic HonbuSyncStep */
} HonbuSyncWatch;

void honbu_sync_watch_report (const HonbuSyncWatch *self_or_null,
                              HonbuSyncStep step,
                              gint64 done,
                              gint64 total);

/* Such as "Receiving 42%". */
char *honbu_sync_step_describe (HonbuSyncStep step, double fraction);
