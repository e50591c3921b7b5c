/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <libsoup/soup.h>

#include "formats/honbu-gml-features.h"
#include "formats/honbu-xml-shape.h"
#include "model/honbu-error.h"
#include "sync/honbu-wfs-source-private.h"

/* DescribeFeatureType and GetFeature. */

#define PAGE_FEATURES 5000

static const struct
{
  const char *pattern;
  HonbuFieldType type;
} column_types[] = {
  { "(int|integer|long|short|byte)$", HONBU_FIELD_INTEGER },
  { "(double|float|decimal)$", HONBU_FIELD_NUMBER },
  { "boolean$", HONBU_FIELD_BOOLEAN },
  { "datetime$", HONBU_FIELD_TIME },
  { "date$", HONBU_FIELD_DATE },
};

static gboolean
is_gml (const xmlNode *element)
{
  return element != NULL && element->ns != NULL
         && strstr ((const char *) element->ns->href, HONBU_GML_NAMESPACE_PART) != NULL;
}

static gboolean
is_named (const xmlNode *element, const char *qualified)
{
  g_autofree char *name = honbu_xml_get_attribute (element, "name");

  return qualified != NULL
         && g_strcmp0 (name,
                       strchr (qualified, ':') != NULL ? strchr (qualified, ':') + 1 : qualified)
                == 0;
}

static const xmlNode *
find_type (const xmlNode *schema, const char *layer)
{
  g_autofree char *type_name = NULL;

  FOR_EACH_CHILD (element, schema, "element")
    if (type_name == NULL && is_named (element, layer))
      {
        type_name = honbu_xml_get_attribute (element, "type");
        if (type_name == NULL)
          return honbu_xml_find (element, "complexType");
      }

  FOR_EACH_CHILD (type, schema, "complexType")
    if (type_name == NULL || is_named (type, type_name))
      return type;
  return NULL;
}

static void
read_column (HonbuService *self, const xmlNode *element)
{
  HonbuWfsSource *wfs = self->details;
  g_autofree char *name = honbu_xml_get_attribute (element, "name");
  g_autofree char *type = honbu_xml_get_attribute (element, "type");
  g_autofree char *nillable = honbu_xml_get_attribute (element, "nillable");
  HonbuFieldType found = HONBU_FIELD_TEXT;

  if (type == NULL)
    type = honbu_xml_get_attribute (
        honbu_xml_find (honbu_xml_find (element, "simpleType"), "restriction"), "base");
  if (name == NULL || xmlValidateNCName ((const xmlChar *) name, 0) != 0)
    return;

  if (type != NULL
      && g_regex_match_simple (
          "(Geometry|Point|Line|Curve|Polygon|Surface).*(Property|Association)Type$", type, 0, 0))
    {
      if (wfs->geometry_column != NULL)
        return;
      wfs->geometry_column = g_steal_pointer (&name);
      wfs->geometry_type = g_steal_pointer (&type);
      self->takes_shapes = TRUE;
      wfs->geometry_index = self->columns->len;
      return;
    }

  for (gsize i = 0; type != NULL && i < G_N_ELEMENTS (column_types); i++)
    if (g_regex_match_simple (column_types[i].pattern, type, G_REGEX_CASELESS, 0))
      found = column_types[i].type;
  honbu_service_add_column (self, name, found);
  if (g_strcmp0 (nillable, "true") != 0)
    g_hash_table_add (wfs->required, g_steal_pointer (&name));
}

/* The nearest: on the shape, on its first part, or on the envelope of the feature or of all. */
static char *
find_srs_name (const xmlNode *shape)
{
  char *name = NULL;

  for (const xmlNode *part = shape; part != NULL && name == NULL; part = honbu_xml_get_first (part))
    name = honbu_xml_get_attribute (part, "srsName");

  for (const xmlNode *node = shape->parent; node->type == XML_ELEMENT_NODE && name == NULL;
       node = node->parent)
    if (honbu_xml_is (honbu_xml_get_first (node), "boundedBy"))
      name = honbu_xml_get_attribute (honbu_xml_get_first (honbu_xml_get_first (node)), "srsName");
  return name;
}

/* The parser bounds the nesting, here and below. */
static void
/* NOLINTNEXTLINE(misc-no-recursion) */
read_properties (HonbuRemoteFeature *feature, const xmlNode *parent)
{
  for (const xmlNode *property = honbu_xml_get_first (parent); property != NULL;
       property = honbu_xml_get_next (property))
    {
      const xmlNode *inner = honbu_xml_get_first (property);

      if (honbu_xml_is (property, "boundedBy"))
        continue;

      if (inner != NULL && !is_gml (inner))
        read_properties (feature, property);
      else if (inner == NULL || honbu_xml_is (inner, "TimeInstant|timePosition"))
        {
          g_autofree char *text = honbu_xml_get_content (property);

          honbu_remote_feature_set (feature, (const char *) property->name, text);
        }
      else if (feature->shape == NULL)
        {
          feature->shape = honbu_shape_reader_read (&(HonbuShapeReader){ NULL, 2, G_MAXINT64 },
                                                    property);
          feature->srs_name = feature->shape != NULL ? find_srs_name (inner) : NULL;
        }
    }
}

static HonbuRemoteFeature *
read_feature (const xmlNode *element)
{
  g_autofree char *id = honbu_xml_get_attribute (element, "id");
  g_autofree char *old_id = honbu_xml_get_attribute (element, "fid");
  HonbuRemoteFeature *feature = honbu_remote_feature_new (id != NULL ? id : old_id);

  read_properties (feature, element);
  return feature;
}

gboolean
honbu_wfs_source_read_page (HonbuService *self,
                            const char *target,
                            HonbuServicePage *page,
                            GError **error)
{
  g_autoptr (xmlDoc) reply = honbu_wfs_source_ask (
      self, &(HonbuHttpRequest){ SOUP_METHOD_GET, target }, "FeatureCollection", error);

  if (reply == NULL)
    return FALSE;

  const xmlNode *root = xmlDocGetRootElement (reply);
  g_autofree char *next = honbu_xml_get_attribute (root, "next");
  guint matched = honbu_xml_get_count (root, "numberMatched", G_MAXINT);

  for (const xmlNode *member = honbu_xml_get_first (root); member != NULL;
       member = honbu_xml_get_next (member))
    if (honbu_xml_is (member, "truncatedResponse|ExceptionReport|ServiceExceptionReport"))
      return honbu_service_fail_garbled (error);
    else if (honbu_xml_is (member, "member|featureMember|featureMembers"))
      for (const xmlNode *node = honbu_xml_get_first (member); node != NULL;
           node = honbu_xml_get_next (node))
        g_ptr_array_add (page->features, read_feature (node));

  /* Some count nothing, and say 0. */
  page->matched = matched != G_MAXINT && matched >= page->features->len ? (gint64) matched : -1;
  page->next = honbu_service_address_follow (&self->address, target, next);
  return TRUE;
}

/* WFS 1.0 has no such parameter, and always gives the layer's own system. */
static GString *
start_parameters (HonbuService *self)
{
  const HonbuWfsSource *wfs = self->details;
  GString *parameters = g_string_new (NULL);

  if (!g_str_equal (wfs->dialect->number, "1.0.0"))
    g_string_append_uri_escaped (g_string_append (parameters, "&SRSNAME="), self->srs_name, ":",
                                 FALSE);
  return parameters;
}

gboolean
honbu_wfs_source_read_schema (HonbuService *self, GError **error)
{
  HonbuWfsSource *wfs = self->details;
  g_autofree char *name = g_uri_escape_string (self->layer->name, ":", FALSE);

  /* The 2.0 standard spells this parameter both ways, and servers have chosen either. */
  g_autofree char *again = g_strconcat (
      g_str_equal (wfs->dialect->type_names, "TYPENAME") ? NULL : "&TYPENAME=", name, NULL);
  g_autofree char *target = honbu_wfs_source_locate (self, "DescribeFeatureType", FALSE,
                                                     again != NULL ? again : "");
  g_autoptr (GError) cause = NULL;
  g_autoptr (xmlDoc) reply = honbu_wfs_source_ask (
      self, &(HonbuHttpRequest){ SOUP_METHOD_GET, target }, "schema", &cause);

  if (g_error_matches (cause, HONBU_ERROR, HONBU_ERROR_UNREACHABLE))
    {
      g_propagate_error (error, g_steal_pointer (&cause));
      return FALSE;
    }

  const xmlNode *schema = reply != NULL ? xmlDocGetRootElement (reply) : NULL;
  const xmlNode *type = find_type (schema, self->layer->name);
  const xmlNode *extension = honbu_xml_find (honbu_xml_find (type, "complexContent"), "extension");

  wfs->required = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  FOR_EACH_CHILD (element, honbu_xml_find (extension != NULL ? extension : type, "sequence"),
                  "element")
    read_column (self, element);

  if (type != NULL)
    wfs->namespace_uri = honbu_xml_get_attribute (schema, "targetNamespace");
  return TRUE;
}

/* A server that may ignore STARTINDEX is first asked for all, or it would give one page alone. */
char *
honbu_wfs_source_locate_page (HonbuService *self, guint start, guint size)
{
  const HonbuWfsSource *wfs = self->details;
  g_autoptr (GString) parameters = start_parameters (self);

  if (start > 0)
    g_string_append_printf (parameters, "&STARTINDEX=%u&%s=%u", start, wfs->dialect->count, size);
  else if (size > 0 || wfs->pages)
    g_string_append_printf (parameters, "&%s=%u", wfs->dialect->count, MAX (size, PAGE_FEATURES));
  return honbu_wfs_source_locate (self, "GetFeature", TRUE, parameters->str);
}

gboolean
honbu_wfs_source_read_one (HonbuService *self,
                           const char *id,
                           HonbuServicePage *page,
                           GError **error)
{
  const HonbuWfsSource *wfs = self->details;
  g_autoptr (GString) parameters = start_parameters (self);

  g_string_append_printf (parameters, "&%s=", wfs->dialect->feature_id);
  g_string_append_uri_escaped (parameters, id, ":", FALSE);

  g_autofree char *target = honbu_wfs_source_locate (self, "GetFeature", FALSE, parameters->str);

  return honbu_wfs_source_read_page (self, target, page, error);
}
