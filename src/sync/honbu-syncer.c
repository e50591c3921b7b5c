/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "sync/honbu-syncer.h"

#include "model/honbu-error.h"
#include "model/honbu-text.h"
#include "store/honbu-changes.h"
#include "store/honbu-outbox.h"
#include "sync/honbu-protocols.h"
#include "sync/honbu-sync-job-private.h"

#define POLL_MS 2000
#define PROGRESS_MS 250
#define MAX_RETRY_MS 10000

/* For a source that gives no news, or has given none. */
#define QUIET_POLL_MS 30000

/* A service is read whole each time, and is often somebody else's. */
#define SERVICE_POLL_MS 120000
#define SERVICE_RETRY_MS 30000

struct _HonbuSyncer
{
  GObject parent_instance;

  HonbuWorkspace *workspace;
  gboolean training;
  HonbuLink *link;

  HonbuTie *tie;
  HonbuSyncJob *running; /* NULL between syncs */
  HonbuTie *news_tie;
  gboolean waiting; /* for news, on that */
  char *hub_news;   /* the tokens up to which the two sides are level */
  char *own_news;
  gboolean hub_tells_news; /* in its replies */
  gboolean wanted_again;
  guint progress_timer;
  guint timer;
  guint retry_ms;

  HonbuSyncState state;
  char *problem;
  const char *caution;
  HonbuTime last_sync;
  guint unsent;
};

G_DEFINE_FINAL_TYPE (HonbuSyncer, honbu_syncer, G_TYPE_OBJECT)

static guint changed_signal;

static void
timer_cb (gpointer data)
{
  HonbuSyncer *self = data;

  self->timer = 0;
  honbu_syncer_sync_now (self);
}

static void
cut (HonbuTie **tie)
{
  if (*tie != NULL)
    g_cancellable_cancel ((*tie)->cancellable);
  g_clear_pointer (tie, honbu_tie_unref);
}

static void
wait_worker (GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
  const HonbuSyncJob *job = data;
  HonbuClient *client = honbu_tie_get_client (job->tie, NULL);

  g_task_return_pointer (
      task, client != NULL ? honbu_client_await_news (client, job->hub_news, NULL) : NULL, g_free);
}

static void await_news (HonbuSyncer *self);

/* A wait that fails, as behind a proxy that will not wait, leaves it to the timer. */
static void
waited_cb (GObject *source, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (HonbuSyncer) self = user_data;
  g_autofree char *news = g_task_propagate_pointer (G_TASK (result), NULL);

  if (g_cancellable_is_cancelled (g_task_get_cancellable (G_TASK (result))))
    return;

  self->waiting = FALSE;
  if (news == NULL)
    {
      cut (&self->news_tie);
      g_clear_handle_id (&self->timer, g_source_remove);
      if (self->running == NULL)
        self->timer = g_timeout_add_once (POLL_MS, timer_cb, self);
      return;
    }

  /* The sync that is running ends with a token of its own, and waits again with that. */
  if (self->hub_tells_news && self->running != NULL)
    return;

  if (self->hub_tells_news && g_strcmp0 (news, self->hub_news) == 0)
    await_news (self);
  else
    honbu_syncer_sync_now (self);
  honbu_text_replace (&self->hub_news, news);
}

static void
await_news (HonbuSyncer *self)
{
  if (self->news_tie == NULL)
    self->news_tie = honbu_tie_new (self->link);

  HonbuSyncJob *job = honbu_sync_job_new (self->news_tie, FALSE);
  g_autoptr (GTask) task = g_task_new (NULL, job->tie->cancellable, waited_cb, g_object_ref (self));

  self->waiting = TRUE;
  job->hub_news = g_strdup (self->hub_news);
  g_task_set_task_data (task, job, honbu_sync_job_free);
  g_task_run_in_thread (task, wait_worker);
}

static gboolean
progress_cb (gpointer data)
{
  HonbuSyncer *self = data;
  double fraction = 0;

  if (honbu_syncer_get_progress (self, &fraction) == HONBU_SYNC_STEP_NONE)
    return G_SOURCE_CONTINUE;

  self->state = HONBU_SYNC_STATE_ONLINE;
  g_clear_pointer (&self->problem, g_free);
  g_signal_emit (self, changed_signal, 0);
  return G_SOURCE_CONTINUE;
}

/* Whether the workspace has stored something since it was last level. */
static gboolean
take_own_news (HonbuSyncer *self)
{
  g_autofree char *news = honbu_store_get_news_token (honbu_workspace_get_reader (self->workspace));
  gboolean differs = g_strcmp0 (news, self->own_news) != 0;
  gboolean can_wait = self->link != NULL && honbu_protocol_is_service (self->link->protocol)
                      && (self->link->receive_only || self->unsent == 0
                          || self->link->protocol == HONBU_PROTOCOL_SPARQL);

  honbu_text_replace (&self->own_news, news);
  return differs && !can_wait;
}

static void
note_outcome (HonbuSyncer *self, const GError *error)
{
  honbu_text_replace (&self->problem, error != NULL ? error->message : NULL);
  if (error == NULL)
    {
      self->state = HONBU_SYNC_STATE_ONLINE;
      self->last_sync = honbu_time_now ();
      self->retry_ms = POLL_MS / 2;
      return;
    }

  self->state = g_error_matches (error, HONBU_ERROR, HONBU_ERROR_UNREACHABLE)
                    ? HONBU_SYNC_STATE_OFFLINE
                    : HONBU_SYNC_STATE_FAILING;
  self->retry_ms = MIN (self->retry_ms * 3 / 2, MAX_RETRY_MS);
}

/* Retries are scattered, so that a hub which comes back is not met by every console at once. */
static guint
choose_delay (const HonbuSyncer *self, gboolean is_hub)
{
  if (self->wanted_again)
    return 0;
  if (honbu_protocol_is_service (self->link->protocol))
    return self->state == HONBU_SYNC_STATE_OFFLINE ? SERVICE_RETRY_MS : SERVICE_POLL_MS;
  if (self->state != HONBU_SYNC_STATE_ONLINE)
    return (guint) (self->retry_ms * g_random_double_range (0.7, 1));
  return is_hub && self->unsent > 0 && !self->link->receive_only ? POLL_MS : QUIET_POLL_MS;
}

static void
synced_cb (GObject *source, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (HonbuSyncer) self = user_data;
  g_autoptr (GError) error = NULL;

  honbu_workspace_run_finish (HONBU_WORKSPACE (source), result, &error);

  const HonbuSyncJob *job = g_steal_pointer (&self->running);

  g_clear_handle_id (&self->progress_timer, g_source_remove);
  if (job->tie == self->tie)
    {
      note_outcome (self, error);
      self->caution = job->caution != NULL ? job->caution : self->caution;
      self->hub_tells_news = job->hub_news != NULL;
      if (job->hub_news != NULL)
        honbu_text_replace (&self->hub_news, job->hub_news);
      if (error != NULL || !job->is_hub)
        cut (&self->tie);
    }

  honbu_text_replace (&self->own_news, job->own_news);
  self->wanted_again |= take_own_news (self);

  if (self->link != NULL && self->state != HONBU_SYNC_STATE_PAUSED)
    {
      self->timer = g_timeout_add_once (choose_delay (self, job->is_hub), timer_cb, self);
      if (job->is_hub && !self->waiting)
        await_news (self);
    }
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
  if (self->running == NULL && take_own_news (self))
    honbu_syncer_sync_now (self);
  if (self->unsent != before)
    g_signal_emit (self, changed_signal, 0);
}

static void
hang_up (HonbuSyncer *self)
{
  cut (&self->tie);
  cut (&self->news_tie);
  self->waiting = FALSE;
  g_clear_handle_id (&self->timer, g_source_remove);
  g_clear_pointer (&self->hub_news, g_free);
}

static void
honbu_syncer_finalize (GObject *object)
{
  HonbuSyncer *self = HONBU_SYNCER (object);

  g_clear_handle_id (&self->timer, g_source_remove);
  cut (&self->tie);
  cut (&self->news_tie);
  g_clear_pointer (&self->link, honbu_link_free);
  g_clear_object (&self->workspace);
  g_free (self->hub_news);
  g_free (self->own_news);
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
  self->retry_ms = POLL_MS / 2;
}

HonbuSyncer *
honbu_syncer_new (HonbuWorkspace *workspace, gboolean training)
{
  HonbuSyncer *self = g_object_new (HONBU_TYPE_SYNCER, NULL);

  self->workspace = g_object_ref (workspace);
  self->training = training;
  self->last_sync = honbu_sync_job_read_last (honbu_workspace_get_reader (workspace), training);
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
  hang_up (self);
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
  if (self->state == HONBU_SYNC_STATE_PAUSED)
    {
      self->state = HONBU_SYNC_STATE_CONNECTING;
      g_signal_emit (self, changed_signal, 0);
    }
  if (self->link == NULL || self->running != NULL)
    return;

  if (self->tie == NULL)
    self->tie = honbu_tie_new (self->link);
  self->running = honbu_sync_job_new (self->tie, self->training);
  self->progress_timer = g_timeout_add (PROGRESS_MS, progress_cb, self);
  honbu_workspace_run_async (self->workspace, honbu_sync_job_run, self->running,
                             honbu_sync_job_free, NULL, synced_cb, g_object_ref (self));
}

void
honbu_syncer_pause (HonbuSyncer *self)
{
  if (self->link == NULL)
    return;

  hang_up (self);
  self->state = HONBU_SYNC_STATE_PAUSED;
  g_clear_pointer (&self->problem, g_free);
  g_signal_emit (self, changed_signal, 0);
}

HonbuSyncStep
honbu_syncer_get_progress (HonbuSyncer *self, double *fraction)
{
  const HonbuSyncJob *job = self->running;

  if (job == NULL || job->tie != self->tie)
    return HONBU_SYNC_STEP_NONE;

  *fraction = honbu_meter_read (job->meter).fraction;
  return (HonbuSyncStep) g_atomic_int_get (&job->step);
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

const char *
honbu_syncer_get_caution (HonbuSyncer *self)
{
  return self->caution;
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
