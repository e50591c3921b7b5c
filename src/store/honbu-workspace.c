/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-workspace.h"

#include "store/honbu-offices.h"

#define POLL_INTERVAL_MS 100
#define MAX_IDLE_STORES 12

struct _HonbuWorkspace
{
  GObject parent_instance;

  HonbuStore *reader;
  GAsyncQueue *idle_stores;
  gint64 data_version;
  guint poll_source;
};

typedef struct
{
  HonbuJobFunc func;
  gpointer data;
  GDestroyNotify free_data;
} Job;

G_DEFINE_FINAL_TYPE (HonbuWorkspace, honbu_workspace, G_TYPE_OBJECT)

static guint changed_signal;

static void
job_free (gpointer data)
{
  Job *job = data;

  if (job->free_data != NULL)
    job->free_data (job->data);
  g_free (job);
}

static void
look_for_changes (HonbuWorkspace *self)
{
  gint64 version = honbu_store_get_data_version (self->reader);

  if (version == self->data_version)
    return;

  self->data_version = version;
  honbu_store_load_dictionaries (self->reader);
  g_signal_emit (self, changed_signal, 0);
}

/* A worker may drop the last reference, so the timer holds a weak one. */
static gboolean
poll_cb (gpointer weak_self)
{
  g_autoptr (HonbuWorkspace) self = g_weak_ref_get (weak_self);

  if (self != NULL)
    look_for_changes (self);
  return G_SOURCE_CONTINUE;
}

static void
weak_ref_free (gpointer weak_ref)
{
  g_weak_ref_clear (weak_ref);
  g_free (weak_ref);
}

static void
job_worker (GTask *task, gpointer source, gpointer task_data, GCancellable *cancellable)
{
  Job *job = task_data;
  GError *error = NULL;
  HonbuStore *store = honbu_workspace_borrow (source, &error);
  gboolean done = store != NULL && job->func (store, job->data, cancellable, &error);

  if (store != NULL)
    honbu_workspace_hand_back (source, store);

  if (done)
    g_task_return_boolean (task, TRUE);
  else
    g_task_return_error (task, error);
}

static void
honbu_workspace_finalize (GObject *object)
{
  HonbuWorkspace *self = HONBU_WORKSPACE (object);

  g_clear_handle_id (&self->poll_source, g_source_remove);
  g_clear_pointer (&self->idle_stores, g_async_queue_unref);
  g_clear_pointer (&self->reader, honbu_store_close);

  G_OBJECT_CLASS (honbu_workspace_parent_class)->finalize (object);
}

static void
honbu_workspace_class_init (HonbuWorkspaceClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = honbu_workspace_finalize;

  changed_signal = g_signal_new ("changed", HONBU_TYPE_WORKSPACE, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 0);
}

static void
honbu_workspace_init (HonbuWorkspace *self)
{
  self->idle_stores = g_async_queue_new_full ((GDestroyNotify) honbu_store_close);
}

HonbuWorkspace *
honbu_workspace_open (const char *path, HonbuStoreMode mode, GError **error)
{
  HonbuStore *reader = honbu_store_open (path, mode, error);
  if (reader == NULL)
    return NULL;

  HonbuWorkspace *self = g_object_new (HONBU_TYPE_WORKSPACE, NULL);
  GWeakRef *weak_self = g_new (GWeakRef, 1);

  g_weak_ref_init (weak_self, self);
  self->reader = reader;
  self->data_version = honbu_store_get_data_version (reader);
  self->poll_source = g_timeout_add_full (G_PRIORITY_DEFAULT, POLL_INTERVAL_MS, poll_cb, weak_self,
                                          weak_ref_free);
  return self;
}

const char *
honbu_workspace_get_path (HonbuWorkspace *self)
{
  return honbu_store_get_path (self->reader);
}

HonbuStore *
honbu_workspace_get_reader (HonbuWorkspace *self)
{
  return self->reader;
}

void
honbu_workspace_run_async (HonbuWorkspace *self,
                           HonbuJobFunc job,
                           gpointer data,
                           GDestroyNotify free_data,
                           GCancellable *cancellable,
                           GAsyncReadyCallback callback,
                           gpointer user_data)
{
  g_autoptr (GTask) task = g_task_new (self, cancellable, callback, user_data);

  g_task_set_source_tag (task, honbu_workspace_run_async);
  g_task_set_task_data (task, g_memdup2 (&(Job){ job, data, free_data }, sizeof (Job)), job_free);

  /* A job that committed must not be reported as cancelled. */
  g_task_set_check_cancellable (task, FALSE);
  g_task_run_in_thread (task, job_worker);
}

gboolean
honbu_workspace_run_finish (HonbuWorkspace *self, GAsyncResult *result, GError **error)
{
  g_return_val_if_fail (g_task_is_valid (result, self), FALSE);

  look_for_changes (self);
  return g_task_propagate_boolean (G_TASK (result), error);
}

gpointer
honbu_workspace_get_job_data (GAsyncResult *result)
{
  return ((Job *) g_task_get_task_data (G_TASK (result)))->data;
}

HonbuStore *
honbu_workspace_borrow (HonbuWorkspace *self, GError **error)
{
  HonbuStore *store = g_async_queue_try_pop (self->idle_stores);

  return store != NULL ? store : honbu_store_open_again (self->reader, error);
}

void
honbu_workspace_hand_back (HonbuWorkspace *self, HonbuStore *store)
{
  /* The last to be used is lent first, since its cache is the likeliest to be of use. */
  if (g_async_queue_length (self->idle_stores) < MAX_IDLE_STORES)
    g_async_queue_push_front (self->idle_stores, store);
  else
    honbu_store_close (store);
}
