/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-import.h"

#include <glib/gi18n.h>
#include <glib/gstdio.h>

#include "formats/honbu-import-document.h"
#include "formats/honbu-import-rdf.h"
#include "formats/honbu-import-rows.h"
#include "formats/honbu-import-sources.h"
#include "formats/honbu-import-telegram.h"
#include "formats/honbu-pieces.h"
#include "formats/honbu-reader.h"
#include "formats/honbu-row-check.h"
#include "formats/honbu-row-shape.h"
#include "model/honbu-error.h"
#include "model/honbu-file.h"
#include "model/honbu-ogr.h"
#include "model/honbu-text.h"
#include "place/honbu-degrees.h"
#include "store/honbu-filling.h"
#include "store/honbu-imports.h"

/* The rest of the time goes on sorting and committing. */
#define READING_SHARE 0.85
#define LARGE_BYTES 2000000

/* What a row of the sample has besides its cells. */
typedef struct
{
  OGRGeometryH shape;
  guint number;
} Held;

/* The table being read. Its first rows are held back until they have shown what it is. */
typedef struct
{
  HonbuPlan *plan;    /* owned by the report, or else as @claimed */
  HonbuPlan *claimed; /* if one of the sources reads it, which leaves the user nothing to choose */
  guint index;
  HonbuCrs *stated_crs;
  GArray *held; /* NULL once the plan is made */
  HonbuRowShapes shapes;
  HonbuMapping *mapping; /* NULL if its rows are not imported */
} Table;

/* One file on its way in. */
typedef struct
{
  HonbuSink sink;
  HonbuStore *store;
  const HonbuImportOptions *options;
  HonbuImportReport *report;
  GCancellable *cancellable;
  char *file_name;
  guint file_index;
  guint n_files;
  HonbuImportRows *rows;
  HonbuIntake *telegrams;      /* those of all the files */
  HonbuImportSources *sources; /* likewise */
  Table table;
  gboolean in_document; /* whose reader uses the store between rows */
  guint n_rows;
  guint *n_read;            /* the rows of all the files */
  guint n_taken;            /* tables and documents */
  HonbuPlan *first_skipped; /* of the tables that have rows */
} Import;

static void
held_clear (gpointer held)
{
  g_clear_pointer (&((Held *) held)->shape, OGR_G_DestroyGeometry);
}

static void
table_clear (Table *table)
{
  g_clear_pointer (&table->stated_crs, OSRRelease);
  g_clear_pointer (&table->held, g_array_unref);
  g_clear_pointer (&table->mapping, honbu_mapping_free);
  honbu_row_shapes_clear (&table->shapes);
  g_clear_pointer (&table->claimed, honbu_plan_free);
  table->plan = NULL;
}

static void
import_clear (Import *self)
{
  g_clear_pointer (&self->rows, honbu_import_rows_free);
  table_clear (&self->table);
  g_free (self->file_name);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Import, import_clear)

static gboolean
is_preview (const Import *self)
{
  return self->options->mode == HONBU_IMPORT_PREVIEW;
}

static gboolean
fail_to_tell (HonbuQuestion question, GError **error)
{
  return honbu_fail (
      error, HONBU_ERROR_AMBIGUOUS, "%s",
      question == HONBU_QUESTION_CRS
      ? _("Its coordinates are not degrees of longitude and latitude. Name their coordinate system with --crs, such as EPSG:6675")
      : _("Its name and columns do not show what it holds. Say whether it is damage, restriction, shelter or hazard with --as"));
}

/* A preview leaves the question for the user; otherwise it is an error. */
static gboolean
ask (const Import *self, HonbuPlan *plan, HonbuQuestion question, GError **error)
{
  plan->question = question;
  if (is_preview (self))
    return TRUE;

  fail_to_tell (question, error);
  if (plan->part != NULL)
    g_prefix_error (error, "%s: ", plan->part);
  return FALSE;
}

/* A sheet of notes or of examples, beside those with the data. */
static gboolean
is_aside (const Import *self)
{
  const HonbuPlan *plan = self->table.plan;

  if (plan->part == NULL || plan->own_export)
    return FALSE;
  if (plan->sample->len == 0 || honbu_profile_suggests (HONBU_HINT_ASIDE, plan->part))
    return TRUE;

  for (guint i = 0; i < plan->n_columns; i++)
    if (plan->targets[i].field != NULL || honbu_profile_knows_column (plan->columns[i]))
      return FALSE;
  return !honbu_plan_has_positions (plan) && (self->options->klass == NULL || self->n_taken > 0);
}

static gboolean
make_plan (const Import *self, GError **error)
{
  const HonbuImportOptions *options = self->options;
  HonbuPlan *plan = self->table.plan;

  if (options->plans != NULL && self->table.index < options->plans->len)
    return honbu_plan_follow (plan, options->plans->pdata[self->table.index], error);

  honbu_plan_set_class (plan,
                        options->klass != NULL ? options->klass : honbu_plan_guess_class (plan));
  plan->crs = g_strdup (options->crs);
  plan->hazard = options->hazard;
  plan->skipped = is_aside (self);
  return TRUE;
}

static gboolean
import_record (Import *self,
               const char *const *cells,
               OGRGeometryH shape,
               guint number,
               GError **error)
{
  Table *table = &self->table;
  g_autoptr (GError) unplaced = NULL;
  g_autoptr (GError) rejected = NULL;
  g_autoptr (HonbuGeometry) geometry = honbu_row_shapes_read (&table->shapes, cells, shape,
                                                              &unplaced);
  HonbuImportRow row = { table->plan, table->mapping,
                         cells,       geometry,
                         number,      honbu_mapping_get_as_of (table->mapping, cells) };

  if (!honbu_row_check (table->plan, cells, geometry != NULL, &rejected))
    {
      honbu_import_report_reject (self->report, table->plan->name, number, rejected->message);
      return TRUE;
    }

  if (unplaced != NULL)
    honbu_import_report_note (self->report, table->plan->name, number,
                              _("Kept without its coordinates"), unplaced->message);
  else if (geometry != NULL && !table->plan->own_export
           && !honbu_position_is_near_japan (geometry->positions[0]))
    honbu_import_report_note (self->report, table->plan->name, number,
                              _("Kept as it is"), _("It lies outside Japan"));
  return honbu_import_rows_add (self->rows, &row, error)
         && (!self->in_document || honbu_import_rows_pause (self->rows, error));
}

/* A zone too intricate for one record becomes several, since without its shape it would leave its
 * ground looking safe. */
static gboolean
import_row (Import *self,
            const char *const *cells,
            OGRGeometryH shape,
            guint number,
            GError **error)
{
  const Table *table = &self->table;

  if (table->claimed != NULL)
    honbu_import_sources_add_row (self->sources, cells, number);
  if (table->mapping == NULL)
    return TRUE;
  if (is_preview (self) && ++self->n_rows > HONBU_IMPORT_PREVIEW_ROWS
      && table->plan->n_rows > HONBU_PLAN_SAMPLE_ROWS)
    {
      self->report->partial = TRUE;
      return TRUE;
    }

  g_autoptr (GPtrArray) pieces = shape != NULL && honbu_plan_holds_zones (table->plan)
                                     ? honbu_pieces_cut (shape, HONBU_GEOMETRY_MAX_POSITIONS)
                                     : NULL;

  if (pieces == NULL || pieces->len == 0)
    return import_record (self, cells, shape, number, error);

  for (guint i = 0; i < pieces->len; i++)
    if (!import_record (self, cells, pieces->pdata[i], number, error))
      return FALSE;
  return TRUE;
}

static gboolean
import_held (Import *self, const GArray *held, GError **error)
{
  const HonbuPlan *plan = self->table.plan;

  for (guint i = 0; i < held->len; i++)
    {
      const GPtrArray *cells = plan->sample->pdata[i];
      const Held *row = &g_array_index (held, Held, i);

      if (!import_row (self, (const char *const *) cells->pdata, row->shape, row->number, error))
        return FALSE;
    }
  return TRUE;
}

/* Makes the plan, and imports the rows that were held back for it. */
static gboolean
start_table (Import *self, GError **error)
{
  Table *table = &self->table;
  const HonbuPlan *plan = table->plan;
  g_autoptr (GArray) held = g_steal_pointer (&table->held);

  if (honbu_import_sources_claim_table (self->sources, plan))
    {
      table->claimed = g_ptr_array_steal_index (self->report->plans, table->index);
      self->n_taken++;
      return import_held (self, held, error);
    }

  if (!make_plan (self, error))
    return FALSE;
  if (plan->skipped)
    {
      if (self->first_skipped == NULL && plan->sample->len > 0)
        self->first_skipped = table->plan;
      if (plan->sample->len > 0 && self->options->plans == NULL)
        honbu_import_report_note (self->report, plan->name, 0,
                                  _("Passed over"), _("It does not look like a list of records"));
      return TRUE;
    }

  self->n_taken++;
  if (plan->klass == NULL && !plan->own_export)
    return ask (self, table->plan, HONBU_QUESTION_CLASS, error);
  if (!honbu_row_shapes_init (&table->shapes, plan, table->stated_crs, error))
    return FALSE;

  table->mapping = honbu_mapping_new (plan);

  g_auto (GStrv) doubts = honbu_mapping_list_doubts (table->mapping);

  for (GStrv doubt = doubts; *doubt != NULL; doubt++)
    honbu_import_report_note (self->report, plan->name, 0, _("Check the result"), *doubt);
  return import_held (self, held, error);
}

static gboolean
end_table (Import *self, GError **error)
{
  Table *table = &self->table;
  gboolean done =
      table->plan == NULL
      || ((table->held == NULL || start_table (self, error))
          && honbu_import_rows_pause (self->rows, error)
          && (table->claimed == NULL || honbu_import_sources_end_table (self->sources, error))
          && (table->mapping == NULL || !honbu_row_shapes_need_crs (&table->shapes)
              || ask (self, table->plan, HONBU_QUESTION_CRS, error)));

  /* Rows may still be on their way after a failure. */
  if (!done)
    honbu_import_rows_pause (self->rows, NULL);
  table_clear (table);
  return done;
}

static void
hold (Table *table, const char *const *cells, OGRGeometryH shape, guint number)
{
  GPtrArray *copy = g_ptr_array_new_full (table->plan->n_columns + 1, g_free);
  Held held = { shape != NULL ? OGR_G_Clone (shape) : NULL, number };

  for (guint i = 0; i < table->plan->n_columns; i++)
    g_ptr_array_add (copy, g_strdup (cells[i]));
  g_ptr_array_add (table->plan->sample, copy);
  g_array_append_val (table->held, held);
  table->plan->has_shapes = table->plan->has_shapes || shape != NULL;
}

static gboolean
go_on_cb (HonbuSink *sink, GError **error)
{
  const Import *self = (Import *) sink;
  const HonbuOrigin *origin = &sink->origin;
  double of_file = (origin->member_index + MIN (origin->fraction, 1)) / MAX (origin->n_members, 1);

  honbu_meter_set (
      self->options->meter,
      (HonbuMeterReading){ *self->n_read, 0,
                           READING_SHARE * (self->file_index + of_file) / self->n_files });
  return !g_cancellable_set_error_if_cancelled (self->cancellable, error);
}

static gboolean
row_cb (HonbuSink *sink, const char *const *cells, OGRGeometryH shape, guint number, GError **error)
{
  Import *self = (Import *) sink;
  Table *table = &self->table;

  ++*self->n_read;
  if (!go_on_cb (sink, error))
    return FALSE;

  table->plan->n_rows++;
  if (table->held == NULL)
    return import_row (self, cells, shape, number, error);

  hold (table, cells, shape, number);
  return table->held->len < HONBU_PLAN_SAMPLE_ROWS || start_table (self, error);
}

static gboolean
begin_cb (HonbuSink *sink, const char *const *columns, OGRSpatialReferenceH crs, GError **error)
{
  Import *self = (Import *) sink;
  const HonbuOrigin *origin = &sink->origin;
  const char *names[] = { self->file_name, origin->member != NULL ? origin->member : origin->layer,
                          origin->member != NULL ? origin->layer : NULL, NULL };

  if (!end_table (self, error))
    return FALSE;

  HonbuPlan *plan = honbu_plan_new (names, origin->title, columns);

  plan->format = honbu_text_intern (origin->format);
  plan->encoding = honbu_text_intern (origin->encoding);
  plan->stated_crs = crs != NULL ? honbu_text_clean (OSRGetName (crs)) : NULL;
  self->table = (Table){ .plan = plan,
                         .index = self->report->plans->len,
                         .stated_crs = crs != NULL ? OSRClone (crs) : NULL,
                         .held = g_array_new (FALSE, FALSE, sizeof (Held)) };
  g_array_set_clear_func (self->table.held, held_clear);
  g_ptr_array_add (self->report->plans, plan);
  return TRUE;
}

static gboolean
document_cb (HonbuSink *sink, const char *text, GError **error)
{
  Import *self = (Import *) sink;

  if (!end_table (self, error))
    return FALSE;

  self->n_taken++;
  if (honbu_telegram_detect (text))
    return honbu_import_telegram (self->telegrams, text, self->file_name, self->options,
                                  self->report, error);

  gboolean taken = FALSE;

  self->in_document = TRUE;
  gboolean offered = honbu_import_sources_offer_document (self->sources, text, sink, &taken, error);
  self->in_document = FALSE;
  if (!offered)
    return FALSE;
  return taken
         || honbu_import_document (self->store, text, self->file_name, self->options, self->report,
                                   self->cancellable, error);
}

static gboolean
bufr_cb (HonbuSink *sink, GBytes *bytes, GError **error)
{
  Import *self = (Import *) sink;

  self->n_taken++;
  return go_on_cb (sink, error) && end_table (self, error)
         && honbu_import_sources_read_bufr (self->sources, bytes, error);
}

static gboolean
rdf_cb (HonbuSink *sink, const char *text, GError **error)
{
  Import *self = (Import *) sink;

  self->n_taken++;
  return end_table (self, error)
         && honbu_import_rdf (self->store, text, self->file_name, self->options, self->report,
                              error);
}

static void
pass_over_cb (HonbuSink *sink, const char *name, const char *cause)
{
  const Import *self = (Import *) sink;
  g_autofree char *whole = g_strjoin (" / ", self->file_name, name, NULL);

  honbu_import_report_note (self->report, whole, 0, _("Passed over"), cause);
}

static gboolean
read_file (Import *self, const char *path, GError **error)
{
  guint n_earlier = self->report->plans->len;

  honbu_import_sources_begin_file (self->sources, self->file_name);
  self->rows = honbu_import_rows_new (self->store, self->file_name, self->options, self->report);
  if (!honbu_reader_read (path, &self->sink, error) || !end_table (self, error))
    return FALSE;
  if (self->n_taken == 0 && self->report->plans->len == n_earlier)
    return honbu_fail (error, HONBU_ERROR_INVALID, _("It has no rows"));

  /* With nothing beside it, a table that was passed over must be the one that is meant. */
  if (self->n_taken == 0 && self->first_skipped != NULL && self->options->plans == NULL)
    {
      self->first_skipped->skipped = FALSE;
      honbu_plan_set_class (self->first_skipped, NULL);
      return ask (self, self->first_skipped, HONBU_QUESTION_CLASS, error);
    }
  return honbu_import_rows_finish (self->rows, error);
}

static gboolean
commit (HonbuStore *store,
        HonbuTxn *txn,
        gint64 mark,
        const char *const *paths,
        const HonbuImportOptions *options,
        HonbuImportReport *report,
        GError **error)
{
  g_autoptr (GString) names = g_string_new (NULL);

  for (const char *const *path = paths; *path != NULL; path++)
    {
      g_autofree char *name = honbu_file_get_name (*path);

      g_string_append_printf (names, "%s%s", path != paths ? ", " : "", name);
    }
  report->id = honbu_store_log_import (store, options->training, names->str, mark);
  return honbu_txn_commit (txn, error);
}

static gboolean
are_large (const char *const *paths)
{
  GStatBuf status;
  gint64 total = 0;

  for (; *paths != NULL; paths++)
    total += g_stat (*paths, &status) == 0 ? status.st_size : 0;
  return total >= LARGE_BYTES;
}

const HonbuClass *
honbu_import_find_class (const char *name, GError **error)
{
  if (strchr (name, ':') != NULL)
    return honbu_dictionary_find (name, error);

  const HonbuTheme *theme = honbu_theme_find (name, error);
  const GPtrArray *classes = honbu_dictionary_get_classes ();
  const HonbuClass *best = NULL;

  for (guint i = 0; i < classes->len; i++)
    {
      const HonbuClass *klass = g_ptr_array_index (classes, i);

      if (klass->theme == theme && !klass->abstract && klass->mapped
          && (best == NULL || (best->offered == 0 && klass->offered > 0)))
        best = klass;
    }

  if (theme != NULL && best == NULL)
    return honbu_fail_null (error, HONBU_ERROR_UNSUPPORTED,
                            _("The theme %s has no class to import into"), name);
  return best;
}

gboolean
honbu_import (HonbuStore *store,
              const char *const *paths,
              const HonbuImportOptions *options,
              HonbuImportReport *report,
              GCancellable *cancellable,
              GError **error)
{
  g_autoptr (HonbuCrs) crs = options->crs != NULL ? honbu_crs_parse (options->crs, error) : NULL;
  g_autoptr (HonbuFilling) filling = options->mode == HONBU_IMPORT_COMMIT && are_large (paths)
                                         ? honbu_filling_begin (store)
                                         : NULL;
  g_autoptr (HonbuTxn) txn = options->crs == NULL || crs != NULL ? honbu_store_begin (store, error)
                                                                 : NULL;

  honbu_import_report_init (report, options->mode == HONBU_IMPORT_PREVIEW);
  if (txn == NULL)
    return FALSE;

  g_autoptr (HonbuIntake) telegrams = honbu_intake_new (store);
  g_autoptr (HonbuImportSources) sources = honbu_import_sources_new (store, options, report);
  gint64 mark = honbu_store_mark_import (store);
  guint n_read = 0;

  for (guint i = 0; paths[i] != NULL; i++)
    {
      g_auto (Import) self = {
        .sink = { begin_cb, row_cb, document_cb, pass_over_cb, bufr_cb, rdf_cb, go_on_cb },
        .n_read = &n_read,
        .store = store,
        .options = options,
        .report = report,
        .telegrams = telegrams,
        .sources = sources,
        .cancellable = cancellable,
        .file_name = honbu_file_get_name (paths[i]),
        .file_index = i,
        .n_files = g_strv_length ((GStrv) paths),
      };

      if (!read_file (&self, paths[i], error))
        {
          if (error != NULL && !g_error_matches (*error, HONBU_ERROR, HONBU_ERROR_STORAGE))
            g_prefix_error (error, "%s: ", self.file_name);
          return FALSE;
        }
    }
  if (!honbu_import_telegrams_finish (telegrams, report, error)
      || !honbu_import_sources_finish (sources, error))
    return FALSE;

  return options->mode != HONBU_IMPORT_COMMIT
         || (!g_cancellable_set_error_if_cancelled (cancellable, error)
             && commit (store, txn, mark, paths, options, report, error));
}
