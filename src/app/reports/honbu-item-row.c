/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/reports/honbu-item-row.h"

#include <glib/gi18n.h>

#include "app/entry/honbu-field-row.h"
#include "app/honbu-ui.h"

/* A longer item gets a box of several lines. */
#define MAX_LINE_CHARS 100

struct _HonbuItemRow
{
  GtkBox parent_instance;

  GtkLabel *note;
  GtkButton *revert;

  HonbuField field;
  HonbuFieldRow *input;
  gboolean showing; /* the input is being set, and not by the user */
};

G_DEFINE_FINAL_TYPE (HonbuItemRow, honbu_item_row, GTK_TYPE_BOX)

static guint edited_signal;

static void
changed_cb (HonbuItemRow *self)
{
  g_autofree char *text = honbu_field_row_dup_text (self->input);

  if (!self->showing)
    g_signal_emit (self, edited_signal, 0, self->field.name, text);
}

static void
revert_cb (HonbuItemRow *self)
{
  g_signal_emit (self, edited_signal, 0, self->field.name, NULL);
  gtk_widget_grab_focus (GTK_WIDGET (self->input));
}

static char *
display (const HonbuItem *item, const char *value)
{
  if (value == NULL)
    return g_strdup ("―");
  return item->field.type == HONBU_FIELD_INTEGER
             ? honbu_box_format_number (honbu_figure_parse (value), 0)
             : honbu_field_display (&item->field, value);
}

/* NULL if there is nothing to tell. */
static char *
make_note (const HonbuItem *item)
{
  gboolean is_figure = item->field.type == HONBU_FIELD_INTEGER;
  g_autofree char *previous = display (item, item->previous);
  g_autofree char *found = display (item, item->found);
  GString *note = g_string_new (NULL);

  if (item->changed && is_figure)
    g_string_append_printf (note, C_ ("report", "Last: %s"), previous);
  else if (item->changed)
    g_string_append (note, C_ ("report", "Changed since the last report"));
  if (item->edited && is_figure)
    g_string_append_printf (g_string_append (note, note->len > 0 ? "\n" : ""),
                            C_ ("report", "Records: %s"), found);
  else if (item->edited && item->found != NULL)
    g_string_append (g_string_append (note, note->len > 0 ? "\n" : ""),
                     C_ ("report", "Edited by hand"));
  return g_string_free (note, note->len == 0);
}

static gboolean
honbu_item_row_grab_focus (GtkWidget *widget)
{
  return gtk_widget_grab_focus (GTK_WIDGET (HONBU_ITEM_ROW (widget)->input));
}

static void
honbu_item_row_class_init (HonbuItemRowClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  widget_class->grab_focus = honbu_item_row_grab_focus;
  edited_signal = g_signal_new ("edited", HONBU_TYPE_ITEM_ROW, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                NULL, G_TYPE_NONE, 2, G_TYPE_STRING, G_TYPE_STRING);
  gtk_widget_class_set_template_from_resource (widget_class, HONBU_UI_TEMPLATE ("item-row"));
  gtk_widget_class_bind_template_child (widget_class, HonbuItemRow, note);
  gtk_widget_class_bind_template_child (widget_class, HonbuItemRow, revert);
  gtk_widget_class_bind_template_callback (widget_class, revert_cb);
}

static void
honbu_item_row_init (HonbuItemRow *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

HonbuItemRow *
honbu_item_row_new (HonbuConsole *console, const HonbuItem *item)
{
  HonbuItemRow *self = g_object_new (HONBU_TYPE_ITEM_ROW, NULL);
  g_autofree char *name = g_strdup_printf (_("Take “%s” from the Records"), item->field.label);

  self->field = item->field;
  self->input = honbu_field_row_new (console, &self->field, self->field.name, NULL,
                                     self->field.type == HONBU_FIELD_TEXT
                                         && self->field.length > MAX_LINE_CHARS);
  g_signal_connect_swapped (self->input, "changed", G_CALLBACK (changed_cb), self);
  gtk_box_prepend (GTK_BOX (self), GTK_WIDGET (self->input));
  gtk_widget_set_tooltip_text (GTK_WIDGET (self->revert), name);
  gtk_accessible_update_property (GTK_ACCESSIBLE (self->revert), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                  name, -1);
  return self;
}

void
honbu_item_row_show (HonbuItemRow *self, const HonbuItem *item, const char *typed)
{
  g_autofree char *shown = honbu_field_row_dup_text (self->input);
  g_autofree char *value = item->field.type == HONBU_FIELD_TIME
                               ? honbu_field_display (&item->field, item->value)
                               : g_strdup (item->value);
  g_autofree char *note = make_note (item);
  g_autofree char *parsed = NULL;
  const char *text = typed != NULL ? typed : value != NULL ? value : "";

  self->showing = TRUE;
  if (!g_str_equal (shown, text) && !honbu_field_row_is_composing (self->input))
    honbu_field_row_set_text (self->input, text);
  self->showing = FALSE;

  /* This has the input say what is wrong. */
  if (item->problem != NULL)
    honbu_field_row_read (self->input, &parsed);
  honbu_ui_set_optional_label (self->note, note);
  gtk_widget_set_visible (GTK_WIDGET (self->revert),
                          (item->edited || item->problem != NULL)
                              && (item->found != NULL || item->field.type == HONBU_FIELD_INTEGER));
}

const char *
honbu_item_row_get_key (HonbuItemRow *self)
{
  return self->field.name;
}
