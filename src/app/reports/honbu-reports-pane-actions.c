/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "app/honbu-ui.h"
#include "app/reports/honbu-pdf-print.h"
#include "app/reports/honbu-reports-pane-private.h"
#include "reports/honbu-edits.h"

typedef struct
{
  HonbuProof *proof;
  HonbuReportFormat format;
  char *path;
  char *draft_name;
  char *id; /* of the report that was issued */
} Job;

static void
job_free (gpointer data)
{
  Job *job = data;

  honbu_proof_unref (job->proof);
  g_free (job->path);
  g_free (job->draft_name);
  g_free (job->id);
  g_free (job);
}

/* The records go on changing behind a dialog, but its answer is about the pages that were shown. */
static void
hold_proof (HonbuReportsPane *self)
{
  g_clear_pointer (&self->held, honbu_proof_unref);
  self->held = honbu_proof_ref (self->shown);
}

static void
run (HonbuReportsPane *self, HonbuJobFunc func, const char *path, HonbuJobDoneFunc done)
{
  if (self->queue == NULL || self->held == NULL)
    return;

  const HonbuReportOrder *order = &self->held->order;
  Job job = { .format = self->format,
              .path = g_strdup (path),
              .draft_name = honbu_edits_make_name (order->kind, &order->filter) };

  job.proof = g_steal_pointer (&self->held);
  honbu_job_queue_push (self->queue, func, g_memdup2 (&job, sizeof job), job_free, done);
}

static void
set_busy (HonbuReportsPane *self, gboolean busy)
{
  self->busy = busy;
  honbu_reports_pane_update_actions (self);
}

static void
ask (HonbuReportsPane *self,
     const char *heading,
     const char *body,
     const char *verb,
     AdwResponseAppearance appearance,
     GCallback confirmed)
{
  AdwMessageDialog *dialog = honbu_ui_new_dialog (GTK_WIDGET (self), heading, body);

  hold_proof (self);
  adw_message_dialog_add_responses (dialog, "close", _("_Cancel"), "confirm", verb, NULL);
  adw_message_dialog_set_response_appearance (dialog, "confirm", appearance);
  g_signal_connect_object (dialog, "response::confirm", confirmed, self, G_CONNECT_SWAPPED);
  gtk_window_present (GTK_WINDOW (dialog));
}

/* Says what must be mended first, and goes there. */
static gboolean
check (HonbuReportsPane *self, gboolean for_issue)
{
  const HonbuReport *draft = self->shown->draft;
  g_autoptr (GError) error = NULL;
  HonbuTime time = 0;

  if (draft == NULL || honbu_console_get_filter (self->console)->at != NULL)
    return !for_issue;
  if (!honbu_report_editor_read_time (self->editor, &time))
    {
      honbu_ui_toast (GTK_WIDGET (self), _("Correct the time first, or leave it empty for now"),
                                            NULL, NULL, NULL);
      return FALSE;
    }
  if (for_issue ? honbu_report_check_ready (draft, &error) : honbu_report_check (draft, &error))
    return TRUE;
  honbu_report_editor_focus_item (self->editor, honbu_report_find_fault (draft));
  honbu_ui_toast (GTK_WIDGET (self), error->message, NULL, NULL, NULL);
  return FALSE;
}

/* Issuing */

static gboolean
issue_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  Job *job = data;

  job->id = honbu_report_issue (job->proof->draft, store, NULL, error);

  /* It is issued whether or not its draft can be cleared. */
  if (job->id != NULL)
    honbu_edits_save (store, job->draft_name, NULL, NULL);
  return job->id != NULL;
}

static void
issued_cb (gpointer owner, gpointer data, const GError *error)
{
  HonbuReportsPane *self = owner;
  const Job *job = data;

  set_busy (self, FALSE);
  if (error != NULL)
    {
      honbu_ui_show_message (owner, _("The Report Was Not Issued"), error->message);
      return;
    }
  g_hash_table_remove (self->drafts, job->draft_name);
  honbu_report_editor_reset_time (self->editor);
  honbu_reports_pane_choose (self, job->proof->order.kind, job->id);
  honbu_ui_toast (owner, _("Issued. Print or save it to send it."), NULL, NULL, NULL);
}

static void
issue_confirmed_cb (HonbuReportsPane *self)
{
  honbu_reports_pane_save_draft (self);
  set_busy (self, TRUE);
  run (self, issue_job, NULL, issued_cb);
}

static void
ask_to_issue (HonbuReportsPane *self)
{
  if (!check (self, TRUE))
    return;

  const HonbuReport *draft = self->shown->draft;
  g_autofree char *title = honbu_report_make_title (draft->kind, draft->number, draft->training);
  g_autofree char *heading = g_strdup_printf (C_ ("report", "Issue %s?"), title);
  g_autofree char *time = honbu_time_to_display (draft->as_of);
  g_autofree char *body = g_strdup_printf (_("It gives the situation as of %s. Once issued it cannot be changed; a correction goes in the next report."),
      time);

  ask (self, heading, body, C_ ("report", "_Issue"), ADW_RESPONSE_SUGGESTED,
       G_CALLBACK (issue_confirmed_cb));
}

/* Withdrawing */

static gboolean
withdraw_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  return honbu_issue_withdraw (((const Job *) data)->proof->issue, store, error);
}

static void
withdrawn_cb (gpointer self, gpointer data, const GError *error)
{
  set_busy (self, FALSE);
  if (error != NULL)
    honbu_ui_show_message (self, _("The Report Was Not Withdrawn"), error->message);
  honbu_reports_pane_refresh_then (self, NULL);
}

static void
withdraw_confirmed_cb (HonbuReportsPane *self)
{
  set_busy (self, TRUE);
  run (self, withdraw_job, NULL, withdrawn_cb);
}

static void
ask_to_withdraw (HonbuReportsPane *self)
{
  g_autofree char *title = honbu_proof_make_title (self->shown);
  g_autofree char *heading = g_strdup_printf (C_ ("report", "Withdraw %s?"), title);

  ask (
      self, heading,
      _("The report before it stands again, and its number is not used again. Tell those to whom you have sent it."),
         C_ ("report", "_Withdraw"), ADW_RESPONSE_DESTRUCTIVE, G_CALLBACK (withdraw_confirmed_cb));
}

/* Files and paper */

static gboolean
save_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  const Job *job = data;

  return honbu_proof_save (job->proof, store, job->format, job->path, error);
}

static void
saved_cb (gpointer self, gpointer data, const GError *error)
{
  g_autofree char *name = g_filename_display_basename (((const Job *) data)->path);
  g_autofree char *text = g_strdup_printf (C_ ("report", "Saved %s"), name);

  if (error != NULL)
    honbu_ui_show_message (self, _("The Report Was Not Saved"), error->message);
  else
    honbu_ui_toast (self, text, NULL, NULL, NULL);
}

static void
path_chosen_cb (GtkWidget *widget, const char *path)
{
  HonbuReportsPane *self = HONBU_REPORTS_PANE (widget);
  HonbuReportFormat named = 0;

  if (honbu_report_format_from_path (path, &named, NULL))
    self->format = named;
  run (self, save_job, path, saved_cb);
}

static void
ask_for_path (HonbuReportsPane *self)
{
  g_autofree char *title = honbu_proof_make_title (self->shown);
  g_autofree char *name = g_strconcat (title, honbu_report_format_get_extension (self->format),
                                       NULL);

  if (!check (self, FALSE))
    return;
  hold_proof (self);
  honbu_ui_choose_file (GTK_WIDGET (self), _("Save the Report"), name, path_chosen_cb);
}

static void
print (HonbuReportsPane *self)
{
  g_autofree char *title = honbu_proof_make_title (self->shown);

  if (check (self, FALSE))
    honbu_pdf_print (GTK_WIDGET (self), self->shown->pdf, title);
}

static const struct
{
  const char *name;
  HonbuProofFunc func;
  HonbuReportFormat format;
} actions[] = {
  { "reports.print", print },
  { "reports.save-pdf", ask_for_path, HONBU_REPORT_PDF },
  { "reports.save-xlsx", ask_for_path, HONBU_REPORT_XLSX },
  { "reports.issue", ask_to_issue },
  { "reports.withdraw", ask_to_withdraw },
};

static void
action_cb (GtkWidget *widget, const char *name, GVariant *parameter)
{
  HonbuReportsPane *self = HONBU_REPORTS_PANE (widget);

  for (gsize i = 0; i < G_N_ELEMENTS (actions); i++)
    if (g_str_equal (actions[i].name, name))
      {
        self->format = actions[i].format;
        honbu_reports_pane_refresh_then (self, actions[i].func);
      }
}

static void
next_cb (GtkWidget *widget, const char *name, GVariant *parameter)
{
  honbu_reports_pane_choose (HONBU_REPORTS_PANE (widget), HONBU_REPORTS_PANE (widget)->kind, NULL);
}

void
honbu_reports_pane_install_actions (GtkWidgetClass *widget_class)
{
  for (gsize i = 0; i < G_N_ELEMENTS (actions); i++)
    gtk_widget_class_install_action (widget_class, actions[i].name, NULL, action_cb);
  gtk_widget_class_install_action (widget_class, "reports.next", NULL, next_cb);
}

void
honbu_reports_pane_update_actions (HonbuReportsPane *self)
{
  GtkWidget *widget = GTK_WIDGET (self);
  gboolean may_write = !self->busy && honbu_console_get_filter (self->console)->at == NULL;
  const HonbuProof *shown = self->shown;

  gtk_widget_action_set_enabled (widget, "reports.print", shown != NULL);
  gtk_widget_action_set_enabled (widget, "reports.save-pdf", shown != NULL);
  gtk_widget_action_set_enabled (widget, "reports.save-xlsx", shown != NULL);
  gtk_widget_action_set_enabled (widget, "reports.issue",
                                 may_write && shown != NULL && shown->draft != NULL);
  gtk_widget_action_set_enabled (widget, "reports.withdraw",
                                 may_write && shown != NULL && shown->issue != NULL
                                     && !shown->issue->withdrawn);
  gtk_widget_set_visible (self->issue_button, self->issue_id == NULL);
  gtk_widget_set_visible (self->withdraw_button, self->issue_id != NULL);
  gtk_widget_set_visible (self->next_button, self->issue_id != NULL);
  honbu_report_editor_set_editable (self->editor, may_write);
}
