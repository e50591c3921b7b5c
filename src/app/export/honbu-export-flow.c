/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/export/honbu-export-flow.h"

#include <glib/gi18n.h>

#include "app/export/honbu-export-dialog.h"
#include "app/honbu-ui.h"
#include "app/honbu-work-strip.h"
#include "formats/honbu-validation.h"

#define FLOW_KEY "honbu-export"
#define MAX_FINDINGS_SHOWN 100

typedef struct
{
  HonbuConsole *console; /* not owned: the widget keeps it alive */
  GtkBox *strips;
  HonbuExportOrder order;
  HonbuBounds view;
  char *path;
  HonbuExportReport report;
  HonbuValidation validation;
} Flow;

static void
flow_free (gpointer data)
{
  Flow *flow = data;

  honbu_export_report_clear (&flow->report);
  honbu_validation_clear (&flow->validation);
  g_clear_pointer (&flow->order.meter, honbu_meter_unref);
  g_clear_object (&flow->order.cancellable);
  g_free (flow->path);
  g_free (flow);
}

static gboolean
export_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  Flow *flow = data;

  return honbu_export (store, &flow->order, &flow->report, error);
}

static void
exported_cb (GtkWidget *widget, gpointer data, const GError *error)
{
  const HonbuExportReport *report = &((const Flow *) data)->report;
  g_autofree char *text = g_strdup_printf (
      ngettext ("Exported %u record", "Exported %u records", report->written), report->written);

  if (error != NULL)
    honbu_ui_show_message (widget, _("Nothing Was Exported"), error->message);
  else if (report->notes->len > 0)
    honbu_ui_show_lines (widget, text,
                         _("The file was written. Note the following before you send it."),
                            report->notes);
  else
    honbu_ui_toast (widget, text, NULL, NULL, NULL);
}

static void
path_chosen_cb (GtkWidget *widget, const char *path)
{
  Flow *flow = g_object_steal_data (G_OBJECT (widget), FLOW_KEY);

  flow->path = g_strdup (path);
  flow->order.path = flow->path;
  flow->order.meter = honbu_meter_new ();
  flow->order.cancellable = g_cancellable_new ();

  HonbuWork work = { _("Exporting…"), flow->order.meter, flow->order.cancellable, export_job, flow,
                        flow_free,        exported_cb };

  honbu_work_strip_run (widget, flow->strips, flow->console, &work);
}

static void
chosen_cb (GtkWidget *widget, HonbuExportDialog *dialog)
{
  Flow *flow = g_object_get_data (G_OBJECT (widget), FLOW_KEY);

  flow->order = honbu_export_dialog_get_order (dialog, honbu_console_get_filter (flow->console),
                                               &flow->view);
  honbu_ui_choose_file (widget, _("Export the Shown Layers"), flow->order.format->file_name,
                                   path_chosen_cb);
}

static gboolean
check_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  Flow *flow = data;

  return honbu_validate_file (flow->path, &flow->validation, error);
}

static void
checked_cb (GtkWidget *widget, gpointer data, const GError *error)
{
  const HonbuValidation *validation = &((const Flow *) data)->validation;
  g_autoptr (GPtrArray) lines = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GString) summary = g_string_new (NULL);

  if (error != NULL)
    {
      honbu_ui_show_message (widget, _("The File Could Not Be Checked"), error->message);
      return;
    }

  for (guint check = 0; check < (validation->standard != NULL ? HONBU_N_CHECKS : 1); check++)
    g_string_append_printf (summary, _("%s: errors %u\n"), honbu_check_get_label (check),
                                        validation->n_errors[check]);
  g_string_append_printf (summary, _("Error rate %.2f%% of %u values"),
                                      honbu_validation_get_error_rate (validation),
                                      validation->n_values);

  for (guint i = 0; i < MIN (validation->findings->len, MAX_FINDINGS_SHOWN); i++)
    {
      const HonbuFinding *finding = &g_array_index (validation->findings, HonbuFinding, i);

      g_ptr_array_add (lines, g_strdup_printf (_("Line %u: %s"), finding->line, finding->message));
    }
  honbu_ui_show_lines (widget, honbu_validation_passed (validation)
                       ? _("The File Passes")
                       : _("The File Does Not Pass"), summary->str, lines);
}

void
honbu_export_flow_start (GtkWidget *widget, GtkBox *strips, HonbuConsole *console, HonbuBounds view)
{
  HonbuExportDialog *dialog = honbu_export_dialog_new (GTK_WINDOW (gtk_widget_get_root (widget)));

  g_object_set_data_full (G_OBJECT (widget), FLOW_KEY,
                          g_memdup2 (&(Flow){ console, strips, .view = view }, sizeof (Flow)),
                          flow_free);
  g_signal_connect_object (dialog, "chosen", G_CALLBACK (chosen_cb), widget, G_CONNECT_SWAPPED);
  gtk_window_present (GTK_WINDOW (dialog));
}

void
honbu_export_flow_check (GtkWidget *widget, HonbuConsole *console, const char *path)
{
  honbu_ui_run (widget, console, check_job,
                g_memdup2 (&(Flow){ .path = g_strdup (path) }, sizeof (Flow)), flow_free,
                checked_cb);
}
