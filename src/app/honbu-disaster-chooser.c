/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/honbu-disaster-chooser.h"

#include <glib/gi18n.h>

#include "app/honbu-ui.h"
#include "model/honbu-text.h"

#define NAME_CHARS 32

struct _HonbuDisasterChooser
{
  AdwBin parent_instance;

  GtkDropDown *drop_down;
  GtkStringList *labels;
  HonbuConsole *console;
  gboolean updating;
};

G_DEFINE_FINAL_TYPE (HonbuDisasterChooser, honbu_disaster_chooser, ADW_TYPE_BIN)

static void
chosen_cb (HonbuDisasterChooser *self)
{
  guint index = gtk_drop_down_get_selected (self->drop_down);

  if (!self->updating)
    honbu_console_set_disaster (
        self->console, index > 0 ? honbu_console_get_disasters (self->console)[index - 1] : NULL);
}

static void
update (HonbuDisasterChooser *self)
{
  const char *const *names = honbu_console_get_disasters (self->console);
  g_autoptr (GStrvBuilder) builder = g_strv_builder_new ();
  guint chosen = 0;

  g_strv_builder_add (builder, _("All disasters"));
  for (guint i = 0; names[i] != NULL; i++)
    {
      g_autofree char *label = honbu_text_shorten (names[i], NAME_CHARS);

      g_strv_builder_add (builder, label);
      if (g_strcmp0 (names[i], honbu_console_get_filter (self->console)->disaster) == 0)
        chosen = i + 1;
    }

  g_auto (GStrv) labels = g_strv_builder_end (builder);

  self->updating = TRUE;
  honbu_ui_set_strings (self->labels, (const char *const *) labels);
  gtk_drop_down_set_selected (self->drop_down, chosen);
  self->updating = FALSE;

  gtk_widget_set_visible (GTK_WIDGET (self), names[0] != NULL);
  if (chosen == 0)
    honbu_console_set_disaster (self->console, NULL);
}

static void
honbu_disaster_chooser_finalize (GObject *object)
{
  g_clear_object (&HONBU_DISASTER_CHOOSER (object)->console);
  G_OBJECT_CLASS (honbu_disaster_chooser_parent_class)->finalize (object);
}

static void
honbu_disaster_chooser_class_init (HonbuDisasterChooserClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = honbu_disaster_chooser_finalize;
}

static void
honbu_disaster_chooser_init (HonbuDisasterChooser *self)
{
  self->labels = gtk_string_list_new (NULL);
  self->drop_down = GTK_DROP_DOWN (gtk_drop_down_new (G_LIST_MODEL (self->labels), NULL));
  gtk_widget_set_tooltip_text (GTK_WIDGET (self->drop_down), _("Disaster"));
  adw_bin_set_child (ADW_BIN (self), GTK_WIDGET (self->drop_down));
  gtk_widget_hide (GTK_WIDGET (self));
  g_signal_connect_object (self->drop_down, "notify::selected", G_CALLBACK (chosen_cb), self,
                           G_CONNECT_SWAPPED);
}

void
honbu_disaster_chooser_set_console (HonbuDisasterChooser *self, HonbuConsole *console)
{
  self->console = g_object_ref (console);
  g_signal_connect_object (console, "tally-changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
}
