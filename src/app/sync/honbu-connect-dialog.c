/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/sync/honbu-connect-dialog.h"

#include <glib/gi18n.h>

#include "app/sync/honbu-layer-picker.h"
#include "app/sync/honbu-sharing-flow.h"
#include "model/honbu-error.h"
#include "model/honbu-text.h"
#include "sync/honbu-layer.h"
#include "sync/honbu-protocols.h"

struct _HonbuConnectDialog
{
  AdwWindow parent_instance;

  GtkWidget *introduction;
  GtkEditable *url;
  GtkEditable *token;
  GtkCheckButton *allow_http;
  GtkCheckButton *receive_only;
  GtkCheckButton *personal;
  GtkDropDown *protocol;
  HonbuLayerPicker *picker;
  GtkLabel *problem;
  GtkSpinner *spinner;
  GtkWidget *connect_button;

  HonbuConsole *console;
  HonbuLink *service; /* whose layers are on show, or NULL */
};

typedef struct
{
  HonbuLink *link;
  gboolean protocol_chosen;
  GPtrArray *layers; /* NULL unless it turns out to have them */
} Greeting;

G_DEFINE_FINAL_TYPE (HonbuConnectDialog, honbu_connect_dialog, ADW_TYPE_WINDOW)

static void
update_cb (HonbuConnectDialog *self)
{
  const char *url = gtk_editable_get_text (self->url);
  gboolean unencrypted = honbu_http_is_unencrypted (url)
                         && *gtk_editable_get_text (self->token) != '\0';
  gboolean filled = self->service != NULL ? honbu_layer_picker_is_complete (self->picker)
                                          : *url != '\0';

  /* Both at once would be too tall for a small screen. */
  gtk_widget_set_visible (self->introduction, self->service == NULL);
  gtk_widget_set_visible (GTK_WIDGET (self->picker), self->service != NULL);
  gtk_widget_set_visible (GTK_WIDGET (self->allow_http), unencrypted);
  gtk_widget_set_sensitive (
      self->connect_button,
      filled && !gtk_spinner_get_spinning (self->spinner)
          && (!unencrypted || gtk_check_button_get_active (self->allow_http)));
}

static void
address_changed_cb (HonbuConnectDialog *self)
{
  g_clear_pointer (&self->service, honbu_link_free);
  update_cb (self);
}

static void
greeting_free (gpointer data)
{
  Greeting *greeting = data;

  honbu_link_free (greeting->link);
  g_clear_pointer (&greeting->layers, g_ptr_array_unref);
  g_free (greeting);
}

static gboolean
greet_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  Greeting *greeting = data;

  return honbu_layers_probe (greeting->link, greeting->protocol_chosen, &greeting->layers,
                             cancellable, error);
}

static void
saved_cb (GtkWidget *widget, gpointer data, const GError *error)
{
  if (error != NULL)
    honbu_ui_set_optional_label (HONBU_CONNECT_DIALOG (widget)->problem, error->message);
  else
    gtk_window_destroy (GTK_WINDOW (widget));
}

static void try_link (HonbuConnectDialog *self, const char *fingerprint);

static void
trust_response_cb (HonbuConnectDialog *self, const char *response, AdwMessageDialog *dialog)
{
  if (g_str_equal (response, "trust"))
    try_link (self, gtk_label_get_text (GTK_LABEL (adw_message_dialog_get_extra_child (dialog))));
}

static void
ask_for_trust (HonbuConnectDialog *self, const char *fingerprint)
{
  AdwMessageDialog *dialog = honbu_ui_new_dialog (
      GTK_WIDGET (self),
      _("Is This the Hub’s Fingerprint?"),
         _("Compare it with the one that the hub shows. If they differ, another computer is posing as the hub."));

  adw_message_dialog_set_extra_child (dialog, honbu_ui_new_label (fingerprint, "monospace"));
  adw_message_dialog_add_responses (dialog, "close",
                                    _("_Cancel"), "trust", _("They Are the _Same"), NULL);
  g_signal_connect_object (dialog, "response", G_CALLBACK (trust_response_cb), self,
                           G_CONNECT_SWAPPED);
  gtk_window_present (GTK_WINDOW (dialog));
}

static void
add_link (HonbuConnectDialog *self, const HonbuLink *link)
{
  HonbuLinks *links = honbu_sources_dup_links (honbu_console_get_sources (self->console),
                                               link->url);
  HonbuLink *added = honbu_link_copy (link);

  added->receive_only |= gtk_check_button_get_active (self->receive_only);
  added->personal = gtk_check_button_get_active (self->personal);
  g_ptr_array_add (links->links, added);
  honbu_sharing_flow_save_links (GTK_WIDGET (self), self->console, links, saved_cb);
}

static void
greeted_cb (GtkWidget *widget, gpointer data, const GError *error)
{
  HonbuConnectDialog *self = HONBU_CONNECT_DIALOG (widget);
  const Greeting *greeting = data;
  const HonbuLink *link = greeting->link;

  if (!gtk_widget_get_visible (widget))
    return;

  gtk_spinner_stop (self->spinner);
  if (g_error_matches (error, HONBU_ERROR, HONBU_ERROR_UNTRUSTED) && link->fingerprint != NULL)
    ask_for_trust (self, link->fingerprint);
  else if (error != NULL)
    honbu_ui_set_optional_label (self->problem, error->message);
  else if (greeting->layers == NULL)
    add_link (self, link);
  else
    {
      self->service = honbu_link_copy (link);
      honbu_layer_picker_set_layers (self->picker, greeting->layers);
    }
  update_cb (self);
}

static void
try_link (HonbuConnectDialog *self, const char *fingerprint)
{
  HonbuLink *link = honbu_link_new (gtk_editable_get_text (self->url),
                                    gtk_editable_get_text (self->token));

  link->fingerprint = g_strdup (fingerprint);
  link->protocol = gtk_drop_down_get_selected (self->protocol);
  link->allow_http = gtk_check_button_get_active (self->allow_http);

  Greeting greeting = { link, link->protocol != HONBU_PROTOCOL_POST };

  honbu_ui_set_optional_label (self->problem, NULL);
  gtk_spinner_start (self->spinner);
  update_cb (self);
  honbu_ui_run (GTK_WIDGET (self), self->console, greet_job, g_memdup2 (&greeting, sizeof greeting),
                greeting_free, greeted_cb);
}

static void
connect_cb (HonbuConnectDialog *self)
{
  if (!gtk_widget_get_sensitive (self->connect_button))
    return;

  if (self->service == NULL)
    try_link (self, NULL);
  else
    {
      honbu_layer_picker_apply (self->picker, self->service);
      add_link (self, self->service);
    }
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
  g_clear_pointer (&HONBU_CONNECT_DIALOG (object)->service, honbu_link_free);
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
  gtk_widget_class_bind_template_child (widget_class, HonbuConnectDialog, introduction);
  gtk_widget_class_bind_template_child (widget_class, HonbuConnectDialog, token);
  gtk_widget_class_bind_template_child (widget_class, HonbuConnectDialog, allow_http);
  gtk_widget_class_bind_template_child (widget_class, HonbuConnectDialog, receive_only);
  gtk_widget_class_bind_template_child (widget_class, HonbuConnectDialog, personal);
  gtk_widget_class_bind_template_child (widget_class, HonbuConnectDialog, protocol);
  gtk_widget_class_bind_template_child (widget_class, HonbuConnectDialog, problem);
  gtk_widget_class_bind_template_child (widget_class, HonbuConnectDialog, spinner);
  gtk_widget_class_bind_template_child (widget_class, HonbuConnectDialog, connect_button);
  gtk_widget_class_bind_template_child (widget_class, HonbuConnectDialog, picker);
  gtk_widget_class_bind_template_callback (widget_class, address_changed_cb);
  gtk_widget_class_bind_template_callback (widget_class, update_cb);
  gtk_widget_class_bind_template_callback (widget_class, connect_cb);
  gtk_widget_class_bind_template_callback (widget_class, url_activated_cb);
}

static void
honbu_connect_dialog_init (HonbuConnectDialog *self)
{
  g_autoptr (GtkStringList) protocols = gtk_string_list_new (NULL);

  for (guint i = 0; i < HONBU_N_PROTOCOLS; i++)
    gtk_string_list_append (protocols, gettext (honbu_protocol_get_info (i)->label));

  g_type_ensure (HONBU_TYPE_LAYER_PICKER);
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_drop_down_set_model (self->protocol, G_LIST_MODEL (protocols));
  g_signal_connect_object (self->protocol, "notify::selected", G_CALLBACK (address_changed_cb),
                           self, G_CONNECT_SWAPPED);
}

GtkWindow *
honbu_connect_dialog_new (GtkWindow *parent, HonbuConsole *console)
{
  HonbuConnectDialog *self = g_object_new (HONBU_TYPE_CONNECT_DIALOG, "transient-for", parent,
                                           NULL);
  HonbuSyncer *syncer = honbu_console_get_syncer (console);
  const HonbuLink *link = honbu_syncer_get_link (syncer);

  self->console = g_object_ref (console);

  /* With a source that does not work, mending that is more likely than adding another. */
  if (honbu_syncer_get_state (syncer) == HONBU_SYNC_STATE_FAILING)
    {
      gtk_editable_set_text (self->url, link->url);
      gtk_drop_down_set_selected (self->protocol, link->protocol);
      gtk_check_button_set_active (self->receive_only, link->receive_only);
      gtk_check_button_set_active (self->allow_http, link->allow_http);
    }

  update_cb (self);
  gtk_widget_grab_focus (GTK_WIDGET (self->url));
  return GTK_WINDOW (self);
}
