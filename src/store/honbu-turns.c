/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-shared.h"
#include "store/honbu-turns-private.h"

/* Long work gets this far before it gives way, or it would do little else than commit. */
#define FAIR_SHARE (25 * G_TIME_SPAN_MILLISECOND)

typedef struct
{
  GCond called;
  gboolean is_called;
} Waiter;

static GMutex mutex;

/* A workspace's path → a queue of Waiter. It is here while someone has the turn. */
static GHashTable *queues;

static gboolean
wait_in (GQueue *queue, GTimeSpan timeout)
{
  gint64 deadline = g_get_monotonic_time () + timeout;
  Waiter waiter = { 0 };

  g_cond_init (&waiter.called);
  g_queue_push_tail (queue, &waiter);
  while (!waiter.is_called && g_cond_wait_until (&waiter.called, &mutex, deadline))
    continue;

  if (!waiter.is_called)
    g_queue_remove (queue, &waiter);
  g_cond_clear (&waiter.called);
  return waiter.is_called;
}

void
honbu_turn_take (HonbuStore *store, GTimeSpan timeout)
{
  /* One in memory, or in a temporary file, has no other connection. */
  if (strchr (store->path, '/') == NULL)
    return;

  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&mutex);

  if (queues == NULL)
    queues = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, (GDestroyNotify) g_queue_free);

  GQueue *queue = g_hash_table_lookup (queues, store->path);

  if (queue == NULL)
    g_hash_table_insert (queues, g_strdup (store->path), g_queue_new ());
  if (queue == NULL || wait_in (queue, timeout))
    store->turn_since = g_get_monotonic_time ();
}

void
honbu_turn_end (HonbuStore *store)
{
  if (store->turn_since == 0)
    return;

  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&mutex);
  Waiter *next = g_queue_pop_head (g_hash_table_lookup (queues, store->path));

  store->turn_since = 0;
  if (next == NULL)
    {
      g_hash_table_remove (queues, store->path);
      return;
    }

  next->is_called = TRUE;
  g_cond_signal (&next->called);
}

gboolean
honbu_store_should_give_way (HonbuStore *self)
{
  GTimeSpan held = self->turn_since != 0 ? g_get_monotonic_time () - self->turn_since : 0;

  if (held < FAIR_SHARE)
    return FALSE;

  /* Who waits in another hub's process cannot be seen from here. */
  if (held > 4 * FAIR_SHARE && honbu_store_is_shared (self))
    return TRUE;

  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&mutex);

  return !g_queue_is_empty (g_hash_table_lookup (queues, self->path));
}
