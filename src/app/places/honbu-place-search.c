/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/places/honbu-place-search.h"

#include <glib/gi18n.h>

#include "app/honbu-ui.h"
#include "model/honbu-describe.h"
#include "model/honbu-text.h"
#include "place/honbu-gazetteer.h"

struct _HonbuPlaceSearch
{
  GtkBox parent_instance;

  GtkEntry *entry;
  GtkWidget *results;
  HonbuPlaceList *list;
  GtkLabel *advice;
  GtkWidget *packs_button;
  GtkWidget *card;
  GtkLabel *name;
  GtkLabel *detail;
  GtkLabel *surroundings;
  AdwSplitButton *report_button;
  GtkLabel *report_label;
  GtkWidget *use_button;

  HonbuConsole *console;
  HonbuPlace *place;
  gboolean composing;
  gboolean entered; /* Enter came before the answer */
};

typedef struct
{
  HonbuPlace *place;
  char *text;
} Surroundings;

G_DEFINE_FINAL_TYPE (HonbuPlaceSearch, honbu_place_search, GTK_TYPE_BOX)

static guint found_signal;

/* Two posts are most likely a closure. */
static const HonbuClass *
get_likely_class (const HonbuPlace *place)
{
  g_autoptr (GPtrArray) offered = honbu_dictionary_list_offered ();

  for (guint i = 0; honbu_place_is_stretch (place) && i < offered->len; i++)
    if (((const HonbuClass *) offered->pdata[i])->shape == HONBU_SHAPE_LINE)
      return offered->pdata[i];
  return g_ptr_array_index (offered, 0);
}

static void
surroundings_free (gpointer data)
{
  Surroundings *surroundings = data;

  honbu_place_free (surroundings->place);
  g_free (surroundings->text);
  g_free (surroundings);
}

static gboolean
surroundings_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  Surroundings *surroundings = data;
  g_autoptr (GPtrArray) around = honbu_gazetteer_reverse (store, surroundings->place->position,
                                                          error);

  surroundings->text = around != NULL ? honbu_describe_surroundings (surroundings->place, around)
                                      : NULL;
  return around != NULL;
}

static void
surroundings_found_cb (GtkWidget *widget, gpointer data, const GError *error)
{
  HonbuPlaceSearch *self = HONBU_PLACE_SEARCH (widget);
  const Surroundings *surroundings = data;

  if (self->place != NULL
      && honbu_position_get_distance (self->place->position, surroundings->place->position) == 0)
    honbu_ui_set_optional_label (self->surroundings, surroundings->text);
}

/* The middle of a town or of a road says nothing of what is near. */
static void
show_surroundings (HonbuPlaceSearch *self)
{
  gtk_widget_hide (GTK_WIDGET (self->surroundings));
  if (self->place->level != HONBU_LEVEL_POINT || self->place->geometry != NULL)
    return;

  Surroundings job = { honbu_place_copy (self->place) };

  honbu_ui_run (GTK_WIDGET (self), self->console, surroundings_job, g_memdup2 (&job, sizeof job),
                surroundings_free, surroundings_found_cb);
}

static void
show_card (HonbuPlaceSearch *self)
{
  const HonbuClass *klass = get_likely_class (self->place);
  g_autofree char *kind = honbu_describe_place (self->place);
  g_autofree char *position = honbu_describe_position (self->place->position);
  g_autofree char *detail = g_strjoin ("\n", kind, position, NULL);
  g_autofree char *label = g_strdup_printf (_("Report Here: %s"),
                                               honbu_class_get_plain_label (klass));

  gtk_label_set_text (self->name, self->place->name);
  gtk_label_set_text (self->detail, detail);
  gtk_label_set_text (self->report_label, label);
  gtk_actionable_set_action_target (GTK_ACTIONABLE (self->report_button), "s", klass->name);
  gtk_actionable_set_action_name (GTK_ACTIONABLE (self->report_button), "desk.new-here");
  show_surroundings (self);
}

static void
set_place (HonbuPlaceSearch *self, const HonbuPlace *place)
{
  if (place == NULL && self->place == NULL)
    return;

  g_clear_pointer (&self->place, honbu_place_free);
  self->place = place != NULL ? honbu_place_copy (place) : NULL;
  if (place != NULL)
    show_card (self);
  gtk_widget_set_visible (self->card, place != NULL);
  g_signal_emit (self, found_signal, 0);
}

static void
hide_results (HonbuPlaceSearch *self)
{
  self->entered = FALSE;
  honbu_place_list_clear (self->list);
  gtk_widget_hide (self->results);
}

static void
changed_cb (HonbuPlaceSearch *self)
{
  g_autofree char *text = honbu_text_clean (gtk_editable_get_text (GTK_EDITABLE (self->entry)));

  self->entered = FALSE;
  set_place (self, NULL);
  gtk_entry_set_icon_from_icon_name (self->entry, GTK_ENTRY_ICON_SECONDARY,
                                     text != NULL ? "edit-clear-symbolic" : NULL);
  if (text != NULL)
    honbu_place_list_look_up (self->list, self->console, (const char *const[]){ text, NULL },
                              HONBU_LOOK_UP_ANYTHING);
  else
    hide_results (self);
}

static const char *
get_advice (HonbuPlaceSearch *self)
{
  if (honbu_place_list_is_waiting (self->list))
    return _("Asking the hub…");
  if (honbu_place_list_get_problem (self->list) != NULL || honbu_place_list_count (self->list) > 0)
    return honbu_place_list_get_problem (self->list);
  if (honbu_place_list_lacks_gazetteer (self->list))
    return _("No addresses are loaded on this computer. Add a region pack to find addresses and kilometre posts. Degrees, MGRS and the names of shelters need none.");
  return _("Nothing fits. Try a town with its municipality, a post such as 国道249号 12.3kp, a facility’s name, degrees or MGRS.");
}

static void
updated_cb (HonbuPlaceSearch *self)
{
  gboolean failed = honbu_place_list_count (self->list) == 0
                    && !honbu_place_list_is_waiting (self->list);

  honbu_ui_set_optional_label (self->advice, get_advice (self));
  gtk_widget_set_visible (self->packs_button,
                          failed && honbu_place_list_lacks_gazetteer (self->list));
  gtk_widget_show (self->results);

  if (!honbu_place_list_has_highlight (self->list))
    honbu_place_list_move (self->list, 1);
  if (self->entered)
    honbu_place_list_choose (self->list);
}

static void
chosen_cb (HonbuPlaceSearch *self, const HonbuPlace *place)
{
  hide_results (self);
  set_place (self, place);
  gtk_widget_grab_focus (gtk_widget_get_visible (self->use_button)
                             ? self->use_button
                             : GTK_WIDGET (self->report_button));
}

static void
activated_cb (HonbuPlaceSearch *self)
{
  if (!honbu_place_list_is_waiting (self->list) && honbu_place_list_choose (self->list))
    return;

  if (!honbu_place_list_is_waiting (self->list))
    changed_cb (self);
  self->entered = TRUE;
}

static void
icon_pressed_cb (HonbuPlaceSearch *self, GtkEntryIconPosition position)
{
  if (position == GTK_ENTRY_ICON_SECONDARY)
    honbu_place_search_clear (self);
  gtk_widget_grab_focus (GTK_WIDGET (self->entry));
}

static void
preedit_changed_cb (HonbuPlaceSearch *self, const char *preedit)
{
  self->composing = *preedit != '\0';
}

/* An input method needs these same keys while it converts. */
static gboolean
entry_key_pressed_cb (HonbuPlaceSearch *self, guint keyval)
{
  gboolean down = keyval == GDK_KEY_Down || keyval == GDK_KEY_KP_Down;

  if (self->composing || (!down && keyval != GDK_KEY_Up && keyval != GDK_KEY_KP_Up))
    return GDK_EVENT_PROPAGATE;

  if (!gtk_widget_get_visible (self->results))
    changed_cb (self);
  honbu_place_list_move (self->list, down ? 1 : -1);
  if (!honbu_place_list_has_highlight (self->list))
    honbu_place_list_move (self->list, 1);
  return GDK_EVENT_STOP;
}

/* With nothing left to clear, Escape is the window's. */
static gboolean
escape_cb (GtkWidget *widget, GVariant *arguments, gpointer user_data)
{
  HonbuPlaceSearch *self = HONBU_PLACE_SEARCH (widget);

  if (gtk_entry_get_text_length (self->entry) == 0)
    return FALSE;

  gtk_widget_grab_focus (widget);
  honbu_place_search_clear (self);
  return TRUE;
}

static gboolean
honbu_place_search_grab_focus (GtkWidget *widget)
{
  return gtk_widget_grab_focus (GTK_WIDGET (HONBU_PLACE_SEARCH (widget)->entry));
}

static void
honbu_place_search_finalize (GObject *object)
{
  HonbuPlaceSearch *self = HONBU_PLACE_SEARCH (object);

  g_clear_pointer (&self->place, honbu_place_free);
  g_clear_object (&self->console);
  G_OBJECT_CLASS (honbu_place_search_parent_class)->finalize (object);
}

static void
honbu_place_search_class_init (HonbuPlaceSearchClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = honbu_place_search_finalize;
  widget_class->grab_focus = honbu_place_search_grab_focus;
  found_signal = g_signal_new ("found", HONBU_TYPE_PLACE_SEARCH, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                               NULL, G_TYPE_NONE, 0);

  g_type_ensure (HONBU_TYPE_PLACE_LIST);
  gtk_widget_class_set_template_from_resource (widget_class, HONBU_UI_TEMPLATE ("place-search"));
  gtk_widget_class_bind_template_child (widget_class, HonbuPlaceSearch, entry);
  gtk_widget_class_bind_template_child (widget_class, HonbuPlaceSearch, results);
  gtk_widget_class_bind_template_child (widget_class, HonbuPlaceSearch, list);
  gtk_widget_class_bind_template_child (widget_class, HonbuPlaceSearch, advice);
  gtk_widget_class_bind_template_child (widget_class, HonbuPlaceSearch, packs_button);
  gtk_widget_class_bind_template_child (widget_class, HonbuPlaceSearch, card);
  gtk_widget_class_bind_template_child (widget_class, HonbuPlaceSearch, name);
  gtk_widget_class_bind_template_child (widget_class, HonbuPlaceSearch, detail);
  gtk_widget_class_bind_template_child (widget_class, HonbuPlaceSearch, surroundings);
  gtk_widget_class_bind_template_child (widget_class, HonbuPlaceSearch, report_button);
  gtk_widget_class_bind_template_child (widget_class, HonbuPlaceSearch, report_label);
  gtk_widget_class_bind_template_child (widget_class, HonbuPlaceSearch, use_button);
  gtk_widget_class_bind_template_callback (widget_class, changed_cb);
  gtk_widget_class_bind_template_callback (widget_class, activated_cb);
  gtk_widget_class_bind_template_callback (widget_class, icon_pressed_cb);
  gtk_widget_class_bind_template_callback (widget_class, entry_key_pressed_cb);
  gtk_widget_class_bind_template_callback (widget_class, updated_cb);
  gtk_widget_class_bind_template_callback (widget_class, chosen_cb);
  gtk_widget_class_bind_template_callback (widget_class, hide_results);
  gtk_widget_class_add_binding (widget_class, GDK_KEY_Escape, 0, escape_cb, NULL);
}

static void
honbu_place_search_init (HonbuPlaceSearch *self)
{
  g_autoptr (GPtrArray) offered = honbu_dictionary_list_offered ();
  g_autoptr (GMenu) menu = g_menu_new ();

  gtk_widget_init_template (GTK_WIDGET (self));
  g_signal_connect_swapped (gtk_editable_get_delegate (GTK_EDITABLE (self->entry)),
                            "preedit-changed", G_CALLBACK (preedit_changed_cb), self);

  for (guint i = 0; i < offered->len; i++)
    {
      const HonbuClass *klass = g_ptr_array_index (offered, i);

      if (klass->mapped)
        honbu_ui_append_menu_item (menu, honbu_class_get_plain_label (klass), "desk.new-here",
                                   klass->name);
    }
  adw_split_button_set_menu_model (self->report_button, G_MENU_MODEL (menu));
}

void
honbu_place_search_set_console (HonbuPlaceSearch *self, HonbuConsole *console)
{
  g_set_object (&self->console, console);
}

const HonbuPlace *
honbu_place_search_get_place (HonbuPlaceSearch *self)
{
  return self->place;
}

void
honbu_place_search_clear (HonbuPlaceSearch *self)
{
  gtk_editable_set_text (GTK_EDITABLE (self->entry), "");
}

void
honbu_place_search_set_entering (HonbuPlaceSearch *self, gboolean entering)
{
  gtk_widget_set_visible (self->use_button, entering);
  gtk_widget_set_visible (GTK_WIDGET (self->report_button), !entering);
}
