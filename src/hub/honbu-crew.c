/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "hub/honbu-crew.h"

#include <sys/resource.h>
#include <unistd.h>

#define LONG_JOB (30 * G_TIME_SPAN_MILLISECOND)

/* Any lower, and on a busy machine it would sit on locks that others need. */
#define LONG_JOB_NICENESS 10

#define IDLE_LIMIT (30 * G_TIME_SPAN_SECOND)

struct HonbuCrew
{
  HonbuCrewRules rules;
  HonbuCrewFunc func;
  gpointer user_data;

  GMutex mutex;
  GCond called;
  GQueue jobs;
  GPtrArray *members;
  guint n_threads; /* that have not ended */
  guint n_free;
  gboolean stopping;
};

typedef struct
{
  HonbuCrew *crew;
  GThread *thread;
  pid_t id;
  gint64 busy_since; /* 0 while it is free */
  gboolean demoted;
  gboolean ended;
} Member;

static void
member_free (gpointer data)
{
  Member *member = data;

  g_thread_join (member->thread);
  g_free (member);
}

static gboolean
take_jobs (HonbuCrew *self, GPtrArray *jobs)
{
  gint64 deadline = g_get_monotonic_time () + IDLE_LIMIT;

  while (self->jobs.length == 0 && !self->stopping
         && g_cond_wait_until (&self->called, &self->mutex, deadline))
    continue;

  g_ptr_array_set_size (jobs, 0);
  while (self->jobs.length > 0 && jobs->len < self->rules.max_jobs_at_once)
    g_ptr_array_add (jobs, g_queue_pop_head (&self->jobs));
  self->n_free--;
  return jobs->len > 0;
}

/* A thread cannot raise its priority again, so one that was demoted ends with its job. */
static gpointer
work (gpointer data)
{
  Member *member = data;
  HonbuCrew *self = member->crew;
  g_autoptr (GPtrArray) jobs = g_ptr_array_new ();

  g_mutex_lock (&self->mutex);
  member->id = gettid ();
  while (!member->demoted && take_jobs (self, jobs))
    {
      member->busy_since = g_get_monotonic_time ();
      g_mutex_unlock (&self->mutex);
      self->func (jobs, self->user_data);
      g_mutex_lock (&self->mutex);
      member->busy_since = 0;
      self->n_free += member->demoted ? 0 : 1;
    }

  member->ended = TRUE;
  self->n_threads--;
  g_mutex_unlock (&self->mutex);
  return NULL;
}

static void
hire (HonbuCrew *self)
{
  while (self->jobs.length > self->n_free && self->n_threads < self->rules.max_threads)
    {
      Member *member = g_memdup2 (&(Member){ self }, sizeof (Member));

      self->n_threads++;
      self->n_free++;
      member->thread = g_thread_new ("hub-worker", work, member);
      g_ptr_array_add (self->members, member);
    }
}

HonbuCrew *
honbu_crew_new (const HonbuCrewRules *rules, HonbuCrewFunc func, gpointer user_data)
{
  HonbuCrew *self = g_memdup2 (&(HonbuCrew){ *rules, func, user_data }, sizeof (HonbuCrew));

  g_mutex_init (&self->mutex);
  g_cond_init (&self->called);
  self->members = g_ptr_array_new_with_free_func (member_free);
  return self;
}

void
honbu_crew_free (HonbuCrew *self)
{
  g_mutex_lock (&self->mutex);
  g_warn_if_fail (self->jobs.length == 0);
  self->stopping = TRUE;
  g_cond_broadcast (&self->called);
  g_mutex_unlock (&self->mutex);

  g_ptr_array_unref (self->members);
  g_cond_clear (&self->called);
  g_mutex_clear (&self->mutex);
  g_free (self);
}

void
honbu_crew_push (HonbuCrew *self, gpointer job)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->mutex);

  g_queue_push_tail (&self->jobs, job);
  hire (self);
  g_cond_signal (&self->called);
}

void
honbu_crew_supervise (HonbuCrew *self)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->mutex);
  gint64 now = g_get_monotonic_time ();

  for (guint i = self->members->len; i-- > 0;)
    {
      Member *member = g_ptr_array_index (self->members, i);

      if (member->ended)
        g_ptr_array_remove_index_fast (self->members, i);
      else if (self->rules.long_jobs_yield && !member->demoted && member->busy_since != 0
               && now - member->busy_since > LONG_JOB)
        member->demoted = setpriority (PRIO_PROCESS, (id_t) member->id, LONG_JOB_NICENESS) == 0;
    }
  hire (self);
}
