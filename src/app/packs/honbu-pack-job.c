/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/packs/honbu-pack-job.h"

#include <glib/gi18n.h>

#include "model/honbu-file.h"
#include "model/honbu-text.h"
#include "sync/honbu-pack-pull.h"

static const struct
{
  const char *doing;
  const char *failure;
} wording[] = {
  [HONBU_PACK_JOB_ADD] = { N_ ("Loading"), N_ ("Nothing Was Added") },
  [HONBU_PACK_JOB_REMOVE] = { N_ ("Removing"), N_ ("Nothing Was Removed") },
  [HONBU_PACK_JOB_EXPORT] = { N_ ("Writing the pack file"), N_ ("No Pack File Was Written") },
  [HONBU_PACK_JOB_PULL] = { N_ ("Pulling from the hub"), N_ ("Not All Packs Were Pulled") },
  [HONBU_PACK_JOB_SAVE_TILES] = { N_ ("Saving tiles"), N_ ("No Tiles Were Saved") },
};

HonbuPackJob *
honbu_pack_job_new (HonbuPackJobType type, const char *const *words)
{
  HonbuPackJob *self = g_new0 (HonbuPackJob, 1);

  self->type = type;
  self->words = g_strdupv ((GStrv) words);
  self->cancellable = g_cancellable_new ();
  g_mutex_init (&self->lock);
  return self;
}

void
honbu_pack_job_free (gpointer self)
{
  HonbuPackJob *job = self;

  g_strfreev (job->words);
  g_clear_pointer (&job->link, honbu_link_free);
  g_object_unref (job->cancellable);
  honbu_pack_report_clear (&job->report);
  g_mutex_clear (&job->lock);
  g_free (job->step);
  g_free (job);
}

static void
progress_cb (const char *name, double fraction, gpointer data)
{
  HonbuPackJob *self = data;
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);

  if (g_strcmp0 (self->step, name) != 0)
    honbu_text_replace (&self->step, name);
  self->fraction = fraction;
}

gboolean
honbu_pack_job_run (HonbuStore *store, gpointer data, GCancellable *unused, GError **error)
{
  HonbuPackJob *self = data;
  const char *const *words = (const char *const *) self->words;
  HonbuPackWatch watch = { self->cancellable, progress_cb, self };
  g_autoptr (GPtrArray) packs = NULL;

  switch (self->type)
    {
    case HONBU_PACK_JOB_ADD:
      return honbu_pack_add (store, words, &watch, &self->report, error);
    case HONBU_PACK_JOB_REMOVE:
      packs = honbu_pack_select (store, words, error);
      return packs != NULL && honbu_pack_remove (store, packs, error);
    case HONBU_PACK_JOB_EXPORT:
      packs = honbu_pack_select (store, words + 1, error);
      return packs != NULL && honbu_pack_export (store, packs, words[0], &watch, error);
    case HONBU_PACK_JOB_PULL:
      return honbu_pack_pull (store, self->link, words, &watch, &self->report, error);
    default:
      self->order.source = words[0];
      self->order.credit = words[1];
      return honbu_tile_order_save (store, &self->order, &watch, &self->report, error);
    }
}

char *
honbu_pack_job_describe_step (HonbuPackJob *self, double *fraction)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);

  *fraction = self->fraction;
  return g_strjoin (" · ", gettext (wording[self->type].doing), self->step, NULL);
}

char *
honbu_pack_job_describe_result (const HonbuPackJob *self)
{
  g_autofree char *name = self->type == HONBU_PACK_JOB_EXPORT ? honbu_file_get_name (self->words[0])
                                                              : NULL;

  if (name != NULL)
    return g_strdup_printf (_("Wrote %s. Add it on the other computer"), name);
  if (self->type == HONBU_PACK_JOB_REMOVE)
    return g_strdup (_("Removed"));
  return g_strdup_printf (_("%u added, %u updated, %u unchanged, %u skipped"), self->report.added,
                             self->report.updated, self->report.unchanged, self->report.skipped);
}

const char *
honbu_pack_job_get_failure_heading (const HonbuPackJob *self)
{
  return gettext (wording[self->type].failure);
}
