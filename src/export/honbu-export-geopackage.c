/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>
#include <glib/gstdio.h>

#include "export/honbu-table.h"
#include "formats/honbu-import.h"
#include "model/honbu-error.h"
#include "model/honbu-gdal.h"
#include "model/honbu-ogr.h"
#include "model/honbu-replacement.h"

/* A layer for each theme, and a further one for each other shape that its records have, since many
 * a GIS can show only one to a layer. */

#define JGD2011 6668
#define N_SHAPES (HONBU_SHAPE_AREA + 1)
#define OGR_UTC 100
#define CACHE_MB "48"

/* SQLite's limit, less the id and the shape. */
#define MAX_COLUMNS 1998

typedef void Feature;
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Feature, OGR_F_Destroy)

typedef struct
{
  const HonbuExportOrder *order;
  HonbuExportReport *report;
  GDALDatasetH dataset;
  OGRSpatialReferenceH crs;

  /* Of the theme being written */
  const HonbuTable *table;
  OGRLayerH layers[N_SHAPES];
  HonbuShape main_shape; /* whose layer also takes the records with no position */
} Writer;

static gboolean
check (gboolean done, GError **error)
{
  g_autofree char *cause = done ? NULL : g_utf8_make_valid (CPLGetLastErrorMsg (), -1);

  return done
         || honbu_fail (error, HONBU_ERROR_STORAGE,
                        _("The GeoPackage could not be written (%s)"), cause);
}

static OGRFieldType
choose_type (HonbuFieldType type)
{
  switch (type)
    {
    case HONBU_FIELD_INTEGER:
      return OFTInteger64;
    case HONBU_FIELD_BOOLEAN:
      return OFTInteger;
    case HONBU_FIELD_NUMBER:
      return OFTReal;
    case HONBU_FIELD_TIME:
      return OFTDateTime;
    default:
      return OFTString;
    }
}

/* SQLite takes extra.ID and extra.id for one name. */
static gboolean
add_field (OGRLayerH layer, const HonbuTableColumn *column, guint index)
{
  gboolean taken = OGR_FD_GetFieldIndex (OGR_L_GetLayerDefn (layer), column->name) >= 0
                   || g_ascii_strcasecmp (column->name, "fid") == 0
                   || g_ascii_strcasecmp (column->name, "geom") == 0;
  g_autofree char *name = taken ? g_strdup_printf ("%s #%u", column->name, index + 1)
                                : g_strdup (column->name);
  OGRFieldDefnH field = OGR_Fld_Create (name, choose_type (column->type));

  if (column->type == HONBU_FIELD_BOOLEAN)
    OGR_Fld_SetSubType (field, OFSTBoolean);

  OGRErr result = OGR_L_CreateField (layer, field, FALSE);

  OGR_Fld_Destroy (field);
  return result == OGRERR_NONE;
}

static gboolean
add_layer (Writer *self, const char *stem, HonbuShape shape)
{
  static const char *const suffixes[N_SHAPES] = { "_point", "_line", "_area" };
  static const OGRwkbGeometryType types[N_SHAPES] = { wkbPoint, wkbLineString, wkbPolygon };
  gboolean multi = (self->table->multiparts & 1U << shape)
                   || (self->order->steady && shape != HONBU_SHAPE_POINT);
  g_autofree char *name = g_strconcat (stem, shape == self->main_shape ? "" : suffixes[shape],
                                       NULL);

  self->layers[shape] = GDALDatasetCreateLayer (
      self->dataset, name, self->crs, multi ? OGR_GT_GetCollection (types[shape]) : types[shape],
      NULL);

  gboolean added = self->layers[shape] != NULL;

  for (guint i = 0; added && i < self->table->columns->len; i++)
    added = add_field (self->layers[shape], self->table->columns->pdata[i], i);
  return added;
}

static void
set_field (OGRFeatureH feature, int index, HonbuFieldType type, const char *text)
{
  if (type == HONBU_FIELD_TIME)
    {
      g_autoptr (GDateTime) time = g_date_time_new_from_iso8601 (text, NULL);

      if (time != NULL)
        OGR_F_SetFieldDateTimeEx (feature, index, g_date_time_get_year (time),
                                  g_date_time_get_month (time), g_date_time_get_day_of_month (time),
                                  g_date_time_get_hour (time), g_date_time_get_minute (time),
                                  (float) g_date_time_get_seconds (time), OGR_UTC);
    }
  else if (type == HONBU_FIELD_BOOLEAN)
    OGR_F_SetFieldInteger (feature, index, g_str_equal (text, "true"));
  else
    OGR_F_SetFieldString (feature, index, text);
}

static gboolean
write_feature_cb (const HonbuRecord *record, gpointer user_data, GError **error)
{
  const Writer *self = user_data;
  OGRLayerH layer =
      self->layers[record->geometry != NULL ? record->geometry->shape : self->main_shape];
  g_autoptr (Feature) feature = OGR_F_Create (OGR_L_GetLayerDefn (layer));
  g_autoptr (GArray) row = honbu_table_read_row (self->table, record);

  for (guint i = 0; i < row->len; i++)
    if (g_array_index (row, HonbuTableCell, i).text != NULL)
      set_field (feature, (int) i,
                 ((const HonbuTableColumn *) self->table->columns->pdata[i])->type,
                 g_array_index (row, HonbuTableCell, i).text);

  if (record->geometry != NULL)
    OGR_F_SetGeometryDirectly (feature, OGR_G_ForceTo (honbu_geometry_to_ogr (record->geometry),
                                                       OGR_L_GetGeomType (layer), NULL));

  self->report->written++;
  return check (OGR_L_CreateFeature (layer, feature) == OGRERR_NONE, error);
}

static gboolean
write_theme (Writer *self, HonbuStore *store, const HonbuTheme *theme, GError **error)
{
  const HonbuExportOrder *order = self->order;
  g_autoptr (HonbuTable) table = honbu_table_new (store, order, theme, FALSE, error);
  const HonbuClass *usual = honbu_import_find_class (theme->name, NULL);

  if (table == NULL || (table->n_rows == 0 && !order->steady))
    return table != NULL;
  if (table->columns->len > MAX_COLUMNS)
    return honbu_fail (error, HONBU_ERROR_TOO_LARGE,
                       _("A layer has at most %d columns. Export fewer records, or use GeoJSON"),
                          MAX_COLUMNS);

  self->table = table;
  self->main_shape = usual != NULL ? usual->shape : HONBU_SHAPE_POINT;
  if (!order->steady && table->shapes != 0 && !(table->shapes & 1U << self->main_shape))
    self->main_shape = (HonbuShape) g_bit_nth_lsf (table->shapes, -1);

  for (HonbuShape shape = 0; shape < N_SHAPES; shape++)
    if ((shape == self->main_shape || (table->shapes & 1U << shape))
        && !check (add_layer (self, theme->name, shape), error))
      return FALSE;
  return honbu_export_each (store, order, theme, write_feature_cb, self, error);
}

static gboolean
write_dataset (Writer *self, HonbuStore *store, GError **error)
{
  if (!check (self->dataset != NULL && OSRImportFromEPSG (self->crs, JGD2011) == OGRERR_NONE
                  && GDALDatasetStartTransaction (self->dataset, FALSE) == OGRERR_NONE,
              error))
    return FALSE;

  OSRSetAxisMappingStrategy (self->crs, OAMS_TRADITIONAL_GIS_ORDER);
  for (guint i = 0; i < honbu_theme_count (); i++)
    if (!(self->order->filter.hidden_themes & HONBU_THEME_BIT (honbu_theme_get (i)))
        && !write_theme (self, store, honbu_theme_get (i), error))
      return FALSE;

  /* With no layer at all, no program would open it. */
  if (GDALDatasetGetLayerCount (self->dataset) == 0)
    GDALDatasetCreateLayer (self->dataset, "records", self->crs, wkbPoint, NULL);
  return check (GDALDatasetCommitTransaction (self->dataset) == OGRERR_NONE, error);
}

/* A log left by a program that had the old file open would be played into the new one. */
static void
remove_logs (const char *path)
{
  g_autofree char *log = g_strconcat (path, "-wal", NULL);
  g_autofree char *index = g_strconcat (path, "-shm", NULL);

  g_unlink (log);
  g_unlink (index);
}

/* GDAL's own thread fills a spatial index through so small a cache that its time grows faster than
 * the number of features. */
static void
tune_gdal (gboolean tuned)
{
  CPLSetThreadLocalConfigOption ("OGR_GPKG_ALLOW_THREADED_RTREE", tuned ? "NO" : NULL);
  CPLSetThreadLocalConfigOption ("OGR_SQLITE_CACHE", tuned ? CACHE_MB : NULL);
}

gboolean
honbu_export_geopackage (HonbuStore *store,
                         const HonbuExportOrder *order,
                         HonbuExportReport *report,
                         GError **error)
{
  g_autoptr (HonbuReplacement) file = honbu_replacement_new (order->path, error);

  if (file == NULL)
    return FALSE;

  honbu_ogr_prepare_drivers ();
  tune_gdal (TRUE);

  Writer self = { order, report,
                  GDALCreate (GDALGetDriverByName ("GPKG"), file->path, 0, 0, 0, GDT_Unknown, NULL),
                  OSRNewSpatialReference (NULL) };
  gboolean written = write_dataset (&self, store, error);

  if (!written && self.dataset != NULL)
    GDALDatasetRollbackTransaction (self.dataset);

  /* The spatial indexes are built as it closes. */
  CPLErrorReset ();
  g_clear_pointer (&self.dataset, GDALClose);
  OSRRelease (self.crs);
  tune_gdal (FALSE);
  if (!written || !check (CPLGetLastErrorType () < CE_Failure, error)
      || !honbu_export_commit (order, file, error))
    return FALSE;

  remove_logs (order->path);
  return TRUE;
}
