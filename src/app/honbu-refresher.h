/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "app/honbu-ui.h"

/* Keeps a widget up to date by a job on a worker: one at a time, and none while it is not on show.
 */
typedef struct
{
  gpointer (*prepare) (GtkWidget *widget); /* gives the job's data, or NULL if there is no work */
  HonbuJobFunc job;
  GDestroyNotify free_data;
  HonbuDoneFunc done;
} HonbuRefresh;

/* The widget keeps @console, and is first refreshed when it is shown. */
void honbu_refresher_attach (GtkWidget *widget, HonbuConsole *console, const HonbuRefresh *refresh);

/* Does nothing until one is attached. */
void honbu_refresher_request (GtkWidget *widget);
