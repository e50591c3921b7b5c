/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/records/honbu-quick-fields.h"

#include <glib/gi18n.h>

#include "app/entry/honbu-field-row.h"
#include "app/honbu-ui.h"
#include "model/honbu-describe.h"
#include "store/honbu-records.h"

struct _HonbuQuickFields
{
  GtkBox parent_instance;

  HonbuConsole *console;
  HonbuRecord *record;
  GPtrArray *rows; /* in the order of the class's quick fields */
};

G_DEFINE_FINAL_TYPE (HonbuQuickFields, honbu_quick_fields, GTK_TYPE_BOX)

static const char *
get_value (const HonbuRecord *record, HonbuFieldRow *row)
{
  return honbu_record_get (record, honbu_field_row_get_path (row));
}

static gboolean
save_job (HonbuStore *store, gpointer record, GCancellable *cancellable, GError **error)
{
  return honbu_store_save (store, record, error);
}

static void
saved_cb (GtkWidget *widget, gpointer record, const GError *error)
{
  HonbuQuickFields *self = HONBU_QUICK_FIELDS (widget);

  if (error == NULL)
    return;

  /* What was not saved must not stand there as if it had been. */
  for (guint i = 0; i < self->rows->len; i++)
    honbu_field_row_reset (self->rows->pdata[i], get_value (self->record, self->rows->pdata[i]));
  honbu_ui_show_message (widget, _("Not Saved"), error->message);
}

/* Returns FALSE if the row holds a wrong value, which it then says itself. */
static gboolean
commit (HonbuQuickFields *self, HonbuFieldRow *row)
{
  g_autofree char *value = NULL;

  if (!honbu_field_row_is_modified (row))
    return TRUE;
  if (!honbu_field_row_read (row, &value))
    return FALSE;

  HonbuRecord *edit = honbu_record_copy (self->record);

  honbu_field_row_reset (row, value);
  honbu_record_choose (edit, honbu_field_row_get_path (row), value);
  honbu_record_stamp (edit, HONBU_CHANNEL_ENTRY, NULL);
  honbu_ui_run (GTK_WIDGET (self), self->console, save_job, edit,
                (GDestroyNotify) honbu_record_free, saved_cb);
  return TRUE;
}

static void
committed_cb (HonbuQuickFields *self, HonbuFieldRow *row)
{
  commit (self, row);
}

static void
focus_left_cb (HonbuQuickFields *self, GtkEventController *controller)
{
  commit (self, HONBU_FIELD_ROW (gtk_event_controller_get_widget (controller)));
}

/* The rows are going out of sight, and a click on the map has not taken the focus from them. */
static void
leave_record (HonbuQuickFields *self)
{
  for (guint i = 0; self->record != NULL && i < self->rows->len; i++)
    {
      HonbuFieldRow *row = g_ptr_array_index (self->rows, i);

      if (commit (self, row))
        continue;

      const HonbuField *field = g_ptr_array_index (self->record->klass->quick, i);
      g_autofree char *title = honbu_describe_title (self->record);
      g_autofree char *advice = honbu_field_describe_expected (field);
      /* Translators: a field, the title of its record, and what the field takes. */
      g_autofree char *text = g_strdup_printf (_("%s of “%s” was not saved. %s"), field->label,
                                                  title, advice);

      honbu_field_row_reset (row, get_value (self->record, row));
      honbu_ui_toast (GTK_WIDGET (self), text, NULL, NULL, NULL);
    }
}

static void
add_row (HonbuQuickFields *self, const HonbuField *field)
{
  HonbuFieldRow *row = honbu_field_row_new (self->console, field, field->name,
                                            honbu_record_get (self->record, field->name), FALSE);
  GtkEventController *focus = gtk_event_controller_focus_new ();

  gtk_widget_set_tooltip_text (GTK_WIDGET (row), _("A change here is saved with no form"));
  gtk_widget_set_valign (GTK_WIDGET (row), GTK_ALIGN_START);
  g_signal_connect_swapped (row, "committed", G_CALLBACK (committed_cb), self);
  g_signal_connect_swapped (focus, "leave", G_CALLBACK (focus_left_cb), self);
  gtk_widget_add_controller (GTK_WIDGET (row), focus);
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (row));
  g_ptr_array_add (self->rows, row);
}

static void
honbu_quick_fields_finalize (GObject *object)
{
  HonbuQuickFields *self = HONBU_QUICK_FIELDS (object);

  g_clear_object (&self->console);
  g_clear_pointer (&self->record, honbu_record_free);
  g_ptr_array_unref (self->rows);
  G_OBJECT_CLASS (honbu_quick_fields_parent_class)->finalize (object);
}

static void
honbu_quick_fields_class_init (HonbuQuickFieldsClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = honbu_quick_fields_finalize;
}

static void
honbu_quick_fields_init (HonbuQuickFields *self)
{
  self->rows = g_ptr_array_new ();
  g_signal_connect (self, "unmap", G_CALLBACK (leave_record), NULL);
}

void
honbu_quick_fields_show (HonbuQuickFields *self, HonbuConsole *console, const HonbuRecord *record)
{
  gboolean same = self->record != NULL && self->record->klass == record->klass
                  && g_str_equal (self->record->id, record->id);

  if (!same)
    {
      leave_record (self);
      if (gtk_widget_get_focus_child (GTK_WIDGET (self)) != NULL)
        gtk_root_set_focus (gtk_widget_get_root (GTK_WIDGET (self)), NULL);
      g_ptr_array_set_size (self->rows, 0);
      honbu_ui_empty_box (GTK_BOX (self));
    }

  for (guint i = 0; i < self->rows->len; i++)
    {
      HonbuFieldRow *row = g_ptr_array_index (self->rows, i);

      if (!honbu_field_row_is_modified (row)
          && g_strcmp0 (get_value (self->record, row), get_value (record, row)) != 0)
        honbu_field_row_reset (row, get_value (record, row));
    }

  g_set_object (&self->console, console);
  g_clear_pointer (&self->record, honbu_record_free);
  self->record = honbu_record_copy (record);
  for (guint i = self->rows->len; i < record->klass->quick->len; i++)
    add_row (self, g_ptr_array_index (record->klass->quick, i));
  gtk_widget_set_visible (GTK_WIDGET (self), self->rows->len > 0 && !record->deleted);
}
