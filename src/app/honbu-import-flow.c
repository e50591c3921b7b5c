/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/honbu-import-flow.h"

#include <glib/gi18n.h>

#include "app/honbu-ui.h"
#include "model/honbu-error.h"
#include "model/honbu-file.h"
#include "model/honbu-text.h"

typedef struct
{
  HonbuConsole *console; /* not owned: the widget keeps it alive */
  char *path;
  HonbuImportOptions options;
  HonbuImportReport report;
  HonbuImportedFunc imported;
} Transfer;

static void start_import (GtkWidget *widget, const Transfer *request, const HonbuClass *klass);

static Transfer *
transfer_copy (const Transfer *original)
{
  Transfer *copy = g_memdup2 (original, sizeof *original);

  copy->path = g_strdup (original->path);
  copy->report = (HonbuImportReport){ 0 };
  return copy;
}

static void
transfer_free (gpointer data)
{
  Transfer *transfer = data;

  honbu_import_report_clear (&transfer->report);
  g_free (transfer->path);
  g_free (transfer);
}

static gboolean
import_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  Transfer *transfer = data;

  return honbu_import (store, (const char *const[]){ transfer->path, NULL }, &transfer->options,
                       &transfer->report, cancellable, error);
}

static void
class_chosen_cb (GtkWidget *widget, const char *response, GObject *dialog)
{
  const HonbuClass *klass = honbu_dictionary_find (response, NULL);

  if (klass != NULL)
    start_import (widget, g_object_get_data (dialog, "transfer"), klass);
}

static void
ask_for_class (GtkWidget *widget, const Transfer *transfer)
{
  g_autofree char *name = honbu_file_get_name (transfer->path);
  g_autoptr (GPtrArray) offered = honbu_dictionary_list_offered ();
  AdwMessageDialog *dialog = honbu_ui_new_dialog (widget, _("What Does This File Hold?"), name);

  g_ptr_array_add (offered, (gpointer) honbu_dictionary_resolve ("honbu:Evacuee"));
  g_ptr_array_remove (offered, (gpointer) honbu_dictionary_resolve ("honbu:Message"));
  adw_message_dialog_add_response (dialog, "close", _("_Cancel"));
  for (guint i = offered->len; i-- > 0;)
    {
      const HonbuClass *klass = g_ptr_array_index (offered, i);

      adw_message_dialog_add_response (dialog, klass->name, honbu_class_get_plain_label (klass));
    }

  g_object_set_data_full (G_OBJECT (dialog), "transfer", transfer_copy (transfer), transfer_free);
  g_signal_connect_object (dialog, "response", G_CALLBACK (class_chosen_cb), widget,
                           G_CONNECT_SWAPPED);
  gtk_window_present (GTK_WINDOW (dialog));
}

static void
show_report (GtkWidget *widget, const HonbuImportReport *report)
{
  g_autoptr (GString) text = g_string_new (NULL);

  g_string_printf (text, _("%u added, %u updated, %u unchanged"), report->added, report->updated,
                            report->unchanged);
  if (report->unplaced + report->rejected + report->notes->len == 0)
    {
      honbu_ui_toast (widget, text->str, NULL, NULL, NULL);
      return;
    }

  g_string_append_c (text, '\n');
  g_string_append_printf (text, _("%u with no position, %u left out"), report->unplaced,
                                   report->rejected);
  honbu_ui_show_lines (widget, _("Imported"), text->str, report->notes);
}

static void
imported_cb (GtkWidget *widget, gpointer data, const GError *error)
{
  const Transfer *transfer = data;

  if (g_error_matches (error, HONBU_ERROR, HONBU_ERROR_AMBIGUOUS))
    ask_for_class (widget, transfer);
  else if (error != NULL)
    honbu_ui_show_message (widget, _("Nothing Was Imported"), error->message);
  else
    {
      show_report (widget, &transfer->report);
      transfer->imported (widget, &transfer->report.extent);
    }
}

static void
start_import (GtkWidget *widget, const Transfer *request, const HonbuClass *klass)
{
  Transfer *transfer = transfer_copy (request);

  transfer->options.klass = klass;
  honbu_ui_run (widget, transfer->console, import_job, transfer, transfer_free, imported_cb);
}

void
honbu_import_flow_start (GtkWidget *widget,
                         HonbuConsole *console,
                         const char *path,
                         HonbuImportedFunc imported)
{
  HonbuImportOptions options = { .training = honbu_console_get_filter (console)->training,
                                 .disaster = honbu_text_intern (
                                     honbu_console_get_default_disaster (console)) };

  start_import (
      widget,
      &(Transfer){
          .console = console, .path = (char *) path, .options = options, .imported = imported },
      NULL);
}
