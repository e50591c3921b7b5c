/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "sync/honbu-syncer.h"

#include "model/honbu-error.h"
#include "model/honbu-text.h"
#include "store/honbu-outbox.h"
#include "sync/honbu-sync.h"

#define POLL_MS 2000
#define MAX_RETRY_MS 10000

struct _HonbuSyncer
{
  GObject parent_instance;

  HonbuWorkspace *workspace;
  gboolean training;
  HonbuLink *link;

  GCancellable *running; /* NULL between syncs */
  gboolean wanted_again;
  guint timer;
  guint delay_ms;

  HonbuSyncState state;
  char *problem;
  HonbuTime last_sync;
  guint unsent;
};

typedef struct
{
  HonbuLink *link;
  gboolean training;
} Job;

G_DEFINE_FINAL_TYPE (HonbuSyncer, honbu_syncer, G_TYPE_OBJECT)

static guint changed_signal;

static void
job_free (gpointer data)
{
  Job *job = data;

  honbu_link_free (job->link);
  g_free (job);
}

static const char *
get_last_sync_setting (gboolean training)
{
  return training ? "last-drill-sync" : "last-sync";
}

static HonbuTime
read_last_sync (HonbuStore *store, gboolean training)
{
  g_autofree char *text = honbu_store_get_setting (store, get_last_sync_setting (training));

  return honbu_time_parse (text, HONBU_TIME_NONE);
}

static gboolean
sync_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  const Job *job = data;
  g_autoptr (HonbuClient) client = honbu_client_new (job->link->url, job->link->token,
                                                     job->link->allow_http, cancellable, error);
  HonbuSyncResult result;

  /* A drill never holds up a real report. Each kind still has a sync of its own. */
  if (client == NULL || !honbu_sync (store, client, FALSE, &result, error)
      || (job->training && !honbu_sync (store, client, TRUE, &result, error)))
    return FALSE;

  /* It is shown to the minute, and writing it every time would keep the disk busy. */
  if (read_last_sync (store, job->training) / HONBU_TIME_MINUTE
      == honbu_time_now () / HONBU_TIME_MINUTE)
    return TRUE;

  g_autofree char *now = honbu_time_to_utc (honbu_time_now ());

  return honbu_store_set_setting (store, get_last_sync_setting (job->training), now, error);
}

static void
timer_cb (gpointer data)
{
  HonbuSyncer *self = data;

  self->timer = 0;
  honbu_syncer_sync_now (self);
}

static void
note_outcome (HonbuSyncer *self, const GError *error)
{
  honbu_text_replace (&self->problem, error != NULL ? error->message : NULL);
  if (error == NULL)
    {
      self->state = HONBU_SYNC_STATE_ONLINE;
      self->last_sync = honbu_time_now ();
      self->delay_ms = POLL_MS;
      return;
    }

  self->state = g_error_matches (error, HONBU_ERROR, HONBU_ERROR_UNREACHABLE)
                    ? HONBU_SYNC_STATE_OFFLINE
                    : HONBU_SYNC_STATE_FAILING;
  self->delay_ms = MIN (self->delay_ms * 3 / 2, MAX_RETRY_MS);
}

static void
synced_cb (GObject *source, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (HonbuSyncer) self = user_data;
  g_autoptr (GError) error = NULL;

  honbu_workspace_run_finish (HONBU_WORKSPACE (source), result, &error);

  g_autoptr (GCancellable) cancellable = g_steal_pointer (&self->running);

  if (!g_cancellable_is_cancelled (cancellable))
    note_outcome (self, error);
  if (self->link != NULL)
    self->timer = g_timeout_add_once (self->wanted_again ? 0 : self->delay_ms, timer_cb, self);
  g_signal_emit (self, changed_signal, 0);
}

static void
workspace_changed_cb (HonbuSyncer *self)
{
  guint before = self->unsent;

  HonbuStore *store = honbu_workspace_get_reader (self->workspace);
  guint drills = 0;

  honbu_store_count_unsent (store, FALSE, &self->unsent, NULL);
  if (self->training)
    honbu_store_count_unsent (store, TRUE, &drills, NULL);

  self->unsent += drills;
  if (self->unsent > before)
    honbu_syncer_sync_now (self);
  if (self->unsent != before)
    g_signal_emit (self, changed_signal, 0);
}

static void
honbu_syncer_finalize (GObject *object)
{
  HonbuSyncer *self = HONBU_SYNCER (object);

  g_clear_handle_id (&self->timer, g_source_remove);
  g_clear_pointer (&self->link, honbu_link_free);
  g_clear_object (&self->workspace);
  g_free (self->problem);
  G_OBJECT_CLASS (honbu_syncer_parent_class)->finalize (object);
}

static void
honbu_syncer_class_init (HonbuSyncerClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = honbu_syncer_finalize;
  changed_signal = g_signal_new ("changed", HONBU_TYPE_SYNCER, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 0);
}

static void
honbu_syncer_init (HonbuSyncer *self)
{
  self->delay_ms = POLL_MS;
}

HonbuSyncer *
honbu_syncer_new (HonbuWorkspace *workspace, gboolean training)
{
  HonbuSyncer *self = g_object_new (HONBU_TYPE_SYNCER, NULL);

  self->workspace = g_object_ref (workspace);
  self->training = training;
  self->last_sync = read_last_sync (honbu_workspace_get_reader (workspace), training);
  g_signal_connect_object (workspace, "changed", G_CALLBACK (workspace_changed_cb), self,
                           G_CONNECT_SWAPPED);
  workspace_changed_cb (self);
  return self;
}

void
honbu_syncer_set_link (HonbuSyncer *self, const HonbuLink *link)
{
  g_autoptr (HonbuLink) previous = self->link;

  self->link = link != NULL ? honbu_link_copy (link) : NULL;
  self->state = link != NULL ? HONBU_SYNC_STATE_CONNECTING : HONBU_SYNC_STATE_NO_HUB;
  g_clear_pointer (&self->problem, g_free);
  g_cancellable_cancel (self->running);
  honbu_syncer_sync_now (self);
  g_signal_emit (self, changed_signal, 0);
}

const HonbuLink *
honbu_syncer_get_link (HonbuSyncer *self)
{
  return self->link;
}

void
honbu_syncer_sync_now (HonbuSyncer *self)
{
  g_clear_handle_id (&self->timer, g_source_remove);
  self->wanted_again = self->running != NULL;
  if (self->link == NULL || self->running != NULL)
    return;

  Job job = { honbu_link_copy (self->link), self->training };

  self->running = g_cancellable_new ();
  honbu_workspace_run_async (self->workspace, sync_job, g_memdup2 (&job, sizeof job), job_free,
                             self->running, synced_cb, g_object_ref (self));
}

HonbuSyncState
honbu_syncer_get_state (HonbuSyncer *self)
{
  return self->state;
}

const char *
honbu_syncer_get_problem (HonbuSyncer *self)
{
  return self->problem;
}

HonbuTime
honbu_syncer_get_last_sync (HonbuSyncer *self)
{
  return self->last_sync;
}

guint
honbu_syncer_get_unsent (HonbuSyncer *self)
{
  return self->unsent;
}
