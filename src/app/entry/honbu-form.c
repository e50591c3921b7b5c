/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/entry/honbu-form.h"

#include <glib/gi18n.h>

#include "app/entry/honbu-field-list.h"
#include "app/entry/honbu-file-list.h"
#include "app/entry/honbu-form-places.h"
#include "app/honbu-ui.h"
#include "app/sync/honbu-editing.h"
#include "fax/honbu-fax-handling.h"
#include "model/honbu-describe.h"
#include "model/honbu-text.h"
#include "situation/honbu-duplicates.h"
#include "store/honbu-blobs.h"
#include "store/honbu-records.h"

#define DRAFT_DELAY_MS 700
#define PATIENCE_MS 1500

struct _HonbuForm
{
  AdwBin parent_instance;

  GtkLabel *heading;
  GtkLabel *warning;
  HonbuFileList *files;
  HonbuFieldList *fields;
  HonbuPositionEditor *position;
  GtkWidget *another_button;
  GtkButton *save_button;

  HonbuConsole *console;
  HonbuRecord *record;
  HonbuSketch *sketch;
  HonbuFormPlaces *places;
  double traced_precision_m;
  gboolean from_photo; /* the position is the one that a photograph gave */
  gboolean drew_last;  /* the sketch changed after the last key was typed */
  gboolean saving;
  guint waiting_timer;
  guint draft_timer;
  HonbuEditing *editing; /* NULL for a new record */
  char *lock_holder;     /* someone else, or NULL */

  HonbuRecord *fax; /* that saving accepts, or NULL */
  HonbuPage *page;
  guint n_proposals;
  GStrv made;
  HonbuFieldRow *resumed_row; /* that had the focus in the form which this one replaces */
};

typedef struct
{
  HonbuRecord *record;
  GPtrArray *files;
  gboolean start_another;
  HonbuPlaceUpdate *places; /* for what was typed just before saving */
  HonbuRecord *fax;
  HonbuPage *page;
  GStrv made;
} Job;

G_DEFINE_FINAL_TYPE (HonbuForm, honbu_form, ADW_TYPE_BIN)

enum
{
  FINISHED,
  RESUMED,
  MOVED,
  LOCATED,
  N_SIGNALS
};

static guint signals[N_SIGNALS];

static HonbuDraft *
make_draft (HonbuForm *self)
{
  HonbuDraft *draft = honbu_draft_new (self->record);
  g_autoptr (HonbuRecord) placed = honbu_record_copy (self->record);

  honbu_field_list_dump (self->fields, draft->texts);
  honbu_sketch_to_geometry (self->sketch, &draft->geometry, NULL);
  g_ptr_array_extend_and_steal (draft->files, honbu_file_list_dup_paths (self->files));
  draft->traced_precision_m = self->traced_precision_m;

  honbu_record_place (placed, draft->geometry, HONBU_PLACEMENT_MAP, 0);
  honbu_form_places_mark (self->places, placed);
  draft->placement = placed->placement;
  draft->precision_m = placed->precision_m;
  return draft;
}

static char *
describe_warning (HonbuForm *self, const HonbuDraft *draft)
{
  HonbuStore *store = honbu_console_get_reader (self->console);
  g_autoptr (HonbuRecord) so_far = honbu_record_copy (self->record);
  g_autoptr (HonbuRecord) other = NULL;
  const char *title_field = so_far->klass->roles[HONBU_ROLE_TITLE];
  double metres = 0;

  if (self->lock_holder != NULL)
    return g_strdup_printf (_("%s is editing this record now. What you save is sent when they finish, and both changes are kept."),
        self->lock_holder);

  if (so_far->change != NULL)
    {
      other = honbu_store_get (store, so_far->id, NULL);
      return other != NULL && !g_str_equal (other->change, so_far->change)
          ? g_strdup (_("This record has changed since you opened it. Saving keeps both changes."))
          : NULL;
    }

  if (title_field != NULL)
    honbu_record_set (so_far, title_field, g_hash_table_lookup (draft->texts, title_field), NULL);
  honbu_record_place (so_far, draft->geometry, HONBU_PLACEMENT_MAP, 0);
  if (!honbu_duplicates_find (store, so_far, &other, &metres, NULL) || other == NULL)
    return NULL;

  g_autofree char *title = honbu_describe_title (other);

  return g_strdup_printf (_("“%s” is %.0f m away. If it is the same, save this and then merge the two."), title, metres);
}

/* A draft that cannot be written is no reason to stop anyone typing; saving will say what is wrong.
 */
static void
settled_cb (gpointer data)
{
  HonbuForm *self = data;
  g_autoptr (HonbuDraft) draft = make_draft (self);
  g_autofree char *warning = self->saving ? NULL : describe_warning (self, draft);

  self->draft_timer = 0;
  honbu_ui_set_optional_label (self->warning, warning);
  if (honbu_form_is_modified (self) && !honbu_console_is_temporary (self->console))
    honbu_draft_save (draft, honbu_console_get_reader (self->console), NULL);
}

static void
changed_cb (HonbuForm *self)
{
  if (self->draft_timer == 0 && gtk_widget_get_root (GTK_WIDGET (self)) != NULL)
    self->draft_timer = g_timeout_add_once (DRAFT_DELAY_MS, settled_cb, self);
}

static void
holder_changed_cb (const char *holder, gpointer self)
{
  honbu_text_replace (&HONBU_FORM (self)->lock_holder, holder);
  changed_cb (self);
}

static void
finish (HonbuForm *self, const char *saved_id, gboolean start_another)
{
  g_autoptr (HonbuForm) alive = g_object_ref (self);

  honbu_draft_discard (honbu_console_get_reader (self->console), self->record->training);
  g_signal_emit (alive, signals[FINISHED], 0, saved_id, start_another);
  g_clear_handle_id (&self->draft_timer, g_source_remove);
}

static void
job_free (gpointer data)
{
  Job *job = data;

  honbu_record_free (job->record);
  g_ptr_array_unref (job->files);
  honbu_place_update_free (job->places);
  g_clear_pointer (&job->fax, honbu_record_free);
  g_clear_pointer (&job->page, honbu_page_unref);
  g_strfreev (job->made);
  g_free (job);
}

static gboolean
save_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  Job *job = data;

  honbu_place_update_run (job->places, store, &job->record);

  g_autoptr (HonbuTxn) txn = honbu_store_begin (store, error);

  for (guint i = 0; txn != NULL && i < job->files->len; i++)
    if (!honbu_store_attach_file (store, job->record, g_ptr_array_index (job->files, i), error))
      return FALSE;
  if (txn != NULL && job->fax != NULL)
    job->made = honbu_fax_accept_report (store, job->fax, job->page, job->record, error);
  return txn != NULL
         && (job->fax != NULL ? job->made != NULL : honbu_store_save (store, job->record, error))
         && honbu_txn_commit (txn, error);
}

/* The next report comes from the same desk, unless this one was someone else's. */
static void
remember_organisation (HonbuForm *self, const HonbuRecord *saved)
{
  const char *organisation = honbu_record_get_role (saved, HONBU_ROLE_ORGANISATION);
  const char *section = honbu_record_get_role (saved, HONBU_ROLE_SECTION);

  if (self->record->change != NULL || honbu_console_is_temporary (self->console))
    return;
  if (organisation != NULL)
    g_settings_set_string (honbu_ui_get_settings (), "organisation", organisation);
  if (section != NULL)
    g_settings_set_string (honbu_ui_get_settings (), "section", section);
}

/* After a failure the form stays as it was, so that nothing has to be typed again. */
/* A large import keeps others from writing until it ends. */
static gboolean
waiting_cb (gpointer data)
{
  HonbuForm *self = data;
  GtkRoot *root = gtk_widget_get_root (data);

  self->waiting_timer = 0;
  if (root == NULL)
    return G_SOURCE_REMOVE;

  /* What was typed now would not be in what is saved. An entry must lose the focus first. */
  if (gtk_widget_get_focus_child (data) != NULL)
    gtk_root_set_focus (root, NULL);
  gtk_widget_set_sensitive (data, FALSE);
  honbu_ui_toast (data, _("Waiting for other work to finish. The report will be saved then"), NULL,
                           NULL, NULL);
  return G_SOURCE_REMOVE;
}

static void
saved_cb (GtkWidget *widget, gpointer data, const GError *error)
{
  HonbuForm *self = HONBU_FORM (widget);
  const Job *job = data;

  self->saving = FALSE;
  gtk_widget_set_sensitive (widget, TRUE);
  g_clear_handle_id (&self->waiting_timer, g_source_remove);
  if (error != NULL)
    {
      honbu_ui_show_message (widget, _("Not Saved"), error->message);
      g_signal_emit (self, signals[RESUMED], 0);
      return;
    }

  self->made = g_strdupv (job->made);
  remember_organisation (self, job->record);
  finish (self, job->record->id, job->start_another);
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

  if (self->from_photo || honbu_position_editor_was_typed (self->position))
    honbu_record_place (record, geometry, HONBU_PLACEMENT_COORDINATES, 0);
  else
    honbu_record_place (record, geometry,
                        self->traced_precision_m > 0 ? HONBU_PLACEMENT_FAX : HONBU_PLACEMENT_MAP,
                        self->traced_precision_m);
  honbu_form_places_mark (self->places, record);
  return TRUE;
}

static void
file_chosen_cb (GtkWidget *widget, const char *path)
{
  honbu_form_attach (HONBU_FORM (widget), path);
}

static void
attach_cb (HonbuForm *self)
{
  honbu_ui_choose_file (GTK_WIDGET (self), _("Attach a File"), NULL, file_chosen_cb);
}

static void
typed_cb (HonbuForm *self)
{
  g_signal_emit (self, signals[MOVED], 0);
}

static void
located_cb (HonbuForm *self)
{
  g_signal_emit (self, signals[LOCATED], 0);
}

static void
place_chosen_cb (HonbuForm *self, double lon, double lat)
{
  honbu_sketch_set_shape (self->sketch, HONBU_SHAPE_POINT);
  honbu_sketch_add (self->sketch, (HonbuPosition){ lon, lat });
  self->from_photo = TRUE;
  g_signal_emit (self, signals[MOVED], 0);
}

static void
sketch_changed_cb (HonbuForm *self)
{
  self->drew_last = TRUE;
  self->from_photo = FALSE;
  changed_cb (self);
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
    finish (self, NULL, FALSE);
  else
    g_signal_emit (self, signals[RESUMED], 0);
}

static void
show_heading (HonbuForm *self)
{
  const HonbuRecord *record = self->record;
  const char *kind = honbu_class_get_plain_label (record->klass);
  g_autofree char *heading = record->change == NULL
      ? g_strdup_printf (_("New: %s"), kind)
      : g_strdup_printf (_("%s: Report %u"), kind, record->version + 1);

  gtk_label_set_text (self->heading, heading);
  gtk_widget_set_visible (self->another_button, record->change == NULL);
  gtk_widget_set_visible (gtk_widget_get_parent (GTK_WIDGET (self->position)),
                          record->klass->mapped);
}

static gboolean
honbu_form_grab_focus (GtkWidget *widget)
{
  HonbuForm *self = HONBU_FORM (widget);
  GtkWidget *row = GTK_WIDGET (g_steal_pointer (&self->resumed_row));

  if ((row == NULL || !gtk_widget_grab_focus (row))
      && !gtk_widget_grab_focus (GTK_WIDGET (self->fields)))
    return FALSE;

  /* An entry selects all its text, and the next key would replace what was typed. */
  GtkWidget *focus = gtk_root_get_focus (gtk_widget_get_root (widget));

  if (GTK_IS_EDITABLE (focus) && honbu_form_is_modified (self))
    gtk_editable_set_position (GTK_EDITABLE (focus), -1);
  return TRUE;
}

static void
honbu_form_dispose (GObject *object)
{
  HonbuForm *self = HONBU_FORM (object);

  if (self->places != NULL)
    g_object_run_dispose (G_OBJECT (self->places));
  g_clear_object (&self->places);
  G_OBJECT_CLASS (honbu_form_parent_class)->dispose (object);
  g_clear_handle_id (&self->draft_timer, g_source_remove);
  g_clear_handle_id (&self->waiting_timer, g_source_remove);
  g_clear_pointer (&self->editing, honbu_editing_end);
  g_clear_pointer (&self->lock_holder, g_free);
  g_clear_pointer (&self->made, g_strfreev);
  g_clear_pointer (&self->fax, honbu_record_free);
  g_clear_pointer (&self->page, honbu_page_unref);
  g_clear_object (&self->console);
  g_clear_object (&self->sketch);
  g_clear_pointer (&self->record, honbu_record_free);
}

static void
honbu_form_class_init (HonbuFormClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = honbu_form_dispose;
  widget_class->grab_focus = honbu_form_grab_focus;
  signals[FINISHED] = g_signal_new ("finished", HONBU_TYPE_FORM, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                    NULL, G_TYPE_NONE, 2, G_TYPE_STRING, G_TYPE_BOOLEAN);
  signals[RESUMED] = g_signal_new ("resumed", HONBU_TYPE_FORM, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                   NULL, G_TYPE_NONE, 0);
  signals[MOVED] = g_signal_new ("moved", HONBU_TYPE_FORM, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                 G_TYPE_NONE, 0);
  signals[LOCATED] = g_signal_new ("located", HONBU_TYPE_FORM, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                   NULL, G_TYPE_NONE, 0);

  g_type_ensure (HONBU_TYPE_FIELD_LIST);
  g_type_ensure (HONBU_TYPE_FILE_LIST);
  g_type_ensure (HONBU_TYPE_POSITION_EDITOR);
  gtk_widget_class_set_template_from_resource (widget_class, HONBU_UI_TEMPLATE ("form"));
  gtk_widget_class_bind_template_child (widget_class, HonbuForm, heading);
  gtk_widget_class_bind_template_child (widget_class, HonbuForm, warning);
  gtk_widget_class_bind_template_child (widget_class, HonbuForm, files);
  gtk_widget_class_bind_template_child (widget_class, HonbuForm, fields);
  gtk_widget_class_bind_template_child (widget_class, HonbuForm, position);
  gtk_widget_class_bind_template_child (widget_class, HonbuForm, another_button);
  gtk_widget_class_bind_template_child (widget_class, HonbuForm, save_button);
  gtk_widget_class_bind_template_callback (widget_class, attach_cb);
  gtk_widget_class_bind_template_callback (widget_class, typed_cb);
  gtk_widget_class_bind_template_callback (widget_class, key_pressed_cb);
  gtk_widget_class_bind_template_callback (widget_class, changed_cb);
  gtk_widget_class_bind_template_callback (widget_class, place_chosen_cb);
}

static void
honbu_form_init (HonbuForm *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

HonbuForm *
honbu_form_new (HonbuConsole *console, const HonbuRecord *record)
{
  g_autoptr (HonbuDraft) draft = honbu_draft_new (record);

  draft->geometry = honbu_geometry_ref (record->geometry);
  return honbu_form_new_from_draft (console, draft);
}

HonbuForm *
honbu_form_new_from_draft (HonbuConsole *console, const HonbuDraft *draft)
{
  HonbuForm *self = g_object_new (HONBU_TYPE_FORM, NULL);
  const HonbuRecord *record = draft->record;

  self->console = g_object_ref (console);
  self->record = honbu_record_copy (record);
  self->traced_precision_m = draft->traced_precision_m;
  if (record->change != NULL)
    honbu_record_stamp (self->record, HONBU_CHANNEL_ENTRY, NULL);

  self->sketch = honbu_sketch_new (record->klass->shape, record->geometry);
  if (!honbu_geometry_equal (draft->geometry, record->geometry))
    honbu_sketch_replace (self->sketch, draft->geometry);

  honbu_position_editor_set_sketch (self->position, self->sketch);
  honbu_field_list_fill (self->fields, console, self->record, draft->texts);
  honbu_file_list_fill (self->files, console, record);
  for (guint i = 0; i < draft->files->len; i++)
    honbu_form_attach (self, g_ptr_array_index (draft->files, i));

  self->places = honbu_form_places_new (console, draft, self->fields, self->position, self->sketch);
  g_signal_connect_object (self->places, "moved", G_CALLBACK (located_cb), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->sketch, "changed", G_CALLBACK (sketch_changed_cb), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (console, "changed", G_CALLBACK (changed_cb), self, G_CONNECT_SWAPPED);
  if (self->record->change != NULL)
    self->editing = honbu_editing_begin (honbu_console_get_sources (console), self->record,
                                         holder_changed_cb, self);
  show_heading (self);
  return self;
}

HonbuForm *
honbu_form_new_from_form (HonbuForm *other, const HonbuRecord *record)
{
  g_autoptr (HonbuDraft) draft = make_draft (other);

  honbu_form_places_drop_filled (other->places, draft->texts);
  honbu_draft_rebase (draft, record);

  HonbuForm *self = honbu_form_new_from_draft (other->console, draft);
  const char *focused = honbu_field_list_get_focused (other->fields);

  self->resumed_row = focused != NULL ? honbu_field_list_find_row (self->fields, focused) : NULL;
  return self;
}

gboolean
honbu_form_is_modified (HonbuForm *self)
{
  g_autoptr (HonbuDraft) draft = make_draft (self);

  honbu_form_places_drop_filled (self->places, draft->texts);
  return g_hash_table_size (draft->texts) > 0 || draft->files->len > 0
         || honbu_sketch_can_undo (self->sketch)
         || honbu_position_editor_was_typed (self->position);
}

gboolean
honbu_form_is_saving (HonbuForm *self)
{
  return self->saving;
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
honbu_form_set_page (HonbuForm *self, const HonbuRecord *fax, HonbuPage *page, guint n_proposals)
{
  g_autoptr (HonbuRecord) last_fax = self->fax;
  g_autoptr (HonbuPage) last_page = self->page;
  g_autofree char *several = g_strdup_printf (_("_Accept %u Records"), n_proposals);

  self->fax = honbu_record_copy (fax);
  self->page = honbu_page_ref (page);
  self->n_proposals = n_proposals;
  gtk_button_set_label (self->save_button, n_proposals > 1 ? several : _("_Accept"));
  gtk_button_set_label (GTK_BUTTON (self->another_button), _("Save, Add Another"));
  gtk_widget_set_visible (self->another_button, n_proposals == 0);
}

const char *const *
honbu_form_get_made (HonbuForm *self)
{
  return (const char *const *) self->made;
}

void
honbu_form_set_traced (HonbuForm *self, double precision_m)
{
  self->traced_precision_m = precision_m;
}

void
honbu_form_attach (HonbuForm *self, const char *path)
{
  honbu_file_list_add (self->files, path);
}

void
honbu_form_take_place (HonbuForm *self, const HonbuPlace *place)
{
  honbu_form_places_take (self->places, place);
}

void
honbu_form_save (HonbuForm *self, gboolean start_another)
{
  g_autoptr (HonbuRecord) record = honbu_record_copy (self->record);

  /* Saving now would drop the words that are still being converted. */
  if (self->saving || honbu_field_list_is_composing (self->fields))
    return;

  /* A key held a moment too long must not file a blank report. */
  if (record->change == NULL && self->n_proposals == 0
      && (record->attachments->len == 0 || self->fax != NULL) && !honbu_form_is_modified (self))
    {
      honbu_ui_toast (GTK_WIDGET (self), _("Nothing has been entered yet"), NULL, NULL, NULL);
      return;
    }

  honbu_record_stamp (record, record->channel, self->record->source);
  if (!honbu_field_list_read (self->fields, record) || !read_position (self, record))
    {
      g_signal_emit (self, signals[RESUMED], 0);
      return;
    }

  Job job = { g_steal_pointer (&record), honbu_file_list_dup_paths (self->files),
              start_another && self->record->change == NULL && self->n_proposals == 0,
              honbu_place_update_new (self->places) };

  if (self->fax != NULL && !job.start_another)
    {
      job.fax = honbu_record_copy (self->fax);
      job.page = honbu_page_ref (self->page);
    }

  self->saving = TRUE;
  self->waiting_timer = g_timeout_add (PATIENCE_MS, waiting_cb, self);
  honbu_ui_run (GTK_WIDGET (self), self->console, save_job, g_memdup2 (&job, sizeof job), job_free,
                saved_cb);
}

void
honbu_form_cancel (HonbuForm *self)
{
  if (self->saving || honbu_field_list_is_composing (self->fields))
    return;

  if (!honbu_form_is_modified (self))
    {
      finish (self, NULL, FALSE);
      return;
    }

  AdwMessageDialog *dialog = honbu_ui_new_dialog (
      GTK_WIDGET (self),
      _("Save This Report?"),
         _("It can be saved even if it is incomplete. What is not saved is lost."));

  adw_message_dialog_add_responses (
      dialog, "close", _("_Keep Editing"), "discard", _("_Discard"), "save", _("_Save"), NULL);
  if (self->n_proposals > 1)
    {
      adw_message_dialog_format_body (
          dialog,
          _("Saving accepts the fax page and makes %u records, one for each mark. If you discard what you typed, the page stays in the inbox."),
             self->n_proposals);
      adw_message_dialog_set_response_label (dialog, "save",
                                             gtk_button_get_label (self->save_button));
    }
  adw_message_dialog_set_response_appearance (dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
  adw_message_dialog_set_response_appearance (dialog, "save", ADW_RESPONSE_SUGGESTED);
  adw_message_dialog_set_default_response (dialog, "save");
  g_signal_connect_object (dialog, "response", G_CALLBACK (cancel_response_cb), self,
                           G_CONNECT_SWAPPED);
  gtk_window_present (GTK_WINDOW (dialog));
}
