/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-row-update.h"

#include "formats/honbu-timeline.h"
#include "store/honbu-records.h"

/* A copy of @base with the row applied. Words never move what coordinates or a person placed. */
static HonbuRecord *
apply (const HonbuRowUpdater *self,
       const HonbuImportRow *row,
       const HonbuRecord *fresh,
       const HonbuRecord *base)
{
  HonbuRecord *edit = honbu_record_copy (base);
  gboolean may_move = row->geometry != NULL || base->geometry == NULL
                      || honbu_placement_is_looked_up (base->placement);

  if (fresh->geometry != NULL && may_move
      && !honbu_geometry_equal (fresh->geometry, base->geometry))
    honbu_record_place (edit, fresh->geometry, fresh->placement, fresh->precision_m);
  honbu_mapping_fill (row->mapping, row->cells, row->geometry != NULL, edit);
  honbu_timeline_stamp (edit, self->file_name, row->as_of);
  edit->deleted = base->deleted && !honbu_timeline_is_undone (base);
  return edit;
}

/* An edition older than the one shown goes into the record's past. */
static gboolean
backdate (const HonbuRowUpdater *self,
          const HonbuImportRow *row,
          const HonbuRecord *fresh,
          const HonbuRecord *imported,
          GError **error)
{
  gboolean lists_open = honbu_mapping_lists_open (row->mapping);
  g_autoptr (HonbuRecord) then = NULL;
  g_autoptr (HonbuRecord) next = NULL;

  if (!honbu_pasts_find (self->pasts, fresh, &then, lists_open ? &next : NULL, error))
    return FALSE;

  g_autoptr (HonbuRecord) edit = apply (self, row, fresh, then != NULL ? then : imported);
  gboolean is_news = !honbu_record_says_same (edit, then != NULL ? then : imported);

  if (next != NULL)
    honbu_left_out_compare (self->left_out, fresh, next, lists_open);

  honbu_import_report_count (self->report, is_news);
  return !is_news || honbu_pasts_insert (self->pasts, edit, error);
}

/* An export that was made before the record's latest version must not turn it back. */
static gboolean
is_outdated (const HonbuImportRow *row, const HonbuRecord *current)
{
  g_autofree char *version = g_strdup_printf ("%u", current->version);
  HonbuTime updated = honbu_time_parse (
      honbu_mapping_get_cell (row->mapping, row->cells, "updated"), HONBU_TIME_NONE);

  /* A spreadsheet drops the seconds of a time. */
  return row->plan->own_export && !honbu_timeline_is_undone (current)
         && updated
                < (g_strcmp0 (honbu_mapping_get_cell (row->mapping, row->cells, "version"), version)
                           == 0
                       ? current->reported - HONBU_TIME_MINUTE
                       : current->reported);
}

gboolean
honbu_row_update (const HonbuRowUpdater *self,
                  const HonbuImportRow *row,
                  const HonbuRecord *fresh,
                  const HonbuRecord *current,
                  gboolean regained,
                  GError **error)
{
  gboolean is_last_import = !row->plan->own_export && current->channel == HONBU_CHANNEL_IMPORT
                            && !current->local;
  g_autoptr (HonbuRecord) earlier = NULL;

  if (!row->plan->own_export && !is_last_import
      && !honbu_store_find_last_from (self->store, fresh->id, HONBU_CHANNEL_IMPORT, &earlier,
                                      error))
    return FALSE;

  const HonbuRecord *imported = is_last_import ? current : earlier;

  if (imported != NULL && honbu_timeline_is_dated (fresh) && honbu_timeline_is_dated (imported))
    {
      if (fresh->reported < imported->reported)
        return backdate (self, row, fresh, imported, error);
      honbu_left_out_compare (self->left_out, fresh, imported,
                              honbu_mapping_lists_open (row->mapping));
    }

  const HonbuRecord *base = imported != NULL ? imported : current;
  g_autoptr (HonbuRecord) edit = honbu_record_says_same (fresh, base)
                                     ? NULL
                                     : apply (self, row, fresh, base);

  if (edit == NULL || is_outdated (row, current) || honbu_record_says_same (edit, base)
      || honbu_record_says_same (edit, current))
    {
      honbu_import_report_count (self->report, regained);
      return TRUE;
    }

  self->report->updated++;
  return honbu_store_save (self->store, edit, error)
         && honbu_pasts_follow (self->pasts, edit, error);
}
