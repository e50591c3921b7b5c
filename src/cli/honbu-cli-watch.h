/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gio/gio.h>

#include "model/honbu-meter.h"

/* While it lasts, progress is shown on standard error if that is a terminal, and SIGINT or SIGTERM
 * cancels the work. A second signal ends the process. There is one at a time. */
typedef struct
{
  HonbuMeter *meter;
  GCancellable *cancellable;

  /*< private >*/
  const char *title;
  GThread *thread;
  GAsyncQueue *ending;
} HonbuCliWatch;

HonbuCliWatch *honbu_cli_watch_start (const char *title);

/* Frees it, and clears its line. Returns @done. If the work was cancelled, @error then says so. */
gboolean honbu_cli_watch_end (HonbuCliWatch *self, gboolean done, GError **error);
