/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

/* With HONBU_TRACE set, the window says on standard error when things reach the screen: a line of
 * a word and the monotonic time in microseconds. The benchmarks read these. */

void honbu_trace (const char *event);

/* Reports "frame-start" and "frame-end" for as long as @window is realized. */
void honbu_trace_frames (GtkWidget *window);
