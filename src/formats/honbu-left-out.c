/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-left-out.h"

#include <glib/gi18n.h>

#include "model/honbu-describe.h"
#include "model/honbu-text.h"
#include "store/honbu-query.h"
#include "store/honbu-records.h"

struct HonbuLeftOut
{
  HonbuStore *store;
  gboolean training;
  HonbuImportReport *report;
  GHashTable *earlier; /* the sources of the editions that this one follows */

  /* Of a list of what is open: a version from this edition, and one from the next. */
  HonbuRecord *own;
  HonbuRecord *next;

  HonbuSeenFunc has_seen;
  gconstpointer user_data;
  GPtrArray *closings;
};

static char *
drop_digits (const char *source)
{
  char *folded = honbu_text_fold (source);
  char *end = folded;

  for (const char *p = folded; *p != '\0'; p++)
    if (!g_ascii_isdigit (*p))
      *end++ = *p;
  *end = '\0';
  return folded;
}

gboolean
honbu_left_out_is_one_series (const HonbuRecord *a, const HonbuRecord *b)
{
  g_autofree char *first = drop_digits (a->source);
  g_autofree char *second = drop_digits (b->source);

  return g_str_equal (first, second);
}

static void
keep (HonbuRecord **slot, const HonbuRecord *version)
{
  g_clear_pointer (slot, honbu_record_free);
  *slot = honbu_record_copy (version);
}

static HonbuRecord *
close_as_of (const HonbuRecord *record, const HonbuRecord *edition)
{
  HonbuRecord *closed = honbu_record_copy (record);

  honbu_record_put (closed, record->klass->roles[HONBU_ROLE_STATUS], "closed");
  honbu_record_put (closed, record->klass->roles[HONBU_ROLE_PEOPLE], NULL);
  honbu_record_stamp (closed, HONBU_CHANNEL_IMPORT, edition->source);
  closed->reported = edition->reported;
  return closed;
}

static gboolean
find_cb (const HonbuRecord *record, gpointer user_data)
{
  HonbuLeftOut *self = user_data;
  gboolean dropped = record->source != NULL && g_hash_table_contains (self->earlier, record->source)
                     && !self->has_seen (record->id, self->user_data);
  gboolean overtaken = self->next != NULL && g_strcmp0 (record->source, self->own->source) == 0;

  if ((!dropped && !overtaken)
      || g_strcmp0 (honbu_record_get_role (record, HONBU_ROLE_STATUS), "closed") == 0)
    return TRUE;

  const HonbuRecord *later = dropped ? self->own : self->next;
  gboolean closes = later != NULL && later->klass == record->klass
                    && later->reported > record->reported
                    && honbu_left_out_is_one_series (record, later);
  g_autofree char *title = honbu_describe_title (record);
  g_autofree char *cause = closes
      ? g_strdup_printf (_("It is not among those open in %s"), later->source)
      : g_strdup_printf (_("It was in %s, but is not in this edition"), record->source);

  if (closes)
    g_ptr_array_add (self->closings, close_as_of (record, later));
  honbu_import_report_note (self->report, title, 0,
                            closes ? _("Marked as closed") : _("Left as it was"), cause);
  return TRUE;
}

HonbuLeftOut *
honbu_left_out_new (HonbuStore *store, gboolean training, HonbuImportReport *report)
{
  HonbuLeftOut self = { store, training, report,
                        g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL),
                        .closings = honbu_record_array_new () };

  return g_memdup2 (&self, sizeof self);
}

void
honbu_left_out_free (HonbuLeftOut *self)
{
  g_hash_table_unref (self->earlier);
  g_clear_pointer (&self->own, honbu_record_free);
  g_clear_pointer (&self->next, honbu_record_free);
  g_ptr_array_unref (self->closings);
  g_free (self);
}

void
honbu_left_out_compare (HonbuLeftOut *self,
                        const HonbuRecord *own,
                        const HonbuRecord *other,
                        gboolean lists_open)
{
  if (other->reported < own->reported)
    g_hash_table_add (self->earlier, g_strdup (other->source));
  if (!lists_open || !honbu_left_out_is_one_series (own, other))
    return;

  if (self->own == NULL || own->reported > self->own->reported)
    keep (&self->own, own);
  if (other->reported > own->reported
      && (self->next == NULL || other->reported < self->next->reported))
    keep (&self->next, other);
}

gboolean
honbu_left_out_settle (HonbuLeftOut *self,
                       HonbuSeenFunc has_seen,
                       gconstpointer user_data,
                       GError **error)
{
  HonbuFilter filter = { .training = self->training };

  self->has_seen = has_seen;
  self->user_data = user_data;
  if ((g_hash_table_size (self->earlier) > 0 || self->next != NULL)
      && !honbu_store_each_record (self->store, &filter, find_cb, self, error))
    return FALSE;

  for (guint i = 0; i < self->closings->len; i++)
    if (!honbu_store_save (self->store, self->closings->pdata[i], error))
      return FALSE;
  return TRUE;
}
