/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/packs/honbu-packs-dialog.h"

#include <glib/gi18n.h>

#include "app/honbu-ui.h"
#include "app/packs/honbu-pack-list.h"
#include "app/packs/honbu-tile-dialog.h"
#include "packs/honbu-pack.h"
#include "sync/honbu-protocols.h"

#define DIALOG_KEY "honbu-packs-dialog"
#define CHOICE_KEY "honbu-choice"
#define PROGRESS_MS 100

struct _HonbuPacksDialog
{
  AdwWindow parent_instance;

  GtkWidget *empty;
  GtkListBox *list;
  GtkWidget *progress_box;
  GtkLabel *step;
  GtkProgressBar *progress;
  GtkLabel *result;

  HonbuConsole *console;
  HonbuMapView *map; /* which destroys this when it leaves its window */
  gint64 stamp;      /* of the packs that are listed */
  GtkFileChooserNative *chooser;

  HonbuPackJob *running; /* its worker owns it */
  GQueue waiting;
  guint timer;
};

G_DEFINE_FINAL_TYPE (HonbuPacksDialog, honbu_packs_dialog, ADW_TYPE_WINDOW)

static void start_next (HonbuPacksDialog *self);

static const HonbuLink *
get_link (HonbuPacksDialog *self)
{
  const HonbuLink *link = honbu_syncer_get_link (honbu_console_get_syncer (self->console));

  return link != NULL && !honbu_protocol_is_service (link->protocol) ? link : NULL;
}

static void
update (HonbuPacksDialog *self)
{
  HonbuStore *reader = honbu_console_get_reader (self->console);
  gint64 stamp = honbu_store_get_packs_stamp (reader);
  g_autoptr (GPtrArray) packs = stamp != self->stamp ? honbu_store_get_packs (reader, NULL) : NULL;

  if (packs != NULL)
    honbu_pack_list_fill (self->list, packs);
  self->stamp = stamp;
  gtk_widget_set_visible (self->empty, stamp == 0);
  gtk_widget_set_visible (GTK_WIDGET (self->list), stamp != 0);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "packs.export", stamp != 0);
}

static gboolean
show_progress_cb (gpointer data)
{
  HonbuPacksDialog *self = data;
  double fraction = 0;
  g_autofree char *step = honbu_pack_job_describe_step (self->running, &fraction);

  gtk_label_set_text (self->step, step);
  if (fraction > 0)
    gtk_progress_bar_set_fraction (self->progress, fraction);
  else
    gtk_progress_bar_pulse (self->progress);
  return G_SOURCE_CONTINUE;
}

/* A map that shows none of what was added, or shows it as a speck, is turned to it. */
static void
reveal (HonbuPacksDialog *self, const HonbuBounds *extent)
{
  HonbuBounds view = honbu_map_view_get_bounds (self->map);

  if (extent->west < extent->east
      && (!honbu_bounds_intersect (&view, extent)
          || extent->east - extent->west < (view.east - view.west) / 8))
    honbu_map_view_show_bounds (self->map, extent);
}

static void
finished_cb (GtkWidget *widget, gpointer data, const GError *error)
{
  HonbuPacksDialog *self = HONBU_PACKS_DIALOG (widget);
  const HonbuPackJob *job = data;

  if (self->console == NULL)
    return;

  GtkWidget *shown = gtk_widget_get_visible (widget) ? widget : GTK_WIDGET (self->map);
  gboolean cancelled = error != NULL && g_cancellable_is_cancelled (job->cancellable);
  g_autofree char *result = error == NULL ? honbu_pack_job_describe_result (job) : NULL;

  self->running = NULL;
  g_clear_handle_id (&self->timer, g_source_remove);
  gtk_widget_set_visible (self->progress_box, FALSE);
  honbu_ui_set_optional_label (self->result, cancelled ? _("Cancelled") : result);
  update (self);

  if (error != NULL && !cancelled)
    honbu_ui_show_message (shown, honbu_pack_job_get_failure_heading (job), error->message);
  else if (error == NULL && job->report.notes != NULL)
    honbu_ui_show_lines (shown, _("Region Packs"), result, job->report.notes);
  else if (error == NULL && shown != widget)
    honbu_ui_toast (shown, result, NULL, NULL, NULL);

  if (error == NULL && shown == widget && job->type == HONBU_PACK_JOB_ADD)
    reveal (self, &job->report.extent);
  start_next (self);
}

static void
start_next (HonbuPacksDialog *self)
{
  if (self->running != NULL || g_queue_is_empty (&self->waiting))
    return;

  self->running = g_queue_pop_head (&self->waiting);
  self->timer = g_timeout_add (PROGRESS_MS, show_progress_cb, self);
  show_progress_cb (self);
  gtk_widget_set_visible (self->progress_box, TRUE);
  honbu_ui_set_optional_label (self->result, NULL);
  honbu_ui_run (GTK_WIDGET (self), self->console, honbu_pack_job_run, self->running,
                honbu_pack_job_free, finished_cb);
}

static void
enqueue (HonbuPacksDialog *self, HonbuPackJob *job)
{
  g_queue_push_tail (&self->waiting, job);
  start_next (self);
}

static void
cancel_cb (HonbuPacksDialog *self)
{
  g_queue_clear_full (&self->waiting, honbu_pack_job_free);
  if (self->running != NULL)
    g_cancellable_cancel (self->running->cancellable);
}

static void
add_files (HonbuPacksDialog *self, GListModel *files)
{
  g_autoptr (GPtrArray) paths = g_ptr_array_new_null_terminated (0, g_free, TRUE);

  for (guint i = 0; i < g_list_model_get_n_items (files); i++)
    {
      g_autoptr (GFile) file = g_list_model_get_item (files, i);

      if (g_file_peek_path (file) != NULL)
        g_ptr_array_add (paths, g_file_get_path (file));
    }
  if (paths->len > 0)
    enqueue (self, honbu_pack_job_new (HONBU_PACK_JOB_ADD, (const char *const *) paths->pdata));
}

static gboolean
drop_cb (HonbuPacksDialog *self, const GValue *value)
{
  g_autoptr (GListStore) files = g_list_store_new (G_TYPE_FILE);

  for (const GSList *file = g_value_get_boxed (value); file != NULL; file = file->next)
    g_list_store_append (files, file->data);
  add_files (self, G_LIST_MODEL (files));
  return TRUE;
}

static void
chosen_cb (HonbuPacksDialog *self, int response)
{
  g_autoptr (GtkFileChooserNative) chooser = g_steal_pointer (&self->chooser);
  g_autoptr (GListModel) files = response == GTK_RESPONSE_ACCEPT
                                     ? gtk_file_chooser_get_files (GTK_FILE_CHOOSER (chooser))
                                     : NULL;

  if (files != NULL)
    add_files (self, files);
}

static void
add_action (GtkWidget *widget, const char *name, GVariant *parameter)
{
  HonbuPacksDialog *self = HONBU_PACKS_DIALOG (widget);
  gboolean folder = g_str_equal (name, "packs.add-folder");

  g_clear_object (&self->chooser);
  self->chooser = gtk_file_chooser_native_new (
      _("Add to the Region Packs"), GTK_WINDOW (self),
         folder ? GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER : GTK_FILE_CHOOSER_ACTION_OPEN, NULL, NULL);
  gtk_file_chooser_set_select_multiple (GTK_FILE_CHOOSER (self->chooser), !folder);
  g_signal_connect_swapped (self->chooser, "response", G_CALLBACK (chosen_cb), self);
  gtk_native_dialog_set_modal (GTK_NATIVE_DIALOG (self->chooser), TRUE);
  gtk_native_dialog_show (GTK_NATIVE_DIALOG (self->chooser));
}

static void
export_chosen_cb (GtkWidget *widget, const char *path)
{
  const char *choice = g_object_get_data (G_OBJECT (widget), CHOICE_KEY);

  enqueue (
      HONBU_PACKS_DIALOG (widget),
      honbu_pack_job_new (HONBU_PACK_JOB_EXPORT,
                          (const char *const[]){ path, *choice != '\0' ? choice : NULL, NULL }));
}

static void
export_action (GtkWidget *widget, const char *name, GVariant *choice)
{
  g_object_set_data_full (G_OBJECT (widget), CHOICE_KEY, g_variant_dup_string (choice, NULL),
                          g_free);
  honbu_ui_choose_file (widget, _("Export a Pack File"), "region" HONBU_PACK_EXTENSION,
                                   export_chosen_cb);
}

static void
removal_confirmed_cb (HonbuPacksDialog *self, const char *response, GObject *dialog)
{
  enqueue (self, honbu_pack_job_new (
                     HONBU_PACK_JOB_REMOVE,
                     (const char *const[]){ g_object_get_data (dialog, CHOICE_KEY), NULL }));
}

static void
remove_action (GtkWidget *widget, const char *name, GVariant *parameter)
{
  const char *choice = g_variant_get_string (parameter, NULL);
  g_autoptr (GPtrArray) packs = honbu_pack_select (
      honbu_console_get_reader (HONBU_PACKS_DIALOG (widget)->console),
      (const char *const[]){ choice, NULL }, NULL);

  if (packs == NULL)
    return;

  g_autofree char *body = g_strdup_printf (
      _("“%s” will no longer be shown or searched. Records are not affected."),
         packs->len == 1 ? ((const HonbuPack *) packs->pdata[0])->name
                         : honbu_pack_describe_kind (choice));
  AdwMessageDialog *dialog = honbu_ui_new_dialog (widget, _("Remove from the Workspace?"), body);

  adw_message_dialog_add_responses (dialog, "close", _("_Cancel"), "remove", _("_Remove"), NULL);
  adw_message_dialog_set_response_appearance (dialog, "remove", ADW_RESPONSE_DESTRUCTIVE);
  g_object_set_data_full (G_OBJECT (dialog), CHOICE_KEY, g_strdup (choice), g_free);
  g_signal_connect_object (dialog, "response::remove", G_CALLBACK (removal_confirmed_cb), widget,
                           G_CONNECT_SWAPPED);
  gtk_window_present (GTK_WINDOW (dialog));
}

static void
pull_action (GtkWidget *widget, const char *name, GVariant *parameter)
{
  HonbuPacksDialog *self = HONBU_PACKS_DIALOG (widget);

  if (get_link (self) == NULL)
    {
      honbu_ui_show_message (
          widget,
          _("No Hub Is Connected"),
             _("Choose “Connect to a Hub or GIS…” in the main menu, and then pull its packs here."));
      return;
    }

  HonbuPackJob *job = honbu_pack_job_new (HONBU_PACK_JOB_PULL, (const char *const[]){ NULL });

  job->link = honbu_link_copy (get_link (self));
  enqueue (self, job);
}

static void
save_tiles_action (GtkWidget *widget, const char *name, GVariant *parameter)
{
  HonbuBounds view = honbu_map_view_get_bounds (HONBU_PACKS_DIALOG (widget)->map);
  GtkWindow *dialog = honbu_tile_dialog_new (GTK_WINDOW (widget), &view);

  g_signal_connect_object (dialog, "ordered", G_CALLBACK (enqueue), widget, G_CONNECT_SWAPPED);
  gtk_window_present (dialog);
}

static void
map_gone_cb (HonbuPacksDialog *self)
{
  g_object_set_data (G_OBJECT (self->map), DIALOG_KEY, NULL);
  g_signal_handlers_disconnect_by_data (self->map, self);
  g_signal_handlers_disconnect_by_data (self->console, self);
  cancel_cb (self);
  g_clear_handle_id (&self->timer, g_source_remove);
  g_clear_object (&self->chooser);
  g_clear_object (&self->console);
  gtk_window_destroy (GTK_WINDOW (self));
}

static void
honbu_packs_dialog_class_init (HonbuPacksDialogClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
  gtk_widget_class_install_action (widget_class, "packs.add", NULL, add_action);
  gtk_widget_class_install_action (widget_class, "packs.add-folder", NULL, add_action);
  gtk_widget_class_install_action (widget_class, "packs.export", "s", export_action);
  gtk_widget_class_install_action (widget_class, "packs.remove", "s", remove_action);
  gtk_widget_class_install_action (widget_class, "packs.pull", NULL, pull_action);
  gtk_widget_class_install_action (widget_class, "packs.save-tiles", NULL, save_tiles_action);
  gtk_widget_class_set_template_from_resource (widget_class, HONBU_UI_TEMPLATE ("packs-dialog"));
  gtk_widget_class_bind_template_child (widget_class, HonbuPacksDialog, empty);
  gtk_widget_class_bind_template_child (widget_class, HonbuPacksDialog, list);
  gtk_widget_class_bind_template_child (widget_class, HonbuPacksDialog, progress_box);
  gtk_widget_class_bind_template_child (widget_class, HonbuPacksDialog, step);
  gtk_widget_class_bind_template_child (widget_class, HonbuPacksDialog, progress);
  gtk_widget_class_bind_template_child (widget_class, HonbuPacksDialog, result);
  gtk_widget_class_bind_template_callback (widget_class, cancel_cb);
}

static void
honbu_packs_dialog_init (HonbuPacksDialog *self)
{
  GtkDropTarget *target = gtk_drop_target_new (GDK_TYPE_FILE_LIST, GDK_ACTION_COPY);

  gtk_widget_init_template (GTK_WIDGET (self));
  g_signal_connect_swapped (target, "drop", G_CALLBACK (drop_cb), self);
  gtk_widget_add_controller (GTK_WIDGET (self), GTK_EVENT_CONTROLLER (target));
}

void
honbu_packs_dialog_show (HonbuMapView *map, HonbuConsole *console, const char *const *paths_or_null)
{
  HonbuPacksDialog *self = g_object_get_data (G_OBJECT (map), DIALOG_KEY);

  if (self == NULL)
    {
      self = g_object_new (HONBU_TYPE_PACKS_DIALOG, "transient-for",
                           gtk_widget_get_root (GTK_WIDGET (map)), NULL);
      self->map = map;
      self->console = g_object_ref (console);
      g_object_set_data (G_OBJECT (map), DIALOG_KEY, self);
      g_signal_connect_swapped (map, "unrealize", G_CALLBACK (map_gone_cb), self);
      g_signal_connect_swapped (console, "changed", G_CALLBACK (update), self);
      update (self);
    }

  gtk_window_present (GTK_WINDOW (self));
  if (paths_or_null != NULL)
    enqueue (self, honbu_pack_job_new (HONBU_PACK_JOB_ADD, paths_or_null));
}
