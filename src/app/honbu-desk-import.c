/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "app/hazards/honbu-overlay-dialog.h"
#include "app/honbu-desk-private.h"
#include "app/honbu-ui.h"
#include "app/honbu-work-strip.h"
#include "app/import/honbu-import-dialog.h"
#include "app/import/honbu-import-job.h"
#include "formats/honbu-import-undo.h"
#include "formats/honbu-import.h"
#include "formats/honbu-reader.h"
#include "render/honbu-geotiff.h"
#include "store/honbu-imports.h"

/* Files on their way into the desk, and taking an import back. */

typedef struct
{
  gboolean training;
  gint64 import;
  HonbuMeter *meter;
  GCancellable *cancellable;
  HonbuUndoReport report;
} Undoing;

static void
imported_cb (GtkWidget *desk, gpointer job, const GError *error)
{
  HonbuDesk *self = HONBU_DESK (desk);
  const HonbuImportReport *report = &((const HonbuImportJob *) job)->report;

  if (error != NULL)
    {
      honbu_ui_show_message (desk, _("Nothing Was Imported"), error->message);
      return;
    }

  g_autofree char *id = g_strdup_printf ("%" G_GINT64_FORMAT, report->id);
  g_autofree char *counts = g_strdup_printf (_("%u added, %u updated, %u unchanged"),
                                                report->added, report->updated, report->unchanged);

  honbu_ui_toast (GTK_WIDGET (self), counts,
                  _("_Undo"), report->id != 0 ? "desk.undo-import" : NULL, id);

  /* The preview has shown the notes, unless it stopped short of the last row. */
  if (report->notes->len > 0
      && report->added + report->updated + report->unchanged + report->rejected
             > HONBU_IMPORT_PREVIEW_ROWS)
    honbu_ui_show_lines (GTK_WIDGET (self), _("Imported"), counts, report->notes);

  self->awaiting_records = FALSE;
  if (report->extent.west <= report->extent.east && self->form == NULL)
    honbu_map_view_show_bounds (self->map, &report->extent);
}

static void
accepted_cb (HonbuDesk *self, HonbuImportJob *job)
{
  HonbuWork work = { _("Importing…"),     job->options.meter,         job->cancellable,
                        honbu_import_job_run, honbu_import_job_ref (job), honbu_import_job_unref,
                        imported_cb };

  honbu_work_strip_run (GTK_WIDGET (self), self->work_strips, self->console, &work);
}

static void
import_files (HonbuDesk *self, const char *const *paths)
{
  g_signal_connect_object (honbu_import_dialog_show (self->map, self->console, paths), "accepted",
                           G_CALLBACK (accepted_cb), self, G_CONNECT_SWAPPED);
}

static void
chosen_cb (GtkWidget *desk, const char *path)
{
  import_files (HONBU_DESK (desk), (const char *const[]){ path, NULL });
}

static void
undoing_free (gpointer data)
{
  Undoing *undoing = data;

  honbu_undo_report_clear (&undoing->report);
  honbu_meter_unref (undoing->meter);
  g_object_unref (undoing->cancellable);
  g_free (data);
}

static gboolean
undo_job (HonbuStore *store, gpointer data, GCancellable *unused, GError **error)
{
  Undoing *undoing = data;

  return honbu_import_undo (store, undoing->training, undoing->import, &undoing->report,
                            undoing->meter, undoing->cancellable, error);
}

static void
undone_cb (GtkWidget *desk, gpointer data, const GError *error)
{
  const HonbuUndoReport *report = &((Undoing *) data)->report;
  g_autofree char *counts = g_strdup_printf (
      _("Import undone: %u removed, %u put back, %u kept as edited since"), report->removed,
         report->restored, report->kept);

  if (error != NULL)
    honbu_ui_show_message (desk, _("Nothing Was Undone"), error->message);
  else
    honbu_ui_toast (desk, counts, NULL, NULL, NULL);
}

static void
undo (HonbuDesk *self, const char *id)
{
  Undoing undoing = { honbu_console_get_filter (self->console)->training,
                      g_ascii_strtoll (id, NULL, 10), honbu_meter_new (), g_cancellable_new () };
  HonbuWork work = { _("Undoing the import…"), undoing.meter, undoing.cancellable, undo_job,
                        g_memdup2 (&undoing, sizeof undoing), undoing_free, undone_cb };

  honbu_work_strip_run (GTK_WIDGET (self), self->work_strips, self->console, &work);
}

/* The response that agrees is named by the import's id. */
static void
undo_answered_cb (HonbuDesk *self, const char *response)
{
  if (g_ascii_isdigit (*response))
    undo (self, response);
}

static void
ask_to_undo (HonbuDesk *self)
{
  g_autoptr (GError) error = NULL;
  g_autofree char *files = NULL;
  gint64 import = 0;

  if (!honbu_store_get_last_import (honbu_console_get_reader (self->console),
                                    honbu_console_get_filter (self->console)->training, &import,
                                    &files, &error))
    {
      honbu_ui_toast (GTK_WIDGET (self), error->message, NULL, NULL, NULL);
      return;
    }

  g_autofree char *id = g_strdup_printf ("%" G_GINT64_FORMAT, import);
  g_autofree char *body = g_strdup_printf (_("The records that %s added will be removed, and those that it updated put back. What people have changed since will stay."),
      files);
  AdwMessageDialog *dialog = honbu_ui_new_dialog (GTK_WIDGET (self), _("Undo the Last Import?"),
                                                                        body);

  adw_message_dialog_add_responses (dialog, "close", _("_Cancel"), id, _("_Undo"), NULL);
  adw_message_dialog_set_response_appearance (dialog, id, ADW_RESPONSE_DESTRUCTIVE);
  g_signal_connect_object (dialog, "response", G_CALLBACK (undo_answered_cb), self,
                           G_CONNECT_SWAPPED);
  gtk_window_present (GTK_WINDOW (dialog));
}

static gboolean
is_data (const char *path)
{
  return honbu_reader_knows_name (path) || g_file_test (path, G_FILE_TEST_IS_DIR)
         || g_regex_match_simple ("\\.(honbupack|mbtiles|osm|pbf)$", path,
                                  G_REGEX_CASELESS | G_REGEX_RAW, 0);
}

static gboolean
is_fax (const char *path)
{
  return g_regex_match_simple ("\\.(pdf|tiff?)$", path, G_REGEX_CASELESS | G_REGEX_RAW, 0)
         && !honbu_geotiff_is_placed (path);
}

void
honbu_desk_import_action (GSimpleAction *action, GVariant *parameter, gpointer desk)
{
  honbu_ui_choose_file (desk, _("Import a File"), NULL, chosen_cb);
}

void
honbu_desk_undo_import_action (GSimpleAction *action, GVariant *id, gpointer desk)
{
  if (*g_variant_get_string (id, NULL) == '\0')
    ask_to_undo (desk);
  else
    undo (desk, g_variant_get_string (id, NULL));
}

GStrv
honbu_desk_take_data_files (HonbuDesk *self, const GSList *files)
{
  g_autoptr (GStrvBuilder) data = g_strv_builder_new ();
  g_autoptr (GStrvBuilder) others = g_strv_builder_new ();

  for (; files != NULL; files = files->next)
    {
      const char *path = g_file_peek_path (files->data);

      if (path == NULL)
        continue;

      if (honbu_desk_is_on_fax (self) || (self->form == NULL && is_fax (path)))
        honbu_desk_take_fax (self, path);
      else if (self->form == NULL && honbu_geotiff_is_placed (path))
        honbu_overlay_dialog_show (GTK_WIDGET (self), self->console, path);
      else
        g_strv_builder_add (self->form == NULL && is_data (path) ? data : others, path);
    }

  g_auto (GStrv) paths = g_strv_builder_end (data);

  if (paths[0] != NULL)
    import_files (self, (const char *const *) paths);
  return g_strv_builder_end (others);
}
