/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/import/honbu-import-dialog.h"

#include <glib/gi18n.h>

#include "app/honbu-ui.h"
#include "app/import/honbu-import-job.h"
#include "app/import/honbu-import-summary.h"
#include "app/import/honbu-plan-editor.h"
#include "app/packs/honbu-packs-dialog.h"
#include "model/honbu-file.h"

#define PROGRESS_MS 100

struct _HonbuImportDialog
{
  AdwWindow parent_instance;

  AdwWindowTitle *heading;
  GtkWidget *import_button;
  GtkProgressBar *progress;
  GtkStack *pages;
  GtkLabel *counts;
  GtkLabel *failure;
  GtkWidget *editing;
  GtkDropDown *table_choice;
  HonbuPlanEditor *editor;
  HonbuMapView *preview;
  HonbuImportSummary *summary;

  HonbuMapView *map; /* the main window's; weak */
  HonbuConsole *console;
  GStrv paths;
  GPtrArray *plans;    /* NULL until the first preview is in */
  HonbuImportJob *job; /* the one that is running, or NULL */
  gboolean outdated;   /* the plans have changed since it began */
  guint progress_timer;
};

G_DEFINE_FINAL_TYPE (HonbuImportDialog, honbu_import_dialog, ADW_TYPE_WINDOW)

static guint accepted_signal;

static void finished_cb (GtkWidget *widget, gpointer data, const GError *error);

static gboolean
progress_cb (gpointer data)
{
  HonbuImportDialog *self = data;
  g_autofree char *counts = honbu_meter_describe (self->job->options.meter);

  gtk_progress_bar_set_fraction (self->progress,
                                 honbu_meter_read (self->job->options.meter).fraction);
  gtk_label_set_text (self->counts, counts);
  return G_SOURCE_CONTINUE;
}

static void
start_preview (HonbuImportDialog *self)
{
  self->job = honbu_import_job_new (self->console, (const char *const *) self->paths, self->plans,
                                    HONBU_IMPORT_PREVIEW);
  self->outdated = FALSE;
  self->progress_timer = g_timeout_add (PROGRESS_MS, progress_cb, self);
  progress_cb (self);
  gtk_widget_set_sensitive (self->import_button, FALSE);
  gtk_widget_set_visible (GTK_WIDGET (self->progress), self->plans != NULL);
  honbu_ui_run (GTK_WIDGET (self), self->console, honbu_import_job_run,
                honbu_import_job_ref (self->job), honbu_import_job_unref, finished_cb);
}

static void
forget_job (HonbuImportDialog *self)
{
  g_clear_handle_id (&self->progress_timer, g_source_remove);
  g_clear_pointer (&self->job, honbu_import_job_unref);
}

static void
name_files (HonbuImportDialog *self)
{
  g_autoptr (GString) names = g_string_new (NULL);

  for (GStrv path = self->paths; *path != NULL; path++)
    {
      g_autofree char *name = honbu_file_get_name (*path);

      g_string_append_printf (names, "%s%s", path != self->paths ? ", " : "", name);
    }
  adw_window_title_set_subtitle (self->heading, names->str);
}

static void
table_chosen_cb (HonbuImportDialog *self)
{
  guint index = gtk_drop_down_get_selected (self->table_choice);

  if (self->plans != NULL && index < self->plans->len)
    honbu_plan_editor_set_plan (self->editor, self->plans->pdata[index], self->plans->len > 1);
}

static void
adopt_plans (HonbuImportDialog *self, const GPtrArray *plans)
{
  g_autoptr (GtkStringList) names = gtk_string_list_new (NULL);
  gboolean one_file = g_strv_length (self->paths) == 1;
  guint first_taken = 0;

  for (guint i = 0; i < plans->len; i++)
    {
      const HonbuPlan *plan = plans->pdata[i];

      gtk_string_list_append (names, one_file && plan->part != NULL ? plan->part : plan->name);
      first_taken += first_taken == i && plan->skipped ? 1 : 0;
    }

  gtk_drop_down_set_model (self->table_choice, G_LIST_MODEL (names));
  gtk_drop_down_set_selected (self->table_choice, first_taken < plans->len ? first_taken : 0);
  gtk_widget_set_visible (GTK_WIDGET (self->table_choice), plans->len > 1);
  gtk_widget_set_visible (self->editing, plans->len > 0);
  self->plans = honbu_plan_array_copy (plans);
  table_chosen_cb (self);
}

/* Turns to the first table that has one. Returns that table's plan, or NULL. */
static const HonbuPlan *
take_questions (HonbuImportDialog *self, const GPtrArray *plans)
{
  const HonbuPlan *first = NULL;

  for (guint i = 0; i < MIN (plans->len, self->plans->len); i++)
    {
      HonbuPlan *plan = self->plans->pdata[i];

      plan->question = ((const HonbuPlan *) plans->pdata[i])->question;
      if (first == NULL && plan->question != HONBU_QUESTION_NONE)
        {
          first = plan;
          gtk_drop_down_set_selected (self->table_choice, i);
        }
    }
  honbu_plan_editor_show_question (self->editor);
  return first;
}

static void
show_preview (HonbuImportDialog *self, const HonbuImportReport *report)
{
  gboolean is_first = self->plans == NULL;

  if (is_first)
    adopt_plans (self, report->plans);

  const HonbuPlan *asking = take_questions (self, report->plans);

  honbu_import_summary_show (self->summary, report,
                             asking != NULL ? asking->question : HONBU_QUESTION_NONE);
  honbu_map_view_set_preview (self->preview, report->preview);
  if (report->extent.west <= report->extent.east)
    honbu_map_view_show_bounds (self->preview, &report->extent);

  gtk_stack_set_visible_child_name (self->pages, "preview");
  gtk_widget_set_sensitive (self->import_button, asking == NULL);
  if (is_first && asking == NULL)
    gtk_widget_grab_focus (self->import_button);
  else if (is_first)
    gtk_widget_child_focus (self->editing, GTK_DIR_TAB_FORWARD);
}

/* Returns whether any files are left to import. */
static gboolean
hand_over_packs (HonbuImportDialog *self, const HonbuImportJob *job)
{
  g_strfreev (self->paths);
  self->paths = g_strdupv (job->paths);
  name_files (self);
  if (job->pack_paths[0] != NULL && self->map != NULL)
    honbu_packs_dialog_show (self->map, self->console, (const char *const *) job->pack_paths);
  return self->paths[0] != NULL;
}

static void
finished_cb (GtkWidget *widget, gpointer data, const GError *error)
{
  HonbuImportDialog *self = HONBU_IMPORT_DIALOG (widget);
  const HonbuImportJob *job = data;

  if (self->job == NULL)
    return;

  forget_job (self);
  gtk_widget_hide (GTK_WIDGET (self->progress));

  if (self->outdated)
    start_preview (self);
  else if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED)
           || (self->plans == NULL && !hand_over_packs (self, job)))
    gtk_window_destroy (GTK_WINDOW (self));
  else if (error == NULL)
    show_preview (self, &job->report);
  else
    {
      gtk_label_set_text (self->failure, error->message);
      gtk_stack_set_visible_child_name (self->pages, "failed");
    }
}

static void
plan_changed_cb (HonbuImportDialog *self)
{
  self->outdated = TRUE;
  if (self->job != NULL)
    g_cancellable_cancel (self->job->cancellable);
  else
    start_preview (self);
}

static void
import_cb (HonbuImportDialog *self)
{
  if (self->job != NULL)
    return;

  HonbuImportJob *job = honbu_import_job_new (self->console, (const char *const *) self->paths,
                                              self->plans, HONBU_IMPORT_COMMIT);

  g_signal_emit (self, accepted_signal, 0, job);
  honbu_import_job_unref (job);
  gtk_window_destroy (GTK_WINDOW (self));
}

static void
honbu_import_dialog_unrealize (GtkWidget *widget)
{
  HonbuImportDialog *self = HONBU_IMPORT_DIALOG (widget);

  if (self->job != NULL)
    g_cancellable_cancel (self->job->cancellable);
  forget_job (self);
  GTK_WIDGET_CLASS (honbu_import_dialog_parent_class)->unrealize (widget);
}

static void
honbu_import_dialog_finalize (GObject *object)
{
  HonbuImportDialog *self = HONBU_IMPORT_DIALOG (object);

  g_clear_weak_pointer (&self->map);
  g_object_unref (self->console);
  g_strfreev (self->paths);
  g_clear_pointer (&self->plans, g_ptr_array_unref);
  G_OBJECT_CLASS (honbu_import_dialog_parent_class)->finalize (object);
}

static void
honbu_import_dialog_class_init (HonbuImportDialogClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = honbu_import_dialog_finalize;
  widget_class->unrealize = honbu_import_dialog_unrealize;
  accepted_signal = g_signal_new ("accepted", G_TYPE_FROM_CLASS (klass), G_SIGNAL_RUN_LAST, 0, NULL,
                                  NULL, NULL, G_TYPE_NONE, 1, G_TYPE_POINTER);

  g_type_ensure (HONBU_TYPE_IMPORT_SUMMARY);
  g_type_ensure (HONBU_TYPE_PLAN_EDITOR);
  gtk_widget_class_set_template_from_resource (widget_class, HONBU_UI_TEMPLATE ("import-dialog"));
  gtk_widget_class_bind_template_child (widget_class, HonbuImportDialog, heading);
  gtk_widget_class_bind_template_child (widget_class, HonbuImportDialog, import_button);
  gtk_widget_class_bind_template_child (widget_class, HonbuImportDialog, progress);
  gtk_widget_class_bind_template_child (widget_class, HonbuImportDialog, pages);
  gtk_widget_class_bind_template_child (widget_class, HonbuImportDialog, counts);
  gtk_widget_class_bind_template_child (widget_class, HonbuImportDialog, failure);
  gtk_widget_class_bind_template_child (widget_class, HonbuImportDialog, editing);
  gtk_widget_class_bind_template_child (widget_class, HonbuImportDialog, table_choice);
  gtk_widget_class_bind_template_child (widget_class, HonbuImportDialog, editor);
  gtk_widget_class_bind_template_child (widget_class, HonbuImportDialog, preview);
  gtk_widget_class_bind_template_child (widget_class, HonbuImportDialog, summary);
  gtk_widget_class_bind_template_callback (widget_class, import_cb);
  gtk_widget_class_bind_template_callback (widget_class, plan_changed_cb);
  gtk_widget_class_bind_template_callback (widget_class, table_chosen_cb);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void
honbu_import_dialog_init (HonbuImportDialog *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  honbu_ui_let_drop_down_shrink (self->table_choice);
}

HonbuImportDialog *
honbu_import_dialog_show (HonbuMapView *map, HonbuConsole *console, const char *const *paths)
{
  HonbuImportDialog *self = g_object_new (HONBU_TYPE_IMPORT_DIALOG, "transient-for",
                                          gtk_widget_get_root (GTK_WIDGET (map)), NULL);

  g_set_weak_pointer (&self->map, map);
  self->console = g_object_ref (console);
  self->paths = g_strdupv ((GStrv) paths);
  if (honbu_console_get_filter (console)->training)
    adw_window_title_set_title (self->heading, _("Import as Drill Records"));
  name_files (self);
  honbu_map_view_set_console (self->preview, console);
  gtk_window_present (GTK_WINDOW (self));
  start_preview (self);
  return self;
}
