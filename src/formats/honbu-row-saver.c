/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-row-saver.h"

#include "formats/honbu-corrections.h"
#include "formats/honbu-editions.h"
#include "formats/honbu-row-update.h"
#include "formats/honbu-timeline.h"
#include "model/honbu-text.h"
#include "place/honbu-placing.h"
#include "store/honbu-imports.h"
#include "store/honbu-query.h"
#include "store/honbu-records.h"

/* So many of a table's first rows can lend their positions to later rows that name them. */
#define OWN_LANDMARKS 5000

struct HonbuRowSaver
{
  HonbuStore *store;
  const char *file_name;
  const HonbuImportOptions *options;
  HonbuImportReport *report;

  HonbuBulk *bulk;
  GPtrArray *remade; /* the newcomers of this batch whose ids or positions have changed */
  const HonbuClass *counted_class;
  gboolean class_is_new;
  HonbuNamesakes *namesakes;
  HonbuLeftOut *left_out;
  HonbuPasts *pasts;
  HonbuNameIndex *names; /* for the table in hand; NULL between tables */

  /* A table may list one thing once for each time at which it was true, so these two are by prints
   * that are salted with that time. */
  HonbuPrints taken;       /* the ids of the rows so far */
  GHashTable *occurrences; /* an identity that remade → how many rows have had it */
  HonbuTime first_as_of;
  HonbuPrints of_other_times; /* the unsalted prints of the ids that were taken at those */
};

/* Most files are of one moment, whose prints can go unsalted and so be kept just once. */
static guint64
choose_salt (HonbuRowSaver *self, const HonbuClass *klass, HonbuTime of_row)
{
  HonbuTime as_of = klass->lasting ? of_row : HONBU_TIME_NONE;

  if (self->taken.count == 0)
    self->first_as_of = as_of;
  return (guint64) as_of - (guint64) self->first_as_of;
}

static guint
count_occurrence (HonbuRowSaver *self, const char *identity, guint64 salt, guint at_least)
{
  guint64 print = honbu_print_of (identity, salt);
  guint count = GPOINTER_TO_UINT (g_hash_table_lookup (self->occurrences, &print)) + 1;

  count = MAX (count, at_least);
  g_hash_table_insert (self->occurrences, g_memdup2 (&print, sizeof print),
                       GUINT_TO_POINTER (count));
  return count;
}

/* Moves on from an id that an earlier row has, whether by being alike or by correcting it. */
static void
settle_id (HonbuRowSaver *self, const HonbuReadyRow *ready, guint64 salt, HonbuRecord *fresh)
{
  gboolean own = ready->row.plan->own_export;
  gboolean settled = own ? ready->identity == NULL
                         : !honbu_prints_has (&self->taken, honbu_print_of (ready->id, salt));

  honbu_text_replace (&fresh->id, ready->id);
  while (!settled)
    {
      g_free (fresh->id);
      fresh->id = honbu_import_row_derive_id (
          ready->identity, count_occurrence (self, ready->identity, salt, own ? 1 : 2),
          fresh->training);
      settled = own || !honbu_prints_has (&self->taken, honbu_print_of (fresh->id, salt));
    }
}

static gboolean
has_seen_cb (const char *id, gconstpointer saver)
{
  const HonbuRowSaver *self = saver;
  guint64 print = honbu_print_of (id, 0);

  return honbu_prints_has (&self->taken, print) || honbu_prints_has (&self->of_other_times, print);
}

static void
take_id (HonbuRowSaver *self, const char *id, guint64 salt)
{
  honbu_prints_add (&self->taken, honbu_print_of (id, salt));
  if (salt != 0)
    honbu_prints_add (&self->of_other_times, honbu_print_of (id, 0));
}

static gboolean
find (HonbuRowSaver *self, const char *id, HonbuRecord **current, GError **error)
{
  return honbu_bulk_pause (self->bulk, error) && honbu_store_find (self->store, id, current, error);
}

/* Whether the store had no record of that class which a row could be correcting. */
static gboolean
is_first_of_class (HonbuRowSaver *self, const HonbuClass *klass)
{
  HonbuFilter live = { .training = self->options->training, .klass = klass };
  HonbuFilter deleted = { .training = self->options->training,
                          .scope = HONBU_SCOPE_DELETED,
                          .klass = klass };
  guint n_live = 0;
  guint n_deleted = 0;

  if (self->counted_class != klass)
    self->class_is_new = honbu_profile_get (klass)->confirmations[0] == NULL
                         || (honbu_store_count (self->store, &live, &n_live, NULL)
                             && honbu_store_count (self->store, &deleted, &n_deleted, NULL)
                             && n_live + n_deleted == 0);
  self->counted_class = klass;
  return self->class_is_new;
}

/* Gives @fresh its id. @current is the record that it is an edition of, or NULL. */
static gboolean
identify (HonbuRowSaver *self,
          const HonbuReadyRow *ready,
          HonbuRecord *fresh,
          HonbuRecord **current,
          GError **error)
{
  const HonbuImportRow *row = &ready->row;
  guint64 salt = choose_salt (self, fresh->klass, ready->row.as_of);
  g_autofree char *corrected = NULL;

  settle_id (self, ready, salt, fresh);
  gboolean absent = !has_seen_cb (fresh->id, self)
                    && honbu_bulk_surely_lacks (self->bulk, fresh->id);

  take_id (self, fresh->id, salt);
  if (!absent && !find (self, fresh->id, current, error))
    return FALSE;
  if (*current != NULL || row->plan->own_export || is_first_of_class (self, fresh->klass))
    return TRUE;

  g_autofree char *region = honbu_mapping_get_region (row->mapping, row->cells);
  HonbuCorrectionClues clues = { honbu_mapping_get_extra (row->mapping, HONBU_HOLDS_KEY),
                                 honbu_mapping_get_extra (row->mapping, HONBU_HOLDS_ID),
                                 region,
                                 &self->taken,
                                 salt,
                                 self->bulk };

  if (!honbu_corrections_find (self->store, self->namesakes, fresh, &clues, &corrected, error))
    return FALSE;
  if (corrected == NULL)
    return TRUE;

  honbu_text_replace (&fresh->id, corrected);
  take_id (self, corrected, salt);
  return find (self, corrected, current, error);
}

static gboolean
look_up (const HonbuRowSaver *self, const HonbuImportRow *row, HonbuRecord *fresh, GError **error)
{
  if (fresh->geometry != NULL || !fresh->klass->mapped || row->plan->own_export)
    return TRUE;

  g_autofree char *within = honbu_mapping_get_region (row->mapping, row->cells);
  g_autofree char *coarse = honbu_mapping_join_address (row->mapping, row->cells, HONBU_HOLDS_CITY);
  g_autofree char *address = honbu_mapping_join_address (row->mapping, row->cells,
                                                         HONBU_HOLDS_NUMBER);

  return honbu_placing_place (self->store, fresh, g_strcmp0 (address, coarse) != 0 ? address : NULL,
                              within, self->names, error);
}

static gboolean
add (HonbuRowSaver *self, const HonbuReadyRow *ready, HonbuRecord *fresh, GError **error)
{
  if (fresh->disaster == NULL && !fresh->klass->lasting)
    fresh->disaster = honbu_text_clean (self->options->disaster);
  self->report->added++;
  if (ready->newcomer == NULL || fresh->change != NULL)
    return honbu_bulk_pause (self->bulk, error) && honbu_store_save (self->store, fresh, error);

  if (g_str_equal (fresh->id, ready->id) && fresh->geometry == ready->row.geometry)
    honbu_bulk_add (self->bulk, ready->newcomer);
  else
    {
      HonbuNewcomer *newcomer = honbu_newcomer_new (fresh);

      g_ptr_array_add (self->remade, newcomer);
      honbu_bulk_add (self->bulk, newcomer);
    }
  return TRUE;
}

static gboolean
save (HonbuRowSaver *self, const HonbuReadyRow *ready, GError **error)
{
  const HonbuImportRow *row = &ready->row;
  HonbuRowUpdater updater = { self->store, self->file_name, self->report, self->left_out,
                              self->pasts };
  g_autoptr (HonbuRecord) fresh = honbu_import_row_read (row, self->options->training, error);
  g_autoptr (HonbuRecord) current = NULL;
  gboolean regained = FALSE;

  /* The id comes first, so that it is the same with or without a gazetteer. */
  if (fresh == NULL || !identify (self, ready, fresh, &current, error)
      || !look_up (self, row, fresh, error)
      || !honbu_editions_regain_class (self->store, &current, fresh->klass, self->file_name,
                                       &regained, error))
    return FALSE;

  gboolean undone = current != NULL && honbu_timeline_is_undone (current);

  honbu_timeline_stamp (fresh, self->file_name, ready->row.as_of);
  honbu_import_report_place (self->report, fresh, undone ? NULL : current);
  if (current != NULL && !undone)
    return honbu_row_update (&updater, row, fresh, current, regained, error);

  if (undone)
    honbu_text_replace (&fresh->change, current->change);
  return add (self, ready, fresh, error);
}

/* What save() would do with a placed row that is plainly new or plainly unchanged, without reading
 * it again. Returns FALSE, having done nothing, for any other. */
static gboolean
save_plainly (HonbuRowSaver *self, const HonbuReadyRow *ready)
{
  const HonbuNewcomer *newcomer = ready->newcomer;
  gboolean own = ready->row.plan->own_export;

  if (newcomer == NULL || newcomer->geometry == NULL || self->report->preview != NULL
      || honbu_placement_is_looked_up (newcomer->placement) || (own && ready->identity != NULL))
    return FALSE;

  guint64 salt = choose_salt (self, newcomer->klass, ready->row.as_of);
  HonbuBulkMatch match = has_seen_cb (newcomer->id, self) ? HONBU_BULK_OTHER
                                                          : honbu_bulk_match (self->bulk, newcomer);

  if (match == HONBU_BULK_SAME && !own && ready->row.as_of == HONBU_TIME_NONE)
    self->report->unchanged++;
  else if (match == HONBU_BULK_ABSENT && (own || is_first_of_class (self, newcomer->klass)))
    {
      self->report->added++;
      honbu_bulk_add (self->bulk, newcomer);
    }
  else
    return FALSE;

  take_id (self, newcomer->id, salt);
  honbu_bounds_extend (&self->report->extent, &newcomer->bounds);
  return TRUE;
}

gboolean
honbu_row_saver_save (gpointer *items, guint count, gpointer saver, GError **error)
{
  HonbuRowSaver *self = saver;
  gboolean saved = TRUE;

  if (self->names == NULL)
    self->names = honbu_name_index_new (self->store,
                                        honbu_store_mark_import (self->store) + OWN_LANDMARKS);
  for (guint i = 0; saved && i < count; i++)
    saved = save_plainly (self, items[i]) || save (self, items[i], error);

  /* After a failure too, since the bulk must not keep what is about to be freed. */
  saved = honbu_bulk_flush (self->bulk, saved ? error : NULL) && saved;
  g_ptr_array_set_size (self->remade, 0);
  return saved;
}

HonbuRowSaver *
honbu_row_saver_new (HonbuStore *store,
                     const char *file_name,
                     const HonbuImportOptions *options,
                     HonbuImportReport *report)
{
  HonbuRowSaver self = {
    .store = store,
    .file_name = file_name,
    .options = options,
    .report = report,
    .bulk = honbu_bulk_new (store),
    .remade = g_ptr_array_new_with_free_func (g_free),
    .namesakes = honbu_corrections_new_namesakes (store),
    .left_out = honbu_left_out_new (store, options->training, report),
    .pasts = honbu_pasts_new (store),
    .occurrences = g_hash_table_new_full (g_int64_hash, g_int64_equal, g_free, NULL),
  };

  return g_memdup2 (&self, sizeof self);
}

void
honbu_row_saver_free (HonbuRowSaver *self)
{
  honbu_bulk_free (self->bulk);
  g_ptr_array_unref (self->remade);
  g_clear_pointer (&self->names, honbu_name_index_free);
  honbu_namesakes_free (self->namesakes);
  honbu_left_out_free (self->left_out);
  honbu_pasts_free (self->pasts);
  honbu_prints_clear (&self->taken);
  honbu_prints_clear (&self->of_other_times);
  g_hash_table_unref (self->occurrences);
  g_free (self);
}

gboolean
honbu_row_saver_pause (HonbuRowSaver *self, GError **error)
{
  g_clear_pointer (&self->names, honbu_name_index_free);
  return honbu_bulk_pause (self->bulk, error) && honbu_pasts_flush (self->pasts, error);
}

gboolean
honbu_row_saver_finish (HonbuRowSaver *self, GError **error)
{
  return self->report->partial || honbu_left_out_settle (self->left_out, has_seen_cb, self, error);
}
