/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-kml.h"

#include <glib/gi18n.h>

#include "formats/honbu-features.h"
#include "formats/honbu-geojson.h"
#include "formats/honbu-profile.h"
#include "formats/honbu-xml-shape.h"
#include "model/honbu-error.h"
#include "model/honbu-html.h"
#include "model/honbu-text.h"

/* More folders than this are not kinds of thing, but districts or single placemarks. */
#define MAX_LAYERS 12

/* The parser bounds the nesting. */
static void
/* NOLINTNEXTLINE(misc-no-recursion) */
find_placemarks (const xmlNode *parent, GPtrArray *placemarks)
{
  for (const xmlNode *child = honbu_xml_get_first (parent); child != NULL;
       child = honbu_xml_get_next (child))
    if (honbu_xml_is (child, "Placemark"))
      g_ptr_array_add (placemarks, (gpointer) child);
    else
      find_placemarks (child, placemarks);
}

/* A row of two cells is a property. So is "name: value", if the name is one that columns have. */
static gboolean
read_property (HonbuFeatures *features, const char *line)
{
  gboolean is_row = strchr (line, HONBU_HTML_CELL_MARK) != NULL;
  g_auto (GStrv) parts = g_regex_split_simple (is_row ? "\t" : "[:：]", line, 0, 0);
  g_autofree char *name = g_strv_length (parts) > 1 ? honbu_text_clean (parts[0]) : NULL;

  if (name == NULL || (!is_row && !honbu_profile_knows_column (name)))
    return FALSE;

  honbu_features_set (features, name, g_utf8_next_char (line + strlen (parts[0])));
  return TRUE;
}

static void
read_description (HonbuFeatures *features, const char *description, gboolean has_data)
{
  g_autofree char *text = honbu_html_to_text (description);
  g_auto (GStrv) lines = g_strsplit (text, "\n", -1);

  /* Beside ExtendedData, a table only shows the same again. */
  for (GStrv line = lines; *line != NULL; line++)
    if (has_data ? strchr (*line, HONBU_HTML_CELL_MARK) == NULL : !read_property (features, *line))
      honbu_features_set (features, "description", *line);
}

static void
read_data (HonbuFeatures *features, const xmlNode *first, const char *member)
{
  for (const xmlNode *data = first; data != NULL; data = honbu_xml_find_next (data))
    {
      g_autofree char *name = honbu_xml_get_attribute (data, "name");
      g_autofree char *value = member != NULL ? honbu_xml_get_text (data, member)
                                              : honbu_xml_get_content (data);

      honbu_features_set (features, name != NULL ? name : "data", value);
    }
}

static void
read_element (HonbuFeatures *features, const xmlNode *parent, const char *name, const char *column)
{
  g_autofree char *text = honbu_xml_get_text (parent, name);

  if (text != NULL)
    honbu_features_set (features, column, text);
}

/* Honbu's own has all that it says in its data. */
static gboolean
is_own (const xmlNode *placemark)
{
  FOR_EACH_CHILD (data, honbu_xml_find (placemark, "ExtendedData"), "Data")
    {
      g_autofree char *name = honbu_xml_get_attribute (data, "name");

      if (g_strcmp0 (name, HONBU_GEOJSON_TRAINING) == 0)
        return TRUE;
    }
  return FALSE;
}

static void
read_placemark (HonbuFeatures *features, const xmlNode *placemark)
{
  const xmlNode *extended = honbu_xml_find (placemark, "ExtendedData");
  g_autofree char *description = honbu_xml_get_text (placemark, "description");

  if (!is_own (placemark))
    read_element (features, placemark, "name", "name");
  read_data (features, honbu_xml_find (extended, "Data"), "value");
  for (const xmlNode *schema = honbu_xml_find (extended, "SchemaData"); schema != NULL;
       schema = honbu_xml_find_next (schema))
    read_data (features, honbu_xml_find (schema, "SimpleData"), NULL);
  read_element (features, placemark, "address", "住所");
  read_element (features, placemark, "phoneNumber", "電話番号");
  read_element (features, honbu_xml_find (placemark, "TimeStamp"), "when", "time");
  if (description != NULL)
    read_description (features, description, honbu_xml_get_first (extended) != NULL);
}

/* Each parent of @placemarks, with its name or NULL. */
static GHashTable *
name_folders (const GPtrArray *placemarks)
{
  GHashTable *folders = g_hash_table_new_full (NULL, NULL, NULL, g_free);

  for (guint i = 0; i < placemarks->len; i++)
    {
      xmlNode *folder = ((const xmlNode *) placemarks->pdata[i])->parent;

      if (!g_hash_table_contains (folders, folder))
        g_hash_table_insert (folders, folder, honbu_xml_get_text (folder, "name"));
    }
  return folders;
}

gboolean
honbu_kml_read (const xmlDoc *document, HonbuSink *sink, GError **error)
{
  g_autoptr (GPtrArray) placemarks = g_ptr_array_new ();
  g_autoptr (HonbuFeatures) features = honbu_features_new ();
  HonbuShapeReader shapes = { .dimension = 2, .budget = G_MAXINT64 };

  find_placemarks (xmlDocGetRootElement (document), placemarks);
  if (placemarks->len == 0)
    return honbu_fail (
        error, HONBU_ERROR_UNSUPPORTED,
        _("It has no placemarks. Pictures and links to other files are not imported"));

  g_autoptr (GHashTable) folders = name_folders (placemarks);
  guint n_folders = g_hash_table_size (folders);
  gboolean layered = n_folders == 1 || (n_folders <= MAX_LAYERS && n_folders < placemarks->len);

  for (guint i = 0; i < placemarks->len; i++)
    {
      const xmlNode *placemark = placemarks->pdata[i];
      const char *folder = g_hash_table_lookup (folders, placemark->parent);

      honbu_features_add (features, layered ? folder : NULL, (guint) xmlGetLineNo (placemark),
                          honbu_shape_reader_read (&shapes, placemark));
      read_placemark (features, placemark);
      if (n_folders > 1 && !is_own (placemark))
        honbu_features_set (features, "folder", folder);
    }

  sink->origin.format = "KML";
  return honbu_features_send (features, NULL, sink, error);
}
