/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-import.h"

#include <glib/gi18n.h>
#include <math.h>

#include "formats/honbu-editions.h"
#include "formats/honbu-geojson.h"
#include "formats/honbu-import-document.h"
#include "formats/honbu-mapping.h"
#include "formats/honbu-reader.h"
#include "model/honbu-error.h"
#include "model/honbu-file.h"
#include "model/honbu-id.h"
#include "model/honbu-ogr.h"
#include "model/honbu-text.h"
#include "place/honbu-crs.h"
#include "store/honbu-records.h"

#define MAX_NOTES 1000

/* One file on its way in. */
typedef struct
{
  HonbuSink sink;
  HonbuStore *store;
  const HonbuImportOptions *options;
  HonbuImportReport *report;
  GCancellable *cancellable;
  HonbuCrs *forced_crs;
  char *file_name;
  GHashTable *occurrences; /* identity → how many rows have had it */
  GHashTable *taken;       /* the ids of the rows so far */
  HonbuEditions *editions;
  HonbuMapping *mapping;
  HonbuCrsTransform *transform; /* NULL if positions are taken as degrees */
  guint n_placed;
  guint n_off_globe;
} Import;

static void
import_clear (Import *self)
{
  g_free (self->file_name);
  g_hash_table_unref (self->occurrences);
  g_hash_table_unref (self->taken);
  honbu_editions_free (self->editions);
  g_clear_pointer (&self->mapping, honbu_mapping_free);
  g_clear_pointer (&self->transform, OCTDestroyCoordinateTransformation);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Import, import_clear)

static void
add_note (Import *self, const char *outcome, guint number, const GError *cause)
{
  honbu_import_report_note (self->report, self->file_name, number, outcome, cause->message);
}

/* Japan's longitudes are no latitudes, so columns or axes in the wrong order cannot be misread. */
static void
unswap (OGRGeometryH ogr)
{
  OGREnvelope box;

  OGR_G_GetEnvelope (ogr, &box);
  if (box.MinX >= 20 && box.MaxX <= 46 && box.MinY >= 122 && box.MaxY <= 154)
    OGR_G_SwapXY (ogr);
}

static gboolean
is_off_globe (OGRGeometryH ogr)
{
  OGREnvelope box;

  OGR_G_GetEnvelope (ogr, &box);
  return fabs (box.MinX) > 180 || fabs (box.MinY) > 90;
}

/* NULL with no error if the row has no position. */
static HonbuGeometry *
read_geometry (Import *self, const char *const *cells, OGRGeometryH ogr, GError **error)
{
  g_autoptr (HonbuOgrGeometry) from_cells = NULL;

  if (ogr == NULL && !honbu_mapping_read_geometry (self->mapping, cells, &from_cells, error))
    return NULL;
  ogr = ogr != NULL ? ogr : from_cells;
  if (ogr == NULL || OGR_G_IsEmpty (ogr))
    return NULL;

  unswap (ogr);
  if ((self->transform != NULL && OGR_G_Transform (ogr, self->transform) != OGRERR_NONE)
      || is_off_globe (ogr))
    {
      self->n_off_globe++;
      return honbu_fail_null (error, HONBU_ERROR_INVALID, _("Its coordinates are out of range"));
    }
  self->n_placed++;
  return honbu_geometry_from_ogr (ogr, error);
}

static char *
choose_id (Import *self, const char *const *cells, const HonbuRecord *record)
{
  const char *own_id = honbu_mapping_get_cell (self->mapping, cells, "id");

  if (honbu_mapping_is_own_export (self->mapping) && own_id != NULL && honbu_id_is_valid (own_id))
    {
      gboolean was_training =
          g_strcmp0 (honbu_mapping_get_cell (self->mapping, cells, HONBU_GEOJSON_TRAINING), "true")
          == 0;

      return was_training == record->training
                 ? g_strdup (own_id)
                 : honbu_id_derive ("import", record->training, own_id);
    }

  char *identity = honbu_mapping_identify (self->mapping, cells, record);
  guint occurrence = GPOINTER_TO_UINT (g_hash_table_lookup (self->occurrences, identity)) + 1;
  g_autofree char *name = g_strdup_printf ("%s %u", identity, occurrence);

  g_hash_table_insert (self->occurrences, identity, GUINT_TO_POINTER (occurrence));
  return honbu_id_derive ("import", record->training, name);
}

/* Gives @fresh its id. @current is the record that it is an edition of, or NULL. */
static gboolean
identify (Import *self,
          const char *const *cells,
          HonbuRecord *fresh,
          HonbuRecord **current,
          GError **error)
{
  gboolean own = honbu_mapping_is_own_export (self->mapping);
  const char *corrected = NULL;

  /* A corrected row may have taken the id that this one leads to. */
  do
    {
      g_free (fresh->id);
      fresh->id = choose_id (self, cells, fresh);
    }
  while (!own && g_hash_table_contains (self->taken, fresh->id));

  if (!honbu_store_find (self->store, fresh->id, current, error)
      || (*current == NULL && !own
          && !honbu_editions_find_corrected (self->editions, fresh, self->taken, &corrected,
                                             error)))
    return FALSE;

  if (corrected != NULL)
    honbu_text_replace (&fresh->id, corrected);
  g_hash_table_add (self->taken, g_strdup (fresh->id));
  return corrected == NULL || honbu_store_find (self->store, corrected, current, error);
}

/* An export that was made before the record's latest version must not turn it back. */
static gboolean
is_outdated (Import *self, const char *const *cells, const HonbuRecord *current)
{
  const char *updated = honbu_mapping_get_cell (self->mapping, cells, "updated");

  return honbu_mapping_is_own_export (self->mapping)
         && honbu_time_parse (updated, HONBU_TIME_NONE) < current->reported;
}

/* The row is applied to the last version that came from a file. If people have edited the record
 * since, the store merges the two. */
static gboolean
update (Import *self,
        const char *const *cells,
        const HonbuRecord *fresh,
        const HonbuRecord *current,
        gboolean regained,
        GError **error)
{
  g_autoptr (HonbuRecord) imported = NULL;

  if (!honbu_mapping_is_own_export (self->mapping)
      && !honbu_store_find_last_from (self->store, fresh->id, HONBU_CHANNEL_IMPORT, &imported,
                                      error))
    return FALSE;

  const HonbuRecord *base = imported != NULL ? imported : current;
  g_autoptr (HonbuRecord) edit = honbu_record_copy (base);

  if (fresh->geometry != NULL && !honbu_geometry_equal (fresh->geometry, edit->geometry))
    honbu_record_place (edit, fresh->geometry, fresh->placement, fresh->precision_m);
  honbu_mapping_fill (self->mapping, cells, edit);

  if (is_outdated (self, cells, current) || honbu_record_says_same (edit, base)
      || honbu_record_says_same (edit, current))
    {
      honbu_import_report_count (self->report, regained);
      return TRUE;
    }

  honbu_record_stamp (edit, HONBU_CHANNEL_IMPORT, self->file_name);
  self->report->updated++;
  return honbu_store_save (self->store, edit, error);
}

static gboolean
save (Import *self, const char *const *cells, HonbuRecord *fresh, GError **error)
{
  g_autoptr (HonbuRecord) current = NULL;
  gboolean regained = FALSE;

  if (!identify (self, cells, fresh, &current, error)
      || !honbu_editions_regain_class (self->store, &current, fresh->klass, self->file_name,
                                       &regained, error))
    return FALSE;

  honbu_import_report_place (self->report, fresh, current);

  if (current != NULL)
    return update (self, cells, fresh, current, regained, error);

  if (fresh->disaster == NULL && !fresh->klass->lasting)
    fresh->disaster = honbu_text_clean (self->options->disaster);
  honbu_record_stamp (fresh, HONBU_CHANNEL_IMPORT, self->file_name);
  self->report->added++;
  return honbu_store_save (self->store, fresh, error);
}

static gboolean
is_footer (const Import *self, const char *const *cells, const HonbuRecord *record)
{
  return record->geometry == NULL && !honbu_mapping_is_own_export (self->mapping)
         && honbu_mapping_is_footer (self->mapping, cells);
}

static HonbuRecord *
read_record (Import *self, const char *const *cells, OGRGeometryH ogr, guint number, GError **error)
{
  const HonbuClass *klass = honbu_mapping_get_class (self->mapping, cells, error);

  if (klass == NULL)
    return NULL;

  g_autoptr (GError) cause = NULL;
  g_autoptr (HonbuGeometry) geometry = read_geometry (self, cells, ogr, &cause);
  g_autoptr (HonbuRecord) record = honbu_record_new (klass, self->options->training);
  const char *precision = honbu_mapping_get_cell (self->mapping, cells, HONBU_GEOJSON_PRECISION);
  double precision_m = 0;

  if (cause != NULL && !is_footer (self, cells, record))
    add_note (self, _("Kept without a position"), number, cause);
  if (precision != NULL && !honbu_text_to_number (precision, &precision_m))
    precision_m = 0;

  honbu_record_place (record, geometry,
                      honbu_placement_from_name (
                          honbu_mapping_get_cell (self->mapping, cells, HONBU_GEOJSON_PLACEMENT)),
                      precision_m);
  honbu_mapping_fill (self->mapping, cells, record);
  return honbu_record_check_size (record, error) ? g_steal_pointer (&record) : NULL;
}

static gboolean
row_cb (HonbuSink *sink, const char *const *cells, OGRGeometryH ogr, guint number, GError **error)
{
  Import *self = (Import *) sink;
  g_autoptr (GError) cause = NULL;

  if (g_cancellable_set_error_if_cancelled (self->cancellable, error))
    return FALSE;
  if (!self->options->training
      && g_strcmp0 (honbu_mapping_get_cell (self->mapping, cells, HONBU_GEOJSON_TRAINING), "true")
             == 0)
    return honbu_fail (
        error, HONBU_ERROR_INVALID,
        _("It holds drill records, which never mix with real ones. Import it in drill mode (--training)"));

  g_autoptr (HonbuRecord) record = read_record (self, cells, ogr, number, &cause);

  if (record != NULL && !is_footer (self, cells, record))
    {
      g_auto (GStrv) misfits = honbu_mapping_list_misfits (self->mapping, cells, record);

      for (GStrv reason = misfits; *reason != NULL; reason++)
        honbu_import_report_note (self->report, self->file_name, number,
                                  _("Kept as it is"), *reason);
      return save (self, cells, record, error);
    }
  if (record != NULL)
    g_set_error (&cause, HONBU_ERROR, HONBU_ERROR_INVALID, _("It is a total or a footnote"));

  self->report->rejected++;
  add_note (self, _("Left out"), number, cause);
  return TRUE;
}

static gboolean
begin_cb (HonbuSink *sink, const char *const *columns, OGRSpatialReferenceH crs, GError **error)
{
  Import *self = (Import *) sink;
  OGRSpatialReferenceH source = self->forced_crs != NULL ? self->forced_crs : crs;

  g_clear_pointer (&self->mapping, honbu_mapping_free);
  g_clear_pointer (&self->transform, OCTDestroyCoordinateTransformation);
  if (source != NULL)
    {
      self->transform = honbu_crs_new_transform (source, error);
      if (self->transform == NULL)
        return FALSE;
    }

  self->mapping = honbu_mapping_new (self->file_name, columns, self->options->klass, error);
  if (self->mapping != NULL && source != NULL && OSREPSGTreatsAsNorthingEasting (source))
    honbu_mapping_use_survey_axes (self->mapping);
  return self->mapping != NULL;
}

static gboolean
document_cb (HonbuSink *sink, const char *text, GError **error)
{
  Import *self = (Import *) sink;

  return honbu_import_document (self->store, text, self->file_name, self->options, self->report,
                                error);
}

static gboolean
read_file (Import *self, const char *path, GError **error)
{
  if (!honbu_reader_read (path, &self->sink, error))
    return FALSE;
  if (self->n_off_globe > self->n_placed)
    return honbu_fail (
        error, HONBU_ERROR_INVALID,
        _("Its coordinates are not degrees of longitude and latitude. Name their coordinate system with --crs, such as EPSG:6675"));
  return TRUE;
}

void
honbu_import_report_clear (HonbuImportReport *report)
{
  g_clear_pointer (&report->notes, g_ptr_array_unref);
}

void
honbu_import_report_note (HonbuImportReport *report,
                          const char *file_name,
                          guint row,
                          const char *outcome,
                          const char *cause)
{
  if (report->notes->len < MAX_NOTES)
    /* Translators: a file, a row of it, what became of the row, and why. */
    g_ptr_array_add (report->notes,
                     g_strdup_printf (_("%s, row %u: %s. %s"), file_name, row, outcome, cause));
}

void
honbu_import_report_count (HonbuImportReport *report, gboolean updated)
{
  report->updated += updated ? 1 : 0;
  report->unchanged += updated ? 0 : 1;
}

void
honbu_import_report_place (HonbuImportReport *report,
                           const HonbuRecord *fresh,
                           const HonbuRecord *current)
{
  if (fresh->geometry != NULL)
    honbu_bounds_extend (&report->extent, &fresh->geometry->bounds);
  else if (fresh->klass->mapped && (current == NULL || current->geometry == NULL))
    report->unplaced++;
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
  g_autoptr (HonbuTxn) txn = options->crs == NULL || crs != NULL ? honbu_store_begin (store, error)
                                                                 : NULL;

  *report = (HonbuImportReport){ .notes = g_ptr_array_new_with_free_func (g_free),
                                 .extent = HONBU_BOUNDS_EMPTY };
  if (txn == NULL)
    return FALSE;

  for (const char *const *path = paths; *path != NULL; path++)
    {
      g_auto (Import) self = {
        .sink = { begin_cb, row_cb, document_cb },
        .store = store,
        .options = options,
        .report = report,
        .cancellable = cancellable,
        .forced_crs = crs,
        .file_name = honbu_file_get_name (*path),
        .occurrences = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL),
        .taken = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL),
        .editions = honbu_editions_new (store),
      };

      if (!read_file (&self, *path, error))
        {
          if (error != NULL && !g_error_matches (*error, HONBU_ERROR, HONBU_ERROR_STORAGE))
            g_prefix_error (error, "%s: ", self.file_name);
          return FALSE;
        }
    }
  return options->dry_run || honbu_txn_commit (txn, error);
}
