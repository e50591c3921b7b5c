/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/records/honbu-attachment-row.h"

#include <glib/gi18n.h>

#include "app/fax/honbu-page-view.h"
#include "app/honbu-ui.h"
#include "fax/honbu-fax-handling.h"
#include "model/honbu-error.h"
#include "model/honbu-file.h"
#include "store/honbu-blobs.h"

struct _HonbuAttachmentRow
{
  GtkBox parent_instance;

  GtkLabel *name;
  GtkLabel *waiting;
  GtkWidget *save_button;
  GtkWidget *enlarge_button;
  HonbuPageView *preview;

  HonbuConsole *console;
  char *hash;
  char *file_name;
  guint page;
};

typedef struct
{
  char *hash;
  char *path;
  guint number;
  gboolean training;
  HonbuPage *page;
} Job;

G_DEFINE_FINAL_TYPE (HonbuAttachmentRow, honbu_attachment_row, GTK_TYPE_BOX)

static void
job_free (gpointer data)
{
  Job *job = data;

  g_clear_pointer (&job->page, honbu_page_unref);
  g_free (job->hash);
  g_free (job->path);
  g_free (job);
}

static gboolean
preview_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  Job *job = data;
  g_autoptr (GBytes) file = honbu_store_get_blob (store, job->hash, error);
  g_autoptr (HonbuPage) page = file != NULL ? honbu_page_load (file, MAX (job->number, 1), NULL)
                                            : NULL;
  HonbuAttachment attachment = { .hash = job->hash, .page = job->number };

  if (page != NULL)
    job->page = honbu_page_turn (page, honbu_fax_find_turn (store, job->training, &attachment));
  return file != NULL;
}

static void
previewed_cb (GtkWidget *widget, gpointer data, const GError *error)
{
  HonbuAttachmentRow *self = HONBU_ATTACHMENT_ROW (widget);
  const Job *job = data;

  honbu_ui_set_optional_label (self->waiting, error != NULL ? error->message : NULL);
  gtk_widget_set_sensitive (self->save_button, error == NULL);
  gtk_widget_set_visible (self->enlarge_button, job->page != NULL);
  honbu_page_view_set_page (self->preview, job->page);
}

static void
load_preview (HonbuAttachmentRow *self)
{
  Job job = { .hash = g_strdup (self->hash),
              .number = self->page,
              .training = honbu_console_get_filter (self->console)->training };

  honbu_ui_run (GTK_WIDGET (self), self->console, preview_job, g_memdup2 (&job, sizeof job),
                job_free, previewed_cb);
}

static void
workspace_changed_cb (HonbuAttachmentRow *self)
{
  if (gtk_widget_get_visible (GTK_WIDGET (self->waiting)))
    load_preview (self);
}

static gboolean
save_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  const Job *job = data;
  g_autoptr (GBytes) file = honbu_store_get_blob (store, job->hash, error);

  return file != NULL && honbu_file_write (job->path, file, error);
}

static void
saved_cb (GtkWidget *widget, gpointer data, const GError *error)
{
  if (error != NULL)
    honbu_ui_show_message (widget, _("Not Saved"), error->message);
  else
    honbu_ui_toast (widget, _("Copy saved"), NULL, NULL, NULL);
}

static void
path_chosen_cb (GtkWidget *widget, const char *path)
{
  HonbuAttachmentRow *self = HONBU_ATTACHMENT_ROW (widget);
  Job job = { .hash = g_strdup (self->hash), .path = g_strdup (path) };

  honbu_ui_run (widget, self->console, save_job, g_memdup2 (&job, sizeof job), job_free, saved_cb);
}

static void
save_copy_cb (HonbuAttachmentRow *self)
{
  /* The name came from another console, and must not choose the folder. */
  g_autofree char *name = g_strdelimit (g_strdup (self->file_name), "/\\\n", '_');

  honbu_ui_choose_file (GTK_WIDGET (self), _("Save a Copy"), name, path_chosen_cb);
}

static void
enlarge_cb (HonbuAttachmentRow *self)
{
  g_autoptr (GtkBuilder) builder = gtk_builder_new_from_resource (
      HONBU_UI_TEMPLATE ("picture-window"));
  GtkWindow *window = GTK_WINDOW (gtk_builder_get_object (builder, "window"));

  honbu_page_view_set_page (HONBU_PAGE_VIEW (gtk_builder_get_object (builder, "view")),
                            honbu_page_view_get_page (self->preview));
  gtk_window_set_title (window, gtk_label_get_text (self->name));
  gtk_window_set_transient_for (window, GTK_WINDOW (gtk_widget_get_root (GTK_WIDGET (self))));
  gtk_window_present (window);
}

static void
honbu_attachment_row_finalize (GObject *object)
{
  HonbuAttachmentRow *self = HONBU_ATTACHMENT_ROW (object);

  g_clear_object (&self->console);
  g_free (self->hash);
  g_free (self->file_name);
  G_OBJECT_CLASS (honbu_attachment_row_parent_class)->finalize (object);
}

static void
honbu_attachment_row_class_init (HonbuAttachmentRowClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = honbu_attachment_row_finalize;
  g_type_ensure (HONBU_TYPE_PAGE_VIEW);
  gtk_widget_class_set_template_from_resource (widget_class, HONBU_UI_TEMPLATE ("attachment-row"));
  gtk_widget_class_bind_template_child (widget_class, HonbuAttachmentRow, name);
  gtk_widget_class_bind_template_child (widget_class, HonbuAttachmentRow, waiting);
  gtk_widget_class_bind_template_child (widget_class, HonbuAttachmentRow, save_button);
  gtk_widget_class_bind_template_child (widget_class, HonbuAttachmentRow, preview);
  gtk_widget_class_bind_template_child (widget_class, HonbuAttachmentRow, enlarge_button);
  gtk_widget_class_bind_template_callback (widget_class, enlarge_cb);
  gtk_widget_class_bind_template_callback (widget_class, save_copy_cb);
}

static void
honbu_attachment_row_init (HonbuAttachmentRow *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

GtkWidget *
honbu_attachment_row_new (HonbuConsole *console, const HonbuAttachment *attachment)
{
  HonbuAttachmentRow *self = g_object_new (HONBU_TYPE_ATTACHMENT_ROW, NULL);
  g_autofree char *with_page = g_strdup_printf (_("%s, page %u"), attachment->name,
                                                   attachment->page);

  self->console = g_object_ref (console);
  self->hash = g_strdup (attachment->hash);
  self->file_name = g_strdup (attachment->name);
  self->page = attachment->page;
  gtk_label_set_text (self->name, attachment->page > 0 ? with_page : attachment->name);
  g_signal_connect_object (console, "changed", G_CALLBACK (workspace_changed_cb), self,
                           G_CONNECT_SWAPPED);
  load_preview (self);
  return GTK_WIDGET (self);
}
