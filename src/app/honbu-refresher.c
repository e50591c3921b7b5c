/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/honbu-refresher.h"

#define KEY "honbu-refresher"

typedef struct
{
  HonbuConsole *console;
  const HonbuRefresh *refresh;
  gboolean busy;
  gboolean outdated;
} Refresher;

static void start_if_due (GtkWidget *widget);

static void
refresher_free (gpointer self)
{
  g_object_unref (((Refresher *) self)->console);
  g_free (self);
}

static void
done_cb (GtkWidget *widget, gpointer data, const GError *error)
{
  Refresher *self = g_object_get_data (G_OBJECT (widget), KEY);

  self->refresh->done (widget, data, error);
  self->busy = FALSE;
  start_if_due (widget);
}

static void
start_if_due (GtkWidget *widget)
{
  Refresher *self = g_object_get_data (G_OBJECT (widget), KEY);

  if (self->busy || !self->outdated || !gtk_widget_get_mapped (widget))
    return;

  self->outdated = FALSE;

  gpointer data = self->refresh->prepare (widget);

  self->busy = data != NULL;
  if (data != NULL)
    honbu_ui_run (widget, self->console, self->refresh->job, data, self->refresh->free_data,
                  done_cb);
}

void
honbu_refresher_attach (GtkWidget *widget, HonbuConsole *console, const HonbuRefresh *refresh)
{
  Refresher self = { g_object_ref (console), refresh, .outdated = TRUE };

  g_object_set_data_full (G_OBJECT (widget), KEY, g_memdup2 (&self, sizeof self), refresher_free);
  g_signal_connect_after (widget, "map", G_CALLBACK (start_if_due), NULL);
}

void
honbu_refresher_request (GtkWidget *widget)
{
  Refresher *self = g_object_get_data (G_OBJECT (widget), KEY);

  if (self == NULL)
    return;
  self->outdated = TRUE;
  start_if_due (widget);
}
