/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "fax/honbu-fax.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "model/honbu-file.h"
#include "model/honbu-id.h"
#include "model/honbu-text.h"
#include "store/honbu-blobs.h"
#include "store/honbu-query.h"
#include "store/honbu-records.h"

#define REPORT_CLASS "mlit:FacilityDamages"

G_STATIC_ASSERT (sizeof (HonbuControlPoint) == 4 * sizeof (double));
G_STATIC_ASSERT (sizeof (HonbuPoint) == 2 * sizeof (double));

/* A field holds a line of numbers for each element. */
static GArray *
read_rows (const HonbuRecord *fax, const char *field, guint element_size)
{
  const char *text = honbu_record_get (fax, field);
  g_auto (GStrv) lines = g_strsplit (text != NULL ? text : "", "\n", -1);
  GArray *rows = g_array_new (FALSE, FALSE, element_size);
  double numbers[4];

  for (GStrv line = lines; *line != NULL; line++)
    if (honbu_text_to_numbers (*line, numbers, element_size / sizeof (double)))
      g_array_append_vals (rows, numbers, 1);
  return rows;
}

static void
write_rows (HonbuRecord *fax, const char *field, const GArray *rows, guint element_size)
{
  g_autoptr (GString) text = g_string_new (NULL);
  const double *numbers = (gconstpointer) rows->data;
  gsize width = element_size / sizeof (double);
  char buffer[G_ASCII_DTOSTR_BUF_SIZE];

  for (gsize i = 0; i < rows->len * width; i++)
    {
      if (i > 0)
        g_string_append_c (text, i % width == 0 ? '\n' : ' ');
      g_string_append (text, honbu_text_from_number (buffer, numbers[i]));
    }
  honbu_record_put (fax, field, text->len > 0 ? text->str : NULL);
}

static HonbuRecord *
take_in_page (HonbuStore *store,
              gboolean training,
              const char *name,
              const char *hash,
              guint number,
              GError **error)
{
  g_autofree char *key = g_strdup_printf ("%s %u", hash, number);
  g_autofree char *id = honbu_id_derive ("fax", training, key);
  g_autofree char *page = g_strdup_printf ("%u", number);
  g_autofree char *now = honbu_time_to_utc (honbu_time_now () / HONBU_TIME_SECOND
                                            * HONBU_TIME_SECOND);
  g_autoptr (HonbuRecord) fax = NULL;

  if (!honbu_store_find (store, id, &fax, error))
    return NULL;

  if (fax == NULL)
    {
      fax = honbu_record_new (honbu_dictionary_resolve (HONBU_FAX_CLASS), training);
      honbu_text_replace (&fax->id, id);
      honbu_record_put (fax, "name", name);
      honbu_record_put (fax, "page", page);
      honbu_record_put (fax, "received", now);
      honbu_record_attach (fax, hash, name, number);
      honbu_fax_set_done (fax, FALSE);
    }

  fax->deleted = FALSE;
  honbu_record_stamp (fax, HONBU_CHANNEL_FAX, name);
  return honbu_store_save (store, fax, error) ? honbu_store_get (store, id, error) : NULL;
}

static gboolean
collect_cb (const HonbuRecord *record, gpointer faxes)
{
  g_ptr_array_add (faxes, honbu_record_copy (record));
  return TRUE;
}

static int
compare_faxes (gconstpointer a, gconstpointer b)
{
  const HonbuRecord *first = *(const HonbuRecord *const *) a;
  const HonbuRecord *second = *(const HonbuRecord *const *) b;
  HonbuTime gap = honbu_record_get_time (first) - honbu_record_get_time (second);

  if (honbu_fax_is_done (first) != honbu_fax_is_done (second))
    return honbu_fax_is_done (first) ? 1 : -1;
  if (gap != 0)
    return gap > 0 ? 1 : -1;
  if (first->attachments->len == 0 || second->attachments->len == 0)
    return 0;
  return (int) g_array_index (first->attachments, HonbuAttachment, 0).page
         - (int) g_array_index (second->attachments, HonbuAttachment, 0).page;
}

static char *
accept_mark (HonbuStore *store,
             const HonbuRecord *fax,
             HonbuPoint mark,
             HonbuGeometry *geometry,
             double precision_m,
             GError **error)
{
  g_autofree char *key = g_strdup_printf ("%s %.1f %.1f", fax->id, mark.x, mark.y);
  g_autoptr (HonbuRecord) report = honbu_fax_start_report (fax,
                                                           honbu_dictionary_resolve (REPORT_CLASS));
  g_autoptr (HonbuRecord) existing = NULL;

  g_free (report->id);
  report->id = honbu_id_derive ("mark", fax->training, key);
  honbu_record_place (report, geometry, HONBU_PLACEMENT_FAX, precision_m);
  if (!honbu_store_find (store, report->id, &existing, error)
      || (existing == NULL && !honbu_store_save (store, report, error)))
    return NULL;
  return g_strdup (report->id);
}

GPtrArray *
honbu_fax_take_in (HonbuStore *store,
                   gboolean training,
                   const char *name,
                   GBytes *file,
                   GError **error)
{
  g_autoptr (GPtrArray) faxes = honbu_record_array_new ();
  guint n_pages = honbu_page_count (file, error);

  if (n_pages == 0)
    {
      g_prefix_error (error, "%s: ", name);
      return NULL;
    }

  g_autoptr (HonbuTxn) txn = honbu_store_begin (store, error);
  g_autofree char *hash = txn != NULL ? honbu_store_add_blob (store, file, error) : NULL;

  if (hash == NULL)
    return NULL;

  for (guint number = 1; number <= n_pages; number++)
    {
      HonbuRecord *fax = take_in_page (store, training, name, hash, number, error);

      if (fax == NULL)
        return NULL;
      g_ptr_array_add (faxes, fax);
    }
  return honbu_txn_commit (txn, error) ? g_steal_pointer (&faxes) : NULL;
}

GPtrArray *
honbu_fax_take_in_file (HonbuStore *store, gboolean training, const char *path, GError **error)
{
  g_autofree char *name = honbu_file_get_name (path);
  g_autoptr (GBytes) file = honbu_file_read (path, HONBU_BLOB_MAX_BYTES, error);

  if (file != NULL)
    return honbu_fax_take_in (store, training, name, file, error);

  g_prefix_error (error, "%s: ", name);
  return NULL;
}

GPtrArray *
honbu_fax_list (HonbuStore *store, gboolean training, GError **error)
{
  g_autoptr (GPtrArray) faxes = honbu_record_array_new ();
  HonbuFilter filter = { .training = training,
                         .klass = honbu_dictionary_resolve (HONBU_FAX_CLASS) };

  if (!honbu_store_each_record (store, &filter, collect_cb, faxes, error))
    return NULL;

  g_ptr_array_sort (faxes, compare_faxes);
  return g_steal_pointer (&faxes);
}

HonbuPage *
honbu_fax_load_page (HonbuStore *store, const HonbuRecord *fax, GError **error)
{
  if (!g_str_equal (fax->klass->name, HONBU_FAX_CLASS) || fax->attachments->len == 0)
    return honbu_fail_null (error, HONBU_ERROR_INVALID, _("Record %s is not a fax"), fax->id);

  const HonbuAttachment *attachment = &g_array_index (fax->attachments, HonbuAttachment, 0);
  g_autoptr (GBytes) file = honbu_store_get_blob (store, attachment->hash, error);

  return file != NULL ? honbu_page_load (file, MAX (attachment->page, 1), error) : NULL;
}

gboolean
honbu_fax_is_done (const HonbuRecord *fax)
{
  return g_strcmp0 (honbu_record_get (fax, "status"), "done") == 0;
}

void
honbu_fax_set_done (HonbuRecord *fax, gboolean done)
{
  honbu_record_put (fax, "status", done ? "done" : "new");
}

GArray *
honbu_fax_get_points (const HonbuRecord *fax)
{
  return read_rows (fax, "points", sizeof (HonbuControlPoint));
}

void
honbu_fax_set_points (HonbuRecord *fax, const GArray *points)
{
  write_rows (fax, "points", points, sizeof (HonbuControlPoint));
}

GArray *
honbu_fax_get_marks (const HonbuRecord *fax)
{
  return read_rows (fax, "marks", sizeof (HonbuPoint));
}

void
honbu_fax_set_marks (HonbuRecord *fax, const GArray *marks)
{
  write_rows (fax, "marks", marks, sizeof (HonbuPoint));
}

gboolean
honbu_fax_update (HonbuStore *store, const HonbuRecord *wanted, GError **error)
{
  g_autoptr (HonbuTxn) txn = honbu_store_begin (store, error);
  g_autoptr (HonbuRecord) fax = txn != NULL ? honbu_store_get (store, wanted->id, error) : NULL;

  if (fax == NULL)
    return FALSE;

  honbu_record_put (fax, "points", honbu_record_get (wanted, "points"));
  honbu_fax_set_done (fax, honbu_fax_is_done (wanted));
  honbu_record_stamp (fax, HONBU_CHANNEL_ENTRY, NULL);
  return honbu_store_save (store, fax, error) && honbu_txn_commit (txn, error);
}

GPtrArray *
honbu_fax_locate_marks (const HonbuRecord *fax,
                        const HonbuPage *page,
                        HonbuRegistration *registration,
                        GError **error)
{
  g_autoptr (GPtrArray) located = g_ptr_array_new_with_free_func (
      (GDestroyNotify) honbu_geometry_unref);
  g_autoptr (GArray) points = honbu_fax_get_points (fax);
  g_autoptr (GArray) marks = honbu_fax_get_marks (fax);

  if (!honbu_registration_fit (registration, page, (gconstpointer) points->data, points->len,
                               error))
    return NULL;

  for (guint i = 0; i < marks->len; i++)
    {
      HonbuPoint mark = g_array_index (marks, HonbuPoint, i);

      if (!honbu_page_contains (page, mark))
        return honbu_fail_null (error, HONBU_ERROR_INVALID,
                                _("The point %g, %g is not on the page"), mark.x, mark.y);

      HonbuGeometry *geometry = honbu_geometry_new_point (
          honbu_registration_locate (registration, page, mark), error);

      if (geometry == NULL)
        return NULL;
      g_ptr_array_add (located, geometry);
    }
  return g_steal_pointer (&located);
}

HonbuRecord *
honbu_fax_start_report (const HonbuRecord *fax, const HonbuClass *klass)
{
  HonbuRecord *report = honbu_record_new (klass, fax->training);

  honbu_record_attach_all (report, fax);
  honbu_record_stamp (report, HONBU_CHANNEL_FAX, honbu_record_get (fax, "name"));
  return report;
}

GStrv
honbu_fax_accept (HonbuStore *store, const HonbuRecord *fax, GError **error)
{
  g_autoptr (HonbuPage) page = honbu_fax_load_page (store, fax, error);
  g_autoptr (GArray) marks = honbu_fax_get_marks (fax);
  HonbuRegistration registration;

  if (page == NULL)
    return NULL;
  if (marks->len == 0)
    return honbu_fail_null (error, HONBU_ERROR_INVALID,
                            _("The page has no marks to make records of"));

  g_autoptr (GPtrArray) located = honbu_fax_locate_marks (fax, page, &registration, error);
  g_autoptr (HonbuTxn) txn = located != NULL ? honbu_store_begin (store, error) : NULL;
  g_autoptr (GStrvBuilder) ids = g_strv_builder_new ();
  g_autoptr (HonbuRecord) handled = honbu_record_copy (fax);

  if (txn == NULL)
    return NULL;

  for (guint i = 0; i < marks->len; i++)
    {
      g_autofree char *id = accept_mark (store, fax, g_array_index (marks, HonbuPoint, i),
                                         g_ptr_array_index (located, i), registration.precision_m,
                                         error);

      if (id == NULL)
        return NULL;
      g_strv_builder_add (ids, id);
    }

  honbu_fax_set_done (handled, TRUE);
  honbu_record_stamp (handled, HONBU_CHANNEL_ENTRY, NULL);
  return honbu_store_save (store, handled, error) && honbu_txn_commit (txn, error)
             ? g_strv_builder_end (ids)
             : NULL;
}
