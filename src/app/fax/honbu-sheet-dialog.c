/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/fax/honbu-sheet-dialog.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/honbu-job-queue.h"
#include "app/honbu-ui.h"
#include "fax/honbu-sheet.h"
#include "model/honbu-file.h"
#include "model/honbu-text.h"

#define PROGRESS_MS 200

static const guint scales[] = { 0, 2500, 5000, 10000, 25000, 50000, 100000 };

struct _HonbuSheetDialog
{
  AdwWindow parent_instance;

  GtkWidget *save_button;
  GtkWidget *options;
  AdwComboRow *extent;
  GtkStringList *extents;
  AdwComboRow *paper;
  GtkStringList *papers;
  GtkEditable *reply_to;
  GtkSpinner *spinner;
  GtkLabel *amount;

  HonbuJobQueue *queue; /* closing it cancels the printing */
  HonbuSheetOrder order;
  guint n_pages;
  const guint *n_done; /* the running job's */
  guint progress_timer;
};

typedef struct
{
  HonbuSheetOrder order;
  char *reply_to;
  char *path;
  guint n_done;
} Job;

G_DEFINE_FINAL_TYPE (HonbuSheetDialog, honbu_sheet_dialog, ADW_TYPE_WINDOW)

static guint saved_signal;

static void
job_free (gpointer data)
{
  g_free (((Job *) data)->reply_to);
  g_free (((Job *) data)->path);
  g_free (data);
}

/* To three figures, since a sheet's code holds its width no better. */
static char *
describe_scale (double scale)
{
  double unit = pow (10, floor (log10 (scale)) - 2);
  g_autofree char *digits = g_strdup_printf ("%.0f", round (scale / unit) * unit);
  GString *text = g_string_new (digits);

  for (gssize i = (gssize) text->len - 3; i > 0; i -= 3)
    g_string_insert_c (text, i, ',');
  return g_string_free (g_string_prepend (text, "1:"), FALSE);
}

static char *
describe_plan (const GArray *codes, const HonbuSheetOrder *order)
{
  g_autofree char *scale = describe_scale (
      order->scale != 0
          ? order->scale
          : honbu_sheet_get_scale (&g_array_index (codes, HonbuSheetCode, 0), order->paper));

  if (codes->len == 1)
    return g_strdup_printf (_("One sheet at %s"), scale);
  return g_strdup_printf (_("%u sheets at %s, and one that shows where they lie"), codes->len - 1,
                             scale);
}

static void
show_status (HonbuSheetDialog *self, const char *text, gboolean is_problem)
{
  gboolean busy = !honbu_job_queue_is_idle (self->queue);

  gtk_label_set_text (self->amount, text);
  honbu_ui_set_style_class (GTK_WIDGET (self->amount), "error", is_problem);
  gtk_widget_set_visible (GTK_WIDGET (self->spinner), busy);
  gtk_widget_set_sensitive (self->options, !busy);
  gtk_widget_set_sensitive (self->save_button, !busy);
}

static void
update (HonbuSheetDialog *self)
{
  self->order.scale = scales[adw_combo_row_get_selected (self->extent)];
  self->order.paper = adw_combo_row_get_selected (self->paper);

  g_autoptr (GError) error = NULL;
  g_autoptr (GArray) codes = honbu_sheet_plan (&self->order, &error);
  g_autofree char *plan = codes != NULL ? describe_plan (codes, &self->order) : NULL;

  self->n_pages = codes != NULL ? codes->len : 0;
  show_status (self, plan != NULL ? plan : error->message, plan == NULL);
  gtk_widget_set_sensitive (self->save_button, plan != NULL);
}

static gboolean
print_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  Job *job = data;

  job->order.reply_to = job->reply_to;
  job->order.n_done = &job->n_done;

  g_autoptr (GBytes) pdf = honbu_sheet_print (store, &job->order, NULL, cancellable, error);

  return pdf != NULL && !g_cancellable_set_error_if_cancelled (cancellable, error)
         && honbu_file_write (job->path, pdf, error);
}

static gboolean
progress_cb (gpointer data)
{
  HonbuSheetDialog *self = data;
  g_autofree char *text = g_strdup_printf (_("Making the PDF: %u of %u pages…"), (guint) g_atomic_int_get (self->n_done), self->n_pages);

  gtk_label_set_text (self->amount, text);
  return G_SOURCE_CONTINUE;
}

static void
printed_cb (gpointer self, gpointer data, const GError *error)
{
  g_clear_handle_id (&HONBU_SHEET_DIALOG (self)->progress_timer, g_source_remove);
  if (error != NULL)
    {
      show_status (self, error->message, TRUE);
      return;
    }

  g_signal_emit (self, saved_signal, 0, ((const Job *) data)->path);
  gtk_window_close (self);
}

static void
path_chosen_cb (GtkWidget *widget, const char *path)
{
  HonbuSheetDialog *self = HONBU_SHEET_DIALOG (widget);

  if (self->queue == NULL)
    return;

  Job *job = g_new (Job, 1);

  *job = (Job){ self->order, honbu_text_clean (gtk_editable_get_text (self->reply_to)),
                g_strdup (path) };
  self->n_done = &job->n_done;
  if (self->n_pages > 1)
    self->progress_timer = g_timeout_add (PROGRESS_MS, progress_cb, self);
  g_settings_set_string (honbu_ui_get_settings (), "reply-fax",
                         job->reply_to != NULL ? job->reply_to : "");
  honbu_job_queue_push (self->queue, print_job, job, job_free, printed_cb);
  show_status (self, _("Making the PDF…"), FALSE);
}

static void
save_cb (HonbuSheetDialog *self)
{
  if (gtk_widget_get_sensitive (self->save_button))
    honbu_ui_choose_file (GTK_WIDGET (self), _("Save the Report Sheet"), _("report-sheet.pdf"),
                                                                             path_chosen_cb);
}

static void
honbu_sheet_dialog_unrealize (GtkWidget *widget)
{
  g_clear_handle_id (&HONBU_SHEET_DIALOG (widget)->progress_timer, g_source_remove);
  g_clear_pointer (&HONBU_SHEET_DIALOG (widget)->queue, honbu_job_queue_close);
  GTK_WIDGET_CLASS (honbu_sheet_dialog_parent_class)->unrealize (widget);
}

static void
honbu_sheet_dialog_class_init (HonbuSheetDialogClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  widget_class->unrealize = honbu_sheet_dialog_unrealize;
  saved_signal = g_signal_new ("saved", HONBU_TYPE_SHEET_DIALOG, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                               NULL, G_TYPE_NONE, 1, G_TYPE_STRING);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
  gtk_widget_class_set_template_from_resource (widget_class, HONBU_UI_TEMPLATE ("sheet-dialog"));
  gtk_widget_class_bind_template_child (widget_class, HonbuSheetDialog, save_button);
  gtk_widget_class_bind_template_child (widget_class, HonbuSheetDialog, options);
  gtk_widget_class_bind_template_child (widget_class, HonbuSheetDialog, extent);
  gtk_widget_class_bind_template_child (widget_class, HonbuSheetDialog, extents);
  gtk_widget_class_bind_template_child (widget_class, HonbuSheetDialog, paper);
  gtk_widget_class_bind_template_child (widget_class, HonbuSheetDialog, papers);
  gtk_widget_class_bind_template_child (widget_class, HonbuSheetDialog, reply_to);
  gtk_widget_class_bind_template_child (widget_class, HonbuSheetDialog, spinner);
  gtk_widget_class_bind_template_child (widget_class, HonbuSheetDialog, amount);
  gtk_widget_class_bind_template_callback (widget_class, save_cb);
}

static void
honbu_sheet_dialog_init (HonbuSheetDialog *self)
{
  g_autofree char *reply_to = g_settings_get_string (honbu_ui_get_settings (), "reply-fax");

  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_editable_set_text (self->reply_to, reply_to);
  for (HonbuPaper paper = 0; paper < HONBU_N_PAPERS; paper++)
    gtk_string_list_append (self->papers, honbu_paper_to_name (paper));

  gtk_string_list_append (self->extents, _("On one sheet"));
  for (gsize i = 1; i < G_N_ELEMENTS (scales); i++)
    {
      g_autofree char *scale = describe_scale (scales[i]);

      gtk_string_list_take (self->extents, g_strdup_printf (_("As an atlas at %s"), scale));
    }
}

GtkWindow *
honbu_sheet_dialog_new (GtkWindow *parent, HonbuConsole *console, const HonbuBounds *bounds)
{
  HonbuSheetDialog *self = g_object_new (HONBU_TYPE_SHEET_DIALOG, "transient-for", parent, NULL);

  self->queue = honbu_job_queue_new (honbu_console_get_workspace (console), self);
  self->order = (HonbuSheetOrder){ *bounds, honbu_console_get_filter (console)->training };
  g_signal_connect_swapped (self->extent, "notify::selected", G_CALLBACK (update), self);
  g_signal_connect_swapped (self->paper, "notify::selected", G_CALLBACK (update), self);
  update (self);
  gtk_window_set_focus (GTK_WINDOW (self), GTK_WIDGET (self->extent));
  return GTK_WINDOW (self);
}
