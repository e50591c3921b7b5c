/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-import-rows.h"

#include <glib/gi18n.h>

#include "formats/honbu-editions.h"
#include "formats/honbu-geojson.h"
#include "formats/honbu-left-out.h"
#include "formats/honbu-timeline.h"
#include "model/honbu-error.h"
#include "model/honbu-id.h"
#include "model/honbu-text.h"
#include "place/honbu-placing.h"
#include "store/honbu-records.h"

struct HonbuImportRows
{
  HonbuStore *store;
  const char *file_name;
  const HonbuImportOptions *options;
  HonbuImportReport *report;
  HonbuEditions *editions;
  GHashTable *moments; /* when rows were true → Moment */
  GHashTable *seen;    /* the ids of all rows so far */
  HonbuLeftOut *left_out;
};

/* The rows that were true at one time. A table may list one thing once for each time. */
typedef struct
{
  HonbuTime as_of;
  GHashTable *occurrences; /* identity → how many rows have had it */
  GHashTable *taken;       /* their ids */
} Moment;

static GHashTable *
new_text_table (void)
{
  return g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
}

static void
moment_free (gpointer data)
{
  Moment *moment = data;

  g_hash_table_unref (moment->occurrences);
  g_hash_table_unref (moment->taken);
  g_free (moment);
}

static Moment *
get_moment (HonbuImportRows *self, const HonbuImportRow *row, const HonbuClass *klass)
{
  HonbuTime as_of = klass->lasting ? honbu_mapping_get_as_of (row->mapping, row->cells)
                                   : HONBU_TIME_NONE;
  Moment *moment = g_hash_table_lookup (self->moments, &as_of);

  if (moment == NULL)
    {
      moment = g_new (Moment, 1);
      *moment = (Moment){ as_of, new_text_table (), new_text_table () };
      g_hash_table_insert (self->moments, &moment->as_of, moment);
    }
  return moment;
}

static const char *
get_cell (const HonbuImportRow *row, const char *column)
{
  return honbu_mapping_get_cell (row->mapping, row->cells, column);
}

static gboolean
is_drill (const HonbuImportRow *row)
{
  const char *flag = get_cell (row, HONBU_GEOJSON_TRAINING);

  /* A spreadsheet saves it in capitals, and a GIS as a number. */
  return flag != NULL && (g_ascii_strcasecmp (flag, "true") == 0 || g_str_equal (flag, "1"));
}

static char *
choose_id (Moment *moment, const HonbuImportRow *row, const HonbuRecord *record)
{
  const char *own_id = get_cell (row, "id");

  if (row->plan->own_export && own_id != NULL && honbu_id_is_valid (own_id))
    return is_drill (row) == record->training
               ? g_strdup (own_id)
               : honbu_id_derive ("import", record->training, own_id);

  char *identity = honbu_mapping_identify (row->mapping, row->cells, record);
  guint occurrence = GPOINTER_TO_UINT (g_hash_table_lookup (moment->occurrences, identity)) + 1;
  g_autofree char *name = g_strdup_printf ("%s %u", identity, occurrence);

  g_hash_table_insert (moment->occurrences, identity, GUINT_TO_POINTER (occurrence));
  return honbu_id_derive ("import", record->training, name);
}

/* Gives @fresh its id. @current is the record that it is an edition of, or NULL. */
static gboolean
identify (HonbuImportRows *self,
          const HonbuImportRow *row,
          HonbuRecord *fresh,
          HonbuRecord **current,
          GError **error)
{
  Moment *moment = get_moment (self, row, fresh->klass);
  g_autofree char *region = honbu_mapping_get_region (row->mapping, row->cells);
  HonbuEditionClues clues = { honbu_mapping_get_extra (row->mapping, HONBU_HOLDS_KEY),
                              honbu_mapping_get_extra (row->mapping, HONBU_HOLDS_ID), region,
                              moment->taken };
  gboolean own = row->plan->own_export;
  const char *corrected = NULL;

  /* A corrected row may have taken the id that this one leads to. */
  do
    {
      g_free (fresh->id);
      fresh->id = choose_id (moment, row, fresh);
    }
  while (!own && g_hash_table_contains (moment->taken, fresh->id));

  if (!honbu_store_find (self->store, fresh->id, current, error)
      || (*current == NULL && !own
          && !honbu_editions_find_corrected (self->editions, fresh, &clues, &corrected, error)))
    return FALSE;

  if (corrected != NULL)
    honbu_text_replace (&fresh->id, corrected);
  g_hash_table_add (moment->taken, g_strdup (fresh->id));
  g_hash_table_add (self->seen, g_strdup (fresh->id));
  return corrected == NULL || honbu_store_find (self->store, corrected, current, error);
}

static gboolean
look_up (const HonbuImportRows *self, const HonbuImportRow *row, HonbuRecord *fresh, GError **error)
{
  if (fresh->geometry != NULL || !fresh->klass->mapped || row->plan->own_export)
    return TRUE;

  g_autofree char *within = honbu_mapping_get_region (row->mapping, row->cells);
  g_autofree char *coarse = honbu_mapping_join_address (row->mapping, row->cells, HONBU_HOLDS_CITY);
  g_autofree char *address = honbu_mapping_join_address (row->mapping, row->cells,
                                                         HONBU_HOLDS_NUMBER);

  return honbu_placing_place (self->store, fresh, g_strcmp0 (address, coarse) != 0 ? address : NULL,
                              within, error);
}

/* A copy of @base with the row applied. Words never move what coordinates or a person placed. */
static HonbuRecord *
apply (const HonbuImportRows *self,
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
  honbu_timeline_stamp (edit, self->file_name, honbu_mapping_get_as_of (row->mapping, row->cells));
  edit->deleted = base->deleted && !honbu_timeline_is_undone (base);
  return edit;
}

/* An edition older than the one shown goes into the record's past. */
static gboolean
backdate (HonbuImportRows *self,
          const HonbuImportRow *row,
          const HonbuRecord *fresh,
          const HonbuRecord *imported,
          GError **error)
{
  g_autoptr (GPtrArray) history = honbu_store_get_history (self->store, fresh->id, error);

  if (history == NULL)
    return FALSE;

  g_autoptr (GPtrArray) timeline = honbu_timeline_list (history);
  const HonbuRecord *then = honbu_timeline_find (timeline, fresh->reported);
  g_autoptr (HonbuRecord) edit = apply (self, row, fresh, then != NULL ? then : imported);
  gboolean is_news = !honbu_record_says_same (edit, then != NULL ? then : imported);

  for (guint i = 0; i < timeline->len; i++)
    if (((const HonbuRecord *) timeline->pdata[i])->reported > fresh->reported
        && honbu_timeline_is_dated (timeline->pdata[i]))
      honbu_left_out_compare (self->left_out, fresh, timeline->pdata[i],
                              honbu_mapping_lists_open (row->mapping));

  honbu_import_report_count (self->report, is_news);
  return !is_news || honbu_timeline_insert (self->store, timeline, edit, error);
}

/* An export that was made before the record's latest version must not turn it back. */
static gboolean
is_outdated (const HonbuImportRow *row, const HonbuRecord *current)
{
  g_autofree char *version = g_strdup_printf ("%u", current->version);
  HonbuTime updated = honbu_time_parse (get_cell (row, "updated"), HONBU_TIME_NONE);

  /* A spreadsheet drops the seconds of a time. */
  return row->plan->own_export && !honbu_timeline_is_undone (current)
         && updated < (g_strcmp0 (get_cell (row, "version"), version) == 0
                           ? current->reported - HONBU_TIME_MINUTE
                           : current->reported);
}

/* The row is applied to the last version that came from a file. If people have edited the record
 * since, the store merges the two. */
static gboolean
update (HonbuImportRows *self,
        const HonbuImportRow *row,
        const HonbuRecord *fresh,
        const HonbuRecord *current,
        gboolean regained,
        GError **error)
{
  g_autoptr (HonbuRecord) imported = NULL;

  if (!row->plan->own_export
      && !honbu_store_find_last_from (self->store, fresh->id, HONBU_CHANNEL_IMPORT, &imported,
                                      error))
    return FALSE;

  if (imported != NULL && honbu_timeline_is_dated (imported) && honbu_timeline_is_dated (fresh))
    {
      if (fresh->reported < imported->reported)
        return backdate (self, row, fresh, imported, error);
      honbu_left_out_compare (self->left_out, fresh, imported,
                              honbu_mapping_lists_open (row->mapping));
    }

  const HonbuRecord *base = imported != NULL ? imported : current;
  g_autoptr (HonbuRecord) edit = apply (self, row, fresh, base);

  if (is_outdated (row, current) || honbu_record_says_same (edit, base)
      || honbu_record_says_same (edit, current))
    {
      honbu_import_report_count (self->report, regained);
      return TRUE;
    }

  self->report->updated++;
  return honbu_store_save (self->store, edit, error);
}

static gboolean
save (HonbuImportRows *self, const HonbuImportRow *row, HonbuRecord *fresh, GError **error)
{
  g_autoptr (HonbuRecord) current = NULL;
  gboolean regained = FALSE;

  /* The id comes first, so that it is the same with or without a gazetteer. */
  if (!identify (self, row, fresh, &current, error) || !look_up (self, row, fresh, error)
      || !honbu_editions_regain_class (self->store, &current, fresh->klass, self->file_name,
                                       &regained, error))
    return FALSE;

  gboolean undone = current != NULL && honbu_timeline_is_undone (current);

  honbu_timeline_stamp (fresh, self->file_name, honbu_mapping_get_as_of (row->mapping, row->cells));
  honbu_import_report_place (self->report, fresh, undone ? NULL : current);
  if (current != NULL && !undone)
    return update (self, row, fresh, current, regained, error);

  if (undone)
    honbu_text_replace (&fresh->change, current->change);
  if (fresh->disaster == NULL && !fresh->klass->lasting)
    fresh->disaster = honbu_text_clean (self->options->disaster);
  self->report->added++;
  return honbu_store_save (self->store, fresh, error);
}

static HonbuRecord *
read_record (const HonbuImportRows *self, const HonbuImportRow *row, GError **error)
{
  const HonbuClass *klass = honbu_mapping_get_class (row->mapping, row->cells, error);

  if (klass == NULL)
    return NULL;

  g_autoptr (HonbuRecord) record = honbu_record_new (klass, self->options->training);
  const char *precision = get_cell (row, HONBU_GEOJSON_PRECISION);
  double precision_m = 0;

  if (precision != NULL && !honbu_text_to_number (precision, &precision_m))
    precision_m = 0;

  honbu_record_place (record, row->geometry,
                      honbu_placement_from_name (get_cell (row, HONBU_GEOJSON_PLACEMENT)),
                      precision_m);
  honbu_mapping_fill (row->mapping, row->cells, row->geometry != NULL, record);
  return honbu_record_check_size (record, error) ? g_steal_pointer (&record) : NULL;
}

HonbuImportRows *
honbu_import_rows_new (HonbuStore *store,
                       const char *file_name,
                       const HonbuImportOptions *options,
                       HonbuImportReport *report)
{
  HonbuImportRows *self = g_new (HonbuImportRows, 1);

  *self = (HonbuImportRows){
    .store = store,
    .file_name = file_name,
    .options = options,
    .report = report,
    .editions = honbu_editions_new (store),
    .moments = g_hash_table_new_full (g_int64_hash, g_int64_equal, NULL, moment_free),
    .seen = new_text_table (),
    .left_out = honbu_left_out_new (store, options->training, report),
  };
  return self;
}

void
honbu_import_rows_free (HonbuImportRows *self)
{
  honbu_editions_free (self->editions);
  g_hash_table_unref (self->moments);
  g_hash_table_unref (self->seen);
  honbu_left_out_free (self->left_out);
  g_free (self);
}

gboolean
honbu_import_rows_add (HonbuImportRows *self, const HonbuImportRow *row, GError **error)
{
  g_autoptr (GError) cause = NULL;

  if (is_drill (row) && !self->options->training)
    return honbu_fail (
        error, HONBU_ERROR_INVALID,
        _("It holds drill records, which never mix with real ones. Import it in drill mode (--training)"));

  g_autoptr (HonbuRecord) record = read_record (self, row, &cause);

  if (record == NULL)
    {
      honbu_import_report_reject (self->report, row->plan->name, row->number, cause->message);
      return TRUE;
    }

  g_auto (GStrv) misfits = honbu_mapping_list_misfits (row->mapping, row->cells, record);

  for (GStrv reason = misfits; *reason != NULL; reason++)
    honbu_import_report_note (self->report, row->plan->name, row->number,
                              _("Kept as it is"), *reason);
  return save (self, row, record, error);
}

gboolean
honbu_import_rows_finish (HonbuImportRows *self, GError **error)
{
  return self->report->partial || honbu_left_out_settle (self->left_out, self->seen, error);
}
