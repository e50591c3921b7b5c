/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-pg-pool-private.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"

#define MAX_LINKS 16
#define PATIENCE (20 * G_TIME_SPAN_SECOND)
#define RETRY_INTERVAL (200 * G_TIME_SPAN_MILLISECOND)

/* Slow readers, and writers who could only wait for each other, leave links for the rest. */
static const guint max_taken[HONBU_PG_N_USES] = {
  [HONBU_PG_STATEMENT] = MAX_LINKS,
  [HONBU_PG_SNAPSHOT] = MAX_LINKS - 4,
  [HONBU_PG_TRANSACTION] = 1,
};

struct HonbuPgPool
{
  HonbuPgAddress *address;
  gboolean brief;

  GMutex mutex;
  GCond changed;
  GQueue idle; /* the last used first */
  guint n_taken[HONBU_PG_N_USES];
  GError *outage; /* why the last attempt to connect failed; set while @prober works */
  GThread *prober;
  gboolean closing;
};

static void
close_idle (HonbuPgPool *self)
{
  g_queue_clear_full (&self->idle, (GDestroyNotify) honbu_pg_link_close);
}

static guint
count_taken (const HonbuPgPool *self)
{
  guint count = 0;

  for (guint use = 0; use < HONBU_PG_N_USES; use++)
    count += self->n_taken[use];
  return count;
}

/* A hub's log gets each new reason once. Call it with the mutex. */
static void
note_outage (HonbuPgPool *self, const GError *error)
{
  if (self->brief && (self->outage == NULL || !g_str_equal (self->outage->message, error->message)))
    g_printerr ("%s\n", error->message);
  g_clear_error (&self->outage);
  self->outage = g_error_new_literal (HONBU_ERROR, HONBU_ERROR_UNREACHABLE, error->message);
}

static gpointer
probe_thread (gpointer data)
{
  HonbuPgPool *self = data;
  HonbuPgLink *link = NULL;

  while (link == NULL && !g_atomic_int_get (&self->closing))
    {
      g_autoptr (GError) error = NULL;

      g_usleep (RETRY_INTERVAL);
      link = honbu_pg_link_open (self->address, self->brief, &error);
      g_mutex_lock (&self->mutex);
      if (link == NULL)
        note_outage (self, error);
      g_mutex_unlock (&self->mutex);
    }
  if (link == NULL)
    return NULL;

  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->mutex);

  if (self->brief)
    g_printerr ("%s: %s\n", self->address->name, _("The database is back"));
  g_clear_error (&self->outage);
  g_queue_push_head (&self->idle, link);
  g_cond_broadcast (&self->changed);
  return NULL;
}

/* Lets go of the mutex meanwhile. */
static HonbuPgLink *
connect_for (HonbuPgPool *self, HonbuPgUse use)
{
  g_autoptr (GError) error = NULL;

  self->n_taken[use]++;
  g_mutex_unlock (&self->mutex);

  HonbuPgLink *link = honbu_pg_link_open (self->address, self->brief, &error);

  g_mutex_lock (&self->mutex);
  self->n_taken[use]--;
  if (link == NULL && self->outage == NULL)
    {
      note_outage (self, error);
      g_clear_pointer (&self->prober, g_thread_join);
      self->prober = g_thread_new ("postgresql", probe_thread, self);
    }
  g_cond_broadcast (&self->changed);
  return link;
}

static HonbuPgLink *
try_to_take (HonbuPgPool *self, HonbuPgUse use)
{
  HonbuPgLink *link = NULL;

  if (self->n_taken[use] >= max_taken[use])
    return NULL;
  while ((link = g_queue_pop_head (&self->idle)) != NULL && !honbu_pg_link_is_fit (link))
    honbu_pg_link_close (link);
  if (link == NULL && self->outage == NULL && count_taken (self) < MAX_LINKS)
    link = connect_for (self, use);
  self->n_taken[use] += link != NULL ? 1 : 0;
  return link;
}

static void
pool_clear (gpointer data)
{
  HonbuPgPool *self = data;

  g_atomic_int_set (&self->closing, TRUE);
  g_clear_pointer (&self->prober, g_thread_join);
  close_idle (self);
  g_clear_error (&self->outage);
  g_cond_clear (&self->changed);
  g_mutex_clear (&self->mutex);
  honbu_pg_address_free (self->address);
}

HonbuPgPool *
honbu_pg_pool_new (const char *address, gboolean brief, GError **error)
{
  g_autoptr (HonbuPgAddress) parsed = honbu_pg_address_parse (address, error);
  HonbuPgLink *link = parsed != NULL ? honbu_pg_link_open (parsed, brief, error) : NULL;

  if (link == NULL)
    return NULL;

  HonbuPgPool *self = g_atomic_rc_box_new0 (HonbuPgPool);

  self->address = g_steal_pointer (&parsed);
  self->brief = brief;
  g_mutex_init (&self->mutex);
  g_cond_init (&self->changed);
  g_queue_push_head (&self->idle, link);
  return self;
}

HonbuPgPool *
honbu_pg_pool_ref (HonbuPgPool *self)
{
  return g_atomic_rc_box_acquire (self);
}

void
honbu_pg_pool_unref (HonbuPgPool *self)
{
  g_atomic_rc_box_release_full (self, pool_clear);
}

const char *
honbu_pg_pool_get_name (const HonbuPgPool *self)
{
  return self->address->name;
}

HonbuPgLink *
honbu_pg_pool_take (HonbuPgPool *self, HonbuPgUse use, GError **error)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->mutex);
  gint64 deadline = g_get_monotonic_time () + PATIENCE;
  HonbuPgLink *link = NULL;

  while ((link = try_to_take (self, use)) == NULL)
    {
      /* A server that is only full still serves the links that it has. */
      if (self->outage != NULL && count_taken (self) == 0)
        return honbu_fail_null (error, HONBU_ERROR_UNREACHABLE, "%s", self->outage->message);
      if (!g_cond_wait_until (&self->changed, &self->mutex, deadline))
        return honbu_fail_null (
            error, HONBU_ERROR_UNREACHABLE, "%s: %s", self->address->name,
            _("Another program is still writing to the workspace. Try again when it has finished"));
    }
  return link;
}

void
honbu_pg_pool_give_back (HonbuPgPool *self, HonbuPgUse use, HonbuPgLink *link)
{
  gboolean fit = honbu_pg_link_is_fit (link);
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->mutex);

  self->n_taken[use]--;
  g_queue_push_head (&self->idle, link);

  /* The others lead to the same server, and each could take as long to say that it has gone. */
  if (!fit)
    close_idle (self);
  g_cond_broadcast (&self->changed);
}
