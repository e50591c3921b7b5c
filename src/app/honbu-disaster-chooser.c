/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/honbu-disaster-chooser.h"

#include <glib/gi18n.h>

#include "app/honbu-ui.h"
#include "model/honbu-text.h"

#define NAME_CHARS 40

struct _HonbuDisasterChooser
{
  AdwBin parent_instance;

  GtkLabel *label;
  GtkMenuButton *button;
  GSimpleActionGroup *actions;
  HonbuConsole *console;
};

typedef struct
{
  gboolean training;
  const char *name; /* interned */
  gboolean closed;
} Change;

G_DEFINE_FINAL_TYPE (HonbuDisasterChooser, honbu_disaster_chooser, ADW_TYPE_BIN)

static gboolean
change_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  const Change *change = data;

  return honbu_disasters_set (store, change->training, change->name, change->closed, error);
}

static void
changed_cb (GtkWidget *widget, gpointer data, const GError *error)
{
  const Change *change = data;
  g_autofree char *text = g_strdup_printf (_("“%s” is closed. Its records are kept."),
                                              change->name);

  if (error != NULL)
    honbu_ui_show_message (widget, _("Not Saved"), error->message);
  else if (change->closed)
    honbu_ui_toast (widget, text, NULL, NULL, NULL);
  else
    honbu_console_set_disaster (HONBU_DISASTER_CHOOSER (widget)->console, change->name);
}

static void
change (HonbuDisasterChooser *self, const char *name, gboolean closed)
{
  g_autofree char *clean = honbu_text_clean (name);
  Change wanted = { honbu_console_get_filter (self->console)->training,
                    honbu_text_intern (clean != NULL ? clean : ""), closed };

  honbu_ui_run (GTK_WIDGET (self), self->console, change_job, g_memdup2 (&wanted, sizeof wanted),
                g_free, changed_cb);
}

static void
named_cb (HonbuDisasterChooser *self, const char *response, AdwMessageDialog *dialog)
{
  if (g_str_equal (response, "open"))
    change (self,
            gtk_editable_get_text (GTK_EDITABLE (adw_message_dialog_get_extra_child (dialog))),
            FALSE);
}

static void
new_action (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  AdwMessageDialog *dialog = honbu_ui_new_dialog (
      self,
      _("New Disaster"),
         _("New reports will belong to it. Shelters, facilities and hazard zones stay as they are."));
  GtkWidget *entry = g_object_new (GTK_TYPE_ENTRY, "placeholder-text",
                                   _("Disaster"), "activates-default", TRUE, NULL);

  adw_message_dialog_set_extra_child (dialog, entry);
  adw_message_dialog_add_responses (dialog, "close", _("_Cancel"), "open", _("C_reate"), NULL);
  adw_message_dialog_set_response_appearance (dialog, "open", ADW_RESPONSE_SUGGESTED);
  adw_message_dialog_set_default_response (dialog, "open");
  g_signal_connect_object (dialog, "response", G_CALLBACK (named_cb), self, G_CONNECT_SWAPPED);
  gtk_window_present (GTK_WINDOW (dialog));
  gtk_widget_grab_focus (entry);
}

static void
close_or_reopen_action (GSimpleAction *action, GVariant *name, gpointer self)
{
  change (self, g_variant_get_string (name, NULL),
          g_str_equal (g_action_get_name (G_ACTION (action)), "close"));
}

static void
choose_change_state (GSimpleAction *action, GVariant *state, gpointer self)
{
  const char *name = g_variant_get_string (state, NULL);

  honbu_console_set_disaster (HONBU_DISASTER_CHOOSER (self)->console, *name != '\0' ? name : NULL);
}

static char *
describe (const HonbuDisaster *disaster)
{
  g_autofree char *name = honbu_text_shorten (disaster->name, NAME_CHARS);

  return disaster->closed ? g_strdup_printf (_("%s (closed)"), name) : g_steal_pointer (&name);
}

static const HonbuDisaster *
find_chosen (HonbuDisasterChooser *self)
{
  const GArray *disasters = honbu_console_get_disasters (self->console);

  for (guint i = 0; disasters != NULL && i < disasters->len; i++)
    if (g_array_index (disasters, HonbuDisaster, i).name
        == honbu_console_get_filter (self->console)->disaster)
      return &g_array_index (disasters, HonbuDisaster, i);
  return NULL;
}

static void
fill_menu_cb (GtkMenuButton *button, gpointer user_data)
{
  HonbuDisasterChooser *self = user_data;
  const GArray *disasters = honbu_console_get_disasters (self->console);
  const HonbuDisaster *chosen = find_chosen (self);
  g_autoptr (GMenu) menu = g_menu_new ();
  g_autoptr (GMenu) commands = g_menu_new ();

  honbu_ui_append_menu_item (menu, _("All disasters"), "disaster.choose", "");
  for (guint i = 0; disasters != NULL && i < disasters->len; i++)
    {
      g_autofree char *label = describe (&g_array_index (disasters, HonbuDisaster, i));

      honbu_ui_append_menu_item (menu, label, "disaster.choose",
                                 g_array_index (disasters, HonbuDisaster, i).name);
    }

  g_menu_append (commands, _("New Disaster…"), "disaster.new");
  if (chosen != NULL)
    honbu_ui_append_menu_item (commands, chosen->closed
                               ? _("Reopen This Disaster")
                               : _("Close This Disaster"),
                                    chosen->closed ? "disaster.reopen" : "disaster.close",
                                    chosen->name);

  g_menu_append_section (menu, NULL, G_MENU_MODEL (commands));
  gtk_menu_button_set_menu_model (button, G_MENU_MODEL (menu));
}

static void
update (HonbuDisasterChooser *self)
{
  const char *name = honbu_console_get_filter (self->console)->disaster;
  const HonbuDisaster *chosen = find_chosen (self);
  g_autofree char *label = name != NULL
                               ? describe (chosen != NULL ? chosen : &(HonbuDisaster){ name })
                               : g_strdup (_("All disasters"));

  gtk_label_set_text (self->label, label);
  g_simple_action_set_state (
      G_SIMPLE_ACTION (g_action_map_lookup_action (G_ACTION_MAP (self->actions), "choose")),
      g_variant_new_string (name != NULL ? name : ""));
}

static void
honbu_disaster_chooser_finalize (GObject *object)
{
  g_clear_object (&HONBU_DISASTER_CHOOSER (object)->console);
  g_clear_object (&HONBU_DISASTER_CHOOSER (object)->actions);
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
  static const GActionEntry entries[] = {
    { "choose", NULL, "s", "''", choose_change_state },
    { "new", new_action },
    { "close", close_or_reopen_action, "s" },
    { "reopen", close_or_reopen_action, "s" },
  };

  self->actions = g_simple_action_group_new ();
  g_action_map_add_action_entries (G_ACTION_MAP (self->actions), entries, G_N_ELEMENTS (entries),
                                   self);
  gtk_widget_insert_action_group (GTK_WIDGET (self), "disaster", G_ACTION_GROUP (self->actions));

  self->label = g_object_new (GTK_TYPE_LABEL, "ellipsize", PANGO_ELLIPSIZE_END, "max-width-chars",
                              28, NULL);
  self->button = g_object_new (GTK_TYPE_MENU_BUTTON, "child", self->label, "always-show-arrow",
                               TRUE, "tooltip-text", _("Disaster"), NULL);
  gtk_menu_button_set_create_popup_func (self->button, fill_menu_cb, self, NULL);
  adw_bin_set_child (ADW_BIN (self), GTK_WIDGET (self->button));
}

void
honbu_disaster_chooser_set_console (HonbuDisasterChooser *self, HonbuConsole *console)
{
  self->console = g_object_ref (console);
  g_signal_connect_object (console, "tally-changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  update (self);
}
