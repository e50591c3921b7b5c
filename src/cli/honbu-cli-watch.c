/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "cli/honbu-cli-watch.h"

#include <glib/gi18n.h>
#include <signal.h>
#include <stdatomic.h>
#include <unistd.h>

#define TICK (20 * G_TIME_SPAN_MILLISECOND)
/* Short work shows nothing. */
#define TICKS_PER_LINE 12
#define CLEAR_LINE "\r\033[K"

static atomic_bool signalled;

static void
signal_cb (int number)
{
  atomic_store (&signalled, TRUE);
}

static void
handle_signals (void (*handler) (int))
{
  struct sigaction action = { .sa_handler = handler, .sa_flags = SA_RESTART | (int) SA_RESETHAND };

  sigaction (SIGINT, &action, NULL);
  sigaction (SIGTERM, &action, NULL);
}

static gpointer
watch (gpointer data)
{
  HonbuCliWatch *self = data;
  gboolean on_terminal = isatty (STDERR_FILENO);
  guint ticks = 0;

  while (g_async_queue_timeout_pop (self->ending, TICK) == NULL)
    {
      if (atomic_load (&signalled))
        g_cancellable_cancel (self->cancellable);
      if (++ticks % TICKS_PER_LINE != 0 || !on_terminal)
        continue;

      g_autofree char *counts = honbu_meter_describe (self->meter);

      g_printerr (CLEAR_LINE "%s %3.0f%%  %s", atomic_load (&signalled)
                  ? _("Cancelling…") : self->title, 100 * honbu_meter_read (self->meter).fraction,
                       counts);
    }
  if (on_terminal && ticks >= TICKS_PER_LINE)
    g_printerr (CLEAR_LINE);
  return NULL;
}

HonbuCliWatch *
honbu_cli_watch_start (const char *title)
{
  HonbuCliWatch *self = g_new (HonbuCliWatch, 1);

  *self = (HonbuCliWatch){ honbu_meter_new (), g_cancellable_new (), title,
                           .ending = g_async_queue_new () };
  handle_signals (signal_cb);
  self->thread = g_thread_new ("watch", watch, self);
  return self;
}

gboolean
honbu_cli_watch_end (HonbuCliWatch *self, gboolean done, GError **error)
{
  g_async_queue_push (self->ending, self);
  g_thread_join (self->thread);
  handle_signals (SIG_DFL);

  if (!done && g_error_matches (*error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    {
      g_clear_error (error);
      g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_CANCELLED,
                           _("Cancelled. Nothing was changed"));
    }
  g_async_queue_unref (self->ending);
  g_object_unref (self->cancellable);
  honbu_meter_unref (self->meter);
  g_free (self);
  return done;
}
