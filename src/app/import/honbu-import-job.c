/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/import/honbu-import-job.h"

#include "formats/honbu-reader.h"
#include "model/honbu-text.h"
#include "packs/honbu-pack.h"

static void
job_clear (gpointer data)
{
  HonbuImportJob *self = data;

  g_strfreev (self->paths);
  g_strfreev (self->pack_paths);
  g_clear_pointer (&self->plans, g_ptr_array_unref);
  g_object_unref (self->cancellable);
  honbu_meter_unref (self->options.meter);
  honbu_import_report_clear (&self->report);
}

static void
take_out_packs (HonbuImportJob *self)
{
  g_autoptr (GStrvBuilder) records = g_strv_builder_new ();
  g_autoptr (GStrvBuilder) packs = g_strv_builder_new ();

  for (GStrv path = self->paths; *path != NULL; path++)
    g_strv_builder_add (honbu_pack_recognise (*path) ? packs : records, *path);

  g_strfreev (self->paths);
  self->paths = g_strv_builder_end (records);
  self->pack_paths = g_strv_builder_end (packs);
}

HonbuImportJob *
honbu_import_job_new (HonbuConsole *console,
                      const char *const *paths,
                      const GPtrArray *plans_or_null,
                      HonbuImportMode mode)
{
  HonbuImportJob *self = g_atomic_rc_box_new0 (HonbuImportJob);

  self->paths = honbu_reader_drop_companions (paths);
  self->plans = plans_or_null != NULL ? honbu_plan_array_copy (plans_or_null) : NULL;
  self->cancellable = g_cancellable_new ();
  self->options = (HonbuImportOptions){
    .training = honbu_console_get_filter (console)->training,
    .mode = mode,
    .disaster = honbu_text_intern (honbu_console_get_default_disaster (console)),
    .plans = self->plans,
    .meter = honbu_meter_new (),
  };
  return self;
}

HonbuImportJob *
honbu_import_job_ref (HonbuImportJob *self)
{
  return g_atomic_rc_box_acquire (self);
}

void
honbu_import_job_unref (gpointer self)
{
  g_atomic_rc_box_release_full (self, job_clear);
}

gboolean
honbu_import_job_run (HonbuStore *store, gpointer data, GCancellable *unused, GError **error)
{
  HonbuImportJob *self = data;

  if (self->plans == NULL)
    take_out_packs (self);
  return honbu_import (store, (const char *const *) self->paths, &self->options, &self->report,
                       self->cancellable, error);
}
