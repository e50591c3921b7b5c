/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/situation/honbu-receive-dialog.h"

#include <glib/gi18n.h>

#include "app/honbu-ui.h"
#include "bulletins/honbu-home.h"

struct _HonbuReceiveDialog
{
  AdwWindow parent_instance;

  GtkWidget *save;
  GtkEditable *area;
  GtkCheckButton *receive;
  GtkEditable *address;
  GtkLabel *trouble;

  HonbuConsole *console;
};

typedef struct
{
  char *area;
  char *address; /* NULL not to receive */
} Choices;

G_DEFINE_FINAL_TYPE (HonbuReceiveDialog, honbu_receive_dialog, ADW_TYPE_WINDOW)

static void
choices_free (gpointer choices)
{
  g_free (((Choices *) choices)->area);
  g_free (((Choices *) choices)->address);
  g_free (choices);
}

static gboolean
save_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  const Choices *choices = data;
  g_autoptr (HonbuTxn) txn = honbu_store_begin (store, error);

  return txn != NULL
         && (choices->address == NULL || honbu_feed_check_address (choices->address, error))
         && honbu_home_save (store, choices->area, error)
         && honbu_store_set_setting (store, HONBU_SETTING_FEED, choices->address, error)
         && honbu_txn_commit (txn, error);
}

static void
saved_cb (GtkWidget *widget, gpointer data, const GError *error)
{
  HonbuReceiveDialog *self = HONBU_RECEIVE_DIALOG (widget);

  gtk_widget_set_sensitive (self->save, TRUE);
  honbu_ui_set_optional_label (self->trouble, error != NULL ? error->message : NULL);
  if (error != NULL)
    return;
  honbu_receiver_poll_now (honbu_console_get_receiver (self->console));
  gtk_window_destroy (GTK_WINDOW (self));
}

static void
save_cb (HonbuReceiveDialog *self)
{
  Choices choices = { g_strdup (gtk_editable_get_text (self->area)),
                      gtk_check_button_get_active (self->receive)
                          ? g_strstrip (g_strdup (gtk_editable_get_text (self->address)))
                          : NULL };

  gtk_widget_set_sensitive (self->save, FALSE);
  honbu_ui_run (GTK_WIDGET (self), self->console, save_job, g_memdup2 (&choices, sizeof choices),
                choices_free, saved_cb);
}

static void
honbu_receive_dialog_finalize (GObject *object)
{
  g_clear_object (&HONBU_RECEIVE_DIALOG (object)->console);
  G_OBJECT_CLASS (honbu_receive_dialog_parent_class)->finalize (object);
}

static void
honbu_receive_dialog_class_init (HonbuReceiveDialogClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = honbu_receive_dialog_finalize;
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
  gtk_widget_class_set_template_from_resource (widget_class, HONBU_UI_TEMPLATE ("receive-dialog"));
  gtk_widget_class_bind_template_child (widget_class, HonbuReceiveDialog, save);
  gtk_widget_class_bind_template_child (widget_class, HonbuReceiveDialog, area);
  gtk_widget_class_bind_template_child (widget_class, HonbuReceiveDialog, receive);
  gtk_widget_class_bind_template_child (widget_class, HonbuReceiveDialog, address);
  gtk_widget_class_bind_template_child (widget_class, HonbuReceiveDialog, trouble);
  gtk_widget_class_bind_template_callback (widget_class, save_cb);
}

static void
honbu_receive_dialog_init (HonbuReceiveDialog *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  g_object_bind_property (self->receive, "active", self->address, "sensitive",
                          G_BINDING_SYNC_CREATE);
}

GtkWindow *
honbu_receive_dialog_new (GtkWindow *parent, HonbuConsole *console)
{
  HonbuReceiveDialog *self = g_object_new (HONBU_TYPE_RECEIVE_DIALOG, "transient-for", parent,
                                           "destroy-with-parent", TRUE, NULL);
  g_autoptr (HonbuHome) home = honbu_home_load (honbu_console_get_reader (console));
  g_autofree char *area = honbu_home_describe (home, "、");
  g_autofree char *address = honbu_store_get_setting (honbu_console_get_reader (console),
                                                      HONBU_SETTING_FEED);

  self->console = g_object_ref (console);
  gtk_editable_set_text (self->area, area);
  gtk_editable_set_text (self->address, address != NULL ? address : HONBU_FEED_JMA);
  gtk_check_button_set_active (self->receive, address != NULL);
  gtk_window_set_focus (GTK_WINDOW (self), GTK_WIDGET (self->area));
  return GTK_WINDOW (self);
}
