/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/entry/honbu-field-row.h"

#include <glib/gi18n.h>

#include "app/entry/honbu-choice.h"
#include "app/honbu-ui.h"
#include "model/honbu-text.h"

struct _HonbuFieldRow
{
  GtkBox parent_instance;

  const HonbuField *field;
  char *path;
  GtkWidget *input;
  GtkLabel *problem;
  char *initial_text; /* NULL while the row is being reset */
  gboolean composing;
};

G_DEFINE_FINAL_TYPE (HonbuFieldRow, honbu_field_row, GTK_TYPE_BOX)

static guint changed_signal;
static guint committed_signal;

static void
show_problem (HonbuFieldRow *self, const char *message)
{
  honbu_ui_set_optional_label (self->problem, message);
  honbu_ui_set_style_class (self->input, "error", message != NULL);
}

static void
changed_cb (HonbuFieldRow *self)
{
  show_problem (self, NULL);
  g_signal_emit (self, changed_signal, 0);
  if (HONBU_IS_CHOICE (self->input) && self->initial_text != NULL)
    g_signal_emit (self, committed_signal, 0);
}

static void
preedit_changed_cb (HonbuFieldRow *self, const char *preedit)
{
  self->composing = *preedit != '\0';
}

/* Clerks come from programs in which Enter goes on to the next field. */
static void
activated_cb (HonbuFieldRow *self)
{
  if (g_signal_has_handler_pending (self, committed_signal, 0, FALSE))
    g_signal_emit (self, committed_signal, 0);
  else
    gtk_widget_child_focus (GTK_WIDGET (gtk_widget_get_root (GTK_WIDGET (self))),
                            GTK_DIR_TAB_FORWARD);
}

static GtkWidget *
new_text_view (HonbuFieldRow *self)
{
  GtkWidget *view = g_object_new (GTK_TYPE_TEXT_VIEW, "accepts-tab", FALSE, "wrap-mode",
                                  GTK_WRAP_WORD_CHAR, NULL);

  gtk_widget_add_css_class (view, "field");
  g_signal_connect_object (gtk_text_view_get_buffer (GTK_TEXT_VIEW (view)), "changed",
                           G_CALLBACK (changed_cb), self, G_CONNECT_SWAPPED);
  g_signal_connect_swapped (view, "preedit-changed", G_CALLBACK (preedit_changed_cb), self);
  return view;
}

static GtkWidget *
new_entry (HonbuFieldRow *self)
{
  const char *const examples[HONBU_N_FIELD_TYPES] = {
    [HONBU_FIELD_TIME] = _("1610, or 2024/1/1 16:10"), [HONBU_FIELD_DATE] = "2024/1/1", [HONBU_FIELD_CLOCK] = "16:10"
    };
  GtkEntry *entry = g_object_new (GTK_TYPE_ENTRY, "width-chars", 4, "placeholder-text",
                                  examples[self->field->type], NULL);

  if (self->field->type == HONBU_FIELD_INTEGER || self->field->type == HONBU_FIELD_NUMBER)
    gtk_entry_set_input_purpose (entry, GTK_INPUT_PURPOSE_NUMBER);

  g_signal_connect_swapped (entry, "activate", G_CALLBACK (activated_cb), self);
  g_signal_connect_swapped (entry, "changed", G_CALLBACK (changed_cb), self);
  g_signal_connect_swapped (gtk_editable_get_delegate (GTK_EDITABLE (entry)), "preedit-changed",
                            G_CALLBACK (preedit_changed_cb), self);
  return GTK_WIDGET (entry);
}

static char *
make_label (const HonbuField *field, const char *path)
{
  const char *bracket = strrchr (path, '[');
  GString *label = g_string_new (field->label);

  if (bracket != NULL)
    g_string_append_printf (label, " %.*s", (int) strcspn (bracket + 1, "]"), bracket + 1);
  if (field->unit != NULL)
    g_string_append_printf (label, " (%s)", field->unit);
  return g_string_free (label, FALSE);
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

  g_free (self->path);
  g_free (self->initial_text);
  G_OBJECT_CLASS (honbu_field_row_parent_class)->finalize (object);
}

static void
honbu_field_row_class_init (HonbuFieldRowClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = honbu_field_row_finalize;
  GTK_WIDGET_CLASS (klass)->grab_focus = honbu_field_row_grab_focus;
  changed_signal = g_signal_new ("changed", HONBU_TYPE_FIELD_ROW, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 0);
  committed_signal = g_signal_new ("committed", HONBU_TYPE_FIELD_ROW, G_SIGNAL_RUN_LAST, 0, NULL,
                                   NULL, NULL, G_TYPE_NONE, 0);
}

static void
honbu_field_row_init (HonbuFieldRow *self)
{
}

HonbuFieldRow *
honbu_field_row_new (HonbuConsole *console,
                     const HonbuField *field,
                     const char *path,
                     const char *value,
                     gboolean multiline)
{
  HonbuFieldRow *self = g_object_new (HONBU_TYPE_FIELD_ROW, "orientation", GTK_ORIENTATION_VERTICAL,
                                      "spacing", 2, "hexpand", TRUE, "valign", GTK_ALIGN_END, NULL);
  gboolean chosen = field->type == HONBU_FIELD_BOOLEAN || field->type == HONBU_FIELD_CODE
                    || field->type == HONBU_FIELD_REFERENCE;
  g_autofree char *label = make_label (field, path);

  self->field = field;
  self->path = g_strdup (path);
  self->problem = GTK_LABEL (honbu_ui_new_label (NULL, "error"));
  if (chosen)
    {
      self->input = GTK_WIDGET (honbu_choice_new (console, field));
      g_signal_connect_swapped (self->input, "changed", G_CALLBACK (changed_cb), self);
    }
  else
    {
      self->input = multiline || (value != NULL && strchr (value, '\n') != NULL)
                        ? new_text_view (self)
                        : new_entry (self);
      gtk_accessible_update_property (GTK_ACCESSIBLE (self->input), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                      label, -1);
    }

  gtk_box_append (GTK_BOX (self), honbu_ui_new_label (label, "note"));
  gtk_box_append (GTK_BOX (self), self->input);
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (self->problem));
  honbu_field_row_reset (self, value);
  return self;
}

void
honbu_field_row_reset (HonbuFieldRow *self, const char *value)
{
  g_autofree char *text = HONBU_IS_CHOICE (self->input) || self->field->unit != NULL
                              ? g_strdup (value)
                              : honbu_field_display (self->field, value);

  g_clear_pointer (&self->initial_text, g_free);
  honbu_field_row_set_text (self, text != NULL ? text : "");
  show_problem (self, NULL);
  self->initial_text = honbu_field_row_dup_text (self);
}

const char *
honbu_field_row_get_path (HonbuFieldRow *self)
{
  return self->path;
}

GtkEntry *
honbu_field_row_get_entry (HonbuFieldRow *self)
{
  return GTK_IS_ENTRY (self->input) ? GTK_ENTRY (self->input) : NULL;
}

char *
honbu_field_row_dup_text (HonbuFieldRow *self)
{
  char *text = NULL;

  if (HONBU_IS_CHOICE (self->input))
    return g_strdup (honbu_choice_get_value (HONBU_CHOICE (self->input)));

  g_object_get (GTK_IS_TEXT_VIEW (self->input)
                    ? (gpointer) gtk_text_view_get_buffer (GTK_TEXT_VIEW (self->input))
                    : self->input,
                "text", &text, NULL);
  return text;
}

void
honbu_field_row_set_text (HonbuFieldRow *self, const char *text)
{
  if (HONBU_IS_CHOICE (self->input))
    honbu_choice_set_value (HONBU_CHOICE (self->input), text);
  else
    g_object_set (GTK_IS_TEXT_VIEW (self->input)
                      ? (gpointer) gtk_text_view_get_buffer (GTK_TEXT_VIEW (self->input))
                      : self->input,
                  "text", text, NULL);
}

gboolean
honbu_field_row_is_modified (HonbuFieldRow *self)
{
  g_autofree char *text = honbu_field_row_dup_text (self);
  g_autofree char *now = honbu_text_clean (text);
  g_autofree char *before = honbu_text_clean (self->initial_text);

  return g_strcmp0 (now, before) != 0;
}

gboolean
honbu_field_row_is_composing (HonbuFieldRow *self)
{
  return self->composing;
}

gboolean
honbu_field_row_read (HonbuFieldRow *self, char **value)
{
  g_autofree char *text = honbu_field_row_dup_text (self);

  if (honbu_field_parse (self->field, text, TRUE, value, NULL))
    return TRUE;

  g_autofree char *advice = honbu_field_describe_expected (self->field);

  show_problem (self, advice);
  return FALSE;
}
