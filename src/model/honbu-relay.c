/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "model/honbu-relay.h"

#define UNTHREADED_ITEMS 500
#define BATCH_BYTES ((gsize) 256 * 1024)
#define MAX_BATCHES 24

struct HonbuRelay
{
  HonbuRelayFunc func;
  gpointer user_data;
  GDestroyNotify free_item;
  guint n_unthreaded;

  GPtrArray *batch; /* being filled; may be NULL */
  gsize batch_bytes;
  guint n_out;
  GThreadPool *worker;
  GAsyncQueue *used; /* Batches come back, since memory is freed fastest where it was taken. */

  int stopped; /* atomic; set after @error */
  GError *error;
};

static void
use_batch (gpointer data, gpointer user_data)
{
  HonbuRelay *self = user_data;
  const GPtrArray *batch = data;

  if (!g_atomic_int_get (&self->stopped)
      && !self->func (batch->pdata, batch->len, self->user_data, &self->error))
    g_atomic_int_set (&self->stopped, TRUE);
  g_async_queue_push (self->used, data);
}

static void
wait_for_batches (HonbuRelay *self, guint n_left_out)
{
  for (; self->n_out > n_left_out; self->n_out--)
    g_ptr_array_unref (g_async_queue_pop (self->used));
}

static void
send_batch (HonbuRelay *self)
{
  if (self->worker == NULL)
    self->worker = g_thread_pool_new (use_batch, self, 1, FALSE, NULL);
  g_thread_pool_push (self->worker, g_steal_pointer (&self->batch), NULL);
  self->batch_bytes = 0;
  self->n_out++;
}

static gboolean
check (HonbuRelay *self, GError **error)
{
  if (!g_atomic_int_get (&self->stopped))
    return TRUE;

  wait_for_batches (self, 0);
  g_propagate_error (error, g_error_copy (self->error));
  return FALSE;
}

HonbuRelay *
honbu_relay_new (HonbuRelayFunc func, gpointer user_data, GDestroyNotify free_item)
{
  HonbuRelay self = { func, user_data, free_item, .used = g_async_queue_new () };

  return g_memdup2 (&self, sizeof self);
}

void
honbu_relay_free (HonbuRelay *self)
{
  g_atomic_int_set (&self->stopped, TRUE);
  wait_for_batches (self, 0);
  if (self->worker != NULL)
    g_thread_pool_free (self->worker, FALSE, TRUE);
  g_clear_pointer (&self->batch, g_ptr_array_unref);
  g_async_queue_unref (self->used);
  g_clear_error (&self->error);
  g_free (self);
}

gboolean
honbu_relay_push (HonbuRelay *self, gpointer item, gsize n_bytes, GError **error)
{
  if (self->n_unthreaded < UNTHREADED_ITEMS)
    {
      self->n_unthreaded++;
      self->stopped = self->stopped || !self->func (&item, 1, self->user_data, &self->error);
      self->free_item (item);
      return check (self, error);
    }

  if (self->batch == NULL)
    self->batch = g_ptr_array_new_with_free_func (self->free_item);
  g_ptr_array_add (self->batch, item);
  self->batch_bytes += n_bytes;
  if (self->batch_bytes >= BATCH_BYTES)
    {
      /* One vast item counts for all that may wait. */
      guint n_left_out = self->batch_bytes > MAX_BATCHES * BATCH_BYTES ? 1 : MAX_BATCHES;

      send_batch (self);
      wait_for_batches (self, n_left_out);
    }
  return check (self, error);
}

gboolean
honbu_relay_drain (HonbuRelay *self, GError **error)
{
  if (self->batch != NULL)
    send_batch (self);
  wait_for_batches (self, 0);
  return check (self, error);
}
