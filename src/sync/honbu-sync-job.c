/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-changes.h"
#include "sync/honbu-sync-job-private.h"

static void
tie_clear (gpointer data)
{
  HonbuTie *self = data;

  g_clear_pointer (&self->client, honbu_client_free);
  g_object_unref (self->cancellable);
  honbu_link_free (self->link);
}

static const char *
get_last_sync_setting (gboolean training)
{
  return training ? "last-drill-sync" : "last-sync";
}

/* A drill's console wants both kinds, so it is content with a source that has one. */
static gboolean
sync_kind (HonbuSyncJob *self,
           HonbuStore *store,
           gboolean training,
           HonbuSyncResult *result,
           GError **error)
{
  g_autoptr (GError) cause = NULL;

  if (honbu_sync (store, self->tie->client, training, result, &cause)
      || (self->training && result->other_kind))
    return TRUE;

  g_propagate_error (error, g_steal_pointer (&cause));
  return FALSE;
}

/* What the sync itself stored is no reason for another. */
static void
note_level (HonbuSyncJob *self, HonbuStore *store, gint64 offered)
{
  g_autofree char *now = honbu_store_get_news_token (store);

  if (now == NULL || self->own_news == NULL || g_ascii_strtoll (now, NULL, 10) > offered
      || !g_str_equal (strrchr (now, '-'), strrchr (self->own_news, '-')))
    return;

  g_free (self->own_news);
  self->own_news = g_steal_pointer (&now);
}

HonbuTie *
honbu_tie_new (const HonbuLink *link)
{
  HonbuTie tie = { honbu_link_copy (link), g_cancellable_new () };

  return g_atomic_rc_box_dup (sizeof tie, &tie);
}

HonbuTie *
honbu_tie_ref (HonbuTie *self)
{
  return g_atomic_rc_box_acquire (self);
}

void
honbu_tie_unref (HonbuTie *self)
{
  g_atomic_rc_box_release_full (self, tie_clear);
}

HonbuClient *
honbu_tie_get_client (HonbuTie *self, GError **error)
{
  if (self->client == NULL)
    self->client = honbu_client_new (self->link, self->cancellable, error);
  return self->client;
}

HonbuSyncJob *
honbu_sync_job_new (HonbuTie *tie, gboolean training)
{
  return g_memdup2 (&(HonbuSyncJob){ honbu_tie_ref (tie), training, honbu_meter_new () },
                    sizeof (HonbuSyncJob));
}

void
honbu_sync_job_free (gpointer self)
{
  HonbuSyncJob *job = self;

  honbu_tie_unref (job->tie);
  honbu_meter_unref (job->meter);
  g_free (job->hub_news);
  g_free (job->own_news);
  g_free (job);
}

gboolean
honbu_sync_job_run (HonbuStore *store, gpointer self, GCancellable *unused, GError **error)
{
  HonbuSyncJob *job = self;
  HonbuClient *client = honbu_tie_get_client (job->tie, error);
  HonbuSyncResult real;
  HonbuSyncResult drills = { .offered = G_MAXINT64 };

  job->own_news = honbu_store_get_news_token (store);
  if (client == NULL)
    return FALSE;

  honbu_client_set_watch (client, &(HonbuSyncWatch){ NULL, job->meter, &job->step });

  /* A drill never holds up a real report. Each kind still has a sync of its own. */
  if (!sync_kind (job, store, FALSE, &real, error))
    return FALSE;

  job->caution = real.caution;
  if (job->training && !sync_kind (job, store, TRUE, &drills, error))
    return FALSE;

  job->is_hub = honbu_client_get_mark (client) != NULL;
  job->hub_news = *real.news != '\0' ? g_strdup (real.news) : NULL;
  if (job->is_hub)
    note_level (job, store, MIN (real.offered, drills.offered));

  /* It is shown to the minute, and writing it every time would keep the disk busy. */
  if (honbu_sync_job_read_last (store, job->training) / HONBU_TIME_MINUTE
      == honbu_time_now () / HONBU_TIME_MINUTE)
    return TRUE;

  g_autofree char *now = honbu_time_to_utc (honbu_time_now ());

  return honbu_store_set_setting (store, get_last_sync_setting (job->training), now, error);
}

HonbuTime
honbu_sync_job_read_last (HonbuStore *store, gboolean training)
{
  g_autofree char *text = honbu_store_get_setting (store, get_last_sync_setting (training));

  return honbu_time_parse (text, HONBU_TIME_NONE);
}
