/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/honbu-transfer.h"

#include <glib/gi18n.h>

#include "app/honbu-ui.h"
#include "formats/honbu-geojson.h"
#include "model/honbu-error.h"
#include "model/honbu-file.h"

#define MAX_NOTES_SHOWN 8

typedef struct
{
  HonbuConsole *console; /* not owned: the widget keeps it alive */
  char *path;
  HonbuFilter filter;
  HonbuImportOptions options;
  HonbuImportReport report;
  HonbuImportedFunc imported;
  guint count;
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

  adw_message_dialog_add_response (dialog, "close", _("_Cancel"));
  for (guint i = offered->len; i-- > 0;)
    {
      const HonbuClass *klass = g_ptr_array_index (offered, i);

      adw_message_dialog_add_response (dialog, klass->name, klass->theme->label);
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
  if (report->unplaced + report->rejected == 0)
    {
      honbu_ui_toast (widget, text->str, NULL, NULL, NULL);
      return;
    }

  g_string_append_c (text, '\n');
  g_string_append_printf (text, _("%u with no position, %u left out"), report->unplaced,
                                   report->rejected);
  for (guint i = 0; i < MIN (report->notes->len, MAX_NOTES_SHOWN); i++)
    g_string_append_printf (text, "\n\n%s", (const char *) report->notes->pdata[i]);
  honbu_ui_show_message (widget, _("Imported"), text->str);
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

static gboolean
export_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  Transfer *transfer = data;

  return honbu_geojson_export (store, &transfer->filter, transfer->path, &transfer->count, error);
}

static void
exported_cb (GtkWidget *widget, gpointer data, const GError *error)
{
  guint count = ((const Transfer *) data)->count;
  g_autofree char *text = g_strdup_printf (
      ngettext ("Exported %u record", "Exported %u records", count), count);

  if (error != NULL)
    honbu_ui_show_message (widget, _("Nothing Was Exported"), error->message);
  else
    honbu_ui_toast (widget, text, NULL, NULL, NULL);
}

void
honbu_transfer_import (GtkWidget *widget,
                       HonbuConsole *console,
                       const char *path,
                       HonbuImportedFunc imported)
{
  HonbuImportOptions options = { .training = honbu_console_get_filter (console)->training,
                                 .disaster = g_intern_string (
                                     honbu_console_get_default_disaster (console)) };

  start_import (
      widget,
      &(Transfer){
          .console = console, .path = (char *) path, .options = options, .imported = imported },
      NULL);
}

void
honbu_transfer_export (GtkWidget *widget, HonbuConsole *console, const char *path)
{
  honbu_ui_run (widget, console, export_job,
                transfer_copy (&(Transfer){ .path = (char *) path,
                                            .filter = *honbu_console_get_filter (console) }),
                transfer_free, exported_cb);
}
