/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "hub/honbu-news.h"

#include "store/honbu-changes.h"

#define PATIENCE (15 * G_TIME_SPAN_SECOND)

/* For what other processes store. */
#define TICK_MS 100

struct HonbuNews
{
  HonbuStore *store;
  GPtrArray *waiters;
  GSource *ticker;
};

typedef struct
{
  SoupServerMessage *message;
  char *known;
  gint64 deadline;
  gboolean gone;
} Waiter;

static void
waiter_free (gpointer data)
{
  Waiter *waiter = data;

  g_signal_handlers_disconnect_by_data (waiter->message, waiter);
  g_object_unref (waiter->message);
  g_free (waiter->known);
  g_free (waiter);
}

static void
finished_cb (Waiter *waiter)
{
  waiter->gone = TRUE;
}

static gboolean
tick_cb (gpointer self)
{
  honbu_news_check (self);
  return G_SOURCE_CONTINUE;
}

HonbuNews *
honbu_news_new (HonbuStore *store)
{
  HonbuNews *self = g_new (HonbuNews, 1);

  *self = (HonbuNews){ store, g_ptr_array_new_with_free_func (waiter_free),
                       g_timeout_source_new (TICK_MS) };
  g_source_set_callback (self->ticker, tick_cb, self, NULL);
  g_source_attach (self->ticker, g_main_context_get_thread_default ());
  return self;
}

void
honbu_news_free (HonbuNews *self)
{
  g_source_destroy (self->ticker);
  g_source_unref (self->ticker);
  g_ptr_array_unref (self->waiters);
  g_free (self);
}

void
honbu_news_await (HonbuNews *self, SoupServerMessage *message, const char *known)
{
  Waiter *waiter = g_new (Waiter, 1);

  *waiter = (Waiter){ g_object_ref (message), g_strdup (known),
                      g_get_monotonic_time () + PATIENCE };
  g_signal_connect_swapped (message, "finished", G_CALLBACK (finished_cb), waiter);
  soup_server_message_pause (message);
  g_ptr_array_add (self->waiters, waiter);
}

void
honbu_news_check (HonbuNews *self)
{
  g_autofree char *token = self->waiters->len > 0 ? honbu_store_get_news_token (self->store) : NULL;
  gint64 now = g_get_monotonic_time ();

  for (guint i = self->waiters->len; token != NULL && i-- > 0;)
    {
      const Waiter *waiter = g_ptr_array_index (self->waiters, i);

      if (g_strcmp0 (waiter->known, token) == 0 && now < waiter->deadline)
        continue;

      if (!waiter->gone)
        {
          soup_server_message_set_status (waiter->message, SOUP_STATUS_OK, NULL);
          soup_server_message_set_response (waiter->message, "text/plain", SOUP_MEMORY_COPY, token,
                                            strlen (token));
          soup_server_message_unpause (waiter->message);
        }
      g_ptr_array_remove_index_fast (self->waiters, i);
    }
}
