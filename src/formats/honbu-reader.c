/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-reader.h"

#include <glib/gi18n.h>

#include "bulletins/honbu-telegram.h"
#include "formats/honbu-bufr.h"
#include "formats/honbu-csv.h"
#include "formats/honbu-gml-features.h"
#include "formats/honbu-kml.h"
#include "formats/honbu-standard.h"
#include "formats/honbu-vector.h"
#include "formats/honbu-xls.h"
#include "formats/honbu-xml-stream.h"
#include "formats/honbu-zip.h"
#include "model/honbu-error.h"
#include "model/honbu-file.h"
#include "model/honbu-text.h"
#include "rdf/honbu-rdf-syntax.h"

/* Some systems call their CSV ".xls", so that Excel opens it. */
#define TABLES "csv|tsv|txt|xls"
#define COMPANIONS "dbf|shx|prj|cpg|sbn|sbx|qix|qpj|qmd"
#define JSON "geojson|topojson|json"
#define RDF "ttl|nt|n3|rdf"

#define XLS_MAGIC "\xD0\xCF\x11\xE0"
#define START_BYTES ((gsize) 1024 * 1024)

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
  return has_extension (path, TABLES "|" JSON "|" RDF "|xml|gml|kml|gpx|cap");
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
  if (has_extension (path, "shp|gpkg|xlsx?|ods|zip|km[lz]|gpx|bufr4?|" JSON))
    return honbu_fail (
        error, HONBU_ERROR_INVALID,
        _("Its content is not what its name says. It may be damaged, or renamed from another kind of file"));
  return honbu_fail (
      error, HONBU_ERROR_UNSUPPORTED,
      _("This kind of file cannot be imported. Use CSV, Excel, ods, a shapefile (.shp or .zip), GeoJSON, TopoJSON, KML, GML, GeoPackage, GPX or RDF"));
}

static gboolean
read_xml (const char *path, const char *text, HonbuSink *sink, GError **error)
{
  if (honbu_telegram_detect (text))
    return sink->document (sink, text, error);

  g_autoptr (xmlDoc) start = honbu_xml_peek (text);
  const xmlNode *root = start != NULL ? xmlDocGetRootElement (start) : NULL;
  gboolean is_kml = honbu_xml_is (root, "kml");

  if (honbu_xml_is (root, "feed"))
    return honbu_fail (
        error, HONBU_ERROR_UNSUPPORTED,
        _("It is a feed, which only lists telegrams. Import the telegrams themselves, or receive them from the JMA"));
  if (honbu_xml_is (root, "gpx"))
    return honbu_vector_read_gpx (text, sink, error);
  if (root == NULL || honbu_standard_detect (start, NULL) != NULL
      || (!is_kml && strstr (text, HONBU_GML_NAMESPACE_PART) == NULL))
    return sink->document (sink, text, error);

  g_autoptr (xmlDoc) document = honbu_standard_parse (text, NULL, error);

  return document != NULL
         && (is_kml ? honbu_kml_read (document, sink, error)
                    : honbu_gml_read_features (path, document, strlen (text), sink, error));
}

static gboolean
read_text (const char *path, const char *text, HonbuSink *sink, GError **error)
{
  const char *start = text + strspn (text, " \t\r\n");

  if (sink->rdf != NULL && (has_extension (path, RDF) || honbu_rdf_detect (text)))
    return sink->rdf (sink, text, error);
  if (*start == '{' && is_dictionary (start))
    return sink->document (sink, start, error);
  if (*start == '{')
    return strstr (start, "\"Topology\"") != NULL && strstr (start, "\"arcs\"") != NULL
               ? honbu_vector_read_topojson (start, sink, error)
               : honbu_vector_read_geojson (start, sink, error);
  if (*start == '<' && !has_extension (path, JSON))
    return read_xml (path, start, sink, error);
  if (*start == '<' || !has_extension (path, TABLES))
    return fail_unknown (path, error);
  return honbu_csv_read (text, sink, error);
}

/* GDAL would let broken text through. */
static gboolean
check_rest (HonbuTextFile *file, GString *buffer, HonbuSink *sink, GError **error)
{
  while (honbu_text_file_has_more (file))
    if (!honbu_text_file_read (file, g_string_truncate (buffer, 0), error)
        || (sink->go_on != NULL && !sink->go_on (sink, error)))
      return FALSE;
  return TRUE;
}

/* Sets @streamed if the file is of a kind that need not be held whole. */
static gboolean
stream_text (const char *path, HonbuSink *sink, gboolean *streamed, GError **error)
{
  g_autoptr (HonbuTextFile) file = honbu_text_file_open (path, error);
  g_autoptr (GString) text = g_string_new (NULL);

  if (file == NULL || !honbu_text_file_read (file, text, error))
    return FALSE;

  const char *start = text->str + strspn (text->str, " \t\r\n");
  gboolean is_table = *start != '{' && *start != '<' && has_extension (path, TABLES);
  gboolean is_geojson = *start == '{' && strstr (start, "\"Feature") != NULL
                        && strstr (start, "\"Topology\"") == NULL
                        && g_str_equal (honbu_text_file_get_encoding (file), "UTF-8");

  sink->origin.encoding = honbu_text_file_get_encoding (file);
  *streamed = (is_table || is_geojson) && !has_extension (path, RDF) && !honbu_rdf_detect (start);
  if (!*streamed)
    return TRUE;
  return is_table ? honbu_csv_read_on (text, file, sink, error)
                  : check_rest (file, text, sink, error)
                        && honbu_vector_stream_geojson (path, sink, error);
}

static gboolean
read_whole (const char *path, HonbuSink *sink, GError **error)
{
  g_autoptr (GBytes) bytes = honbu_file_read (path, HONBU_READER_MAX_BYTES, error);

  if (bytes == NULL)
    return FALSE;
  if (HAS_MAGIC (bytes, XLS_MAGIC))
    return honbu_xls_read (bytes, sink, error);
  if (sink->bufr != NULL && honbu_bufr_detect (bytes))
    return sink->bufr (sink, bytes, error);
  if (!may_be_text (path, bytes))
    return fail_unknown (path, error);

  g_autofree char *text = honbu_text_decode (bytes, error);

  sink->origin.encoding = honbu_text_detect_encoding (g_bytes_get_data (bytes, NULL),
                                                      g_bytes_get_size (bytes));
  g_clear_pointer (&bytes, g_bytes_unref);
  return text != NULL && read_text (path, text, sink, error);
}

gboolean
honbu_reader_read (const char *path, HonbuSink *sink, GError **error)
{
  /* An absolute path is never taken for a URL or a GDAL connection string. */
  g_autofree char *absolute = g_canonicalize_filename (path, NULL);
  g_autoptr (GBytes) bytes = honbu_file_read_start (absolute, START_BYTES,
                                                    HONBU_READER_MAX_STREAMED_BYTES, error);
  gboolean streamed = FALSE;

  if (bytes == NULL)
    return FALSE;
  if (honbu_file_is_web_page (bytes))
    return honbu_fail (error, HONBU_ERROR_INVALID,
                       _("It is a web page (HTML), not data. The download probably failed"));
  if (HAS_MAGIC (bytes, "\0\0\x27\x0A"))
    return honbu_vector_read_shapefile (absolute, sink, error);
  if (HAS_MAGIC (bytes, "SQLite format 3"))
    return honbu_vector_read_geopackage (absolute, sink, error);
  if (HAS_MAGIC (bytes, "PK\3\4") || HAS_MAGIC (bytes, "PK\5\6"))
    return honbu_zip_read (absolute, sink, error);

  gboolean is_long_text = g_bytes_get_size (bytes) == START_BYTES && may_be_text (path, bytes)
                          && !HAS_MAGIC (bytes, XLS_MAGIC) && !honbu_bufr_detect (bytes);

  return (!is_long_text || stream_text (absolute, sink, &streamed, error))
         && (streamed || read_whole (absolute, sink, error));
}

gboolean
honbu_reader_knows_name (const char *path)
{
  return has_extension (path, TABLES "|" JSON "|" RDF "|" COMPANIONS
                                     "|shp|gpkg|xls[xm]|ods|zip|xml|gml|km[lz]|gpx|cap|bin|bufr4?");
}

GStrv
honbu_reader_drop_companions (const char *const *paths)
{
  g_autoptr (GHashTable) shapefiles = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GStrvBuilder) kept = g_strv_builder_new ();

  for (; *paths != NULL; paths++)
    {
      char *shapes = has_extension (*paths, "shp|" COMPANIONS)
                         ? honbu_vector_find_part (*paths, ".shp")
                         : NULL;

      if (shapes == NULL || g_hash_table_add (shapefiles, shapes))
        g_strv_builder_add (kept, shapes != NULL ? shapes : *paths);
    }
  return g_strv_builder_end (kept);
}
