/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "hub/honbu-news.h"

#include "store/honbu-changes.h"

#define PATIENCE (15 * G_TIME_SPAN_SECOND)

/* A console gives up after 20 seconds. */
#define LAST_MOMENT (18 * G_TIME_SPAN_SECOND)

/* For what other processes store. */
#define TICK_MS 50

/* Each console that is told comes for what is new. An office hears at once; hundreds hear in turn,
 * and so take the reports of a few seconds in one pull. */
#define TOLD_AT_ONCE 32
#define TOLD_PER_SECOND 100

/* Reports coming in go before news going out: while they are kept waiting, few are told. */
#define SLOW_WRITE (40 * G_TIME_SPAN_MILLISECOND)
#define LEAST_PER_SECOND 20
#define RECOVERY_PER_SECOND 3

/* Below this rate pulls are paced too, since consoles that are far behind do not wait for news. */
#define HARD_PRESSED_PER_SECOND 40
#define PULLS_PER_TOLD 1.5
#define PULLS_AT_ONCE 4
#define LONGEST_PULL_WAIT (12 * G_TIME_SPAN_SECOND)

struct HonbuNews
{
  HonbuStore *store;
  GQueue waiters; /* the longest first */
  GSource *ticker;
  double rate;
  double allowance;
  gint64 reckoned;
  GQueue pulls; /* of Waiter */
  double pull_allowance;
};

typedef struct
{
  SoupServerMessage *message;
  char *known;
  gint64 since;
  gboolean gone;
  HonbuPullFunc proceed;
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

static Waiter *
add_waiter (GQueue *queue, SoupServerMessage *message)
{
  Waiter *waiter = g_new (Waiter, 1);

  *waiter = (Waiter){ g_object_ref (message), .since = g_get_monotonic_time () };
  g_signal_connect_swapped (message, "finished", G_CALLBACK (finished_cb), waiter);
  g_queue_push_tail (queue, waiter);
  return waiter;
}

static void
let_pulls_go (HonbuNews *self)
{
  while (self->pulls.length > 0
         && (self->pull_allowance >= 1
             || g_get_monotonic_time () - ((Waiter *) self->pulls.head->data)->since
                    > LONGEST_PULL_WAIT))
    {
      Waiter *waiter = g_queue_pop_head (&self->pulls);

      self->pull_allowance = MAX (self->pull_allowance - 1, 0);
      if (!waiter->gone)
        waiter->proceed (waiter->message);
      waiter_free (waiter);
    }
}

static void
tell (SoupServerMessage *message, const char *token)
{
  soup_server_message_set_status (message, SOUP_STATUS_OK, NULL);
  soup_server_message_set_response (message, "text/plain", SOUP_MEMORY_COPY, token, strlen (token));
  soup_server_message_unpause (message);
}

static void
look (HonbuNews *self)
{
  gint64 now = g_get_monotonic_time ();
  double seconds = (double) (now - self->reckoned) / G_TIME_SPAN_SECOND;

  self->allowance = MIN (self->allowance + seconds * self->rate, TOLD_AT_ONCE);
  self->rate = MIN (self->rate + seconds * RECOVERY_PER_SECOND, TOLD_PER_SECOND);
  self->pull_allowance = MIN (self->pull_allowance + seconds * self->rate * PULLS_PER_TOLD,
                              PULLS_AT_ONCE);
  self->reckoned = now;
  let_pulls_go (self);

  g_autofree char *token = self->waiters.length > 0 && self->allowance >= 1
                               ? honbu_store_get_news_token (self->store)
                               : NULL;

  for (GList *link = self->waiters.head, *next = NULL; token != NULL && link != NULL; link = next)
    {
      Waiter *waiter = link->data;
      gboolean due = g_strcmp0 (waiter->known, token) != 0 || now - waiter->since >= PATIENCE;

      next = link->next;
      if (!due
          || (self->allowance < 1 && waiter->known != NULL && now - waiter->since < LAST_MOMENT))
        continue;

      if (!waiter->gone)
        tell (waiter->message, token);
      self->allowance = MAX (self->allowance - 1, 0);
      g_queue_delete_link (&self->waiters, link);
      waiter_free (waiter);
    }
}

static gboolean
tick_cb (gpointer self)
{
  look (self);
  return G_SOURCE_CONTINUE;
}

HonbuNews *
honbu_news_new (HonbuStore *store)
{
  HonbuNews *self = g_new (HonbuNews, 1);

  *self = (HonbuNews){ store, G_QUEUE_INIT, g_timeout_source_new (TICK_MS), TOLD_PER_SECOND };
  g_source_set_callback (self->ticker, tick_cb, self, NULL);
  g_source_attach (self->ticker, g_main_context_get_thread_default ());
  return self;
}

void
honbu_news_free (HonbuNews *self)
{
  g_source_destroy (self->ticker);
  g_source_unref (self->ticker);
  g_queue_clear_full (&self->waiters, waiter_free);
  g_queue_clear_full (&self->pulls, waiter_free);
  g_free (self);
}

void
honbu_news_await (HonbuNews *self, SoupServerMessage *message, const char *known)
{
  add_waiter (&self->waiters, message)->known = g_strdup (known);
  soup_server_message_pause (message);
}

void
honbu_news_pace_pull (HonbuNews *self, SoupServerMessage *message, HonbuPullFunc proceed)
{
  if (self->rate >= HARD_PRESSED_PER_SECOND)
    {
      proceed (message);
      return;
    }

  add_waiter (&self->pulls, message)->proceed = proceed;
  let_pulls_go (self);
}

void
honbu_news_note_write (HonbuNews *self, GTimeSpan taken)
{
  if (taken > SLOW_WRITE)
    self->rate = MAX (self->rate * 0.9, LEAST_PER_SECOND);

  /* A stream of writes is left to the ticker. */
  if (self->allowance >= TOLD_AT_ONCE / 2.0)
    look (self);
}
