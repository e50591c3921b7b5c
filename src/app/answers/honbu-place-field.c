/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/answers/honbu-place-field.h"

#include "app/honbu-ui.h"
#include "app/places/honbu-place-popover.h"
#include "model/honbu-text.h"

struct _HonbuPlaceField
{
  GtkBox parent_instance;

  GtkEntry *entry;
  GtkToggleButton *point;

  HonbuConsole *console;
  HonbuPlacePopover *popover;
  HonbuQuestionPlace place;
  gboolean setting;
};

typedef struct
{
  char *text;
  gboolean training;
  HonbuQuestionPlace place;
} Search;

G_DEFINE_FINAL_TYPE (HonbuPlaceField, honbu_place_field, GTK_TYPE_BOX)

static guint changed_signal;
static guint pointing_signal;

static const char *
get_text (HonbuPlaceField *self)
{
  return gtk_editable_get_text (GTK_EDITABLE (self->entry));
}

static void
take (HonbuPlaceField *self, const char *name, HonbuPosition position)
{
  honbu_place_field_set (self, name, position);
  honbu_place_field_set_pointing (self, FALSE);
  g_signal_emit (self, changed_signal, 0);
}

static void
search_free (gpointer search)
{
  g_free (((Search *) search)->text);
  g_free (search);
}

static gboolean
search_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  Search *search = data;

  return honbu_question_place_find (&search->place, store, search->text, search->training, error);
}

static void
searched_cb (GtkWidget *widget, gpointer data, const GError *error)
{
  HonbuPlaceField *self = HONBU_PLACE_FIELD (widget);
  const Search *search = data;

  if (!g_str_equal (search->text, get_text (self)))
    return;
  if (error != NULL)
    honbu_ui_toast (widget, error->message, NULL, NULL, NULL);
  else
    take (self, search->place.name, search->place.position);
}

static void
activated_cb (HonbuPlaceField *self)
{
  if (self->place.name != NULL || *get_text (self) == '\0')
    return;

  Search search = { g_strdup (get_text (self)),
                    honbu_console_get_filter (self->console)->training };

  honbu_ui_run (GTK_WIDGET (self), self->console, search_job, g_memdup2 (&search, sizeof search),
                search_free, searched_cb);
}

/* An answer must not stand beside the name of a place that it is not about. */
static void
text_changed_cb (HonbuPlaceField *self)
{
  if (self->setting || self->place.name == NULL)
    return;

  self->place.name = NULL;
  g_signal_emit (self, changed_signal, 0);
}

static GStrv
phrases_cb (HonbuPlaceField *self)
{
  GStrv phrases = g_new0 (char *, 2);

  phrases[0] = self->setting ? NULL : honbu_text_clean (get_text (self));
  return phrases;
}

static void
chosen_cb (HonbuPlaceField *self, const HonbuPlace *place)
{
  take (self, place->name, place->position);
}

static void
toggled_cb (HonbuPlaceField *self)
{
  g_signal_emit (self, pointing_signal, 0);
}

static gboolean
honbu_place_field_mnemonic_activate (GtkWidget *widget, gboolean group_cycling)
{
  return gtk_widget_grab_focus (GTK_WIDGET (HONBU_PLACE_FIELD (widget)->entry));
}

static void
honbu_place_field_finalize (GObject *object)
{
  g_clear_object (&HONBU_PLACE_FIELD (object)->console);
  G_OBJECT_CLASS (honbu_place_field_parent_class)->finalize (object);
}

static void
honbu_place_field_class_init (HonbuPlaceFieldClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = honbu_place_field_finalize;
  widget_class->mnemonic_activate = honbu_place_field_mnemonic_activate;
  changed_signal = g_signal_new ("changed", HONBU_TYPE_PLACE_FIELD, G_SIGNAL_RUN_LAST, 0, NULL,
                                 NULL, NULL, G_TYPE_NONE, 0);
  pointing_signal = g_signal_new ("pointing", HONBU_TYPE_PLACE_FIELD, G_SIGNAL_RUN_LAST, 0, NULL,
                                  NULL, NULL, G_TYPE_NONE, 0);

  gtk_widget_class_set_template_from_resource (widget_class, HONBU_UI_TEMPLATE ("place-field"));
  gtk_widget_class_bind_template_child (widget_class, HonbuPlaceField, entry);
  gtk_widget_class_bind_template_child (widget_class, HonbuPlaceField, point);
  gtk_widget_class_bind_template_callback (widget_class, activated_cb);
  gtk_widget_class_bind_template_callback (widget_class, text_changed_cb);
  gtk_widget_class_bind_template_callback (widget_class, toggled_cb);
}

static void
honbu_place_field_init (HonbuPlaceField *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
honbu_place_field_attach (HonbuPlaceField *self, HonbuConsole *console, const char *label)
{
  self->console = g_object_ref (console);
  self->popover = honbu_place_popover_attach (self->entry, console, HONBU_LOOK_UP_ANYTHING);
  g_signal_connect_object (self->popover, "phrases", G_CALLBACK (phrases_cb), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (self->popover, "chosen", G_CALLBACK (chosen_cb), self,
                           G_CONNECT_SWAPPED);
  gtk_accessible_update_property (GTK_ACCESSIBLE (self->entry), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                  label, -1);
}

void
honbu_place_field_set_hint (HonbuPlaceField *self, const char *hint)
{
  gtk_entry_set_placeholder_text (self->entry, hint);
}

HonbuQuestionPlace
honbu_place_field_get (HonbuPlaceField *self)
{
  return self->place;
}

void
honbu_place_field_set (HonbuPlaceField *self, const char *name, HonbuPosition position)
{
  self->place = (HonbuQuestionPlace){ honbu_text_intern (name), position };
  self->setting = TRUE;
  gtk_editable_set_text (GTK_EDITABLE (self->entry), name != NULL ? self->place.name : "");
  self->setting = FALSE;
  honbu_place_popover_dismiss (self->popover);
}

gboolean
honbu_place_field_is_pointing (HonbuPlaceField *self)
{
  return gtk_toggle_button_get_active (self->point);
}

void
honbu_place_field_set_pointing (HonbuPlaceField *self, gboolean pointing)
{
  gtk_toggle_button_set_active (self->point, pointing);
}
