/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "sync/honbu-edit-lock.h"

#include "sync/honbu-client.h"

/* Short, so that a laptop which dies in mid-edit holds nobody up for long. */
#define LIFETIME_SECONDS 60
#define RENEW_AFTER (20 * G_TIME_SPAN_SECOND)
#define RETRY_AFTER (2 * G_TIME_SPAN_SECOND)

struct HonbuEditLock
{
  HonbuLink *link;
  char *id;
  GAsyncQueue *release; /* anything pushed ends the thread */

  /* The main thread's. */
  HonbuHolderFunc told;
  gpointer user_data;
};

typedef struct
{
  HonbuEditLock *lock;
  char *holder;
} Report;

static void
lock_clear (gpointer data)
{
  HonbuEditLock *self = data;

  honbu_link_free (self->link);
  g_free (self->id);
  g_async_queue_unref (self->release);
}

static void
report_cb (gpointer data)
{
  g_autofree Report *report = data;
  g_autofree char *holder = report->holder;

  if (report->lock->told != NULL)
    report->lock->told (holder, report->lock->user_data);
  g_atomic_rc_box_release_full (report->lock, lock_clear);
}

/* Returns whether it is ours. */
static gboolean
ask (HonbuEditLock *self, HonbuClient *client)
{
  g_autoptr (GString) request = honbu_xml_new ("LockFeature");

  honbu_xml_open (request, "featureIdentifiers");
  honbu_xml_add_text (request, "instanceId", self->id);
  honbu_xml_close (request, "featureIdentifiers");
  honbu_xml_add_integer (request, "lockSeconds", LIFETIME_SECONDS);

  g_autoptr (xmlDoc) reply = honbu_client_call (client, "LockFeature", request, NULL);
  Report report = { g_atomic_rc_box_acquire (self),
                    reply != NULL ? honbu_xml_get_text (xmlDocGetRootElement (reply), "lockedBy")
                                  : NULL };
  gboolean ours = report.holder == NULL;

  g_idle_add_once (report_cb, g_memdup2 (&report, sizeof report));
  return ours;
}

static gpointer
hold_thread (gpointer data)
{
  HonbuEditLock *self = data;
  g_autoptr (HonbuClient) client = honbu_client_new (self->link, NULL, NULL);

  if (client != NULL && honbu_client_begin (client, NULL))
    {
      while (honbu_client_get_mark (client) != NULL
             && g_async_queue_timeout_pop (self->release,
                                           ask (self, client) ? RENEW_AFTER : RETRY_AFTER)
                    == NULL)
        continue;
      honbu_client_end (client, NULL);
    }

  g_atomic_rc_box_release_full (self, lock_clear);
  return NULL;
}

HonbuEditLock *
honbu_edit_lock_take (const HonbuLink *link,
                      const HonbuRecord *record,
                      HonbuHolderFunc told,
                      gpointer user_data)
{
  HonbuEditLock *self = g_atomic_rc_box_new (HonbuEditLock);

  *self = (HonbuEditLock){ honbu_link_copy (link), g_strdup (record->id), g_async_queue_new (),
                           told, user_data };
  g_thread_unref (g_thread_new ("edit-lock", hold_thread, g_atomic_rc_box_acquire (self)));
  return self;
}

void
honbu_edit_lock_release (HonbuEditLock *self)
{
  self->told = NULL;
  g_async_queue_push (self->release, self);
  g_atomic_rc_box_release_full (self, lock_clear);
}
