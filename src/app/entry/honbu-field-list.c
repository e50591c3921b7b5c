/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/entry/honbu-field-list.h"

#include <glib/gi18n.h>

#include "app/honbu-ui.h"
#include "model/honbu-path.h"
#include "model/honbu-text.h"

/* Not fields of any class, but entered like them. No field's path has a colon. */
#define SOURCE_PATH "honbu:source"
#define DISASTER_PATH "honbu:disaster"

struct _HonbuFieldList
{
  GtkBox parent_instance;

  GtkBox *primary;
  GtkExpander *expander;
  GtkBox *more;

  HonbuConsole *console;
  HonbuRecord *record;
  HonbuRecord *extent; /* has a value wherever the record or the draft has */
  GPtrArray *rows;
};

/* The occurrences of one field that repeats. */
typedef struct
{
  const HonbuField *field;
  char *parent;
  GtkBox *box;
  guint count;
} Repetition;

G_DEFINE_FINAL_TYPE (HonbuFieldList, honbu_field_list, GTK_TYPE_BOX)

static guint changed_signal;
static HonbuField source_field;
static HonbuField disaster_field;

static void
add_node (HonbuFieldList *self, GtkBox *box, const HonbuField *field, const char *parent);

static void
row_changed_cb (HonbuFieldList *self)
{
  g_signal_emit (self, changed_signal, 0);
}

static gboolean
is_narrow (const HonbuField *field)
{
  return field->type == HONBU_FIELD_BOOLEAN || field->type == HONBU_FIELD_INTEGER
         || field->type == HONBU_FIELD_NUMBER;
}

/* Two narrow fields in a row share a line. */
static GtkBox *
find_line (GtkBox *box, const HonbuField *field)
{
  GtkWidget *last = gtk_widget_get_last_child (GTK_WIDGET (box));

  if (!is_narrow (field))
    return box;
  if (last != NULL && gtk_widget_has_css_class (last, "pair")
      && gtk_widget_get_first_child (last) == gtk_widget_get_last_child (last))
    return GTK_BOX (last);

  GtkWidget *line = g_object_new (GTK_TYPE_BOX, "spacing", 8, "homogeneous", TRUE, NULL);

  gtk_widget_add_css_class (line, "pair");
  gtk_box_append (box, line);
  return GTK_BOX (line);
}

static void
add_row (HonbuFieldList *self,
         GtkBox *box,
         const HonbuField *field,
         const char *path,
         const char *value)
{
  HonbuFieldRow *row = honbu_field_row_new (
      self->console, field, path, value,
      field->name != NULL && field->name == self->record->klass->roles[HONBU_ROLE_SUMMARY]
          && field->type == HONBU_FIELD_TEXT);

  g_signal_connect_swapped (row, "changed", G_CALLBACK (row_changed_cb), self);
  gtk_box_append (find_line (box, field), GTK_WIDGET (row));
  g_ptr_array_add (self->rows, row);
}

/* Groups nest only as deep as their dictionary allows. */
static void /* NOLINTNEXTLINE(misc-no-recursion) */
add_occurrence (HonbuFieldList *self,
                GtkBox *box,
                const HonbuField *field,
                const char *parent,
                guint occurrence)
{
  g_autofree char *path = honbu_path_join (parent, field, occurrence);
  gboolean shown_already = g_str_equal (path, field->name)
                           && g_ptr_array_find (self->record->klass->primary, field, NULL);

  for (guint i = 0; field->members != NULL && i < field->members->len; i++)
    add_node (self, box, g_ptr_array_index (field->members, i), path);
  if (field->members == NULL && !shown_already)
    add_row (self, box, field, path, honbu_record_get (self->record, path));
}

static void
repetition_free (gpointer data, GClosure *closure)
{
  g_free (((Repetition *) data)->parent);
  g_free (data);
}

static void
add_another_cb (GtkWidget *button, Repetition *repetition)
{
  HonbuFieldList *self = HONBU_FIELD_LIST (gtk_widget_get_ancestor (button, HONBU_TYPE_FIELD_LIST));
  guint first_new = self->rows->len;

  add_occurrence (self, repetition->box, repetition->field, repetition->parent,
                  ++repetition->count);
  gtk_widget_grab_focus (g_ptr_array_index (self->rows, first_new));
  gtk_widget_set_visible (button, repetition->count < repetition->field->max_occurs);
}

static void /* NOLINTNEXTLINE(misc-no-recursion) */
add_node (HonbuFieldList *self, GtkBox *box, const HonbuField *field, const char *parent)
{
  if (field->max_occurs == 1)
    {
      add_occurrence (self, box, field, parent, 1);
      return;
    }

  Repetition repetition = { field, g_strdup (parent),
                            GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, 4)),
                            MAX (honbu_path_count_occurrences (self->extent, parent, field), 1) };
  g_autofree char *text = g_strdup_printf (_("Add another: %s"), field->label);
  GtkWidget *button = g_object_new (GTK_TYPE_BUTTON, "child", honbu_ui_new_label (text, "accent"),
                                    "has-frame", FALSE, "visible",
                                    repetition.count < field->max_occurs, NULL);

  for (guint occurrence = 1; occurrence <= repetition.count; occurrence++)
    add_occurrence (self, repetition.box, field, parent, occurrence);
  g_signal_connect_data (button, "clicked", G_CALLBACK (add_another_cb),
                         g_memdup2 (&repetition, sizeof repetition), repetition_free, 0);
  gtk_box_append (box, GTK_WIDGET (repetition.box));
  gtk_box_append (box, button);
}

static void
note_extent_cb (gpointer path, gpointer text, gpointer extent)
{
  honbu_record_put (extent, path, text);
}

static gboolean
honbu_field_list_grab_focus (GtkWidget *widget)
{
  return gtk_widget_grab_focus (g_ptr_array_index (HONBU_FIELD_LIST (widget)->rows, 0));
}

static void
honbu_field_list_finalize (GObject *object)
{
  HonbuFieldList *self = HONBU_FIELD_LIST (object);

  g_clear_object (&self->console);
  g_clear_pointer (&self->record, honbu_record_free);
  g_clear_pointer (&self->extent, honbu_record_free);
  g_ptr_array_unref (self->rows);
  G_OBJECT_CLASS (honbu_field_list_parent_class)->finalize (object);
}

static void
honbu_field_list_class_init (HonbuFieldListClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = honbu_field_list_finalize;
  widget_class->grab_focus = honbu_field_list_grab_focus;
  source_field.label = _("Source of this report");
  disaster_field.label = _("Disaster");
  changed_signal = g_signal_new ("changed", HONBU_TYPE_FIELD_LIST, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 0);
  gtk_widget_class_set_template_from_resource (widget_class, HONBU_UI_TEMPLATE ("field-list"));
  gtk_widget_class_bind_template_child (widget_class, HonbuFieldList, primary);
  gtk_widget_class_bind_template_child (widget_class, HonbuFieldList, expander);
  gtk_widget_class_bind_template_child (widget_class, HonbuFieldList, more);
}

static void
honbu_field_list_init (HonbuFieldList *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->rows = g_ptr_array_new ();
}

void
honbu_field_list_fill (HonbuFieldList *self,
                       HonbuConsole *console,
                       const HonbuRecord *record,
                       GHashTable *texts)
{
  const HonbuClass *klass = record->klass;

  self->console = g_object_ref (console);
  self->record = honbu_record_copy (record);
  self->extent = honbu_record_copy (record);
  if (texts != NULL)
    g_hash_table_foreach (texts, note_extent_cb, self->extent);

  for (guint i = 0; i < klass->primary->len; i++)
    {
      const HonbuField *field = g_ptr_array_index (klass->primary, i);

      add_row (self, self->primary, field, field->name, honbu_record_get (record, field->name));
    }

  add_row (self, self->more, &source_field, SOURCE_PATH, record->source);
  add_row (self, self->more, &disaster_field, DISASTER_PATH, record->disaster);
  for (guint i = 0; i < klass->outline->len; i++)
    add_node (self, self->more, g_ptr_array_index (klass->outline, i), NULL);
  gtk_expander_set_expanded (self->expander, klass->primary->len == 0);

  for (guint i = 0; texts != NULL && i < self->rows->len; i++)
    {
      const char *text = g_hash_table_lookup (texts,
                                              honbu_field_row_get_path (self->rows->pdata[i]));

      if (text != NULL)
        honbu_field_row_set_text (self->rows->pdata[i], text);
    }
}

HonbuFieldRow *
honbu_field_list_find_row (HonbuFieldList *self, const char *path)
{
  for (guint i = 0; i < self->rows->len; i++)
    if (g_str_equal (honbu_field_row_get_path (self->rows->pdata[i]), path))
      return self->rows->pdata[i];
  return NULL;
}

const char *
honbu_field_list_get_focused (HonbuFieldList *self)
{
  for (guint i = 0; i < self->rows->len; i++)
    if (gtk_widget_get_focus_child (self->rows->pdata[i]) != NULL)
      return honbu_field_row_get_path (self->rows->pdata[i]);
  return NULL;
}

void
honbu_field_list_dump (HonbuFieldList *self, GHashTable *texts)
{
  for (guint i = 0; i < self->rows->len; i++)
    if (honbu_field_row_is_modified (self->rows->pdata[i]))
      g_hash_table_insert (texts, g_strdup (honbu_field_row_get_path (self->rows->pdata[i])),
                           honbu_field_row_dup_text (self->rows->pdata[i]));
}

/* A row that was not touched is not read, since it may show less than is stored. */
gboolean
honbu_field_list_read (HonbuFieldList *self, HonbuRecord *record)
{
  HonbuFieldRow *first_wrong = NULL;

  for (guint i = 0; i < self->rows->len; i++)
    {
      HonbuFieldRow *row = g_ptr_array_index (self->rows, i);
      const char *path = honbu_field_row_get_path (row);
      g_autofree char *value = NULL;

      if (!honbu_field_row_is_modified (row))
        continue;

      if (!honbu_field_row_read (row, &value))
        first_wrong = first_wrong != NULL ? first_wrong : row;
      else if (g_str_equal (path, SOURCE_PATH))
        honbu_text_replace (&record->source, value);
      else if (g_str_equal (path, DISASTER_PATH))
        honbu_text_replace (&record->disaster, value);
      else
        honbu_record_choose (record, path, value);
    }

  if (first_wrong == NULL)
    return TRUE;

  if (!gtk_widget_is_ancestor (GTK_WIDGET (first_wrong), GTK_WIDGET (self->primary)))
    gtk_expander_set_expanded (self->expander, TRUE);
  gtk_widget_grab_focus (GTK_WIDGET (first_wrong));
  return FALSE;
}

gboolean
honbu_field_list_is_composing (HonbuFieldList *self)
{
  for (guint i = 0; i < self->rows->len; i++)
    if (honbu_field_row_is_composing (g_ptr_array_index (self->rows, i)))
      return TRUE;
  return FALSE;
}
