/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/sync/honbu-hub-dialog.h"

#include <glib/gi18n.h>
#include <ifaddrs.h>
#include <net/if.h>
#include <netinet/in.h>

#include "app/sync/honbu-sharing-flow.h"
#include "hub/honbu-ogc.h"
#include "model/honbu-environment.h"
#include "store/honbu-users.h"

#define USER_KEY "honbu-user"

struct _HonbuHubDialog
{
  AdwWindow parent_instance;

  GtkWidget *start_button;
  GtkWidget *stop_button;
  GtkSpinButton *port;
  GtkLabel *problem;
  GtkWidget *serving;
  GtkLabel *addresses;
  GtkLabel *fingerprint;
  GtkLabel *gis_addresses;
  GtkBox *users;
  GtkEditable *name;
  GtkDropDown *role;
  GtkCheckButton *personal;
  GtkWidget *token_box;
  GtkLabel *token;

  HonbuConsole *console;
};

typedef struct
{
  HonbuUser user;
  char *token;
} Job;

G_DEFINE_FINAL_TYPE (HonbuHubDialog, honbu_hub_dialog, ADW_TYPE_WINDOW)

static const char *const role_labels[] = { N_ ("Viewer"), N_ ("Editor"), N_ ("Admin") };

static void update (HonbuHubDialog *self);

static char *
list_addresses (const char *hub_url)
{
  g_autoptr (GString) lines = g_string_new (NULL);
  struct ifaddrs *all = NULL;

  if (strstr (hub_url, "//0.0.0.0:") == NULL || getifaddrs (&all) != 0)
    return g_strdup (hub_url);

  for (const struct ifaddrs *each = all; each != NULL; each = each->ifa_next)
    {
      if (each->ifa_addr == NULL || each->ifa_addr->sa_family != AF_INET
          || (each->ifa_flags & IFF_LOOPBACK))
        continue;

      g_autoptr (GSocketAddress) address = g_socket_address_new_from_native (
          each->ifa_addr, sizeof (struct sockaddr_in));
      g_autofree char *host = g_inet_address_to_string (
          g_inet_socket_address_get_address (G_INET_SOCKET_ADDRESS (address)));

      g_string_append_printf (lines, "%shttps://%s%s", lines->len > 0 ? "\n" : "", host,
                              strrchr (hub_url, ':'));
    }

  freeifaddrs (all);
  return g_strdup (lines->len > 0 ? lines->str : _("This computer is on no network"));
}

/* At the first of the hub's @addresses, for the records that the window is showing. */
static char *
list_gis_addresses (const char *addresses, gboolean training)
{
  g_autofree char *first = g_strndup (g_str_has_prefix (addresses, "http") ? addresses : "",
                                      strcspn (addresses, "\n"));
  g_autofree char *root = g_strconcat (first, training ? HONBU_DRILL_ROUTE : "", NULL);
  g_autofree char *by_shape = g_strconcat (root, HONBU_WFS_SHAPES_ROUTE, NULL);
  g_autofree char *wfs = g_strconcat (root, HONBU_WFS_ROUTE, NULL);
  g_autofree char *features = g_strconcat (root, HONBU_FEATURES_ROUTE, NULL);

  /* Translators: each %s is an address. */
  return g_strdup_printf (_("WFS for QGIS: %s\nWFS: %s\nOGC API - Features: %s"), by_shape, wfs,
                             features);
}

static void
job_free (gpointer data)
{
  g_free (((Job *) data)->user.name);
  g_free (((Job *) data)->token);
  g_free (data);
}

static gboolean
add_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  Job *job = data;

  job->token = honbu_store_add_user (store, job->user.name, job->user.access, job->user.personal,
                                     error);
  return job->token != NULL;
}

static gboolean
revoke_job (HonbuStore *store, gpointer job, GCancellable *cancellable, GError **error)
{
  return honbu_store_remove_user (store, ((const Job *) job)->user.name, error);
}

static void
user_changed_cb (GtkWidget *widget, gpointer data, const GError *error)
{
  HonbuHubDialog *self = HONBU_HUB_DIALOG (widget);
  const Job *job = data;

  if (error != NULL)
    honbu_ui_show_message (widget, _("Not Saved"), error->message);
  else
    gtk_editable_set_text (self->name, "");

  gtk_label_set_text (self->token, job->token != NULL ? job->token : "");
  gtk_widget_set_visible (self->token_box, job->token != NULL);
  update (self);
}

static void
add_cb (HonbuHubDialog *self)
{
  Job job = { { g_strdup (gtk_editable_get_text (self->name)),
                gtk_drop_down_get_selected (self->role),
                gtk_check_button_get_active (self->personal) } };

  honbu_ui_run (GTK_WIDGET (self), self->console, add_job, g_memdup2 (&job, sizeof job), job_free,
                user_changed_cb);
}

static void
revoke_cb (HonbuHubDialog *self, GObject *button)
{
  Job job = { { g_strdup (g_object_get_data (button, USER_KEY)) } };

  honbu_ui_run (GTK_WIDGET (self), self->console, revoke_job, g_memdup2 (&job, sizeof job),
                job_free, user_changed_cb);
}

static void
copy_cb (HonbuHubDialog *self)
{
  gdk_clipboard_set_text (gtk_widget_get_clipboard (GTK_WIDGET (self)),
                          gtk_label_get_text (self->token));
}

static void
add_user_row (HonbuHubDialog *self, const HonbuUser *user)
{
  g_autofree char *text = g_strjoin (" · ", user->name, gettext (role_labels[user->access]),
                                     user->personal ? _("Personal data") : NULL, NULL);
  GtkBox *row = GTK_BOX (gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 8));
  GtkWidget *label = honbu_ui_new_label (text, NULL);
  GtkWidget *button = gtk_button_new_with_label (_("Revoke"));

  gtk_widget_set_hexpand (label, TRUE);
  g_object_set_data_full (G_OBJECT (button), USER_KEY, g_strdup (user->name), g_free);
  g_signal_connect_swapped (button, "clicked", G_CALLBACK (revoke_cb), self);
  gtk_box_append (row, label);
  gtk_box_append (row, button);
  gtk_box_append (self->users, GTK_WIDGET (row));
}

static void
update (HonbuHubDialog *self)
{
  HonbuSources *sources = honbu_console_get_sources (self->console);
  const HonbuHub *hub = honbu_sources_get_hub (sources);
  g_autofree char *addresses = hub != NULL ? list_addresses (honbu_hub_get_url (hub)) : NULL;
  g_autofree char *gis_addresses =
      addresses != NULL
          ? list_gis_addresses (addresses, honbu_console_get_filter (self->console)->training)
          : NULL;
  g_autoptr (GPtrArray) users = honbu_store_get_users (honbu_console_get_reader (self->console),
                                                       NULL);

  gtk_widget_set_visible (self->start_button, hub == NULL);
  gtk_widget_set_visible (self->stop_button, hub != NULL);
  gtk_widget_set_visible (self->serving, hub != NULL);
  gtk_widget_set_sensitive (GTK_WIDGET (self->port), hub == NULL);
  honbu_ui_set_optional_label (self->problem, honbu_sources_get_hub_problem (sources));
  honbu_ui_set_optional_label (self->addresses, addresses);
  honbu_ui_set_optional_label (self->gis_addresses, gis_addresses);
  honbu_ui_set_optional_label (self->fingerprint, honbu_sources_get_fingerprint (sources));
  if (hub != NULL)
    gtk_spin_button_set_value (self->port,
                               g_ascii_strtod (strrchr (honbu_hub_get_url (hub), ':') + 1, NULL));

  honbu_ui_empty_box (self->users);
  for (guint i = 0; users != NULL && i < users->len; i++)
    add_user_row (self, g_ptr_array_index (users, i));
}

static void
start_or_stop_cb (HonbuHubDialog *self, GtkWidget *button)
{
  HonbuLinks *links = honbu_sources_dup_links (honbu_console_get_sources (self->console), NULL);

  /* The port is about to be greyed out, and the button hidden. */
  gtk_widget_grab_focus (GTK_WIDGET (self->name));
  gtk_spin_button_update (self->port);
  g_free (links->listen);
  links->listen = button == self->start_button ? g_strdup_printf (
                      "%s:%d", honbu_environment_may_contact ("0.0.0.0") ? "0.0.0.0" : "127.0.0.1",
                      gtk_spin_button_get_value_as_int (self->port))
                                               : NULL;
  honbu_sharing_flow_save_links (GTK_WIDGET (self), self->console, links, NULL);
  update (self);
}

static void
honbu_hub_dialog_finalize (GObject *object)
{
  g_clear_object (&HONBU_HUB_DIALOG (object)->console);
  G_OBJECT_CLASS (honbu_hub_dialog_parent_class)->finalize (object);
}

static void
honbu_hub_dialog_class_init (HonbuHubDialogClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = honbu_hub_dialog_finalize;
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
  gtk_widget_class_set_template_from_resource (widget_class, HONBU_UI_TEMPLATE ("hub-dialog"));
  gtk_widget_class_bind_template_child (widget_class, HonbuHubDialog, start_button);
  gtk_widget_class_bind_template_child (widget_class, HonbuHubDialog, stop_button);
  gtk_widget_class_bind_template_child (widget_class, HonbuHubDialog, port);
  gtk_widget_class_bind_template_child (widget_class, HonbuHubDialog, problem);
  gtk_widget_class_bind_template_child (widget_class, HonbuHubDialog, serving);
  gtk_widget_class_bind_template_child (widget_class, HonbuHubDialog, addresses);
  gtk_widget_class_bind_template_child (widget_class, HonbuHubDialog, fingerprint);
  gtk_widget_class_bind_template_child (widget_class, HonbuHubDialog, gis_addresses);
  gtk_widget_class_bind_template_child (widget_class, HonbuHubDialog, users);
  gtk_widget_class_bind_template_child (widget_class, HonbuHubDialog, name);
  gtk_widget_class_bind_template_child (widget_class, HonbuHubDialog, role);
  gtk_widget_class_bind_template_child (widget_class, HonbuHubDialog, personal);
  gtk_widget_class_bind_template_child (widget_class, HonbuHubDialog, token_box);
  gtk_widget_class_bind_template_child (widget_class, HonbuHubDialog, token);
  gtk_widget_class_bind_template_callback (widget_class, start_or_stop_cb);
  gtk_widget_class_bind_template_callback (widget_class, add_cb);
  gtk_widget_class_bind_template_callback (widget_class, copy_cb);
}

static void
honbu_hub_dialog_init (HonbuHubDialog *self)
{
  g_autoptr (GtkStringList) roles = gtk_string_list_new (NULL);

  gtk_widget_init_template (GTK_WIDGET (self));
  for (gsize i = 0; i < G_N_ELEMENTS (role_labels); i++)
    gtk_string_list_append (roles, gettext (role_labels[i]));
  gtk_drop_down_set_model (self->role, G_LIST_MODEL (roles));
  gtk_drop_down_set_selected (self->role, HONBU_ACCESS_EDITOR);
  gtk_spin_button_set_value (self->port, HONBU_HUB_DEFAULT_PORT);
}

GtkWindow *
honbu_hub_dialog_new (GtkWindow *parent, HonbuConsole *console)
{
  HonbuHubDialog *self = g_object_new (HONBU_TYPE_HUB_DIALOG, "transient-for", parent, NULL);

  self->console = g_object_ref (console);
  update (self);
  return GTK_WINDOW (self);
}
