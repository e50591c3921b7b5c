/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/places/honbu-place-popover.h"

struct _HonbuPlacePopover
{
  GtkPopover parent_instance;

  HonbuPlaceList *list;
  GtkWidget *entry;
  GtkEventControllerFocus *focus;
  HonbuConsole *console;
  HonbuLookUpFlags flags;
  gboolean composing;
  gboolean wants_first; /* Down came before the answer */
};

G_DEFINE_FINAL_TYPE (HonbuPlacePopover, honbu_place_popover, GTK_TYPE_POPOVER)

static guint phrases_signal;
static guint chosen_signal;

static gboolean
look_up (HonbuPlacePopover *self)
{
  g_auto (GStrv) phrases = NULL;

  if (gtk_event_controller_focus_contains_focus (self->focus))
    g_signal_emit (self, phrases_signal, 0, &phrases);

  self->wants_first = FALSE;
  if (phrases == NULL || phrases[0] == NULL)
    {
      honbu_place_popover_dismiss (self);
      return FALSE;
    }

  honbu_place_list_look_up (self->list, self->console, (const char *const *) phrases, self->flags);
  return TRUE;
}

static void
updated_cb (HonbuPlacePopover *self)
{
  graphene_rect_t box;

  if (honbu_place_list_count (self->list) == 0
      || !gtk_widget_compute_bounds (self->entry, gtk_widget_get_parent (self->entry), &box))
    {
      gtk_popover_popdown (GTK_POPOVER (self));
      return;
    }

  if (self->wants_first)
    honbu_place_list_move (self->list, 1);
  self->wants_first = FALSE;

  gtk_widget_set_size_request (GTK_WIDGET (self->list), (int) box.size.width, -1);
  gtk_popover_set_pointing_to (GTK_POPOVER (self),
                               &(GdkRectangle){ (int) box.origin.x, (int) box.origin.y,
                                                (int) box.size.width, (int) box.size.height });
  gtk_popover_popup (GTK_POPOVER (self));
}

static void
chosen_cb (HonbuPlacePopover *self, const HonbuPlace *place)
{
  g_signal_emit (self, chosen_signal, 0, place);
  honbu_place_popover_dismiss (self);
}

static void
preedit_changed_cb (HonbuPlacePopover *self, const char *preedit)
{
  self->composing = *preedit != '\0';
}

/* An input method needs these same keys while it converts. */
static gboolean
key_pressed_cb (HonbuPlacePopover *self, guint keyval, guint keycode, GdkModifierType state)
{
  gboolean open = gtk_widget_get_visible (GTK_WIDGET (self));

  if (self->composing || (state & gtk_accelerator_get_default_mod_mask ()) != 0)
    return GDK_EVENT_PROPAGATE;

  switch (keyval)
    {
    case GDK_KEY_Down:
    case GDK_KEY_KP_Down:
      if (open && !honbu_place_list_is_waiting (self->list))
        honbu_place_list_move (self->list, 1);
      else
        self->wants_first = look_up (self);
      return open || self->wants_first;
    case GDK_KEY_Up:
    case GDK_KEY_KP_Up:
      honbu_place_list_move (self->list, -1);
      return open;
    case GDK_KEY_Escape:
      honbu_place_popover_dismiss (self);
      return open;
    case GDK_KEY_Return:
    case GDK_KEY_KP_Enter:
    case GDK_KEY_Tab:
      honbu_place_list_choose (self->list);
      return GDK_EVENT_PROPAGATE;
    default:
      return GDK_EVENT_PROPAGATE;
    }
}

static void
honbu_place_popover_finalize (GObject *object)
{
  g_clear_object (&HONBU_PLACE_POPOVER (object)->console);
  G_OBJECT_CLASS (honbu_place_popover_parent_class)->finalize (object);
}

static void
honbu_place_popover_class_init (HonbuPlacePopoverClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = honbu_place_popover_finalize;
  phrases_signal = g_signal_new ("phrases", HONBU_TYPE_PLACE_POPOVER, G_SIGNAL_RUN_LAST, 0,
                                 g_signal_accumulator_first_wins, NULL, NULL, G_TYPE_STRV, 0);
  chosen_signal = g_signal_new ("chosen", HONBU_TYPE_PLACE_POPOVER, G_SIGNAL_RUN_LAST, 0, NULL,
                                NULL, NULL, G_TYPE_NONE, 1, G_TYPE_POINTER);
}

static void
honbu_place_popover_init (HonbuPlacePopover *self)
{
  self->list = g_object_new (HONBU_TYPE_PLACE_LIST, NULL);
  gtk_popover_set_child (GTK_POPOVER (self), GTK_WIDGET (self->list));
  gtk_widget_add_css_class (GTK_WIDGET (self), "place-popover");
  g_signal_connect_swapped (self->list, "updated", G_CALLBACK (updated_cb), self);
  g_signal_connect_swapped (self->list, "chosen", G_CALLBACK (chosen_cb), self);
}

HonbuPlacePopover *
honbu_place_popover_attach (GtkEntry *entry, HonbuConsole *console, HonbuLookUpFlags flags)
{
  HonbuPlacePopover *self = g_object_new (HONBU_TYPE_PLACE_POPOVER, "autohide", FALSE, "has-arrow",
                                          FALSE, "can-focus", FALSE, NULL);
  GtkEventController *keys = gtk_event_controller_key_new ();

  self->entry = GTK_WIDGET (entry);
  self->focus = GTK_EVENT_CONTROLLER_FOCUS (gtk_event_controller_focus_new ());
  self->console = g_object_ref (console);
  self->flags = flags;
  gtk_widget_set_parent (GTK_WIDGET (self), gtk_widget_get_parent (self->entry));

  gtk_event_controller_set_propagation_phase (keys, GTK_PHASE_CAPTURE);
  g_signal_connect_object (keys, "key-pressed", G_CALLBACK (key_pressed_cb), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (self->focus, "leave", G_CALLBACK (honbu_place_popover_dismiss), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (entry, "changed", G_CALLBACK (look_up), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (gtk_editable_get_delegate (GTK_EDITABLE (entry)), "preedit-changed",
                           G_CALLBACK (preedit_changed_cb), self, G_CONNECT_SWAPPED);
  gtk_widget_add_controller (self->entry, keys);
  gtk_widget_add_controller (self->entry, GTK_EVENT_CONTROLLER (self->focus));
  return self;
}

void
honbu_place_popover_dismiss (HonbuPlacePopover *self)
{
  self->wants_first = FALSE;
  gtk_popover_popdown (GTK_POPOVER (self));
  honbu_place_list_clear (self->list);
}
