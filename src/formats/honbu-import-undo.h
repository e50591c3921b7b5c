/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-meter.h"
#include "store/honbu-store.h"

typedef struct
{
  char *files; /* the names of those that were imported */
  guint removed;
  guint restored;
  guint kept; /* records that have been changed since, and so stay */
} HonbuUndoReport;

void honbu_undo_report_clear (HonbuUndoReport *report);

/* Undoes the last import that has not been undone, all or nothing, by further versions that travel
 * like any other. What people have changed since stays. Unless @expected is 0, it fails if that is
 * no longer the last. */
gboolean honbu_import_undo (HonbuStore *store,
                            gboolean training,
                            gint64 expected,
                            HonbuUndoReport *report,
                            HonbuMeter *meter_or_null,
                            GCancellable *cancellable,
                            GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HonbuUndoReport, honbu_undo_report_clear)
