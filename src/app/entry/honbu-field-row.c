/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/entry/honbu-field-row.h"

#include <glib/gi18n.h>

#include "app/honbu-ui.h"

/* Choices up to this one can be made by typing their number. */
#define LAST_NUMBERED_CHOICE 9

struct _HonbuFieldRow
{
  GtkBox parent_instance;

  const HonbuField *field;
  GtkWidget *input;
  GtkLabel *problem;
  GPtrArray *choices; /* the values of a drop-down's items; NULL for the first */
  char *initial_text;
};

G_DEFINE_FINAL_TYPE (HonbuFieldRow, honbu_field_row, GTK_TYPE_BOX)

static char *
get_text (HonbuFieldRow *self)
{
  char *text = NULL;

  if (GTK_IS_DROP_DOWN (self->input))
    return g_strdup (g_ptr_array_index (self->choices,
                                        gtk_drop_down_get_selected (GTK_DROP_DOWN (self->input))));
  if (GTK_IS_EDITABLE (self->input))
    return g_strdup (gtk_editable_get_text (GTK_EDITABLE (self->input)));

  g_object_get (gtk_text_view_get_buffer (GTK_TEXT_VIEW (self->input)), "text", &text, NULL);
  return text;
}

static void
show_problem (HonbuFieldRow *self, const char *message)
{
  honbu_ui_set_optional_label (self->problem, message);
  honbu_ui_set_style_class (self->input, "error", message != NULL);
}

static void
text_changed_cb (HonbuFieldRow *self)
{
  show_problem (self, NULL);
}

/* Clerks come from programs in which Enter goes on to the next field. */
static void
entry_activated_cb (GtkWidget *entry)
{
  gtk_widget_child_focus (GTK_WIDGET (gtk_widget_get_root (entry)), GTK_DIR_TAB_FORWARD);
}

static gboolean
choice_key_cb (HonbuFieldRow *self, guint keyval, guint keycode, GdkModifierType state)
{
  int digit = g_unichar_digit_value (gdk_keyval_to_unicode (keyval));

  if (digit < 0 || (guint) digit >= self->choices->len
      || (state & (GDK_CONTROL_MASK | GDK_ALT_MASK)))
    return GDK_EVENT_PROPAGATE;

  gtk_drop_down_set_selected (GTK_DROP_DOWN (self->input), (guint) digit);
  return GDK_EVENT_STOP;
}

static void
add_choice (HonbuFieldRow *self, GtkStringList *labels, const char *value, const char *label)
{
  guint number = self->choices->len;

  gtk_string_list_take (labels, number <= LAST_NUMBERED_CHOICE
                                    ? g_strdup_printf ("%u  %s", number, label)
                                    : g_strdup (label));
  g_ptr_array_add (self->choices, (gpointer) value);
}

static GtkWidget *
new_drop_down (HonbuFieldRow *self, const char *value)
{
  GtkStringList *labels = gtk_string_list_new ((const char *const[]){ _("Not known"), NULL });
  GtkEventController *keys = gtk_event_controller_key_new ();
  const GPtrArray *codes = self->field->codes;

  self->choices = g_ptr_array_new ();
  g_ptr_array_add (self->choices, NULL);
  if (self->field->type == HONBU_FIELD_BOOLEAN)
    {
      add_choice (self, labels, "true", _("Yes"));
      add_choice (self, labels, "false", _("No"));
    }

  for (guint i = 0; codes != NULL && i < codes->len; i++)
    add_choice (self, labels, ((const HonbuCode *) codes->pdata[i])->value,
                ((const HonbuCode *) codes->pdata[i])->label);

  GtkWidget *drop_down = gtk_drop_down_new (G_LIST_MODEL (labels), NULL);

  for (guint i = 0; i < self->choices->len; i++)
    if (g_strcmp0 (self->choices->pdata[i], value) == 0)
      gtk_drop_down_set_selected (GTK_DROP_DOWN (drop_down), i);

  g_signal_connect_swapped (keys, "key-pressed", G_CALLBACK (choice_key_cb), self);
  gtk_widget_add_controller (drop_down, keys);
  return drop_down;
}

static GtkWidget *
new_text_view (HonbuFieldRow *self, const char *value)
{
  GtkWidget *view = g_object_new (GTK_TYPE_TEXT_VIEW, "accepts-tab", FALSE, "wrap-mode",
                                  GTK_WRAP_WORD_CHAR, NULL);
  GtkTextBuffer *buffer = gtk_text_view_get_buffer (GTK_TEXT_VIEW (view));

  gtk_text_buffer_set_text (buffer, value != NULL ? value : "", -1);
  gtk_widget_add_css_class (view, "field");
  g_signal_connect_object (buffer, "changed", G_CALLBACK (text_changed_cb), self,
                           G_CONNECT_SWAPPED);
  return view;
}

static GtkWidget *
new_entry (HonbuFieldRow *self, const char *value)
{
  g_autofree char *text = honbu_field_display (self->field, value);
  GtkEntry *entry = g_object_new (GTK_TYPE_ENTRY, "text", text != NULL ? text : "", "width-chars",
                                  4, NULL);

  if (self->field->type == HONBU_FIELD_INTEGER)
    gtk_entry_set_input_purpose (entry, GTK_INPUT_PURPOSE_DIGITS);
  if (self->field->type == HONBU_FIELD_TIME)
    gtk_entry_set_placeholder_text (entry, _("1610, or 2024/1/1 16:10"));

  g_signal_connect (entry, "activate", G_CALLBACK (entry_activated_cb), NULL);
  g_signal_connect_swapped (entry, "changed", G_CALLBACK (text_changed_cb), self);
  return GTK_WIDGET (entry);
}

static gboolean
honbu_field_row_grab_focus (GtkWidget *widget)
{
  return gtk_widget_grab_focus (HONBU_FIELD_ROW (widget)->input);
}

static void
honbu_field_row_finalize (GObject *object)
{
  HonbuFieldRow *self = HONBU_FIELD_ROW (object);

  g_clear_pointer (&self->choices, g_ptr_array_unref);
  g_free (self->initial_text);
  G_OBJECT_CLASS (honbu_field_row_parent_class)->finalize (object);
}

static void
honbu_field_row_class_init (HonbuFieldRowClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = honbu_field_row_finalize;
  GTK_WIDGET_CLASS (klass)->grab_focus = honbu_field_row_grab_focus;
}

static void
honbu_field_row_init (HonbuFieldRow *self)
{
}

HonbuFieldRow *
honbu_field_row_new (const HonbuField *field, const char *value, gboolean multiline)
{
  HonbuFieldRow *self = g_object_new (HONBU_TYPE_FIELD_ROW, "orientation", GTK_ORIENTATION_VERTICAL,
                                      "spacing", 2, "hexpand", TRUE, NULL);
  GtkWidget *label = honbu_ui_new_label (field->label, "note");

  self->field = field;
  self->problem = GTK_LABEL (honbu_ui_new_label (NULL, "error"));
  if (field->type == HONBU_FIELD_BOOLEAN || field->type == HONBU_FIELD_CODE)
    self->input = new_drop_down (self, value);
  else if (multiline || (value != NULL && strchr (value, '\n') != NULL))
    self->input = new_text_view (self, value);
  else
    self->input = new_entry (self, value);

  gtk_accessible_update_property (GTK_ACCESSIBLE (self->input), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                  field->label, -1);
  gtk_box_append (GTK_BOX (self), label);
  gtk_box_append (GTK_BOX (self), self->input);
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (self->problem));
  show_problem (self, NULL);
  self->initial_text = get_text (self);
  return self;
}

gboolean
honbu_field_row_is_modified (HonbuFieldRow *self)
{
  g_autofree char *text = get_text (self);

  return g_strcmp0 (text, self->initial_text) != 0;
}

gboolean
honbu_field_row_read (HonbuFieldRow *self, char **value)
{

  g_autofree char *text = get_text (self);

  if (honbu_field_parse (self->field, text, TRUE, value, NULL))
    return TRUE;

  g_autofree char *advice = honbu_field_describe_expected (self->field);

  show_problem (self, advice);
  return FALSE;
}

const HonbuField *
honbu_field_row_get_field (HonbuFieldRow *self)
{
  return self->field;
}
