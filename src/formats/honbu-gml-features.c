/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-gml-features.h"

#include <glib/gi18n.h>

#include "formats/honbu-code-lists.h"
#include "formats/honbu-features.h"
#include "formats/honbu-xml-shape.h"
#include "model/honbu-error.h"
#include "model/honbu-ogr.h"
#include "place/honbu-crs.h"

/* What holds features without being one. */
#define WRAPPERS "featureMember|featureMembers|member|cityObjectMember|FeatureCollection"

typedef struct
{
  HonbuShapeReader shapes;
  HonbuFeatures *features;
  HonbuCodeLists *code_lists;
  char *srs_name; /* the first in the file */
  gboolean north_first;
  gboolean is_city; /* CityGML, whose surfaces are meshes of triangles */
} Reader;

static gboolean
is_gml (const xmlNode *element)
{
  return element != NULL && element->ns != NULL
         && strstr ((const char *) element->ns->href, HONBU_GML_NAMESPACE_PART) != NULL;
}

/* The parser bounds the nesting, here and below. */
static void
/* NOLINTNEXTLINE(misc-no-recursion) */
index_shapes (Reader *self, const xmlNode *parent)
{
  for (const xmlNode *child = honbu_xml_get_first (parent); child != NULL;
       child = honbu_xml_get_next (child))
    {
      g_autofree char *id = is_gml (child) ? honbu_xml_get_attribute (child, "id") : NULL;

      if (id != NULL)
        honbu_shape_reader_index (&self->shapes, id, child);
      if (self->srs_name == NULL && is_gml (child))
        {
          self->srs_name = honbu_xml_get_attribute (child, "srsName");
          self->shapes.dimension = honbu_xml_get_count (child, "srsDimension", 2);
        }
      index_shapes (self, child);
    }
}

/* The first property that has a shape; later ones are the same thing in other detail. */
static OGRGeometryH
read_shape (Reader *self, const xmlNode *feature)
{
  OGRGeometryH shape = NULL;

  for (const xmlNode *property = honbu_xml_get_first (feature); property != NULL && shape == NULL;
       property = honbu_xml_get_next (property))
    shape = honbu_shape_reader_read (&self->shapes, property);

  if (shape != NULL && self->north_first)
    OGR_G_SwapXY (shape);

  OGRGeometryH outline = shape != NULL && self->is_city
                                 && OGR_G_GetGeometryType (shape) == wkbMultiPolygon
                             ? OGR_G_UnionCascaded (shape)
                             : NULL;

  if (outline == NULL)
    return shape;
  OGR_G_DestroyGeometry (shape);
  return outline;
}

static void
set_property (Reader *self, const xmlNode *property, const char *name, const char *text)
{
  g_autofree char *list = honbu_xml_get_attribute (property, "codeSpace");
  const char *meaning = honbu_code_lists_is_link (list)
                            ? honbu_code_lists_look_up (self->code_lists, list, text)
                            : text;
  g_autofree char *column = g_strconcat (name, meaning == NULL ? " code" : NULL, NULL);

  honbu_features_set (self->features, column, meaning != NULL ? meaning : text);
}

static void
/* NOLINTNEXTLINE(misc-no-recursion) */
read_properties (Reader *self, const xmlNode *parent)
{
  for (const xmlNode *property = honbu_xml_get_first (parent); property != NULL;
       property = honbu_xml_get_next (property))
    {
      const xmlNode *inner = honbu_xml_get_first (property);

      if (is_gml (property) && !honbu_xml_is (property, "name|description"))
        continue;
      if (inner != NULL && !(is_gml (inner) && honbu_xml_is (inner, "TimeInstant")))
        {
          read_properties (self, property);
          continue;
        }

      /* CityGML's generic attributes are <stringAttribute name="…"><value>. */
      g_autofree char *label = honbu_xml_is (property, "value")
                                   ? honbu_xml_get_attribute (parent, "name")
                                   : NULL;
      g_autofree char *text = honbu_xml_get_content (property);

      if (text != NULL)
        set_property (self, property, label != NULL ? label : (const char *) property->name, text);
    }
}

static void
/* NOLINTNEXTLINE(misc-no-recursion) */
read_members (Reader *self, const xmlNode *parent)
{
  for (const xmlNode *child = honbu_xml_get_first (parent); child != NULL;
       child = honbu_xml_get_next (child))
    if (honbu_xml_is (child, WRAPPERS))
      read_members (self, child);
    else if (!is_gml (child) && !honbu_xml_is (child, "boundedBy|appearanceMember")
             && honbu_xml_get_first (child) != NULL)
      {
        honbu_features_add (self->features, (const char *) child->name,
                            (guint) xmlGetLineNo (child), read_shape (self, child));
        read_properties (self, child);
      }
}

static gboolean
read_document (Reader *self, const xmlNode *root, HonbuSink *sink, GError **error)
{
  index_shapes (self, root);

  /* Japanese files misspell their systems freely; positions in degrees do without one. */
  g_autoptr (HonbuCrs) crs = self->srs_name != NULL ? honbu_crs_parse (self->srs_name, NULL) : NULL;

  /* Only the short names, "EPSG:4326" and "…epsg.xml#4326", put east first in spite of the system.
   */
  self->north_first =
      crs != NULL && (OSREPSGTreatsAsLatLong (crs) || OSREPSGTreatsAsNorthingEasting (crs))
      && !g_regex_match_simple ("^EPSG:|#|CRS:?84", self->srs_name, G_REGEX_CASELESS, 0);
  read_members (self, root);

  if (self->shapes.budget < 0)
    return honbu_fail (error, HONBU_ERROR_TOO_LARGE,
                       _("Its shapes link to one another in a circle, or too many times"));
  if (honbu_features_is_empty (self->features))
    return honbu_fail (error, HONBU_ERROR_UNSUPPORTED, _("It has no features"));

  if (honbu_code_lists_any_missing (self->code_lists) && sink->pass_over != NULL)
    sink->pass_over (
        sink, "codelists",
        _("This folder is missing or incomplete, so the city’s own codes, such as classes of depth, stay numbers. Import the file from within its whole download"));

  sink->origin.format = self->is_city ? "CityGML" : "GML";
  return honbu_features_send (self->features, crs, sink, error);
}

gboolean
honbu_gml_read_features (const char *path,
                         const xmlDoc *document,
                         gsize length,
                         HonbuSink *sink,
                         GError **error)
{
  const xmlNode *root = xmlDocGetRootElement (document);
  g_autoptr (GHashTable) ids = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (HonbuFeatures) features = honbu_features_new ();
  g_autoptr (HonbuCodeLists) code_lists = honbu_code_lists_new (path);
  Reader self = { .shapes = { ids, 2, (gint64) length },
                  .code_lists = code_lists,
                  .features = features,
                  .is_city = honbu_xml_is (root, "CityModel") };

  honbu_ogr_quiet ();

  gboolean done = read_document (&self, root, sink, error);

  g_free (self.srs_name);
  return done;
}
