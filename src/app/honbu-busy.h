/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

#include "model/honbu-meter.h"

/* A spinner for a pane that is reading records, with their count beside it if that takes long. */

#define HONBU_TYPE_BUSY (honbu_busy_get_type ())
G_DECLARE_FINAL_TYPE (HonbuBusy, honbu_busy, HONBU, BUSY, GtkBox)

/* Returns a new meter for the job to set. Unless @at_once, nothing shows for quick work. */
HonbuMeter *honbu_busy_start (HonbuBusy *self, gboolean at_once);
void honbu_busy_stop (HonbuBusy *self);
