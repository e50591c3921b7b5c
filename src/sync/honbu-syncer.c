/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "sync/honbu-syncer.h"

#include "model/honbu-error.h"
#include "model/honbu-text.h"
#include "store/honbu-changes.h"
#include "store/honbu-outbox.h"
#include "sync/honbu-protocols.h"

#define POLL_MS 2000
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

  GCancellable *running; /* NULL between syncs */
  GCancellable *waiting; /* NULL unless the hub's news is awaited */
  char *hub_news;        /* the tokens that the two sides had before the last sync began */
  char *own_news;
  gboolean wanted_again;
  guint timer;
  guint retry_ms;

  HonbuSyncState state;
  char *problem;
  const char *caution;
  HonbuTime last_sync;
  guint unsent;
};

typedef struct
{
  HonbuLink *link;
  gboolean training;
  gboolean is_hub; /* as opposed to another system */
  char *news;
  const char *caution;
} Job;

G_DEFINE_FINAL_TYPE (HonbuSyncer, honbu_syncer, G_TYPE_OBJECT)

static guint changed_signal;

static void
job_free (gpointer data)
{
  Job *job = data;

  honbu_link_free (job->link);
  g_free (job->news);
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

/* A drill's console wants both kinds, so it is content with a source that has one. */
static gboolean
sync_kind (HonbuStore *store, Job *job, HonbuClient *client, gboolean training, GError **error)
{
  g_autoptr (GError) cause = NULL;
  HonbuSyncResult result;

  if (!honbu_sync (store, client, training, &result, &cause)
      && !(job->training && result.other_kind))
    {
      g_propagate_error (error, g_steal_pointer (&cause));
      return FALSE;
    }

  if (!training)
    job->caution = result.caution;
  return TRUE;
}

static gboolean
sync_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  Job *job = data;
  g_autoptr (HonbuClient) client = honbu_client_new (job->link, cancellable, error);

  /* A drill never holds up a real report. Each kind still has a sync of its own. */
  if (client == NULL || !sync_kind (store, job, client, FALSE, error)
      || (job->training && !sync_kind (store, job, client, TRUE, error)))
    return FALSE;

  job->is_hub = honbu_client_get_mark (client) != NULL;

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
wait_worker (GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
  const Job *job = data;
  g_autoptr (HonbuClient) client = honbu_client_new (job->link, cancellable, NULL);

  g_task_return_pointer (
      task, client != NULL ? honbu_client_await_news (client, job->news, NULL) : NULL, g_free);
}

/* A wait that fails, as behind a proxy that will not wait, leaves it to the timer. */
static void
waited_cb (GObject *source, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (HonbuSyncer) self = user_data;
  g_autofree char *news = g_task_propagate_pointer (G_TASK (result), NULL);

  if (g_task_get_cancellable (G_TASK (result)) != self->waiting)
    return;

  g_clear_object (&self->waiting);
  honbu_text_replace (&self->hub_news, news);
  if (news != NULL)
    honbu_syncer_sync_now (self);
  else if (self->timer != 0)
    {
      g_source_remove (self->timer);
      self->timer = g_timeout_add_once (POLL_MS, timer_cb, self);
    }
}

static void
await_news (HonbuSyncer *self)
{
  Job job = { honbu_link_copy (self->link), .news = g_strdup (self->hub_news) };

  self->waiting = g_cancellable_new ();

  g_autoptr (GTask) task = g_task_new (NULL, self->waiting, waited_cb, g_object_ref (self));

  g_task_set_task_data (task, g_memdup2 (&job, sizeof job), job_free);
  g_task_run_in_thread (task, wait_worker);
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

  g_autoptr (GCancellable) cancellable = g_steal_pointer (&self->running);
  const Job *job = honbu_workspace_get_job_data (result);

  if (!g_cancellable_is_cancelled (cancellable))
    note_outcome (self, error);
  if (!g_cancellable_is_cancelled (cancellable) && job->caution != NULL)
    self->caution = job->caution;

  if (self->link != NULL)
    self->timer = g_timeout_add_once (choose_delay (self, job->is_hub), timer_cb, self);
  if (self->link != NULL && job->is_hub && self->waiting == NULL)
    await_news (self);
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

  g_autofree char *news = honbu_store_get_news_token (store);
  gboolean can_wait = self->link != NULL && honbu_protocol_is_service (self->link->protocol)
                      && (self->link->receive_only || self->unsent == 0
                          || self->link->protocol == HONBU_PROTOCOL_SPARQL);

  if (!can_wait && g_strcmp0 (news, self->own_news) != 0)
    honbu_syncer_sync_now (self);
  honbu_text_replace (&self->own_news, news);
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
  g_cancellable_cancel (self->waiting);
  g_clear_object (&self->waiting);
  g_clear_pointer (&self->hub_news, g_free);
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
