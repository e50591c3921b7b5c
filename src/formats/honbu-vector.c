/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-vector.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "model/honbu-file.h"
#include "model/honbu-gdal.h"
#include "model/honbu-ogr.h"
#include "model/honbu-text.h"
#include "model/honbu-watched-file.h"

#define ENCODING_SAMPLE_FEATURES 2000
#define DETAIL_CHARS 120
#define MEMORY_NAME "honbu-memory-"
/* Of the time that a GeoJSON file takes, what goes on finding its columns. */
#define SURVEY_SHARE 0.4

/* A large file on its way through GDAL. */
typedef struct
{
  HonbuSink *sink;
  guint64 size;
  GError *error;
} Survey;

static const char *const geojson_options[] = { "DATE_AS_STRING=YES", "ARRAY_AS_STRING=YES", NULL };

typedef void Dataset;
typedef void Feature;

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Dataset, GDALClose)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Feature, OGR_F_Destroy)

/* GeoJSON whose coordinates are no numbers spoils one feature's shape, and not the file. */
static gboolean
has_bad_coordinates (void)
{
  return CPLGetLastErrorType () >= CE_Failure
         && g_str_has_prefix (CPLGetLastErrorMsg (), "Invalid '")
         && strstr (CPLGetLastErrorMsg (), "' coordinate") != NULL;
}

static gboolean
has_failed (void)
{
  return CPLGetLastErrorType () >= CE_Failure && !has_bad_coordinates ();
}

static gboolean
fail_unreadable (const char *format, GError **error)
{
  g_autofree char *message = honbu_text_clean (CPLGetLastErrorMsg ());
  g_autofree char *detail = message != NULL && strstr (message, "/honbu-") == NULL
                                ? honbu_text_shorten (message, DETAIL_CHARS)
                                : NULL;

  if (detail == NULL)
    return honbu_fail (error, HONBU_ERROR_INVALID,
                       _("It is cut short or damaged, or is not a %s file"), format);
  return honbu_fail (error, HONBU_ERROR_INVALID,
                     _("It is cut short or damaged, or is not a %s file (%s)"), format, detail);
}

/* dBase cuts names and values at a number of bytes, even inside a character; such a tail is
 * dropped. Any other byte that does not fit is marked. */
static char *
decode (const char *raw, const char *encoding)
{
  g_autoptr (GString) text = g_string_new (NULL);

  while (*raw != '\0')
    {
      gsize used = 0;
      g_autofree char *whole = g_convert (raw, -1, "UTF-8", encoding, &used, NULL, NULL);

      if (whole != NULL)
        {
          g_string_append (text, whole);
          break;
        }

      g_autofree char *start = g_convert (raw, (gssize) used, "UTF-8", encoding, NULL, NULL, NULL);

      g_string_append_printf (text, "%s\uFFFD", start != NULL ? start : "");
      raw += MIN (used + 1, strlen (raw));
    }
  return honbu_text_clean (text->str);
}

static char *
read_text (const char *raw, const char *encoding)
{
  return encoding != NULL && !g_str_is_ascii (raw) ? decode (raw, encoding)
                                                   : honbu_text_clean (raw);
}

/* Each value votes alone, so that one cut short does not spoil the rest. */
static void
vote (GHashTable *votes, const char *raw)
{
  const char *encoding = g_str_is_ascii (raw) ? NULL
                                              : honbu_text_detect_encoding (raw, strlen (raw));

  if (encoding != NULL)
    g_hash_table_insert (
        votes, (char *) encoding,
        GSIZE_TO_POINTER (GPOINTER_TO_SIZE (g_hash_table_lookup (votes, encoding)) + strlen (raw)));
}

static const char *
detect_encoding (OGRLayerH layer)
{
  g_autoptr (GHashTable) votes = g_hash_table_new (g_str_hash, g_str_equal);
  OGRFeatureDefnH definition = OGR_L_GetLayerDefn (layer);
  const char *best = "CP932";
  GHashTableIter iter;
  gpointer encoding = NULL;
  gpointer count = NULL;

  for (int i = 0; i < OGR_FD_GetFieldCount (definition); i++)
    vote (votes, OGR_Fld_GetNameRef (OGR_FD_GetFieldDefn (definition, i)));

  for (guint n = 0; n < ENCODING_SAMPLE_FEATURES; n++)
    {
      g_autoptr (Feature) feature = OGR_L_GetNextFeature (layer);

      if (feature == NULL)
        break;
      for (int i = 0; i < OGR_F_GetFieldCount (feature); i++)
        vote (votes, OGR_F_GetFieldAsString (feature, i));
    }
  OGR_L_ResetReading (layer);

  g_hash_table_iter_init (&iter, votes);
  while (g_hash_table_iter_next (&iter, &encoding, &count))
    if (GPOINTER_TO_SIZE (count) > GPOINTER_TO_SIZE (g_hash_table_lookup (votes, best)))
      best = encoding;
  return best;
}

static char *
read_cell (OGRFeatureH feature, int index, const char *encoding)
{
  OGRFieldDefnH field = OGR_F_GetFieldDefnRef (feature, index);
  char number[G_ASCII_DTOSTR_BUF_SIZE];

  if (!OGR_F_IsFieldSetAndNotNull (feature, index))
    return NULL;
  if (OGR_Fld_GetSubType (field) == OFSTBoolean)
    return g_strdup (OGR_F_GetFieldAsInteger (feature, index) != 0 ? "true" : "false");
  if (OGR_Fld_GetType (field) == OFTReal)
    return g_strdup (honbu_text_from_number (number, OGR_F_GetFieldAsDouble (feature, index)));
  return read_text (OGR_F_GetFieldAsString (feature, index), encoding);
}

static gboolean
begin_layer (OGRLayerH layer, const char *encoding, HonbuSink *sink, GError **error)
{
  OGRFeatureDefnH definition = OGR_L_GetLayerDefn (layer);
  OGRSpatialReferenceH crs = OGR_L_GetSpatialRef (layer);
  g_auto (GStrv) columns = g_new0 (char *, (gsize) OGR_FD_GetFieldCount (definition) + 1);

  for (int i = 0; i < OGR_FD_GetFieldCount (definition); i++)
    {
      char *name = read_text (OGR_Fld_GetNameRef (OGR_FD_GetFieldDefn (definition, i)), encoding);

      columns[i] = name != NULL ? name : g_strdup_printf ("#%d", i + 1);
    }
  return sink->begin (sink, (const char *const *) columns,
                      crs != NULL && !OSRIsLocal (crs) ? crs : NULL, error);
}

/* @encoding is NULL if GDAL gives UTF-8 already. */
static gboolean
read_layer (OGRLayerH layer,
            const char *format,
            const char *encoding,
            HonbuSink *sink,
            GError **error)
{
  /* GDAL reads a mistyped member of a collection too, but neither counts it nor keeps all its
   * properties. */
  gint64 count = OGR_L_GetFeatureCount (layer, TRUE);
  gint64 n_proper = g_str_equal (format, "GeoJSON") ? count : G_MAXINT64;

  /* GPX has every layer, used or not, and lists the points of its lines again. */
  if (g_str_equal (format, "GPX") && CPLGetLastErrorType () < CE_Failure
      && (count == 0 || g_str_has_suffix (OGR_L_GetName (layer), "_points")))
    return TRUE;
  if (has_failed ())
    return fail_unreadable (format, error);

  if (!begin_layer (layer, encoding, sink, error))
    return FALSE;

  gboolean reported = sink->pass_over == NULL;
  double start = MIN (sink->origin.fraction, SURVEY_SHARE);

  for (guint number = 1;; number++)
    {
      CPLErrorReset ();

      g_autoptr (Feature) feature = OGR_L_GetNextFeature (layer);
      g_autoptr (GPtrArray) cells = g_ptr_array_new_with_free_func (g_free);

      if (has_failed ())
        return fail_unreadable (format, error);
      if (feature == NULL)
        return TRUE;
      if (!reported && has_bad_coordinates ())
        {
          reported = TRUE;
          sink->pass_over (sink, "coordinates",
                           _("Some are not numbers, so their features have no position"));
        }
      if (number > n_proper)
        return honbu_fail (error, HONBU_ERROR_INVALID,
                           _("Each of its features needs \"type\": \"Feature\", spelt just so"));

      for (int i = 0; i < OGR_F_GetFieldCount (feature); i++)
        g_ptr_array_add (cells, read_cell (feature, i, encoding));
      sink->origin.fraction = start + (1 - start) * (double) number / (double) MAX (count, number);
      if (!sink->row (sink, (const char *const *) cells->pdata, OGR_F_GetGeometryRef (feature),
                      number, error))
        return FALSE;
    }
}

static gboolean
read_dataset (const char *path,
              const char *driver,
              const char *const *options,
              HonbuSink *sink,
              GError **error)
{
  const char *const drivers[] = { driver, NULL };
  gboolean raw_text = g_str_equal (driver, "ESRI Shapefile");

  honbu_ogr_prepare_drivers ();

  g_autoptr (Dataset) dataset = GDALOpenEx (path, GDAL_OF_VECTOR | GDAL_OF_READONLY, drivers,
                                            options, NULL);

  if (dataset == NULL || has_failed ())
    return fail_unreadable (driver, error);

  for (int i = 0; i < GDALDatasetGetLayerCount (dataset); i++)
    {
      OGRLayerH layer = GDALDatasetGetLayer (dataset, i);

      /* GDAL reads the shapes alone if it cannot make sense of the .dbf file. */
      if (raw_text && OGR_FD_GetFieldCount (OGR_L_GetLayerDefn (layer)) == 0)
        return fail_unreadable ("dBase", error);

      const char *encoding = raw_text ? detect_encoding (layer) : NULL;

      if (has_failed ())
        return fail_unreadable (driver, error);

      g_autofree char *name = honbu_text_clean (OGR_L_GetName (layer));

      /* A shapefile's layer is only the file's name again, and so by default is GeoJSON's. */
      sink->origin.layer = raw_text || g_str_has_prefix (OGR_L_GetName (layer), MEMORY_NAME) ? NULL
                                                                                             : name;
      sink->origin.encoding = raw_text ? encoding : sink->origin.encoding;

      gboolean done = read_layer (layer, driver, encoding, sink, error);

      sink->origin.layer = NULL;
      if (!done)
        return FALSE;
    }
  return TRUE;
}

static gboolean
read_from_memory (const char *text,
                  const char *driver,
                  const char *const *options,
                  HonbuSink *sink,
                  GError **error)
{
  g_autofree char *unique = g_uuid_string_random ();
  g_autofree char *path = g_strdup_printf ("/vsimem/" MEMORY_NAME "%s.%s", unique, driver);

  VSIFCloseL (VSIFileFromMemBuffer (path, (GByte *) text, strlen (text), FALSE));
  sink->origin.format = driver;

  gboolean done = read_dataset (path, driver, options, sink, error);

  VSIUnlink (path);
  return done;
}

char *
honbu_vector_find_part (const char *path, const char *extension)
{
  const char *dot = strrchr (path, '.');
  int stem = (int) (dot != NULL ? (gsize) (dot - path) : strlen (path));
  g_autofree char *capitals = g_ascii_strup (extension, -1);
  g_autofree char *lower = g_strdup_printf ("%.*s%s", stem, path, extension);
  g_autofree char *upper = g_strdup_printf ("%.*s%s", stem, path, capitals);

  if (g_file_test (lower, G_FILE_TEST_IS_REGULAR))
    return g_steal_pointer (&lower);
  return g_file_test (upper, G_FILE_TEST_IS_REGULAR) ? g_steal_pointer (&upper) : NULL;
}

gboolean
honbu_vector_read_geojson (const char *text, HonbuSink *sink, GError **error)
{
  return read_from_memory (text, "GeoJSON", geojson_options, sink, error);
}

static gboolean
survey_cb (guint64 offset, gpointer user_data)
{
  Survey *self = user_data;
  double fraction = SURVEY_SHARE * (double) offset / (double) self->size;

  self->sink->origin.fraction = MAX (self->sink->origin.fraction, fraction);
  return self->error == NULL
         && (self->sink->go_on == NULL || self->sink->go_on (self->sink, &self->error));
}

gboolean
honbu_vector_stream_geojson (const char *path, HonbuSink *sink, GError **error)
{
  g_autoptr (GError) cause = NULL;
  VSIStatBufL status = { 0 };
  Survey survey = { sink, VSIStatL (path, &status) == 0 ? MAX ((guint64) status.st_size, 1) : 1 };
  HonbuWatchedFile file = { path, survey_cb, &survey };

  sink->origin.format = "GeoJSON";
  honbu_watched_file_set (&file);
  gboolean done = read_dataset (HONBU_WATCHED_FILE, "GeoJSON", geojson_options, sink, &cause);
  honbu_watched_file_set (NULL);

  if (done && survey.error == NULL)
    return TRUE;
  if (survey.error != NULL || cause != NULL)
    g_propagate_error (error, survey.error != NULL ? survey.error : g_steal_pointer (&cause));
  return FALSE;
}

gboolean
honbu_vector_read_topojson (const char *text, HonbuSink *sink, GError **error)
{
  return read_from_memory (text, "TopoJSON", NULL, sink, error);
}

gboolean
honbu_vector_read_gpx (const char *text, HonbuSink *sink, GError **error)
{
  const char *declared = g_str_has_prefix (text, "<?xml") ? strstr (text, "?>") : NULL;

  return read_from_memory (declared != NULL ? declared + strlen ("?>") : text, "GPX", NULL, sink,
                           error);
}

gboolean
honbu_vector_read_shapefile (const char *path, HonbuSink *sink, GError **error)
{
  static const char *const companions[] = { ".shx", ".dbf" };
  static const char *const options[] = { "ENCODING=", NULL };

  for (gsize i = 0; i < G_N_ELEMENTS (companions); i++)
    {
      g_autofree char *part = honbu_vector_find_part (path, companions[i]);

      if (part == NULL)
        return honbu_fail (error, HONBU_ERROR_NOT_FOUND,
                           _("A shapefile needs the %s file of the same name beside it"),
                              companions[i]);
    }

  sink->origin.format = "Shapefile";
  return read_dataset (path, "ESRI Shapefile", options, sink, error);
}

gboolean
honbu_vector_read_geopackage (const char *path, HonbuSink *sink, GError **error)
{
  sink->origin.format = "GeoPackage";
  return read_dataset (path, "GPKG", NULL, sink, error);
}
