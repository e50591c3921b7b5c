/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "hub/honbu-wfs-gml.h"
#include "store/honbu-query.h"

/* DescribeFeatureType, and the description of the one stored query. */

static const char *
name_simple_type (HonbuFieldType type)
{
  static const char *const names[HONBU_N_FIELD_TYPES] = {
    [HONBU_FIELD_INTEGER] = "long",    [HONBU_FIELD_NUMBER] = "double",
    [HONBU_FIELD_BOOLEAN] = "boolean", [HONBU_FIELD_TIME] = "dateTime",
    [HONBU_FIELD_DATE] = "date",
  };

  return names[type] != NULL ? names[type] : "string";
}

typedef struct
{
  gboolean personal;
  gboolean found;
} Probe;

static gboolean
probe_cb (const HonbuPin *pin, gpointer user_data)
{
  Probe *probe = user_data;

  probe->found = pin->footprint != HONBU_FOOTPRINT_NONE
                 && (probe->personal || !pin->klass->personal);
  return !probe->found;
}

/* QGIS learns the shape of a layer of any shapes from a feature. With none to learn from it would
 * let none be drawn, so it is told the likeliest. */
static const char *
name_geometry_type (const HonbuWfsCall *call, const HonbuFeatureType *type, GError **error)
{
  static const char *const names[HONBU_N_SHAPES] = { "Point", "LineString", "Polygon" };
  HonbuFilter filter = { .training = call->ogc->training,
                         .hidden_themes = ~HONBU_THEME_BIT (type->theme) };
  Probe probe = { call->ogc->personal };

  if (type->one_shape)
    return honbu_wfs_name_collection (call->version, type->shape);
  if (!honbu_store_each_pin (call->ogc->store, &filter, probe_cb, &probe, error))
    return NULL;
  return probe.found ? "Geometry" : names[type->shape];
}

/* Nothing is required, since a first report is always incomplete. */
static void
write_property (GString *xml, const HonbuProperty *property, const char *geometry_type)
{
  honbu_wfs_append (xml, "<xsd:element name=\"%s\" minOccurs=\"0\" nillable=\"true\"",
                    property->name);
  if (property->kind == HONBU_PROPERTY_GEOMETRY)
    honbu_wfs_append (xml, " type=\"gml:%sPropertyType\">", geometry_type);
  else
    honbu_wfs_append (xml, " type=\"xsd:%s\">", name_simple_type (property->type));
  if (property->label != NULL)
    honbu_wfs_append (xml,
                      "<xsd:annotation><xsd:documentation>%s</xsd:documentation></xsd:annotation>",
                      property->label);
  g_string_append (xml, "</xsd:element>\n");
}

static gboolean
write_type (GString *xml, const HonbuWfsCall *call, const HonbuFeatureType *type, GError **error)
{
  const char *geometry_type = name_geometry_type (call, type, error);

  if (geometry_type == NULL)
    return FALSE;

  honbu_wfs_append (xml,
                    "<xsd:element name=\"%s\" type=\"" HONBU_FEATURE_TYPE_PREFIX ":%sType\""
                    " substitutionGroup=\"gml:%s\"/>\n"
                    "<xsd:complexType name=\"%sType\"><xsd:complexContent>"
                    "<xsd:extension base=\"gml:AbstractFeatureType\"><xsd:sequence>\n",
                    type->name, type->name,
                    call->version == HONBU_WFS_2_0 ? "AbstractFeature" : "_Feature", type->name);
  for (guint i = 0; i < type->properties->len; i++)
    write_property (xml, g_ptr_array_index (type->properties, i), geometry_type);
  g_string_append (xml, "</xsd:sequence></xsd:extension></xsd:complexContent></xsd:complexType>\n");
  return TRUE;
}

gboolean
honbu_wfs_describe_feature_type (HonbuWfsCall *call, GError **error)
{
  g_auto (GStrv) names = honbu_wfs_get_type_names (call, error);

  if (names == NULL)
    return FALSE;

  g_autoptr (GPtrArray) types = *names == NULL ? honbu_wfs_list_types (call)
                                               : honbu_feature_type_array_new ();
  g_autoptr (GHashTable) written = g_hash_table_new (g_str_hash, g_str_equal);

  for (GStrv name = names; *name != NULL; name++)
    {
      HonbuFeatureType *type = honbu_wfs_find_type (call, *name, error);

      if (type == NULL)
        return FALSE;
      g_ptr_array_add (types, type);
    }

  g_autoptr (GString) xml = honbu_wfs_new_reply (call->dialect, "xsd:schema");

  honbu_wfs_append (
      xml,
      " xmlns:xsd=\"http://www.w3.org/2001/XMLSchema\" elementFormDefault=\"qualified\""
      " targetNamespace=\"" HONBU_FEATURE_TYPE_NAMESPACE "\">\n"
      "<xsd:import namespace=\"%s\" schemaLocation=\"%s\"/>\n",
      call->dialect->gml, call->dialect->gml_schema);
  for (guint i = 0; i < types->len; i++)
    {
      const HonbuFeatureType *type = g_ptr_array_index (types, i);

      if (g_hash_table_add (written, type->name) && !write_type (xml, call, type, error))
        return FALSE;
    }
  honbu_ogc_reply (call->ogc, g_string_append (g_steal_pointer (&xml), "</xsd:schema>"),
                   HONBU_WFS_MEDIA_TYPE);
  return TRUE;
}

gboolean
honbu_wfs_list_stored_queries (HonbuWfsCall *call, GError **error)
{
  g_autoptr (GPtrArray) types = honbu_wfs_list_types (call);
  GString *xml = honbu_wfs_new_reply (&honbu_wfs_dialects[HONBU_WFS_2_0],
                                      "wfs:ListStoredQueriesResponse");

  g_string_append (xml, "><wfs:StoredQuery id=\"" HONBU_WFS_BY_ID
                        "\"><wfs:Title>GetFeatureById</wfs:Title>");
  for (guint i = 0; i < types->len; i++)
    honbu_wfs_append (
        xml, "<wfs:ReturnFeatureType>" HONBU_FEATURE_TYPE_PREFIX ":%s</wfs:ReturnFeatureType>",
        ((const HonbuFeatureType *) types->pdata[i])->name);
  g_string_append (xml, "</wfs:StoredQuery></wfs:ListStoredQueriesResponse>");
  honbu_ogc_reply (call->ogc, xml, HONBU_WFS_MEDIA_TYPE);
  return TRUE;
}

gboolean
honbu_wfs_describe_stored_queries (HonbuWfsCall *call, GError **error)
{
  g_autoptr (GPtrArray) types = honbu_wfs_list_types (call);
  GString *xml = honbu_wfs_new_reply (&honbu_wfs_dialects[HONBU_WFS_2_0],
                                      "wfs:DescribeStoredQueriesResponse");

  g_string_append (xml, " xmlns:xsd=\"http://www.w3.org/2001/XMLSchema\">"
                        "<wfs:StoredQueryDescription id=\"" HONBU_WFS_BY_ID "\">"
                        "<wfs:Title>GetFeatureById</wfs:Title>"
                        "<wfs:Parameter name=\"id\" type=\"xsd:string\"/>"
                        "<wfs:QueryExpressionText isPrivate=\"true\""
                        " language=\"urn:ogc:def:queryLanguage:OGC-WFS::WFSQueryExpression\""
                        " returnFeatureTypes=\"");
  for (guint i = 0; i < types->len; i++)
    honbu_wfs_append (xml, "%s" HONBU_FEATURE_TYPE_PREFIX ":%s", i > 0 ? " " : "",
                      ((const HonbuFeatureType *) types->pdata[i])->name);
  g_string_append (xml, "\"/></wfs:StoredQueryDescription></wfs:DescribeStoredQueriesResponse>");
  honbu_ogc_reply (call->ogc, xml, HONBU_WFS_MEDIA_TYPE);
  return TRUE;
}
