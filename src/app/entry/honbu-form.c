/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/entry/honbu-form.h"

#include <glib/gi18n.h>

#include "app/entry/honbu-field-row.h"
#include "app/entry/honbu-position-editor.h"
#include "app/honbu-ui.h"
#include "model/honbu-file.h"
#include "model/honbu-text.h"
#include "store/honbu-blobs.h"
#include "store/honbu-records.h"

struct _HonbuForm
{
  AdwBin parent_instance;

  GtkLabel *heading;
  GtkBox *primary;
  GtkExpander *more_expander;
  GtkBox *more;
  HonbuPositionEditor *position;
  GtkBox *attachments;
  GtkWidget *another_button;

  HonbuConsole *console;
  HonbuRecord *record;
  HonbuSketch *sketch;
  GPtrArray *rows;
  HonbuFieldRow *source_row;
  HonbuFieldRow *disaster_row;
  GPtrArray *new_files; /* paths */
  double traced_precision_m;
  gboolean drew_last; /* the sketch changed after the last key was typed */
  gboolean saving;
};

typedef struct
{
  HonbuRecord *record;
  GPtrArray *files;
  gboolean start_another;
} Job;

G_DEFINE_FINAL_TYPE (HonbuForm, honbu_form, ADW_TYPE_BIN)

static guint finished_signal;
static guint typed_signal;

/* Not fields of any class, but entered like them. */
static HonbuField source_field = { .name = "source" };
static HonbuField disaster_field = { .name = "disaster" };

static void
job_free (gpointer data)
{
  Job *job = data;

  honbu_record_free (job->record);
  g_ptr_array_unref (job->files);
  g_free (job);
}

static gboolean
save_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  const Job *job = data;
  g_autoptr (HonbuTxn) txn = honbu_store_begin (store, error);

  for (guint i = 0; txn != NULL && i < job->files->len; i++)
    if (!honbu_store_attach_file (store, job->record, g_ptr_array_index (job->files, i), error))
      return FALSE;
  return txn != NULL && honbu_store_save (store, job->record, error)
         && honbu_txn_commit (txn, error);
}

/* After a failure the form stays as it was, so that nothing has to be typed again. */
static void
saved_cb (GtkWidget *widget, gpointer data, const GError *error)
{
  HonbuForm *self = HONBU_FORM (widget);
  const Job *job = data;

  self->saving = FALSE;
  if (error != NULL)
    honbu_ui_show_message (widget, _("Not Saved"), error->message);
  else
    g_signal_emit (self, finished_signal, 0, job->record->id, job->start_another);
}

/* A row that was not touched is not read, since it may show less than is stored. */
static gboolean
read_rows (HonbuForm *self, HonbuRecord *record)
{
  HonbuFieldRow *first_wrong = NULL;

  for (guint i = 0; i < self->rows->len; i++)
    {
      HonbuFieldRow *row = g_ptr_array_index (self->rows, i);
      g_autofree char *value = NULL;

      if (!honbu_field_row_is_modified (row))
        continue;

      if (!honbu_field_row_read (row, &value))
        first_wrong = first_wrong != NULL ? first_wrong : row;
      else if (row == self->source_row)
        honbu_text_replace (&record->source, value);
      else if (row == self->disaster_row)
        honbu_text_replace (&record->disaster, value);
      else
        honbu_record_put (record, honbu_field_row_get_field (row)->name, value);
    }

  if (first_wrong == NULL)
    return TRUE;

  if (gtk_widget_is_ancestor (GTK_WIDGET (first_wrong), GTK_WIDGET (self->more)))
    gtk_expander_set_expanded (self->more_expander, TRUE);
  gtk_widget_grab_focus (GTK_WIDGET (first_wrong));
  return FALSE;
}

static gboolean
read_position (HonbuForm *self, HonbuRecord *record)
{
  g_autoptr (HonbuGeometry) geometry = NULL;

  if (!honbu_position_editor_read (self->position, &geometry))
    {
      gtk_widget_child_focus (GTK_WIDGET (self->position), GTK_DIR_TAB_FORWARD);
      return FALSE;
    }

  if (honbu_geometry_equal (geometry, record->geometry))
    return TRUE;

  if (honbu_position_editor_was_typed (self->position))
    honbu_record_place (record, geometry, HONBU_PLACEMENT_COORDINATES, 0);
  else
    honbu_record_place (record, geometry,
                        self->traced_precision_m > 0 ? HONBU_PLACEMENT_FAX : HONBU_PLACEMENT_MAP,
                        self->traced_precision_m);
  return TRUE;
}

static void show_attachments (HonbuForm *self);

static void
remove_file_cb (GtkWidget *button, gpointer index)
{
  HonbuForm *self = HONBU_FORM (gtk_widget_get_ancestor (button, HONBU_TYPE_FORM));

  g_ptr_array_remove_index (self->new_files, GPOINTER_TO_UINT (index));
  show_attachments (self);
}

static GtkBox *
add_attachment_line (HonbuForm *self, const char *name)
{
  GtkBox *line = GTK_BOX (gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 6));

  gtk_box_append (line, gtk_image_new_from_icon_name ("mail-attachment-symbolic"));
  gtk_box_append (line, g_object_new (GTK_TYPE_LABEL, "label", name, "xalign", 0.0, "hexpand", TRUE,
                                      "ellipsize", PANGO_ELLIPSIZE_MIDDLE, NULL));
  gtk_box_append (self->attachments, GTK_WIDGET (line));
  return line;
}

static void
show_attachments (HonbuForm *self)
{
  honbu_ui_empty_box (self->attachments);
  for (guint i = 0; i < self->record->attachments->len; i++)
    add_attachment_line (self, g_array_index (self->record->attachments, HonbuAttachment, i).name);

  for (guint i = 0; i < self->new_files->len; i++)
    {
      g_autofree char *name = honbu_file_get_name (g_ptr_array_index (self->new_files, i));
      GtkWidget *button = g_object_new (GTK_TYPE_BUTTON, "icon-name", "window-close-symbolic",
                                        "has-frame", FALSE, "tooltip-text",
                                        _("Do Not Attach"), NULL);

      g_signal_connect (button, "clicked", G_CALLBACK (remove_file_cb), GUINT_TO_POINTER (i));
      gtk_box_append (add_attachment_line (self, name), button);
    }
  gtk_widget_set_visible (GTK_WIDGET (self->attachments),
                          self->record->attachments->len + self->new_files->len > 0);
}

static void
file_chosen_cb (GtkWidget *widget, const char *path)
{
  g_ptr_array_add (HONBU_FORM (widget)->new_files, g_strdup (path));
  show_attachments (HONBU_FORM (widget));
}

static void
attach_cb (HonbuForm *self)
{
  honbu_ui_choose_file (GTK_WIDGET (self), _("Attach a File"), NULL, file_chosen_cb);
}

static void
typed_cb (HonbuForm *self)
{
  g_signal_emit (self, typed_signal, 0);
}

static void
sketch_changed_cb (HonbuForm *self)
{
  self->drew_last = TRUE;
}

/* The focus stays in a field while the map is clicked, but Undo should then mean the click. */
static gboolean
key_pressed_cb (HonbuForm *self, guint keyval, guint keycode, GdkModifierType state)
{
  gboolean is_undo = gdk_keyval_to_lower (keyval) == GDK_KEY_z && (state & GDK_CONTROL_MASK);

  if (is_undo && self->drew_last)
    {
      (state & GDK_SHIFT_MASK ? honbu_sketch_redo : honbu_sketch_undo) (self->sketch);
      return GDK_EVENT_STOP;
    }

  if (gdk_keyval_to_unicode (keyval) != 0)
    self->drew_last = FALSE;
  return GDK_EVENT_PROPAGATE;
}

static void
cancel_response_cb (HonbuForm *self, const char *response)
{
  if (g_str_equal (response, "save"))
    honbu_form_save (self, FALSE);
  else if (g_str_equal (response, "discard"))
    g_signal_emit (self, finished_signal, 0, NULL, FALSE);
}

static HonbuFieldRow *
add_row (HonbuForm *self, GtkBox *box, const HonbuField *field, const char *value)
{
  HonbuFieldRow *row = honbu_field_row_new (
      field, value, g_strcmp0 (field->name, self->record->klass->roles[HONBU_ROLE_SUMMARY]) == 0);

  gtk_box_append (box, GTK_WIDGET (row));
  g_ptr_array_add (self->rows, row);
  return row;
}

static gboolean
is_narrow (const HonbuField *field)
{
  return field->type == HONBU_FIELD_BOOLEAN || field->type == HONBU_FIELD_INTEGER;
}

/* Two narrow fields in a row share a line. */
static void
add_fields (HonbuForm *self, GtkBox *box, const GPtrArray *fields)
{
  for (guint i = 0; i < fields->len; i++)
    {
      const HonbuField *field = g_ptr_array_index (fields, i);
      const HonbuField *next = i + 1 < fields->len ? g_ptr_array_index (fields, i + 1) : NULL;
      GtkBox *line = box;

      if (next != NULL && is_narrow (field) && is_narrow (next))
        {
          line = g_object_new (GTK_TYPE_BOX, "spacing", 8, "homogeneous", TRUE, NULL);
          gtk_box_append (box, GTK_WIDGET (line));
          add_row (self, line, field, honbu_record_get (self->record, field->name));
          field = g_ptr_array_index (fields, ++i);
        }
      add_row (self, line, field, honbu_record_get (self->record, field->name));
    }
}

static void
build (HonbuForm *self)
{
  const HonbuRecord *record = self->record;
  const HonbuClass *klass = record->klass;
  g_autoptr (GPtrArray) others = g_ptr_array_new ();
  g_autofree char *heading = record->change == NULL
      ? g_strdup_printf (_("New: %s"), klass->theme->label)
      : g_strdup_printf (_("%s: Report %u"), klass->theme->label, record->version + 1);

  for (guint i = 0; i < klass->fields->len; i++)
    if (!g_ptr_array_find (klass->primary, klass->fields->pdata[i], NULL))
      g_ptr_array_add (others, klass->fields->pdata[i]);

  gtk_label_set_text (self->heading, heading);
  gtk_widget_set_visible (self->another_button, record->change == NULL);
  add_fields (self, self->primary, klass->primary);
  self->source_row = add_row (self, self->more, &source_field, record->source);
  self->disaster_row = add_row (self, self->more, &disaster_field, record->disaster);
  add_fields (self, self->more, others);
  show_attachments (self);
}

static gboolean
honbu_form_grab_focus (GtkWidget *widget)
{
  return gtk_widget_grab_focus (g_ptr_array_index (HONBU_FORM (widget)->rows, 0));
}

static void
honbu_form_finalize (GObject *object)
{
  HonbuForm *self = HONBU_FORM (object);

  g_clear_object (&self->console);
  g_clear_object (&self->sketch);
  g_clear_pointer (&self->record, honbu_record_free);
  g_ptr_array_unref (self->rows);
  g_ptr_array_unref (self->new_files);
  G_OBJECT_CLASS (honbu_form_parent_class)->finalize (object);
}

static void
honbu_form_class_init (HonbuFormClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = honbu_form_finalize;
  widget_class->grab_focus = honbu_form_grab_focus;
  source_field.label = _("Source of this report");
  disaster_field.label = _("Disaster");
  finished_signal = g_signal_new ("finished", HONBU_TYPE_FORM, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 2, G_TYPE_STRING, G_TYPE_BOOLEAN);
  typed_signal = g_signal_new ("typed", HONBU_TYPE_FORM, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                               G_TYPE_NONE, 0);

  g_type_ensure (HONBU_TYPE_POSITION_EDITOR);
  gtk_widget_class_set_template_from_resource (widget_class, HONBU_UI_TEMPLATE ("form"));
  gtk_widget_class_bind_template_child (widget_class, HonbuForm, heading);
  gtk_widget_class_bind_template_child (widget_class, HonbuForm, primary);
  gtk_widget_class_bind_template_child (widget_class, HonbuForm, more_expander);
  gtk_widget_class_bind_template_child (widget_class, HonbuForm, more);
  gtk_widget_class_bind_template_child (widget_class, HonbuForm, position);
  gtk_widget_class_bind_template_child (widget_class, HonbuForm, attachments);
  gtk_widget_class_bind_template_child (widget_class, HonbuForm, another_button);
  gtk_widget_class_bind_template_callback (widget_class, attach_cb);
  gtk_widget_class_bind_template_callback (widget_class, typed_cb);
  gtk_widget_class_bind_template_callback (widget_class, key_pressed_cb);
}

static void
honbu_form_init (HonbuForm *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->rows = g_ptr_array_new ();
  self->new_files = g_ptr_array_new_with_free_func (g_free);
}

HonbuForm *
honbu_form_new (HonbuConsole *console, const HonbuRecord *record)
{
  HonbuForm *self = g_object_new (HONBU_TYPE_FORM, NULL);

  self->console = g_object_ref (console);
  self->record = honbu_record_copy (record);
  if (record->change != NULL)
    honbu_record_stamp (self->record, HONBU_CHANNEL_ENTRY, NULL);

  self->sketch = honbu_sketch_new (record->klass->shape, record->geometry);
  g_signal_connect_object (self->sketch, "changed", G_CALLBACK (sketch_changed_cb), self,
                           G_CONNECT_SWAPPED);
  honbu_position_editor_set_sketch (self->position, self->sketch);
  gtk_widget_set_visible (gtk_widget_get_parent (GTK_WIDGET (self->position)),
                          record->klass->mapped);
  build (self);
  return self;
}

const HonbuRecord *
honbu_form_get_record (HonbuForm *self)
{
  return self->record;
}

HonbuSketch *
honbu_form_get_sketch (HonbuForm *self)
{
  return self->sketch;
}

void
honbu_form_set_traced (HonbuForm *self, double precision_m)
{
  self->traced_precision_m = precision_m;
}

gboolean
honbu_form_is_modified (HonbuForm *self)
{
  for (guint i = 0; i < self->rows->len; i++)
    if (honbu_field_row_is_modified (g_ptr_array_index (self->rows, i)))
      return TRUE;
  return self->new_files->len > 0 || honbu_sketch_can_undo (self->sketch)
         || honbu_position_editor_was_typed (self->position);
}

void
honbu_form_save (HonbuForm *self, gboolean start_another)
{
  g_autoptr (HonbuRecord) record = honbu_record_copy (self->record);

  if (self->saving)
    return;

  /* A key held a moment too long must not file a blank report. */
  if (record->change == NULL && record->attachments->len == 0 && !honbu_form_is_modified (self))
    {
      honbu_ui_toast (GTK_WIDGET (self), _("Nothing has been entered yet"), NULL, NULL, NULL);
      return;
    }

  honbu_record_stamp (record, record->channel, self->record->source);
  if (!read_rows (self, record) || !read_position (self, record))
    return;

  Job job = { g_steal_pointer (&record),
              g_ptr_array_copy (self->new_files, (GCopyFunc) (GCallback) g_strdup, NULL),
              start_another && self->record->change == NULL };

  self->saving = TRUE;
  honbu_ui_run (GTK_WIDGET (self), self->console, save_job, g_memdup2 (&job, sizeof job), job_free,
                saved_cb);
}

void
honbu_form_cancel (HonbuForm *self)
{
  if (self->saving)
    return;

  if (!honbu_form_is_modified (self))
    {
      g_signal_emit (self, finished_signal, 0, NULL, FALSE);
      return;
    }

  AdwMessageDialog *dialog = honbu_ui_new_dialog (
      GTK_WIDGET (self),
      _("Save This Report?"),
         _("It can be saved even if it is incomplete. What is not saved is lost."));

  adw_message_dialog_add_responses (
      dialog, "close", _("_Keep Editing"), "discard", _("_Discard"), "save", _("_Save"), NULL);
  adw_message_dialog_set_response_appearance (dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
  adw_message_dialog_set_response_appearance (dialog, "save", ADW_RESPONSE_SUGGESTED);
  adw_message_dialog_set_default_response (dialog, "save");
  g_signal_connect_object (dialog, "response", G_CALLBACK (cancel_response_cb), self,
                           G_CONNECT_SWAPPED);
  gtk_window_present (GTK_WINDOW (dialog));
}
