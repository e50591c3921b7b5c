/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "fax/honbu-fax-handling.h"

#include <glib/gi18n.h>

#include "fax/honbu-fax-reports.h"
#include "model/honbu-error.h"
#include "model/honbu-text.h"
#include "store/honbu-query.h"
#include "store/honbu-records.h"

typedef struct
{
  const HonbuAttachment *page;
  GPtrArray *found;
} Search;

static gboolean
collect_cb (const HonbuRecord *record, gpointer data)
{
  const Search *search = data;

  if (honbu_record_has_attachment (record, search->page))
    g_ptr_array_add (search->found, honbu_record_copy (record));
  return TRUE;
}

static gboolean
is_live (HonbuStore *store, const char *id)
{
  g_autoptr (HonbuRecord) record = honbu_store_get (store, id, NULL);

  return record != NULL && !record->deleted;
}

static gboolean
is_free (HonbuStore *store, const HonbuRecord *fax)
{
  HonbuFaxState state = honbu_fax_get_state (store, fax);

  return state == HONBU_FAX_NEW || state == HONBU_FAX_MINE;
}

static const char *
get_or (const HonbuRecord *fax, const char *field, const char *fallback)
{
  const char *text = honbu_record_get (fax, field);

  return text != NULL ? text : fallback;
}

char *
honbu_fax_find_next (HonbuStore *store, gboolean training, GHashTable *passed)
{
  g_autoptr (GPtrArray) faxes = honbu_fax_list (store, training, NULL);

  for (guint i = 0; faxes != NULL && i < faxes->len; i++)
    {
      const HonbuRecord *fax = g_ptr_array_index (faxes, i);

      if (is_free (store, fax) && !g_hash_table_contains (passed, fax->id))
        return g_strdup (fax->id);
    }
  return NULL;
}

gboolean
honbu_fax_save_edits (HonbuStore *store, const HonbuRecord *wanted, GError **error)
{
  g_autoptr (HonbuTxn) txn = honbu_store_begin (store, error);
  g_autoptr (HonbuRecord) fax = txn != NULL ? honbu_store_get (store, wanted->id, error) : NULL;

  return fax != NULL && (!is_free (store, fax) || honbu_fax_update (store, wanted, error))
         && honbu_txn_commit (txn, error);
}

gboolean
honbu_fax_set_handled (HonbuStore *store, const char *id, gboolean done, GError **error)
{
  g_autoptr (HonbuTxn) txn = honbu_store_begin (store, error);
  g_autoptr (HonbuRecord) fax = txn != NULL ? honbu_store_get (store, id, error) : NULL;

  if (fax == NULL)
    return FALSE;

  honbu_fax_set_done (fax, done);
  return honbu_fax_update (store, fax, error) && honbu_txn_commit (txn, error);
}

gboolean
honbu_fax_add_mark (HonbuRecord *fax,
                    const HonbuPage *page,
                    const HonbuRegistration *registration,
                    const HonbuGeometry *geometry,
                    GError **error)
{
  guint count = geometry->paths[0].length - (geometry->shape == HONBU_SHAPE_AREA ? 1 : 0);
  g_autofree HonbuPoint *pixels = g_new (HonbuPoint, count);
  g_autoptr (GArray) marks = honbu_fax_get_marks (fax);

  for (guint i = 0; i < count; i++)
    {
      pixels[i] = honbu_registration_find (registration, page, geometry->positions[i]);
      if (!honbu_page_contains (page, pixels[i]))
        return honbu_fail (error, HONBU_ERROR_INVALID, _("A mark must lie on the page"));
    }

  honbu_marks_add (marks, geometry->shape, pixels, count);
  honbu_fax_set_marks (fax, marks);
  return TRUE;
}

HonbuRecord *
honbu_fax_get_first_report (HonbuStore *store,
                            const HonbuRecord *fax,
                            const GPtrArray *proposals,
                            const HonbuClass *klass_or_null)
{
  if (proposals->len == 0)
    return honbu_fax_start_report (fax, klass_or_null);

  const HonbuRecord *first = g_ptr_array_index (proposals, 0);
  HonbuRecord *report = NULL;

  if (honbu_store_find (store, first->id, &report, NULL) && report != NULL)
    {
      /* After an undo, the page may have been placed anew. */
      if (report->deleted && first->geometry != NULL)
        honbu_record_place (report, first->geometry, first->placement, first->precision_m);
      report->deleted = FALSE;
      return report;
    }
  if (klass_or_null == NULL || klass_or_null == first->klass)
    return honbu_record_copy (first);

  report = honbu_fax_start_report (fax, klass_or_null);
  honbu_text_replace (&report->id, first->id);
  honbu_record_place (report, first->geometry, first->placement, first->precision_m);
  return report;
}

GStrv
honbu_fax_accept_report (HonbuStore *store,
                         const HonbuRecord *fax,
                         const HonbuPage *page,
                         const HonbuRecord *first,
                         GError **error)
{
  g_autoptr (HonbuTxn) txn = honbu_store_begin (store, error);
  g_autoptr (HonbuRecord) stored = txn != NULL ? honbu_store_get (store, fax->id, error) : NULL;

  g_autoptr (GPtrArray) proposals = stored != NULL ? honbu_fax_propose (store, fax, page, error)
                                                   : NULL;
  g_autoptr (GPtrArray) absent = g_ptr_array_new ();
  g_autoptr (GStrvBuilder) made = g_strv_builder_new ();

  if (proposals == NULL)
    return NULL;
  if (honbu_fax_get_state (store, stored) == HONBU_FAX_TAKEN)
    return honbu_fail_null (error, HONBU_ERROR_LOCKED,
                            _("%s is handling this page"), get_or (stored, "handler", "?"));

  for (guint i = 0; i < MAX (proposals->len, 1); i++)
    {
      const HonbuRecord *report = i == 0 ? first : g_ptr_array_index (proposals, i);

      if (!is_live (store, report->id))
        g_ptr_array_add (absent, report->id);
    }

  g_auto (GStrv) ids = honbu_store_save (store, first, error)
                           ? honbu_fax_accept (store, fax, page, first, error)
                           : NULL;

  for (guint i = 0; i < absent->len; i++)
    if (is_live (store, absent->pdata[i]))
      g_strv_builder_add (made, absent->pdata[i]);
  return ids != NULL && honbu_txn_commit (txn, error) ? g_strv_builder_end (made) : NULL;
}

gboolean
honbu_fax_undo_accept (HonbuStore *store, const char *id, const char *const *made, GError **error)
{
  g_autoptr (HonbuTxn) txn = honbu_store_begin (store, error);

  for (; txn != NULL && *made != NULL; made++)
    if (!honbu_store_set_deleted (store, *made, TRUE, error))
      return FALSE;
  return txn != NULL && honbu_fax_set_handled (store, id, FALSE, error)
         && honbu_txn_commit (txn, error);
}

GPtrArray *
honbu_fax_list_reports (HonbuStore *store, const HonbuRecord *fax)
{
  GPtrArray *found = honbu_record_array_new ();

  if (fax->attachments->len == 0)
    return found;

  Search search = { &g_array_index (fax->attachments, HonbuAttachment, 0), found };
  HonbuFilter filter = { .training = fax->training,
                         .reports_only = TRUE,
                         .attached = search.page->hash };

  honbu_store_each_record (store, &filter, collect_cb, &search, NULL);
  return found;
}

double
honbu_fax_find_turn (HonbuStore *store, gboolean training, const HonbuAttachment *attachment)
{
  g_autoptr (GPtrArray) faxes = attachment->page > 0 ? honbu_fax_list (store, training, NULL)
                                                     : NULL;

  for (guint i = 0; faxes != NULL && i < faxes->len; i++)
    if (honbu_record_has_attachment (faxes->pdata[i], attachment))
      return honbu_fax_get_turn (faxes->pdata[i]);
  return 0;
}

char *
honbu_fax_describe_name (const HonbuRecord *fax)
{
  return g_strdup_printf (_("%s, page %u"), get_or (fax, "name", "?"),
                             (guint) g_ascii_strtoull (get_or (fax, "page", "1"), NULL, 10));
}

char *
honbu_fax_describe_reading (const HonbuRecord *fax)
{
  g_autoptr (GArray) marks = honbu_fax_get_marks (fax);
  g_autofree char *remark = honbu_fax_describe (fax);

  switch (honbu_fax_get_reading (fax))
    {
    case HONBU_FAX_UNREAD:
      return g_strdup (_("Not read yet"));
    case HONBU_FAX_SHEET:
      return g_strdup_printf (
          ngettext ("Report sheet, %u mark", "Report sheet, %u marks", marks->len), marks->len);
    case HONBU_FAX_NUMBER:
      return g_strdup (_("Report sheet, needs its number"));
    case HONBU_FAX_DOUBTFUL:
      return g_strdup (_("Report sheet, to be placed by hand"));
    case HONBU_FAX_UNREADABLE:
      return g_strdup_printf (_("Unreadable: %s"), remark);
    default:
      return g_strdup (_("Sketch or text"));
    }
}

char *
honbu_fax_describe_state (const HonbuRecord *fax, HonbuFaxState state)
{
  const char *handler = honbu_record_get (fax, "handler");

  if (state == HONBU_FAX_NEW)
    return g_strdup (C_ ("fax", "New"));
  if (state != HONBU_FAX_DONE)
    return g_strdup_printf (_("Being handled by %s"), get_or (fax, "handler", "?"));
  return handler != NULL ? g_strdup_printf (_("Done by %s"), handler)
                         : g_strdup (C_ ("fax", "Done"));
}
