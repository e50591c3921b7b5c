/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-import-rows.h"

#include <glib/gi18n.h>

#include "formats/honbu-row-saver.h"
#include "model/honbu-error.h"
#include "model/honbu-relay.h"

struct HonbuImportRows
{
  const char *file_name;
  const HonbuImportOptions *options;
  HonbuImportReport *report;
  HonbuRowSaver *saver;
  HonbuRelay *relay;
};

HonbuImportRows *
honbu_import_rows_new (HonbuStore *store,
                       const char *file_name,
                       const HonbuImportOptions *options,
                       HonbuImportReport *report)
{
  HonbuImportRows *self = g_new (HonbuImportRows, 1);

  *self = (HonbuImportRows){ file_name, options, report,
                             honbu_row_saver_new (store, file_name, options, report) };
  self->relay = honbu_relay_new (honbu_row_saver_save, self->saver, honbu_ready_row_free);
  return self;
}

void
honbu_import_rows_free (HonbuImportRows *self)
{
  honbu_relay_free (self->relay);
  honbu_row_saver_free (self->saver);
  g_free (self);
}

gboolean
honbu_import_rows_add (HonbuImportRows *self, const HonbuImportRow *row, GError **error)
{
  g_autoptr (GError) cause = NULL;

  if (honbu_import_row_is_drill (row) && !self->options->training)
    return honbu_fail (
        error, HONBU_ERROR_INVALID,
        _("It holds drill records, which never mix with real ones. Import it in drill mode (--training)"));

  g_autoptr (HonbuRecord) record = honbu_import_row_read (row, self->options->training, &cause);

  if (record == NULL)
    {
      honbu_import_report_reject (self->report, row->plan->name, row->number, cause->message);
      return TRUE;
    }

  g_auto (GStrv) misfits = honbu_mapping_list_misfits (row->mapping, row->cells, record);

  for (GStrv reason = misfits; *reason != NULL; reason++)
    honbu_import_report_note (self->report, row->plan->name, row->number,
                              _("Kept as it is"), *reason);
  HonbuReadyRow *ready = honbu_ready_row_new (row, record, self->file_name,
                                              self->options->disaster);

  return honbu_relay_push (self->relay, ready, ready->size, error);
}

gboolean
honbu_import_rows_pause (HonbuImportRows *self, GError **error)
{
  return honbu_relay_drain (self->relay, error) && honbu_row_saver_pause (self->saver, error);
}

gboolean
honbu_import_rows_finish (HonbuImportRows *self, GError **error)
{
  return honbu_import_rows_pause (self, error) && honbu_row_saver_finish (self->saver, error);
}
