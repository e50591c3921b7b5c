/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/honbu-job-queue.h"

/* The owner and each job hold a reference. */
struct HonbuJobQueue
{
  HonbuWorkspace *workspace;
  gpointer owner; /* NULL once closed */
  GCancellable *cancellable;
  GQueue jobs; /* the first is running */
};

typedef struct
{
  HonbuJobFunc func;
  gpointer data;
  GDestroyNotify free_data;
  HonbuJobDoneFunc done;
} Job;

static void run_first (HonbuJobQueue *self);

static void
queue_clear (gpointer data)
{
  HonbuJobQueue *self = data;

  g_object_unref (self->workspace);
  g_object_unref (self->cancellable);
}

static void
finished_cb (GObject *source, GAsyncResult *result, gpointer user_data)
{
  HonbuJobQueue *self = user_data;
  g_autoptr (GError) error = NULL;

  honbu_workspace_run_finish (self->workspace, result, &error);

  g_autofree Job *job = g_queue_pop_head (&self->jobs);

  if (!honbu_job_queue_is_idle (self))
    run_first (self);
  if (self->owner != NULL)
    job->done (self->owner, job->data, error);

  job->free_data (job->data);
  g_rc_box_release_full (self, queue_clear);
  g_application_release (g_application_get_default ());
}

static void
run_first (HonbuJobQueue *self)
{
  const Job *job = g_queue_peek_head (&self->jobs);

  honbu_workspace_run_async (self->workspace, job->func, job->data, NULL, self->cancellable,
                             finished_cb, self);
}

HonbuJobQueue *
honbu_job_queue_new (HonbuWorkspace *workspace, gpointer owner)
{
  HonbuJobQueue *self = g_rc_box_new0 (HonbuJobQueue);

  self->workspace = g_object_ref (workspace);
  self->owner = owner;
  self->cancellable = g_cancellable_new ();
  return self;
}

void
honbu_job_queue_push (HonbuJobQueue *self,
                      HonbuJobFunc job,
                      gpointer data,
                      GDestroyNotify free_data,
                      HonbuJobDoneFunc done)
{
  g_application_hold (g_application_get_default ());
  g_queue_push_tail (&self->jobs, g_memdup2 (&(Job){ job, data, free_data, done }, sizeof (Job)));
  (g_rc_box_acquire) (self);
  if (self->jobs.length == 1)
    run_first (self);
}

gboolean
honbu_job_queue_is_idle (HonbuJobQueue *self)
{
  return g_queue_is_empty (&self->jobs);
}

void
honbu_job_queue_close (HonbuJobQueue *self)
{
  self->owner = NULL;
  g_cancellable_cancel (self->cancellable);
  g_rc_box_release_full (self, queue_clear);
}
