/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/export/honbu-export-dialog.h"

#include <glib/gi18n.h>

#include "app/honbu-ui.h"
#include "model/honbu-text.h"

#define FORMAT_KEY "honbu-format"

struct _HonbuExportDialog
{
  AdwWindow parent_instance;

  GtkBox *formats;
  GtkCheckButton *in_view;
  GtkEditable *text;
  GtkCheckButton *in_words;
  GtkCheckButton *cp932;
  GtkCheckButton *personal;

  const HonbuExportFormat *format;
};

G_DEFINE_FINAL_TYPE (HonbuExportDialog, honbu_export_dialog, ADW_TYPE_WINDOW)

static guint chosen_signal;

static void
format_toggled_cb (HonbuExportDialog *self, GtkCheckButton *button)
{
  if (!gtk_check_button_get_active (button))
    return;

  self->format = g_object_get_data (G_OBJECT (button), FORMAT_KEY);

  HonbuExportTraits traits = self->format->traits;

  gtk_widget_set_sensitive (GTK_WIDGET (self->in_view), !(traits & HONBU_EXPORT_PICTURE));
  gtk_widget_set_sensitive (GTK_WIDGET (self->personal), !(traits & HONBU_EXPORT_IMPERSONAL));
  gtk_widget_set_sensitive (GTK_WIDGET (self->in_words), (traits & HONBU_EXPORT_TABLE) != 0);
  gtk_widget_set_sensitive (GTK_WIDGET (self->cp932), (traits & HONBU_EXPORT_ENCODED) != 0);
}

static void
export_cb (HonbuExportDialog *self)
{
  gtk_widget_hide (GTK_WIDGET (self));
  g_signal_emit (self, chosen_signal, 0);
  gtk_window_destroy (GTK_WINDOW (self));
}

static void
honbu_export_dialog_class_init (HonbuExportDialogClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  chosen_signal = g_signal_new ("chosen", HONBU_TYPE_EXPORT_DIALOG, G_SIGNAL_RUN_LAST, 0, NULL,
                                NULL, NULL, G_TYPE_NONE, 0);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
  gtk_widget_class_set_template_from_resource (widget_class, HONBU_UI_TEMPLATE ("export-dialog"));
  gtk_widget_class_bind_template_child (widget_class, HonbuExportDialog, formats);
  gtk_widget_class_bind_template_child (widget_class, HonbuExportDialog, in_view);
  gtk_widget_class_bind_template_child (widget_class, HonbuExportDialog, text);
  gtk_widget_class_bind_template_child (widget_class, HonbuExportDialog, in_words);
  gtk_widget_class_bind_template_child (widget_class, HonbuExportDialog, cp932);
  gtk_widget_class_bind_template_child (widget_class, HonbuExportDialog, personal);
  gtk_widget_class_bind_template_callback (widget_class, export_cb);
}

static void
honbu_export_dialog_init (HonbuExportDialog *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));

  for (const HonbuExportFormat *format = honbu_export_formats; format->name != NULL; format++)
    {
      GtkWidget *button = g_object_new (
          GTK_TYPE_CHECK_BUTTON, "label", gettext (format->label), "group",
          gtk_widget_get_first_child (GTK_WIDGET (self->formats)), NULL);

      g_object_set_data (G_OBJECT (button), FORMAT_KEY, (gpointer) format);
      g_signal_connect_swapped (button, "toggled", G_CALLBACK (format_toggled_cb), self);
      gtk_box_append (self->formats, button);
    }

  GtkWidget *first = gtk_widget_get_first_child (GTK_WIDGET (self->formats));

  gtk_check_button_set_active (GTK_CHECK_BUTTON (first), TRUE);
  gtk_window_set_focus (GTK_WINDOW (self), first);
}

HonbuExportDialog *
honbu_export_dialog_new (GtkWindow *parent)
{
  return g_object_new (HONBU_TYPE_EXPORT_DIALOG, "transient-for", parent, "destroy-with-parent",
                       TRUE, NULL);
}

static gboolean
is_chosen (GtkCheckButton *check)
{
  return gtk_widget_get_sensitive (GTK_WIDGET (check)) && gtk_check_button_get_active (check);
}

HonbuExportOrder
honbu_export_dialog_get_order (HonbuExportDialog *self,
                               const HonbuFilter *shown,
                               const HonbuBounds *view)
{
  g_autofree char *text = honbu_text_clean (gtk_editable_get_text (self->text));
  gboolean is_picture = (self->format->traits & HONBU_EXPORT_PICTURE) != 0;
  HonbuExportOrder order = { self->format, NULL, *shown, is_chosen (self->in_words),
                             is_chosen (self->cp932) };

  order.filter.without_ambient = FALSE; /* the map shows gauges and figures, though no list does */
  order.filter.text = honbu_text_intern (text);
  order.filter.bounds = is_picture || is_chosen (self->in_view) ? view : NULL;
  order.filter.impersonal = !is_chosen (self->personal);
  order.filter.mapped_only = (self->format->traits & HONBU_EXPORT_FOR_MAPS) != 0;
  return order;
}
