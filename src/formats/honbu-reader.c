/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-reader.h"

#include <glib/gi18n.h>

#include "formats/honbu-csv.h"
#include "formats/honbu-vector.h"
#include "model/honbu-error.h"
#include "model/honbu-file.h"
#include "model/honbu-text.h"

#define HAS_MAGIC(bytes, literal) starts_with (bytes, literal, sizeof (literal) - 1)

static gboolean
starts_with (GBytes *bytes, const char *magic, gsize length)
{
  return g_bytes_get_size (bytes) >= length
         && memcmp (g_bytes_get_data (bytes, NULL), magic, length) == 0;
}

static gboolean
has_extension (const char *path, const char *alternatives)
{
  g_autofree char *name = honbu_file_get_name (path);
  g_autofree char *pattern = g_strdup_printf ("\\.(%s)$", alternatives);

  return g_regex_match_simple (pattern, name, G_REGEX_CASELESS, 0);
}

static gboolean
may_be_text (const char *path, GBytes *bytes)
{
  if (HAS_MAGIC (bytes, "<?xml") || HAS_MAGIC (bytes, "{") || HAS_MAGIC (bytes, "\uFEFF{"))
    return TRUE;
  return !HAS_MAGIC (bytes, "PK\3\4") && has_extension (path, "csv|tsv|txt|geojson|json|xml|gml");
}

static gboolean
is_dictionary (const char *json)
{
  return strstr (json, "\"prefix\"") != NULL && strstr (json, "\"classes\"") != NULL
         && strstr (json, "\"Feature") == NULL;
}

static gboolean
fail_unknown (const char *path, GError **error)
{
  if (has_extension (path, "shp|gpkg|geojson|json"))
    return honbu_fail (
        error, HONBU_ERROR_INVALID,
        _("Its content is not what its name says. It may be damaged, or renamed from another kind of file"));
  return honbu_fail (
      error, HONBU_ERROR_UNSUPPORTED,
      _("This kind of file cannot be imported. Use CSV, GeoJSON, GeoPackage, a shapefile (.shp) or a standard’s XML"));
}

gboolean
honbu_reader_read (const char *path, HonbuSink *sink, GError **error)
{
  /* An absolute path is never taken for a URL or a GDAL connection string. */
  g_autofree char *absolute = g_canonicalize_filename (path, NULL);
  g_autoptr (GBytes) bytes = honbu_file_read (absolute, HONBU_READER_MAX_BYTES, error);

  if (bytes == NULL)
    return FALSE;
  if (honbu_file_is_web_page (bytes))
    return honbu_fail (error, HONBU_ERROR_INVALID,
                       _("It is a web page (HTML), not data. The download probably failed"));
  if (HAS_MAGIC (bytes, "\0\0\x27\x0A"))
    return honbu_vector_read_shapefile (absolute, sink, error);
  if (HAS_MAGIC (bytes, "SQLite format 3"))
    return honbu_vector_read_geopackage (absolute, sink, error);
  if (!may_be_text (path, bytes))
    return fail_unknown (path, error);

  g_autofree char *text = honbu_text_decode (bytes, error);

  if (text == NULL)
    return FALSE;

  const char *start = text + strspn (text, " \t\r\n");

  if ((*start == '{' && is_dictionary (start))
      || (*start == '<' && !has_extension (path, "geojson|json")))
    return sink->document (sink, start, error);
  if (*start == '{')
    return honbu_vector_read_geojson (start, sink, error);
  if (*start == '<' || !has_extension (path, "csv|tsv|txt"))
    return fail_unknown (path, error);
  return honbu_csv_read (text, sink, error);
}
