/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/sync/honbu-layer-picker.h"

#include <glib/gi18n.h>

#include "app/honbu-ui.h"
#include "formats/honbu-import.h"
#include "model/honbu-text.h"

struct _HonbuLayerPicker
{
  AdwBin parent_instance;

  GtkDropDown *layer;
  GtkDropDown *theme;
  GtkCheckButton *send;
  GtkLabel *note;

  GPtrArray *layers;
  GPtrArray *themes; /* as listed; the first is NULL, for no choice */
};

G_DEFINE_FINAL_TYPE (HonbuLayerPicker, honbu_layer_picker, ADW_TYPE_BIN)

static guint changed_signal;

static const HonbuLayer *
get_layer (HonbuLayerPicker *self)
{
  return self->layers->pdata[MIN (gtk_drop_down_get_selected (self->layer), self->layers->len - 1)];
}

static const HonbuTheme *
get_theme (HonbuLayerPicker *self)
{
  return self->themes->pdata[gtk_drop_down_get_selected (self->theme)];
}

static void
theme_changed_cb (HonbuLayerPicker *self)
{
  g_signal_emit (self, changed_signal, 0);
}

static void
layer_changed_cb (HonbuLayerPicker *self)
{
  const HonbuLayer *layer = get_layer (self);
  const HonbuClass *guess = honbu_layer_guess_class (layer, NULL);
  guint position = 0;

  g_ptr_array_find (self->themes, guess != NULL ? guess->theme : NULL, &position);
  gtk_drop_down_set_selected (self->theme, position);
  gtk_widget_set_visible (GTK_WIDGET (self->send), layer->writable);
  gtk_label_set_text (
      self->note, layer->writable
      ? _("The layer is kept on this computer for use offline, and read again every two minutes.")
      : _("The layer can only be read. It is kept on this computer for use offline, and read again every two minutes."));
}

static void
honbu_layer_picker_finalize (GObject *object)
{
  g_clear_pointer (&HONBU_LAYER_PICKER (object)->layers, g_ptr_array_unref);
  g_ptr_array_unref (HONBU_LAYER_PICKER (object)->themes);
  G_OBJECT_CLASS (honbu_layer_picker_parent_class)->finalize (object);
}

static void
honbu_layer_picker_class_init (HonbuLayerPickerClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = honbu_layer_picker_finalize;
  changed_signal = g_signal_new ("changed", HONBU_TYPE_LAYER_PICKER, G_SIGNAL_RUN_LAST, 0, NULL,
                                 NULL, NULL, G_TYPE_NONE, 0);
  gtk_widget_class_set_template_from_resource (widget_class, HONBU_UI_TEMPLATE ("layer-picker"));
  gtk_widget_class_bind_template_child (widget_class, HonbuLayerPicker, layer);
  gtk_widget_class_bind_template_child (widget_class, HonbuLayerPicker, theme);
  gtk_widget_class_bind_template_child (widget_class, HonbuLayerPicker, send);
  gtk_widget_class_bind_template_child (widget_class, HonbuLayerPicker, note);
}

static void
honbu_layer_picker_init (HonbuLayerPicker *self)
{
  g_autoptr (GtkStringList) labels = gtk_string_list_new (NULL);

  self->themes = g_ptr_array_new ();
  g_ptr_array_add (self->themes, NULL);
  gtk_string_list_append (labels, _("Choose what it holds"));
  for (guint i = 0; i < honbu_theme_count (); i++)
    if (honbu_import_find_class (honbu_theme_get (i)->name, NULL) != NULL)
      {
        g_ptr_array_add (self->themes, (gpointer) honbu_theme_get (i));
        gtk_string_list_append (labels, honbu_theme_get (i)->label);
      }

  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_drop_down_set_model (self->theme, G_LIST_MODEL (labels));
  honbu_ui_let_drop_down_shrink (self->layer);
  honbu_ui_set_wrapping_label (self->send,
                               _("Send edits to the layer, and new records of this theme"));
  g_signal_connect_object (self->layer, "notify::selected", G_CALLBACK (layer_changed_cb), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (self->theme, "notify::selected", G_CALLBACK (theme_changed_cb), self,
                           G_CONNECT_SWAPPED);
}

void
honbu_layer_picker_set_layers (HonbuLayerPicker *self, GPtrArray *layers)
{
  g_autoptr (GtkStringList) labels = gtk_string_list_new (NULL);
  guint named = 0;

  for (guint i = 0; i < layers->len; i++)
    {
      const HonbuLayer *layer = g_ptr_array_index (layers, i);

      gtk_string_list_take (labels, layer->title != NULL && !g_str_equal (layer->title, layer->name)
                                        ? g_strdup_printf ("%s (%s)", layer->title, layer->name)
                                        : g_strdup (layer->name));
      named = layer->named ? i : named;
    }

  g_clear_pointer (&self->layers, g_ptr_array_unref);
  self->layers = g_ptr_array_ref (layers);
  gtk_drop_down_set_model (self->layer, G_LIST_MODEL (labels));
  gtk_drop_down_set_selected (self->layer, named);
  layer_changed_cb (self);
}

gboolean
honbu_layer_picker_is_complete (HonbuLayerPicker *self)
{
  return get_theme (self) != NULL;
}

void
honbu_layer_picker_apply (HonbuLayerPicker *self, HonbuLink *link)
{
  const HonbuLayer *layer = get_layer (self);

  honbu_text_replace (&link->url, layer->address);
  honbu_text_replace (&link->layer, layer->name);
  honbu_text_replace (&link->klass, get_theme (self)->name);
  link->receive_only = !layer->writable || !gtk_check_button_get_active (self->send);
}
