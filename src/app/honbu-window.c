/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/honbu-window.h"

#include <glib/gi18n.h>

#include "app/honbu-desk.h"
#include "app/honbu-ui.h"
#include "demo/honbu-demo.h"
#include "model/honbu-file.h"
#include "store/honbu-query.h"
#include "store/honbu-shared.h"

struct _HonbuWindow
{
  AdwApplicationWindow parent_instance;

  GtkStack *stack;
  AdwStatusPage *failure;
  AdwBin *desk_holder;

  HonbuDesk *desk;
  HonbuConsole *console;
  HonbuDemo *demo;
  GCancellable *starting_demo;
};

G_DEFINE_FINAL_TYPE (HonbuWindow, honbu_window, ADW_TYPE_APPLICATION_WINDOW)

static GSimpleAction *
get_action (HonbuWindow *self, const char *name)
{
  return G_SIMPLE_ACTION (g_action_map_lookup_action (G_ACTION_MAP (self), name));
}

static gboolean
may_leave (HonbuWindow *self, const char *action)
{
  return self->desk == NULL || honbu_desk_close_form (self->desk, action);
}

static void
close_workspace (HonbuWindow *self)
{
  g_cancellable_cancel (self->starting_demo);
  g_clear_object (&self->starting_demo);

  if (self->desk != NULL)
    {
      honbu_sources_use (honbu_console_get_sources (self->console), NULL);
      gtk_widget_insert_action_group (GTK_WIDGET (self), "desk", NULL);
      gtk_window_set_focus (GTK_WINDOW (self), NULL);
      adw_bin_set_child (self->desk_holder, NULL);
      self->desk = NULL;
    }

  g_clear_object (&self->console);
  g_clear_pointer (&self->demo, honbu_demo_stop);
}

/* Takes @demo, which is NULL for a workspace of the user's. */
static void
show_workspace (HonbuWindow *self, HonbuWorkspace *workspace, gboolean training, HonbuDemo *demo)
{
  g_autoptr (HonbuLinks) demo_links = honbu_links_new ();
  g_autofree char *name = demo != NULL ? g_strdup (_("Demo"))
                                       : honbu_file_get_name (honbu_workspace_get_path (workspace));
  g_autofree char *title = g_strconcat (name, " – Honbu", NULL);

  close_workspace (self);
  self->demo = demo;
  self->console = honbu_console_new (workspace, training, demo != NULL);
  if (demo != NULL)
    {
      g_ptr_array_add (demo_links->links, honbu_link_copy (honbu_demo_get_link (demo)));
      honbu_sources_use (honbu_console_get_sources (self->console), demo_links);
    }
  else
    honbu_sources_load (honbu_console_get_sources (self->console));

  self->desk = honbu_desk_new (self->console);
  gtk_widget_insert_action_group (GTK_WIDGET (self), "desk", honbu_desk_get_actions (self->desk));

  /* Toasts go with their desk, so that no Undo outlives its workspace. */
  adw_bin_set_child (self->desk_holder,
                     g_object_new (ADW_TYPE_TOAST_OVERLAY, "child", self->desk, NULL));
  gtk_stack_set_visible_child (self->stack, GTK_WIDGET (self->desk_holder));
  gtk_widget_grab_focus (GTK_WIDGET (self->desk));
  honbu_desk_recover_draft (self->desk);
  gtk_window_set_title (GTK_WINDOW (self), title);
  g_simple_action_set_state (get_action (self, "training"), g_variant_new_boolean (training));
  g_simple_action_set_enabled (get_action (self, "training"), demo == NULL);
}

static void
show_failure (HonbuWindow *self, const GError *error)
{
  g_autofree char *markup = g_markup_escape_text (error->message, -1);

  if (self->desk != NULL)
    {
      honbu_ui_show_message (GTK_WIDGET (self), adw_status_page_get_title (self->failure),
                             error->message);
      return;
    }

  g_printerr ("honbu: %s\n", error->message);
  adw_status_page_set_description (self->failure, markup);
  gtk_stack_set_visible_child_name (self->stack, "failure");
}

static gboolean
holds_only_drills (HonbuStore *store)
{
  return !honbu_store_has_any (store, &(HonbuFilter){ .training = FALSE })
         && honbu_store_has_any (store, &(HonbuFilter){ .training = TRUE });
}

/* @training is NULL to choose by what the workspace holds. */
static void
open_path (HonbuWindow *self, const char *path, HonbuStoreMode mode, const gboolean *training)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (HonbuWorkspace) workspace = honbu_store_check_is_file (path, &error)
                                             ? honbu_workspace_open (path, mode, &error)
                                             : NULL;

  if (workspace == NULL)
    {
      show_failure (self, error);
      return;
    }

  show_workspace (self, workspace,
                  training != NULL ? *training
                                   : holds_only_drills (honbu_workspace_get_reader (workspace)),
                  NULL);
  g_settings_set_value (honbu_ui_get_settings (), "last-workspace",
                        g_variant_new_bytestring (honbu_workspace_get_path (workspace)));
}

static void
start_demo_worker (GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
  GError *error = NULL;
  HonbuDemo *demo = honbu_demo_start (&error);

  if (demo != NULL)
    g_task_return_pointer (task, demo, (GDestroyNotify) honbu_demo_stop);
  else
    g_task_return_error (task, error);
}

static void
demo_started_cb (GObject *source, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (HonbuDemo) demo = g_task_propagate_pointer (G_TASK (result), &error);
  g_autoptr (HonbuWorkspace) workspace =
      demo != NULL
          ? honbu_workspace_open (honbu_demo_get_console_path (demo), HONBU_STORE_EXISTING, &error)
          : NULL;

  if (workspace != NULL)
    show_workspace (user_data, workspace, TRUE, g_steal_pointer (&demo));
  else if (!g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    show_failure (user_data, error);
  g_application_release (g_application_get_default ());
}

static void
training_change_state (GSimpleAction *action, GVariant *state, gpointer user_data)
{
  HonbuWindow *self = user_data;

  if (self->console == NULL || !may_leave (self, "win.training"))
    return;

  g_autoptr (HonbuWorkspace) workspace = g_object_ref (honbu_console_get_workspace (self->console));

  show_workspace (self, workspace, g_variant_get_boolean (state), NULL);
}

/* From the demo, this goes to the user's last workspace, or to a new empty one. */
static void
leave_drill_action (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  HonbuWindow *self = user_data;
  g_autoptr (GVariant) last = g_settings_get_value (honbu_ui_get_settings (), "last-workspace");
  g_autofree char *folder = g_build_filename (g_get_user_data_dir (), "honbu", NULL);
  g_autofree char *fresh = g_build_filename (folder, "workspace.honbu", NULL);
  const char *path = g_variant_get_bytestring (last);

  if (self->demo == NULL)
    g_action_change_state (G_ACTION (get_action (self, "training")), g_variant_new_boolean (FALSE));
  else if (may_leave (self, "win.leave-drill"))
    {
      g_mkdir_with_parents (folder, 0700);
      open_path (self, g_file_test (path, G_FILE_TEST_EXISTS) ? path : fresh, HONBU_STORE_CREATE,
                 &(gboolean){ FALSE });
    }
}

static void
demo_action (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  if (may_leave (self, "win.demo"))
    honbu_window_open_demo (self);
}

static void
workspace_chosen_cb (GtkWidget *self, const char *path)
{
  open_path (HONBU_WINDOW (self), path, HONBU_STORE_EXISTING, NULL);
}

static void
new_workspace_chosen_cb (GtkWidget *self, const char *path)
{
  if (g_file_test (path, G_FILE_TEST_EXISTS))
    honbu_ui_show_message (
        self, _("That File Was Not Replaced"),
                 _("Honbu never overwrites a file with a new workspace. Choose another name."));
  else
    open_path (HONBU_WINDOW (self), path, HONBU_STORE_CREATE, NULL);
}

static void
open_workspace_action (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  if (may_leave (self, "win.open-workspace"))
    honbu_ui_choose_file (self, _("Open a Workspace"), NULL, workspace_chosen_cb);
}

static void
new_workspace_action (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  if (may_leave (self, "win.new-workspace"))
    honbu_ui_choose_file (self, _("New Workspace"), "workspace.honbu", new_workspace_chosen_cb);
}

static gboolean
honbu_window_close_request (GtkWindow *window)
{
  if (!may_leave (HONBU_WINDOW (window), "window.close"))
    return GDK_EVENT_STOP;

  close_workspace (HONBU_WINDOW (window));
  return GTK_WINDOW_CLASS (honbu_window_parent_class)->close_request (window);
}

static void
honbu_window_class_init (HonbuWindowClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  GTK_WINDOW_CLASS (klass)->close_request = honbu_window_close_request;

  /* Unlike the application's shortcuts, these let a text field have the key first. */
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "desk.back", NULL);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_z, GDK_CONTROL_MASK, "desk.undo",
                                       NULL);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_z, GDK_CONTROL_MASK | GDK_SHIFT_MASK,
                                       "desk.redo", NULL);
  gtk_widget_class_set_template_from_resource (widget_class, HONBU_UI_TEMPLATE ("window"));
  gtk_widget_class_bind_template_child (widget_class, HonbuWindow, stack);
  gtk_widget_class_bind_template_child (widget_class, HonbuWindow, failure);
  gtk_widget_class_bind_template_child (widget_class, HonbuWindow, desk_holder);
}

static void
honbu_window_init (HonbuWindow *self)
{
  static const GActionEntry entries[] = {
    { "new-workspace", new_workspace_action },
    { "open-workspace", open_workspace_action },
    { "demo", demo_action },
    { "leave-drill", leave_drill_action },
    { "training", NULL, NULL, "false", training_change_state },
  };

  g_action_map_add_action_entries (G_ACTION_MAP (self), entries, G_N_ELEMENTS (entries), self);
  gtk_widget_init_template (GTK_WIDGET (self));
}

HonbuWindow *
honbu_window_new (GtkApplication *application)
{
  HonbuWindow *self = g_object_new (HONBU_TYPE_WINDOW, "application", application, NULL);

  /* Only now does this come before the application's shortcuts. */
  honbu_ui_watch_keys (GTK_WINDOW (self));
  return self;
}

void
honbu_window_open (HonbuWindow *self, const char *path, gboolean training)
{
  open_path (self, path, HONBU_STORE_CREATE, training ? &training : NULL);
}

void
honbu_window_open_demo (HonbuWindow *self)
{
  close_workspace (self);
  self->starting_demo = g_cancellable_new ();
  gtk_stack_set_visible_child_name (self->stack, "loading");
  g_application_hold (g_application_get_default ());

  g_autoptr (GTask) task = g_task_new (NULL, self->starting_demo, demo_started_cb, self);

  g_task_run_in_thread (task, start_demo_worker);
}

void
honbu_window_open_last (HonbuWindow *self, gboolean training)
{
  g_autoptr (GVariant) last = g_settings_get_value (honbu_ui_get_settings (), "last-workspace");
  const char *path = g_variant_get_bytestring (last);

  if (*path == '\0')
    honbu_window_open_demo (self);
  else
    open_path (self, path, HONBU_STORE_EXISTING, &training);
}
