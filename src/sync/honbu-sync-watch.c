/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "sync/honbu-sync-watch.h"

#include <glib/gi18n.h>

void
honbu_sync_watch_report (const HonbuSyncWatch *self_or_null,
                         HonbuSyncStep step,
                         gint64 done,
                         gint64 total)
{
  const HonbuSyncWatch *self = self_or_null;

  if (self == NULL || done < 0 || done >= total)
    return;

  honbu_meter_set (self->meter,
                   (HonbuMeterReading){ step != HONBU_SYNC_STEP_ATTACHMENTS ? (guint) done : 0,
                                        (guint) total, (double) done / (double) total });
  if (self->step != NULL)
    g_atomic_int_set (self->step, (int) step);
}

char *
honbu_sync_step_describe (HonbuSyncStep step, double fraction)
{
  guint percent = (guint) (fraction * 100);

  if (step == HONBU_SYNC_STEP_SENDING)
    return g_strdup_printf (_("Sending %u%%"), percent);
  if (step == HONBU_SYNC_STEP_RECEIVING)
    return g_strdup_printf (_("Receiving %u%%"), percent);
  return g_strdup_printf (_("Attachments %u%%"), percent);
}
