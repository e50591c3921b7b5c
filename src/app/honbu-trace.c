/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/honbu-trace.h"

static gboolean
is_wanted (void)
{
  return g_getenv ("HONBU_TRACE") != NULL;
}

static void
realized_cb (GtkWidget *window)
{
  GdkFrameClock *clock = gtk_widget_get_frame_clock (window);

  g_signal_connect_swapped (clock, "before-paint", G_CALLBACK (honbu_trace),
                            (gpointer) "frame-start");
  g_signal_connect_swapped (clock, "after-paint", G_CALLBACK (honbu_trace), (gpointer) "frame-end");
}

void
honbu_trace (const char *event)
{
  if (is_wanted ())
    g_printerr ("%s %" G_GINT64_FORMAT "\n", event, g_get_monotonic_time ());
}

void
honbu_trace_frames (GtkWidget *window)
{
  if (is_wanted ())
    g_signal_connect_after (window, "realize", G_CALLBACK (realized_cb), NULL);
}
