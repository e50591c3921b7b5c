/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/sync/honbu-sync-status.h"

#include <glib/gi18n.h>

#include "app/honbu-ui.h"
#include "store/honbu-outbox.h"

struct _HonbuSyncStatus
{
  AdwBin parent_instance;

  GtkMenuButton *button;
  GtkImage *icon;
  GtkLabel *summary;
  GtkLabel *last_sync;
  GtkLabel *address;
  GtkLabel *explanation;
  GtkLabel *problem;
  GtkWidget *linked_buttons;

  HonbuConsole *console;
};

G_DEFINE_FINAL_TYPE (HonbuSyncStatus, honbu_sync_status, ADW_TYPE_BIN)

static const struct
{
  const char *icon;
  const char *name;
  const char *explanation;
} states[] = {
  [HONBU_SYNC_STATE_NO_HUB] = { "honbu-offline-symbolic", N_ ("No hub"),
                                N_ ("Records are kept on this computer only. Connect to a hub to share them.") },
  [HONBU_SYNC_STATE_CONNECTING] = { "emblem-synchronizing-symbolic", N_ ("Connecting"),
                                    N_ ("You can go on working meanwhile.") },
  [HONBU_SYNC_STATE_ONLINE] = { "honbu-online-symbolic", N_ ("Online"),
                                N_ ("Changes are sent and received by themselves.") },
  [HONBU_SYNC_STATE_OFFLINE] = { "honbu-offline-symbolic", N_ ("Offline"),
                                 N_ ("Go on working. What you enter is kept here, and is sent as soon as the hub is back.") },
  [HONBU_SYNC_STATE_FAILING] = { "dialog-warning-symbolic", N_ ("Sync failed"),
                                 N_ ("What you enter is kept here, but it cannot be sent until this is mended.") },
};

static void
update (HonbuSyncStatus *self)
{
  HonbuSyncer *syncer = honbu_console_get_syncer (self->console);
  HonbuSyncState state = honbu_syncer_get_state (syncer);
  const HonbuLink *link = honbu_syncer_get_link (syncer);
  const char *problem = honbu_syncer_get_problem (syncer);
  HonbuTime last = honbu_syncer_get_last_sync (syncer);
  guint unsent = honbu_syncer_get_unsent (syncer);
  g_autofree char *refusal = unsent > 0 ? honbu_store_get_refusal (
                                 honbu_console_get_reader (self->console),
                                 honbu_console_get_filter (self->console)->training, NULL)
                                        : NULL;
  g_autofree char *refusal_text = refusal != NULL
      ? g_strdup_printf (_("The hub refused an edit, which is kept to be sent again: %s"), refusal)
      : NULL;
  g_autofree char *clock = last != HONBU_TIME_NONE ? honbu_time_to_clock (last) : NULL;
  g_autofree char *last_text = clock != NULL ? g_strdup_printf (_("Last sync %s"), clock)
                                             : g_strdup (_("Never synced"));

  /* Translators: "Online" or the like, and a number of records. */
  g_autofree char *summary = g_strdup_printf (_("%s, %u unsent"), gettext (states[state].name),
                                                 unsent);

  gtk_image_set_from_icon_name (self->icon, refusal != NULL ? states[HONBU_SYNC_STATE_FAILING].icon
                                                            : states[state].icon);
  gtk_label_set_text (self->summary, summary);
  gtk_label_set_text (self->last_sync, last_text);
  gtk_label_set_text (self->explanation, gettext (states[state].explanation));
  honbu_ui_set_optional_label (self->address, link != NULL ? link->url : NULL);
  honbu_ui_set_optional_label (self->problem, problem != NULL ? problem : refusal_text);
  gtk_widget_set_visible (self->linked_buttons, link != NULL);
  honbu_ui_set_style_class (GTK_WIDGET (self), "troubled", problem != NULL || refusal != NULL);
}

static void
close_cb (HonbuSyncStatus *self)
{
  gtk_menu_button_popdown (self->button);
}

static void
sync_now_cb (HonbuSyncStatus *self)
{
  honbu_syncer_sync_now (honbu_console_get_syncer (self->console));
}

static void
disconnect_cb (HonbuSyncStatus *self)
{
  g_autoptr (GError) error = NULL;

  close_cb (self);
  honbu_syncer_set_link (honbu_console_get_syncer (self->console), NULL);
  if (!honbu_link_save (NULL, honbu_console_get_reader (self->console), &error))
    honbu_ui_show_message (GTK_WIDGET (self), _("Not Saved"), error->message);
}

static void
honbu_sync_status_finalize (GObject *object)
{
  g_clear_object (&HONBU_SYNC_STATUS (object)->console);
  G_OBJECT_CLASS (honbu_sync_status_parent_class)->finalize (object);
}

static void
honbu_sync_status_class_init (HonbuSyncStatusClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = honbu_sync_status_finalize;
  gtk_widget_class_set_template_from_resource (widget_class, HONBU_UI_TEMPLATE ("sync-status"));
  gtk_widget_class_bind_template_child (widget_class, HonbuSyncStatus, button);
  gtk_widget_class_bind_template_child (widget_class, HonbuSyncStatus, icon);
  gtk_widget_class_bind_template_child (widget_class, HonbuSyncStatus, summary);
  gtk_widget_class_bind_template_child (widget_class, HonbuSyncStatus, last_sync);
  gtk_widget_class_bind_template_child (widget_class, HonbuSyncStatus, address);
  gtk_widget_class_bind_template_child (widget_class, HonbuSyncStatus, explanation);
  gtk_widget_class_bind_template_child (widget_class, HonbuSyncStatus, problem);
  gtk_widget_class_bind_template_child (widget_class, HonbuSyncStatus, linked_buttons);
  gtk_widget_class_bind_template_callback (widget_class, close_cb);
  gtk_widget_class_bind_template_callback (widget_class, sync_now_cb);
  gtk_widget_class_bind_template_callback (widget_class, disconnect_cb);
}

static void
honbu_sync_status_init (HonbuSyncStatus *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
honbu_sync_status_set_console (HonbuSyncStatus *self, HonbuConsole *console)
{
  self->console = g_object_ref (console);
  g_signal_connect_object (honbu_console_get_syncer (console), "changed", G_CALLBACK (update), self,
                           G_CONNECT_SWAPPED);
  update (self);
}
