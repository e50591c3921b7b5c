/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/export/honbu-bridge-dialog.h"

#include <glib/gi18n.h>

#include "app/honbu-ui.h"

#define MAX_NOTES 5

struct _HonbuBridgeDialog
{
  AdwWindow parent_instance;

  GtkWidget *choices;
  GtkCheckButton *geopackage;
  GtkCheckButton *csv;
  GtkCheckButton *in_words;
  GtkCheckButton *cp932;
  GtkWidget *start;
  GtkWidget *stop;
  GtkLabel *status;
  GtkLabel *trouble;

  HonbuBridges *bridges;
  gboolean training;
};

G_DEFINE_FINAL_TYPE (HonbuBridgeDialog, honbu_bridge_dialog, ADW_TYPE_WINDOW)

static char *
describe (HonbuBridge *bridge)
{
  g_autofree char *path = g_filename_display_name (honbu_bridge_get_plan (bridge)->path);
  const GPtrArray *notes = honbu_bridge_get_notes (bridge);
  GString *text = g_string_new (path);

  if (honbu_bridge_get_written (bridge) != HONBU_TIME_NONE)
    {
      g_autofree char *time = honbu_time_to_clock (honbu_bridge_get_written (bridge));

      g_string_append_printf (g_string_append_c (text, '\n'), _("Last written at %s"), time);
    }
  for (guint i = 0; i < MIN (notes->len, MAX_NOTES); i++)
    g_string_append_printf (text, "\n%s", (const char *) notes->pdata[i]);
  return g_string_free (text, FALSE);
}

static void
update (HonbuBridgeDialog *self)
{
  HonbuBridge *bridge = honbu_bridges_get (self->bridges);
  g_autofree char *status = bridge != NULL ? describe (bridge) : NULL;

  gtk_widget_set_sensitive (self->choices, bridge == NULL);
  gtk_widget_set_visible (self->start, bridge == NULL);
  gtk_widget_set_visible (self->stop, bridge != NULL);
  honbu_ui_set_optional_label (self->status, status);
  honbu_ui_set_optional_label (self->trouble,
                               bridge != NULL ? honbu_bridge_get_trouble (bridge) : NULL);
  if (bridge == NULL)
    return;

  const HonbuBridgePlan *plan = honbu_bridge_get_plan (bridge);

  gtk_check_button_set_active (
      honbu_bridge_plan_is_geopackage (plan) ? self->geopackage : self->csv, TRUE);
  gtk_check_button_set_active (self->in_words, plan->in_words);
  gtk_check_button_set_active (self->cp932, plan->cp932);
}

static void
folder_chosen_cb (GtkWidget *widget, const char *folder)
{
  HonbuBridgeDialog *self = HONBU_BRIDGE_DIALOG (widget);
  g_autofree char *file = g_build_filename (
      folder, self->training ? "drill-honbu.gpkg" : "honbu.gpkg", NULL);

  honbu_bridges_set (self->bridges, gtk_check_button_get_active (self->csv) ? folder : file,
                     gtk_check_button_get_active (self->cp932),
                     gtk_check_button_get_active (self->in_words));
}

static void
start_cb (HonbuBridgeDialog *self)
{
  honbu_ui_choose_folder (GTK_WIDGET (self), _("The Folder That the GIS Reads"), folder_chosen_cb);
}

static void
stop_cb (HonbuBridgeDialog *self)
{
  honbu_bridges_set (self->bridges, NULL, FALSE, FALSE);
}

static void
honbu_bridge_dialog_finalize (GObject *object)
{
  g_clear_object (&HONBU_BRIDGE_DIALOG (object)->bridges);
  G_OBJECT_CLASS (honbu_bridge_dialog_parent_class)->finalize (object);
}

static void
honbu_bridge_dialog_class_init (HonbuBridgeDialogClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = honbu_bridge_dialog_finalize;
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
  gtk_widget_class_set_template_from_resource (widget_class, HONBU_UI_TEMPLATE ("bridge-dialog"));
  gtk_widget_class_bind_template_child (widget_class, HonbuBridgeDialog, choices);
  gtk_widget_class_bind_template_child (widget_class, HonbuBridgeDialog, geopackage);
  gtk_widget_class_bind_template_child (widget_class, HonbuBridgeDialog, csv);
  gtk_widget_class_bind_template_child (widget_class, HonbuBridgeDialog, in_words);
  gtk_widget_class_bind_template_child (widget_class, HonbuBridgeDialog, cp932);
  gtk_widget_class_bind_template_child (widget_class, HonbuBridgeDialog, start);
  gtk_widget_class_bind_template_child (widget_class, HonbuBridgeDialog, stop);
  gtk_widget_class_bind_template_child (widget_class, HonbuBridgeDialog, status);
  gtk_widget_class_bind_template_child (widget_class, HonbuBridgeDialog, trouble);
  gtk_widget_class_bind_template_callback (widget_class, start_cb);
  gtk_widget_class_bind_template_callback (widget_class, stop_cb);
}

static void
honbu_bridge_dialog_init (HonbuBridgeDialog *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_check_button_set_group (self->csv, self->geopackage);
  g_object_bind_property (self->csv, "active", self->in_words, "sensitive", G_BINDING_SYNC_CREATE);
  g_object_bind_property (self->csv, "active", self->cp932, "sensitive", G_BINDING_SYNC_CREATE);
}

GtkWindow *
honbu_bridge_dialog_new (GtkWindow *parent, HonbuBridges *bridges, gboolean training)
{
  HonbuBridgeDialog *self = g_object_new (HONBU_TYPE_BRIDGE_DIALOG, "transient-for", parent,
                                          "destroy-with-parent", TRUE, NULL);

  self->bridges = g_object_ref (bridges);
  self->training = training;
  g_signal_connect_object (bridges, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  update (self);
  return GTK_WINDOW (self);
}
