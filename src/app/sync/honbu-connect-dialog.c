/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/sync/honbu-connect-dialog.h"

#include "app/honbu-ui.h"
#include "sync/honbu-sync.h"

struct _HonbuConnectDialog
{
  AdwWindow parent_instance;

  GtkEditable *url;
  GtkEditable *token;
  GtkCheckButton *allow_http;
  GtkLabel *problem;
  GtkSpinner *spinner;
  GtkWidget *connect_button;

  HonbuConsole *console;
};

G_DEFINE_FINAL_TYPE (HonbuConnectDialog, honbu_connect_dialog, ADW_TYPE_WINDOW)

static void
update_cb (HonbuConnectDialog *self)
{
  const char *url = gtk_editable_get_text (self->url);
  gboolean unencrypted = honbu_client_is_unencrypted (url);
  gboolean filled = *url != '\0' && *gtk_editable_get_text (self->token) != '\0';

  gtk_widget_set_visible (GTK_WIDGET (self->allow_http), unencrypted);
  gtk_widget_set_sensitive (
      self->connect_button,
      filled && !gtk_spinner_get_spinning (self->spinner)
          && (!unencrypted || gtk_check_button_get_active (self->allow_http)));
}

static gboolean
greet_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  const HonbuLink *link = data;
  g_autoptr (HonbuClient) client = honbu_client_new (link->url, link->token, link->allow_http,
                                                     cancellable, error);

  return client != NULL && honbu_sync_greet (client, error);
}

static void
greeted_cb (GtkWidget *widget, gpointer link, const GError *error)
{
  HonbuConnectDialog *self = HONBU_CONNECT_DIALOG (widget);
  g_autoptr (GError) save_error = NULL;

  if (!gtk_widget_get_visible (widget))
    return;

  if (error == NULL
      && honbu_link_save (link, honbu_console_get_reader (self->console), &save_error))
    {
      honbu_syncer_set_link (honbu_console_get_syncer (self->console), link);
      gtk_window_destroy (GTK_WINDOW (self));
      return;
    }

  honbu_ui_set_optional_label (self->problem, error != NULL ? error->message : save_error->message);
  gtk_spinner_stop (self->spinner);
  update_cb (self);
}

static void
connect_cb (HonbuConnectDialog *self)
{
  if (!gtk_widget_get_sensitive (self->connect_button))
    return;

  HonbuLink *link = honbu_link_new (gtk_editable_get_text (self->url),
                                    gtk_editable_get_text (self->token),
                                    gtk_check_button_get_active (self->allow_http));

  honbu_ui_set_optional_label (self->problem, NULL);
  gtk_spinner_start (self->spinner);
  update_cb (self);
  honbu_ui_run (GTK_WIDGET (self), self->console, greet_job, link, (GDestroyNotify) honbu_link_free,
                greeted_cb);
}

static void
url_activated_cb (HonbuConnectDialog *self)
{
  gtk_widget_grab_focus (GTK_WIDGET (self->token));
}

static void
honbu_connect_dialog_finalize (GObject *object)
{
  g_clear_object (&HONBU_CONNECT_DIALOG (object)->console);
  G_OBJECT_CLASS (honbu_connect_dialog_parent_class)->finalize (object);
}

static void
honbu_connect_dialog_class_init (HonbuConnectDialogClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = honbu_connect_dialog_finalize;
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
  gtk_widget_class_set_template_from_resource (widget_class, HONBU_UI_TEMPLATE ("connect-dialog"));
  gtk_widget_class_bind_template_child (widget_class, HonbuConnectDialog, url);
  gtk_widget_class_bind_template_child (widget_class, HonbuConnectDialog, token);
  gtk_widget_class_bind_template_child (widget_class, HonbuConnectDialog, allow_http);
  gtk_widget_class_bind_template_child (widget_class, HonbuConnectDialog, problem);
  gtk_widget_class_bind_template_child (widget_class, HonbuConnectDialog, spinner);
  gtk_widget_class_bind_template_child (widget_class, HonbuConnectDialog, connect_button);
  gtk_widget_class_bind_template_callback (widget_class, update_cb);
  gtk_widget_class_bind_template_callback (widget_class, connect_cb);
  gtk_widget_class_bind_template_callback (widget_class, url_activated_cb);
}

static void
honbu_connect_dialog_init (HonbuConnectDialog *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

GtkWindow *
honbu_connect_dialog_new (GtkWindow *parent, HonbuConsole *console)
{
  HonbuConnectDialog *self = g_object_new (HONBU_TYPE_CONNECT_DIALOG, "transient-for", parent,
                                           NULL);
  const HonbuLink *link = honbu_syncer_get_link (honbu_console_get_syncer (console));

  self->console = g_object_ref (console);
  if (link != NULL)
    {
      gtk_editable_set_text (self->url, link->url);
      gtk_editable_set_text (self->token, link->token);
      gtk_check_button_set_active (self->allow_http, link->allow_http);
    }

  update_cb (self);
  gtk_widget_grab_focus (GTK_WIDGET (self->url));
  return GTK_WINDOW (self);
}
