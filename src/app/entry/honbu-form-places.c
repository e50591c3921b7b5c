/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/entry/honbu-form-places.h"

#include "app/places/honbu-place-popover.h"
#include "model/honbu-text.h"
#include "sync/honbu-remote-places.h"

/* A drag is looked up when it pauses. */
#define SKETCH_DELAY_MS 150
#define HUB_PATIENCE_MS 2000

struct _HonbuFormPlaces
{
  GObject parent_instance;

  HonbuConsole *console;
  HonbuRecord *record; /* as the form was opened on */
  HonbuPositionEditor *position;
  HonbuSketch *sketch;
  GPtrArray *rows; /* of the place fields */
  GPtrArray *popovers;

  HonbuTether *tether; /* NULL once disposed of */
  HonbuPlaceUpdate *running;
  guint timer;
};

struct HonbuPlaceUpdate
{
  HonbuTether *tether;
  HonbuPosition near;
  HonbuLink *link;
  GCancellable *patience;
  HonbuRecord *before;
  HonbuRecord *after;
};

G_DEFINE_FINAL_TYPE (HonbuFormPlaces, honbu_form_places, G_TYPE_OBJECT)

static guint moved_signal;

/* The record as it stands in the form, as far as places go. An unfinished area is no position. */
static HonbuRecord *
read_form (HonbuFormPlaces *self)
{
  HonbuRecord *now = honbu_record_copy (self->record);
  g_autoptr (HonbuGeometry) geometry = NULL;

  for (guint i = 0; i < self->rows->len; i++)
    {
      g_autofree char *typed = honbu_field_row_dup_text (self->rows->pdata[i]);
      g_autofree char *text = honbu_text_clean (typed);

      honbu_record_put (now, honbu_field_row_get_path (self->rows->pdata[i]), text);
    }

  honbu_sketch_to_geometry (self->sketch, &geometry, NULL);
  honbu_record_place (now, geometry, HONBU_PLACEMENT_MAP, 0);
  return now;
}

static void
move_sketch (HonbuFormPlaces *self, const HonbuGeometry *geometry)
{
  honbu_sketch_replace (self->sketch, geometry);
  if (geometry == NULL)
    honbu_sketch_set_shape (self->sketch, self->record->klass->shape);
  g_signal_emit (self, moved_signal, 0);
}

/* Text that is filled in is selected, so that typing on in that field replaces it. */
static void
write_form (HonbuFormPlaces *self, const HonbuRecord *before, const HonbuRecord *after)
{
  for (guint i = 0; i < self->rows->len; i++)
    {
      HonbuFieldRow *row = g_ptr_array_index (self->rows, i);
      const char *text = honbu_record_get (after, honbu_field_row_get_path (row));

      if (g_strcmp0 (text, honbu_record_get (before, honbu_field_row_get_path (row))) == 0)
        continue;

      honbu_field_row_set_text (row, text != NULL ? text : "");
      if ((gtk_widget_get_state_flags (GTK_WIDGET (row)) & GTK_STATE_FLAG_FOCUS_WITHIN) != 0)
        {
          gtk_widget_grab_focus (GTK_WIDGET (row));
          for (guint j = 0; j < self->popovers->len; j++)
            honbu_place_popover_dismiss (self->popovers->pdata[j]);
        }
    }

  if (!honbu_geometry_equal (before->geometry, after->geometry))
    move_sketch (self, after->geometry);
}

static gboolean
update_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  HonbuPlaceUpdate *update = data;

  if (!honbu_place_update_run (update, store, &update->after))
    g_clear_pointer (&update->after, honbu_record_free);
  return TRUE;
}

static gboolean
is_composing (HonbuFormPlaces *self)
{
  for (guint i = 0; i < self->rows->len; i++)
    if (honbu_field_row_is_composing (self->rows->pdata[i]))
      return TRUE;
  return FALSE;
}

/* If the form has changed meanwhile the answer is dropped: leaving that field will ask again. */
static void
updated_cb (GObject *workspace, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (HonbuFormPlaces) self = user_data;
  HonbuPlaceUpdate *update = honbu_workspace_get_job_data (result);

  if (update != self->running)
    return;

  g_autoptr (HonbuRecord) now = read_form (self);

  self->running = NULL;
  if (!honbu_workspace_run_finish (HONBU_WORKSPACE (workspace), result, NULL)
      || update->after == NULL || !honbu_record_says_same (now, update->before)
      || is_composing (self))
    return;

  honbu_tether_free (self->tether);
  self->tether = g_steal_pointer (&update->tether);
  write_form (self, now, update->after);

  g_autofree char *note = honbu_tether_describe (self->tether, TRUE);

  honbu_position_editor_show_note (self->position, note,
                                   honbu_tether_get_offer (self->tether) != NULL);
}

static void
stop_updating (HonbuFormPlaces *self)
{
  if (self->running != NULL)
    g_cancellable_cancel (g_steal_pointer (&self->running)->patience);
  g_clear_handle_id (&self->timer, g_source_remove);
}

static void
start_update (HonbuFormPlaces *self)
{
  g_autoptr (HonbuRecord) now = self->tether != NULL ? read_form (self) : NULL;
  guint n_vertices = 0;

  stop_updating (self);
  if (now == NULL || !honbu_tether_is_due (self->tether, now))
    return;

  honbu_sketch_get_vertices (self->sketch, &n_vertices);
  if (now->geometry == NULL && n_vertices > 0)
    return;

  self->running = honbu_place_update_new (self);
  self->running->after = honbu_record_copy (now);
  self->running->before = g_steal_pointer (&now);
  honbu_workspace_run_async (honbu_console_get_workspace (self->console), update_job, self->running,
                             (GDestroyNotify) honbu_place_update_free, NULL, updated_cb,
                             g_object_ref (self));
}

static void
sketch_rested_cb (gpointer self)
{
  HONBU_FORM_PLACES (self)->timer = 0;
  start_update (self);
}

static void
sketch_changed_cb (HonbuFormPlaces *self)
{
  stop_updating (self);
  self->timer = g_timeout_add_once (SKETCH_DELAY_MS, sketch_rested_cb, self);
}

static const char *
get_field (HonbuPlacePopover *popover)
{
  return honbu_field_row_get_path (HONBU_FIELD_ROW (gtk_widget_get_parent (GTK_WIDGET (popover))));
}

static GStrv
field_phrases_cb (HonbuFormPlaces *self, HonbuPlacePopover *popover)
{
  g_autoptr (HonbuRecord) now = read_form (self);

  return honbu_placing_get_phrases (now, get_field (popover));
}

static void
field_chosen_cb (HonbuFormPlaces *self, const HonbuPlace *place, HonbuPlacePopover *popover)
{
  g_autoptr (HonbuRecord) before = read_form (self);
  g_autoptr (HonbuRecord) after = honbu_record_copy (before);

  honbu_tether_choose (self->tether, after, get_field (popover), place);
  write_form (self, before, after);
  start_update (self);
}

static GStrv
position_phrases_cb (HonbuFormPlaces *self)
{
  g_autofree char *words = honbu_position_editor_dup_words (self->position);

  return g_strdupv ((char *[]){ words, NULL });
}

/* Like a typed latitude and longitude, a point goes on the end of a line or an area. */
static void
position_chosen_cb (HonbuFormPlaces *self, const HonbuPlace *place)
{
  g_autoptr (HonbuRecord) now = read_form (self);

  honbu_tether_take (self->tether, now, place);
  if (now->geometry == NULL || now->geometry->shape != HONBU_SHAPE_POINT)
    {
      move_sketch (self, now->geometry);
      return;
    }

  honbu_sketch_add (self->sketch, place->position);
  g_signal_emit (self, moved_signal, 0);
}

/* Saving needs the answer now, and the workspace's takes a few milliseconds. */
static gboolean
words_typed_cb (HonbuFormPlaces *self, const char *words)
{
  HonbuPosition near = honbu_console_get_centre (self->console);
  g_autoptr (GPtrArray) places = honbu_gazetteer_locate (
      honbu_console_get_reader (self->console), words,
      &(HonbuPlaceContext){ .near = &near, .training = self->record->training }, NULL);

  if (honbu_locator_pick (places) != NULL)
    position_chosen_cb (self, honbu_locator_pick (places));
  return honbu_locator_pick (places) != NULL;
}

static void
offer_taken_cb (HonbuFormPlaces *self)
{
  const HonbuPlace *offer = honbu_tether_get_offer (self->tether);
  g_autoptr (HonbuPlace) place = offer != NULL ? honbu_place_copy (offer) : NULL;

  if (place != NULL)
    honbu_form_places_take (self, place);
}

static void
add_popover (HonbuFormPlaces *self,
             GtkEntry *entry,
             gboolean posts_only,
             GCallback phrases,
             GCallback chosen)
{
  HonbuPlacePopover *popover = honbu_place_popover_attach (
      entry, self->console,
      (posts_only ? HONBU_LOOK_UP_POSTS_ONLY : 0)
          | (honbu_placing_is_personal (self->record->klass) ? HONBU_LOOK_UP_PRIVATELY : 0));

  g_signal_connect_object (popover, "phrases", phrases, self, G_CONNECT_SWAPPED);
  g_signal_connect_object (popover, "chosen", chosen, self, G_CONNECT_SWAPPED);
  g_ptr_array_add (self->popovers, popover);
}

static void
add_row (HonbuFormPlaces *self, HonbuFieldRow *row)
{
  const HonbuClass *klass = self->record->klass;
  const char *field = honbu_field_row_get_path (row);
  GtkEventController *focus = gtk_event_controller_focus_new ();

  g_ptr_array_add (self->rows, row);
  g_signal_connect_object (focus, "leave", G_CALLBACK (start_update), self, G_CONNECT_SWAPPED);
  gtk_widget_add_controller (GTK_WIDGET (row), focus);

  if (honbu_field_row_get_entry (row) != NULL && honbu_placing_reads_field (klass, field))
    add_popover (self, honbu_field_row_get_entry (row),
                 g_strcmp0 (field, klass->roles[HONBU_ROLE_ROUTE]) == 0,
                 G_CALLBACK (field_phrases_cb), G_CALLBACK (field_chosen_cb));
}

static void
honbu_form_places_dispose (GObject *object)
{
  HonbuFormPlaces *self = HONBU_FORM_PLACES (object);

  stop_updating (self);
  g_clear_pointer (&self->tether, honbu_tether_free);
  g_clear_pointer (&self->record, honbu_record_free);
  g_clear_pointer (&self->rows, g_ptr_array_unref);
  g_clear_pointer (&self->popovers, g_ptr_array_unref);
  g_clear_object (&self->sketch);
  g_clear_object (&self->console);
  G_OBJECT_CLASS (honbu_form_places_parent_class)->dispose (object);
}

static void
honbu_form_places_class_init (HonbuFormPlacesClass *klass)
{
  G_OBJECT_CLASS (klass)->dispose = honbu_form_places_dispose;
  moved_signal = g_signal_new ("moved", HONBU_TYPE_FORM_PLACES, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                               NULL, G_TYPE_NONE, 0);
}

static void
honbu_form_places_init (HonbuFormPlaces *self)
{
  self->rows = g_ptr_array_new ();
  self->popovers = g_ptr_array_new ();
}

HonbuFormPlaces *
honbu_form_places_new (HonbuConsole *console,
                       const HonbuDraft *draft,
                       HonbuFieldList *fields,
                       HonbuPositionEditor *position,
                       HonbuSketch *sketch)
{
  HonbuFormPlaces *self = g_object_new (HONBU_TYPE_FORM_PLACES, NULL);
  g_autoptr (GPtrArray) names = honbu_placing_list_fields (draft->record->klass);

  self->console = g_object_ref (console);
  self->record = honbu_record_copy (draft->record);
  self->position = position;
  self->sketch = g_object_ref (sketch);

  for (guint i = 0; i < names->len; i++)
    if (honbu_field_list_find_row (fields, names->pdata[i]) != NULL)
      add_row (self, honbu_field_list_find_row (fields, names->pdata[i]));
  add_popover (self, honbu_position_editor_get_entry (position), FALSE,
               G_CALLBACK (position_phrases_cb), G_CALLBACK (position_chosen_cb));

  /* Below, it would cover the buttons that save. */
  gtk_popover_set_position (g_ptr_array_index (self->popovers, self->popovers->len - 1),
                            GTK_POS_TOP);

  /* A draft that has a position of its own has had its words read. */
  g_autoptr (HonbuRecord) drafted = read_form (self);

  honbu_record_place (drafted, draft->geometry, draft->placement, draft->precision_m);
  self->tether = honbu_tether_new (
      honbu_geometry_equal (draft->geometry, self->record->geometry) ? self->record : drafted);

  g_signal_connect_object (sketch, "changed", G_CALLBACK (sketch_changed_cb), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (position, "words-typed", G_CALLBACK (words_typed_cb), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (position, "offer-taken", G_CALLBACK (offer_taken_cb), self,
                           G_CONNECT_SWAPPED);
  return self;
}

void
honbu_form_places_take (HonbuFormPlaces *self, const HonbuPlace *place)
{
  g_autoptr (HonbuRecord) now = read_form (self);

  honbu_tether_take (self->tether, now, place);
  move_sketch (self, now->geometry);
  start_update (self);
}

static gboolean
is_filled (gpointer path, gpointer text, gpointer tether)
{
  const char *filled = honbu_tether_get_filled (tether, path);

  return filled != NULL && g_strcmp0 (filled, text) == 0;
}

void
honbu_form_places_drop_filled (HonbuFormPlaces *self, GHashTable *texts)
{
  g_hash_table_foreach_remove (texts, is_filled, self->tether);
}

gboolean
honbu_form_places_mark (HonbuFormPlaces *self, HonbuRecord *record)
{
  return honbu_tether_mark (self->tether, record);
}

static gboolean
lose_patience_cb (gpointer patience)
{
  g_cancellable_cancel (patience);
  return G_SOURCE_REMOVE;
}

HonbuPlaceUpdate *
honbu_place_update_new (HonbuFormPlaces *places)
{
  HonbuPlaceUpdate *self = g_new0 (HonbuPlaceUpdate, 1);
  const HonbuLink *link = honbu_sources_get_place_link (
      honbu_console_get_sources (places->console));

  self->tether = honbu_tether_copy (places->tether);
  self->near = honbu_console_get_centre (places->console);
  self->link = link != NULL && !honbu_placing_is_personal (places->record->klass)
                   ? honbu_link_copy (link)
                   : NULL;
  self->patience = g_cancellable_new ();
  g_timeout_add_full (G_PRIORITY_DEFAULT, HUB_PATIENCE_MS, lose_patience_cb,
                      g_object_ref (self->patience), g_object_unref);
  return self;
}

gboolean
honbu_place_update_run (HonbuPlaceUpdate *self, HonbuStore *store, HonbuRecord **record)
{
  g_auto (HonbuRemotePlaces) both;
  HonbuLocator locator = honbu_remote_places_init (&both, store, self->link, self->patience);
  g_autoptr (HonbuRecord) updated = honbu_record_copy (*record);

  if (!honbu_tether_update (self->tether, &locator, &self->near, updated, NULL))
    return FALSE;

  honbu_record_free (*record);
  *record = g_steal_pointer (&updated);
  return TRUE;
}

void
honbu_place_update_free (HonbuPlaceUpdate *self)
{
  g_clear_pointer (&self->tether, honbu_tether_free);
  g_clear_pointer (&self->link, honbu_link_free);
  g_clear_pointer (&self->before, honbu_record_free);
  g_clear_pointer (&self->after, honbu_record_free);
  g_object_unref (self->patience);
  g_free (self);
}
