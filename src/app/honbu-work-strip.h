/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "app/honbu-ui.h"
#include "model/honbu-meter.h"

/* A strip across the window that shows long work, and has a button to cancel it. */

#define HONBU_TYPE_WORK_STRIP (honbu_work_strip_get_type ())
G_DECLARE_FINAL_TYPE (HonbuWorkStrip, honbu_work_strip, HONBU, WORK_STRIP, GtkBox)

typedef struct
{
  const char *title;
  HonbuMeter *meter; /* that the job sets */
  GCancellable *cancellable;
  HonbuJobFunc job;
  gpointer data;
  GDestroyNotify free_data;
  HonbuDoneFunc done; /* is not called for work that was cancelled */
} HonbuWork;

/* Like honbu_ui_run() for @widget, which holds @strips. A strip shows there unless the work is soon
 * over. */
void honbu_work_strip_run (GtkWidget *widget,
                           GtkBox *strips,
                           HonbuConsole *console,
                           const HonbuWork *work);
