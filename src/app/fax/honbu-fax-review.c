/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "app/fax/honbu-fax-review-private.h"
#include "fax/honbu-fax-places.h"
#include "fax/honbu-fax-reading.h"
#include "fax/honbu-fax-reports.h"
#include "fax/honbu-page-cleanup.h"
#include "model/honbu-text.h"
#include "store/honbu-records.h"

/* Opening a page, and keeping it in step with the workspace. */

/* Any square pixels will do for a picture that is only looked at. */
#define NOTES_DPI 200

typedef struct
{
  HonbuRecord *fax;
  char *text; /* an id, or a sheet number */
  gboolean flag;
  HonbuPage *original;
  HonbuPage *clean;
  HonbuPage *notes;
  GPtrArray *places;
} Job;

G_DEFINE_FINAL_TYPE (HonbuFaxReview, honbu_fax_review, G_TYPE_OBJECT)

static guint changed_signal;
static guint loaded_signal;
static guint notice_signal;

static void refresh (HonbuFaxReview *self);

static void
job_free (gpointer data)
{
  Job *job = data;

  g_clear_pointer (&job->fax, honbu_record_free);
  g_clear_pointer (&job->original, honbu_page_unref);
  g_clear_pointer (&job->clean, honbu_page_unref);
  g_clear_pointer (&job->notes, honbu_page_unref);
  g_clear_pointer (&job->places, g_ptr_array_unref);
  g_free (job->text);
  g_free (job);
}

static void
push (HonbuJobQueue *queue, HonbuJobFunc func, const Job *job, HonbuJobDoneFunc done)
{
  honbu_job_queue_push (queue, func, g_memdup2 (job, sizeof *job), job_free, done);
}

static gboolean
differ (const HonbuRecord *a, const HonbuRecord *b, const char *field)
{
  return g_strcmp0 (honbu_record_get (a, field), honbu_record_get (b, field)) != 0;
}

static void
written_cb (gpointer self, gpointer data, const GError *error)
{
  if (error != NULL)
    honbu_fax_review_emit_notice (self, error->message);
  refresh (self);
}

static gboolean
claim_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  return honbu_fax_claim (store, ((Job *) data)->text, ((Job *) data)->flag, error);
}

static gboolean
release_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  return honbu_fax_release (store, ((Job *) data)->text, error);
}

static gboolean
handle_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  return honbu_fax_set_handled (store, ((Job *) data)->text, ((Job *) data)->flag, error);
}

static gboolean
edit_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  return honbu_fax_save_edits (store, ((Job *) data)->fax, error);
}

static gboolean
read_as_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  const Job *job = data;
  g_autoptr (HonbuRecord) fax = honbu_store_get (store, job->fax->id, error);
  g_autoptr (HonbuRecord) read = fax != NULL ? honbu_fax_read_as (store, fax, job->text, error)
                                             : NULL;

  return read != NULL;
}

static void
read_as_cb (gpointer owner, gpointer data, const GError *error)
{
  HonbuFaxReview *self = owner;

  if (self->open.fax != NULL && g_str_equal (self->open.fax->id, ((Job *) data)->fax->id))
    honbu_text_replace (&self->open.number_problem, error != NULL ? error->message : NULL);
  refresh (self);
  honbu_fax_review_emit_changed (self);
}

static HonbuPage *
crop_notes (const HonbuRecord *fax, const HonbuPage *page)
{
  g_autoptr (cairo_surface_t) crop = honbu_fax_crop_notes (fax, page);
  HonbuPage *notes = crop != NULL ? honbu_page_new ((guint) cairo_image_surface_get_width (crop),
                                                    (guint) cairo_image_surface_get_height (crop),
                                                    NOTES_DPI, NOTES_DPI, 1, NULL)
                                  : NULL;

  if (notes == NULL)
    return NULL;

  g_autoptr (cairo_t) cr = cairo_create (notes->image);

  cairo_set_source_surface (cr, crop, 0, 0);
  cairo_paint (cr);
  return notes;
}

/* A page that is still unread is read here, rather than wait its turn in the background. */
static gboolean
load_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  Job *job = data;
  HonbuRecord *read = !g_cancellable_set_error_if_cancelled (cancellable, error)
                          ? honbu_fax_read (store, job->fax, error)
                          : NULL;

  if (read == NULL)
    return FALSE;

  honbu_record_free (job->fax);
  job->fax = read;
  job->original = honbu_fax_load_page (store, read, error);
  if (job->original == NULL)
    return FALSE;

  job->clean = honbu_page_clean (job->original);
  job->notes = crop_notes (read, job->clean);
  return TRUE;
}

static void
drop_picture (HonbuOpenFax *open)
{
  g_clear_pointer (&open->problem, g_free);
  g_clear_pointer (&open->original, honbu_page_unref);
  g_clear_pointer (&open->clean, honbu_page_unref);
  g_clear_pointer (&open->notes, honbu_page_unref);
  g_clear_pointer (&open->proposals, g_ptr_array_unref);
  g_clear_pointer (&open->report, honbu_record_free);
  g_clear_object (&open->placer);
  g_clear_object (&open->new_mark);
  open->tool = HONBU_FAX_TOOL_PIN;
}

static void
replace_record (HonbuRecord **slot, const HonbuRecord *record)
{
  g_autoptr (HonbuRecord) previous = *slot;

  *slot = honbu_record_copy (record);
}

static void
renew_placer (HonbuFaxReview *self)
{
  g_autoptr (GArray) points = honbu_fax_get_points (self->open.fax);

  g_clear_object (&self->open.placer);
  self->open.placer = honbu_placer_new (self->open.clean, points);
  g_signal_connect_object (self->open.placer, "changed", G_CALLBACK (honbu_fax_review_emit_changed),
                           self, G_CONNECT_SWAPPED);
}

static void
loaded_cb (gpointer owner, gpointer data, const GError *error)
{
  HonbuFaxReview *self = owner;
  Job *job = data;

  drop_picture (&self->open);
  if (error != NULL)
    {
      self->open.problem = g_strdup (error->message);
      honbu_fax_review_emit_changed (self);
      return;
    }

  replace_record (&self->open.fax, job->fax);
  honbu_record_put (self->loaded, "reading", honbu_record_get (job->fax, "reading"));
  honbu_record_put (self->loaded, "sheet", honbu_record_get (job->fax, "sheet"));
  self->open.original = g_steal_pointer (&job->original);
  self->open.clean = g_steal_pointer (&job->clean);
  self->open.notes = g_steal_pointer (&job->notes);
  renew_placer (self);
  self->open.tool = honbu_fax_review_choose_tool (self);
  honbu_fax_review_derive (self);
  g_signal_emit (self, loaded_signal, 0);
  refresh (self);
}

static gboolean
places_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  Job *job = data;

  if (g_cancellable_set_error_if_cancelled (cancellable, error))
    return FALSE;

  job->places = honbu_fax_find_places (store, job->fax->training,
                                       honbu_record_get (job->fax, "text"));
  return TRUE;
}

static void
places_cb (gpointer owner, gpointer data, const GError *error)
{
  HonbuFaxReview *self = owner;

  g_clear_pointer (&self->open.places, g_ptr_array_unref);
  self->open.places = g_steal_pointer (&((Job *) data)->places);
  refresh (self);
  honbu_fax_review_emit_changed (self);
}

/* A picture that could not be had may only have been waiting for its file to sync. */
static void
load (HonbuFaxReview *self)
{
  const HonbuRecord *fax = self->open.fax;

  if (!honbu_job_queue_is_idle (self->loading))
    return;

  if (self->loaded == NULL || differ (fax, self->loaded, "reading")
      || differ (fax, self->loaded, "sheet")
      || (self->open.clean == NULL && honbu_fax_get_reading (fax) != HONBU_FAX_UNREADABLE))
    {
      replace_record (&self->loaded, fax);
      honbu_record_put (self->loaded, "text", NULL);
      push (self->loading, load_job, &(Job){ honbu_record_copy (fax) }, loaded_cb);
    }
  else if (differ (fax, self->loaded, "text"))
    {
      honbu_record_put (self->loaded, "text", honbu_record_get (fax, "text"));
      push (self->loading, places_job, &(Job){ honbu_record_copy (fax) }, places_cb);
    }
}

static void
turn_page (HonbuPage **page, double degrees)
{
  g_autoptr (HonbuPage) previous = *page;

  *page = honbu_page_turn (previous, degrees);
}

/* The pictures always lie as the record says. */
static void
follow_turn (HonbuFaxReview *self, double degrees)
{
  if (self->open.clean == NULL || degrees == 0)
    return;

  turn_page (&self->open.original, degrees);
  turn_page (&self->open.clean, degrees);
  honbu_placer_set_page (self->open.placer, self->open.clean);
}

static void
adopt (HonbuFaxReview *self, const HonbuRecord *stored)
{
  gboolean has_other_points = differ (stored, self->open.fax, "points");
  double turn = honbu_fax_get_turn (stored) - honbu_fax_get_turn (self->open.fax);
  HonbuFaxState before = self->open.state;

  replace_record (&self->open.fax, stored);
  self->open.state = honbu_fax_get_state (honbu_console_get_reader (self->console), stored);
  follow_turn (self, turn);
  if (has_other_points && self->open.clean != NULL)
    renew_placer (self);
  honbu_fax_review_derive (self);

  if (before == HONBU_FAX_MINE && self->open.state == HONBU_FAX_TAKEN)
    {
      const char *handler = honbu_record_get (stored, "handler");
      g_autofree char *text = g_strdup_printf (_("%s has taken this page over"),
                                                  handler != NULL ? handler : "?");

      honbu_fax_review_emit_notice (self, text);
    }
}

static void
follow_records (HonbuFaxReview *self)
{
  g_autoptr (GPtrArray) records = honbu_fax_list_reports (honbu_console_get_reader (self->console),
                                                          self->open.fax);
  gboolean same = records->len == self->open.records->len;

  for (guint i = 0; same && i < records->len; i++)
    same = honbu_record_says_same (records->pdata[i], self->open.records->pdata[i]);
  if (same)
    return;

  g_ptr_array_unref (self->open.records);
  self->open.records = g_steal_pointer (&records);
  honbu_fax_review_derive (self);
}

/* While edits are still to be stored, the workspace is behind what is on show. */
static void
refresh (HonbuFaxReview *self)
{
  if (self->open.fax == NULL || !honbu_job_queue_is_idle (self->writing))
    return;

  g_autoptr (HonbuRecord) stored = honbu_store_get (honbu_console_get_reader (self->console),
                                                    self->open.fax->id, NULL);

  if (stored == NULL || stored->deleted)
    {
      honbu_fax_review_close (self);
      return;
    }

  if (!honbu_record_says_same (stored, self->open.fax)
      || self->open.state != honbu_fax_get_state (honbu_console_get_reader (self->console), stored))
    adopt (self, stored);
  follow_records (self);
  if (self->open.state == HONBU_FAX_NEW && !self->claimed)
    push (self->writing, claim_job, &(Job){ .text = g_strdup (stored->id) }, written_cb);
  self->claimed = self->open.state == HONBU_FAX_NEW;
  load (self);
}

static void
leave (HonbuFaxReview *self)
{
  HonbuOpenFax *open = &self->open;

  if (open->fax == NULL)
    return;

  push (self->writing, release_job, &(Job){ .text = g_strdup (open->fax->id) }, written_cb);
  g_clear_pointer (&self->loading, honbu_job_queue_close);
  drop_picture (open);
  g_clear_pointer (&open->fax, honbu_record_free);
  g_clear_pointer (&open->number_problem, g_free);
  g_clear_pointer (&open->places, g_ptr_array_unref);
  g_clear_pointer (&open->records, g_ptr_array_unref);
  g_clear_pointer (&self->loaded, honbu_record_free);
  self->klass = NULL;
  self->claimed = FALSE;
}

static void
go_to (HonbuFaxReview *self, const char *id_or_null)
{
  HonbuStore *store = honbu_console_get_reader (self->console);
  HonbuRecord *fax = id_or_null != NULL ? honbu_store_get (store, id_or_null, NULL) : NULL;

  if (fax == NULL)
    {
      honbu_fax_review_close (self);
      return;
    }

  leave (self);
  g_hash_table_add (self->passed, g_strdup (fax->id));
  self->open.fax = fax;
  self->open.records = honbu_fax_list_reports (store, fax);
  self->open.state = honbu_fax_get_state (store, fax);
  self->loading = honbu_job_queue_new (honbu_console_get_workspace (self->console), self);
  load (self);
  refresh (self);
  honbu_fax_review_emit_changed (self);
}

static void
honbu_fax_review_dispose (GObject *object)
{
  HonbuFaxReview *self = HONBU_FAX_REVIEW (object);

  leave (self);
  g_clear_pointer (&self->writing, honbu_job_queue_close);
  g_clear_pointer (&self->passed, g_hash_table_unref);
  g_clear_object (&self->form_sketch);
  g_clear_object (&self->console);
  G_OBJECT_CLASS (honbu_fax_review_parent_class)->dispose (object);
}

static void
honbu_fax_review_class_init (HonbuFaxReviewClass *klass)
{
  G_OBJECT_CLASS (klass)->dispose = honbu_fax_review_dispose;
  changed_signal = g_signal_new ("changed", HONBU_TYPE_FAX_REVIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 0);
  loaded_signal = g_signal_new ("loaded", HONBU_TYPE_FAX_REVIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                NULL, G_TYPE_NONE, 0);
  notice_signal = g_signal_new ("notice", HONBU_TYPE_FAX_REVIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                NULL, G_TYPE_NONE, 1, G_TYPE_STRING);
}

static void
honbu_fax_review_init (HonbuFaxReview *self)
{
  self->passed = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
}

void
honbu_fax_review_emit_changed (HonbuFaxReview *self)
{
  g_signal_emit (self, changed_signal, 0);
}

void
honbu_fax_review_emit_notice (HonbuFaxReview *self, const char *text)
{
  g_signal_emit (self, notice_signal, 0, text);
}

void
honbu_fax_review_derive (HonbuFaxReview *self)
{
  HonbuStore *store = honbu_console_get_reader (self->console);
  HonbuOpenFax *open = &self->open;
  g_autoptr (GError) error = NULL;

  g_clear_pointer (&open->proposals, g_ptr_array_unref);
  g_clear_pointer (&open->report, honbu_record_free);
  if (open->clean != NULL)
    open->proposals = honbu_fax_propose (store, open->fax, open->clean, &error);
  if (open->proposals != NULL && !honbu_fax_is_stray_drill (open->fax))
    open->report = honbu_fax_get_first_report (store, open->fax, open->proposals, self->klass);

  honbu_fax_review_emit_changed (self);
  if (error != NULL)
    honbu_fax_review_emit_notice (self, error->message);
}

void
honbu_fax_review_commit (HonbuFaxReview *self)
{
  push (self->writing, edit_job, &(Job){ honbu_record_copy (self->open.fax) }, written_cb);
  honbu_fax_review_derive (self);
}

HonbuFaxReview *
honbu_fax_review_new (HonbuConsole *console)
{
  HonbuFaxReview *self = g_object_new (HONBU_TYPE_FAX_REVIEW, NULL);

  self->console = g_object_ref (console);
  self->writing = honbu_job_queue_new (honbu_console_get_workspace (console), self);
  g_signal_connect_object (console, "changed", G_CALLBACK (refresh), self, G_CONNECT_SWAPPED);
  return self;
}

const HonbuOpenFax *
honbu_fax_review_get (HonbuFaxReview *self)
{
  return self->open.fax != NULL ? &self->open : NULL;
}

void
honbu_fax_review_open (HonbuFaxReview *self, const char *id)
{
  g_hash_table_remove_all (self->passed);
  go_to (self, id);
}

gboolean
honbu_fax_review_open_next (HonbuFaxReview *self)
{
  g_autofree char *id = honbu_fax_find_next (honbu_console_get_reader (self->console),
                                             honbu_console_get_filter (self->console)->training,
                                             self->passed);

  go_to (self, id);
  return id != NULL;
}

void
honbu_fax_review_close (HonbuFaxReview *self)
{
  leave (self);
  g_hash_table_remove_all (self->passed);
  honbu_fax_review_emit_changed (self);
}

void
honbu_fax_review_take_over (HonbuFaxReview *self)
{
  if (self->open.fax != NULL)
    push (self->writing, claim_job, &(Job){ .text = g_strdup (self->open.fax->id), .flag = TRUE },
          written_cb);
}

void
honbu_fax_review_set_handled (HonbuFaxReview *self, const char *id, gboolean done)
{
  push (self->writing, handle_job, &(Job){ .text = g_strdup (id), .flag = done }, written_cb);
}

void
honbu_fax_review_read_as (HonbuFaxReview *self, const char *number)
{
  if (honbu_fax_review_can_edit (self))
    push (self->writing, read_as_job,
          &(Job){ honbu_record_copy (self->open.fax), g_strdup (number) }, read_as_cb);
}

void
honbu_fax_review_turn (HonbuFaxReview *self, double degrees)
{
  if (!honbu_fax_review_can_edit (self))
    return;

  honbu_fax_set_turn (self->open.fax, honbu_fax_get_turn (self->open.fax) + degrees);
  follow_turn (self, degrees);
  honbu_fax_review_commit (self);
}

gboolean
honbu_fax_review_is_loading (HonbuFaxReview *self)
{
  return self->open.fax != NULL && self->open.clean == NULL && self->open.problem == NULL;
}

gboolean
honbu_fax_review_is_ours (HonbuFaxReview *self)
{
  return self->open.fax != NULL
         && (self->open.state == HONBU_FAX_NEW || self->open.state == HONBU_FAX_MINE);
}
