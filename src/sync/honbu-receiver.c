/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "sync/honbu-receiver.h"

#include "bulletins/honbu-intake.h"
#include "formats/honbu-alerts.h"
#include "formats/honbu-plough-track.h"
#include "model/honbu-text.h"

typedef struct
{
  char *address;
  HonbuFeedCounts counts;
} Poll;

struct _HonbuReceiver
{
  GObject parent_instance;

  HonbuWorkspace *workspace;
  char *address;
  GCancellable *cancellable;
  guint timer;
  gboolean busy;
  gboolean again;

  HonbuFeedCounts counts;
  char *trouble;
};

G_DEFINE_FINAL_TYPE (HonbuReceiver, honbu_receiver, G_TYPE_OBJECT)

static guint polled_signal;

static void
poll_free (gpointer poll)
{
  g_free (((Poll *) poll)->address);
  g_free (poll);
}

static gboolean
poll_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  Poll *poll = data;

  if (poll->address == NULL)
    poll->address = honbu_store_get_setting (store, HONBU_SETTING_FEED);

  gboolean polled = poll->address == NULL
                    || honbu_feed_poll (store, poll->address, &poll->counts, cancellable, error);

  return honbu_intake_refresh (store, polled ? error : NULL)
         && honbu_plough_tracks_expire (store, FALSE, polled ? error : NULL)
         && honbu_alerts_expire (store, polled ? error : NULL) && polled;
}

static void
polled_cb (GObject *source, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (HonbuReceiver) self = user_data;
  g_autoptr (GError) error = NULL;

  self->counts = ((Poll *) honbu_workspace_get_job_data (result))->counts;
  self->busy = FALSE;
  honbu_workspace_run_finish (self->workspace, result, &error);
  honbu_text_replace (&self->trouble, error != NULL ? error->message : NULL);
  if (self->again)
    honbu_receiver_poll_now (self);
  if (self->timer != 0)
    g_signal_emit (self, polled_signal, 0);
}

static gboolean
tick_cb (gpointer self)
{
  honbu_receiver_poll_now (self);
  return G_SOURCE_CONTINUE;
}

static void
honbu_receiver_finalize (GObject *object)
{
  HonbuReceiver *self = HONBU_RECEIVER (object);

  honbu_receiver_stop (self);
  g_clear_object (&self->workspace);
  g_clear_object (&self->cancellable);
  g_free (self->address);
  g_free (self->trouble);
  G_OBJECT_CLASS (honbu_receiver_parent_class)->finalize (object);
}

static void
honbu_receiver_class_init (HonbuReceiverClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = honbu_receiver_finalize;
  polled_signal = g_signal_new ("polled", HONBU_TYPE_RECEIVER, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                NULL, G_TYPE_NONE, 0);
}

static void
honbu_receiver_init (HonbuReceiver *self)
{
  self->cancellable = g_cancellable_new ();
}

HonbuReceiver *
honbu_receiver_new (HonbuWorkspace *workspace, const char *address, guint seconds)
{
  HonbuReceiver *self = g_object_new (HONBU_TYPE_RECEIVER, NULL);

  self->workspace = g_object_ref (workspace);
  self->address = g_strdup (address);
  self->timer = g_timeout_add_seconds (seconds, tick_cb, self);
  honbu_receiver_poll_now (self);
  return self;
}

void
honbu_receiver_poll_now (HonbuReceiver *self)
{
  self->again = self->busy;
  if (self->busy || self->timer == 0)
    return;

  self->busy = TRUE;
  honbu_workspace_run_async (self->workspace, poll_job,
                             g_memdup2 (&(Poll){ g_strdup (self->address) }, sizeof (Poll)),
                             poll_free, self->cancellable, polled_cb, g_object_ref (self));
}

void
honbu_receiver_stop (HonbuReceiver *self)
{
  g_clear_handle_id (&self->timer, g_source_remove);
  g_cancellable_cancel (self->cancellable);
}

gboolean
honbu_receiver_is_busy (HonbuReceiver *self)
{
  return self->busy;
}

HonbuFeedCounts
honbu_receiver_get_counts (HonbuReceiver *self)
{
  return self->counts;
}

const char *
honbu_receiver_get_trouble (HonbuReceiver *self)
{
  return self->trouble;
}
