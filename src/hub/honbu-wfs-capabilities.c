/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "hub/honbu-spatial-predicate.h"
#include "hub/honbu-wfs-private.h"
#include "model/honbu-text.h"
#include "place/honbu-crs.h"

#define EPSG_JGD2011 6668
#define EPSG_FIRST_PLANE 6669

typedef struct
{
  const HonbuWfsCall *call;
  GString *xml;
  char *address;
  gboolean may_edit; /* a GIS that is told of no Transaction offers no editing */
} Writer;

/* Writes @before and @after round each of @words, which have "|" between. */
static void
write_each (GString *xml, const char *before, const char *words, const char *after)
{
  g_auto (GStrv) each = g_strsplit (words, "|", 0);

  for (GStrv word = each; *word != NULL; word++)
    g_string_append_printf (xml, "%s%s%s", before, *word, after);
}

static void
write_service_1_0 (const Writer *self, const char *title)
{
  static const char *const operations[][2] = {
    { "GetCapabilities", "" },
    { "DescribeFeatureType",
      "<SchemaDescriptionLanguage><XMLSCHEMA/></SchemaDescriptionLanguage>" },
    { "GetFeature", "<ResultFormat><GML2/></ResultFormat>" },
    { "Transaction", "" },
  };

  honbu_wfs_append (self->xml,
                    "<Service><Name>WFS</Name><Title>%s</Title><Keywords>Honbu</Keywords>"
                    "<OnlineResource>%s</OnlineResource>"
                    "</Service>\n<Capability><Request>",
                    title, self->address);
  for (gsize i = 0; i < G_N_ELEMENTS (operations) - (self->may_edit ? 0 : 1); i++)
    {
      g_string_append_printf (self->xml, "<%s>%s", operations[i][0], operations[i][1]);
      honbu_wfs_append (self->xml,
                        "<DCPType><HTTP><Get onlineResource=\"%s?\"/></HTTP></DCPType>"
                        "<DCPType><HTTP><Post onlineResource=\"%s\"/></HTTP></DCPType></%s>\n",
                        self->address, self->address, operations[i][0]);
    }
  g_string_append (self->xml, "</Request></Capability>\n");
}

static void
write_parameter (const Writer *self, const char *name, const char *values)
{
  gboolean wrapped = self->call->version == HONBU_WFS_2_0;

  g_string_append_printf (self->xml, "<ows:Parameter name=\"%s\">%s", name,
                          wrapped ? "<ows:AllowedValues>" : "");
  write_each (self->xml, "<ows:Value>", values, "</ows:Value>");
  g_string_append_printf (self->xml, "%s</ows:Parameter>", wrapped ? "</ows:AllowedValues>" : "");
}

static void
write_operation (const Writer *self, const char *name)
{
  const char *gml = self->call->dialect->gml_format;
  g_autofree char *formats = g_strconcat (gml, "|application/geo+json|application/json", NULL);
  gboolean is_transaction = g_str_equal (name, "Transaction");

  honbu_wfs_append (self->xml, "<ows:Operation name=\"%s\"><ows:DCP><ows:HTTP>", name);
  if (!is_transaction)
    honbu_wfs_append (self->xml, "<ows:Get xlink:href=\"%s?\"/>", self->address);
  honbu_wfs_append (self->xml, "<ows:Post xlink:href=\"%s\"/></ows:HTTP></ows:DCP>", self->address);
  if (g_str_equal (name, "GetCapabilities"))
    write_parameter (self, "AcceptVersions", "2.0.0|1.1.0|1.0.0");
  if (g_str_equal (name, "GetFeature"))
    {
      write_parameter (self, "resultType", "results|hits");
      write_parameter (self, "outputFormat", formats);
    }
  if (is_transaction)
    write_parameter (self, "inputFormat", gml);
  if (is_transaction && self->call->version == HONBU_WFS_1_1)
    write_parameter (self, "idgen", "GenerateNew");
  g_string_append (self->xml, "</ows:Operation>\n");
}

static void
write_constraints (GString *xml, const char *prefix, const char *names, const char *value)
{
  g_autofree char *before = g_strdup_printf ("<%s:Constraint name=\"", prefix);
  g_autofree char *after = g_strdup_printf (
      "\"><ows:NoValues/><ows:DefaultValue>%s</ows:DefaultValue></%s:Constraint>\n", value, prefix);

  write_each (xml, before, names, after);
}

static void
write_service (const Writer *self, const char *title)
{
  gboolean is_2_0 = self->call->version == HONBU_WFS_2_0;

  honbu_wfs_append (
      self->xml,
      "<ows:ServiceIdentification><ows:Title>%s</ows:Title>"
      "<ows:ServiceType>WFS</ows:ServiceType>"
      "<ows:ServiceTypeVersion>%s</ows:ServiceTypeVersion></ows:ServiceIdentification>\n"
      "<ows:ServiceProvider><ows:ProviderName>Honbu</ows:ProviderName>"
      "<ows:ServiceContact/></ows:ServiceProvider>\n<ows:OperationsMetadata>",
      title, self->call->dialect->number);
  write_operation (self, "GetCapabilities");
  write_operation (self, "DescribeFeatureType");
  write_operation (self, "GetFeature");
  if (self->may_edit)
    write_operation (self, "Transaction");
  if (is_2_0)
    {
      write_operation (self, "GetPropertyValue");
      write_operation (self, "ListStoredQueries");
      write_operation (self, "DescribeStoredQueries");
      write_constraints (self->xml, "ows",
                         "ImplementsBasicWFS|KVPEncoding|XMLEncoding|ImplementsResultPaging",
                         "TRUE");
      write_constraints (self->xml, "ows", "ImplementsTransactionalWFS",
                         self->may_edit ? "TRUE" : "FALSE");
      write_constraints (self->xml, "ows",
                         "ImplementsLockingWFS|SOAPEncoding|ImplementsInheritance|"
                         "ImplementsRemoteResolve|ImplementsStandardJoins|ImplementsSpatialJoins|"
                         "ImplementsTemporalJoins|ImplementsFeatureVersioning|ManageStoredQueries",
                         "FALSE");
      write_constraints (self->xml, "ows", "CountDefault", G_STRINGIFY (HONBU_OGC_MAX_PAGE));
    }
  g_string_append (self->xml, "</ows:OperationsMetadata>\n");
}

static void
write_operations (const Writer *self)
{
  const char *operations = self->may_edit ? "Query|Insert|Update|Delete" : "Query";
  gboolean as_elements = self->call->version == HONBU_WFS_1_0;

  honbu_xml_open (self->xml, "Operations");
  write_each (self->xml, as_elements ? "<" : "<Operation>", operations,
              as_elements ? "/>" : "</Operation>");
  honbu_xml_close (self->xml, "Operations");
}

static void
write_systems (const Writer *self)
{
  static const guint others[] = { 4326, 4612, 3857 };
  const char *prefix = self->call->dialect->srs_prefix;
  const char *kind = self->call->version == HONBU_WFS_2_0 ? "CRS" : "SRS";

  honbu_wfs_append (self->xml, "<Default%s>%s%d</Default%s>", kind, prefix, EPSG_JGD2011, kind);
  for (guint i = 0; i < G_N_ELEMENTS (others) + HONBU_CRS_N_PLANE_ZONES; i++)
    honbu_wfs_append (self->xml, "<Other%s>%s%u</Other%s>", kind, prefix,
                      i < G_N_ELEMENTS (others)
                          ? others[i]
                          : EPSG_FIRST_PLANE + i - (guint) G_N_ELEMENTS (others),
                      kind);
}

static void
write_type (const Writer *self, const HonbuFeatureType *type, const HonbuBounds *extent)
{
  char west[G_ASCII_DTOSTR_BUF_SIZE];
  char south[G_ASCII_DTOSTR_BUF_SIZE];
  char east[G_ASCII_DTOSTR_BUF_SIZE];
  char north[G_ASCII_DTOSTR_BUF_SIZE];
  g_autofree char *title = honbu_ogc_mark_title (self->call->ogc, type->label);

  /* A name with no prefix makes a better name for a table or a file. */
  honbu_wfs_append (self->xml,
                    "<FeatureType><wfs:Name xmlns=\"" HONBU_FEATURE_TYPE_NAMESPACE
                    "\">%s</wfs:Name><Title>%s</Title>",
                    type->name, title);
  if (self->call->version == HONBU_WFS_1_0)
    honbu_wfs_append (
        self->xml,
        "<SRS>EPSG:%d</SRS><LatLongBoundingBox minx=\"%s\" miny=\"%s\" maxx=\"%s\" maxy=\"%s\"/>",
        EPSG_JGD2011, honbu_text_from_number (west, extent->west),
        honbu_text_from_number (south, extent->south), honbu_text_from_number (east, extent->east),
        honbu_text_from_number (north, extent->north));
  else
    {
      write_systems (self);
      honbu_wfs_append (self->xml,
                        "<ows:WGS84BoundingBox><ows:LowerCorner>%s %s</ows:LowerCorner>"
                        "<ows:UpperCorner>%s %s</ows:UpperCorner></ows:WGS84BoundingBox>",
                        honbu_text_from_number (west, extent->west),
                        honbu_text_from_number (south, extent->south),
                        honbu_text_from_number (east, extent->east),
                        honbu_text_from_number (north, extent->north));
    }
  g_string_append (self->xml, "</FeatureType>\n");
}

static gboolean
write_types (const Writer *self, GError **error)
{
  g_autoptr (GPtrArray) types = honbu_wfs_list_types (self->call);
  const HonbuTheme *measured = NULL;
  HonbuBounds extent = HONBU_BOUNDS_EMPTY;

  honbu_xml_open (self->xml, "FeatureTypeList");
  if (self->call->version != HONBU_WFS_2_0)
    write_operations (self);
  for (guint i = 0; i < types->len; i++)
    {
      const HonbuFeatureType *type = g_ptr_array_index (types, i);

      if (type->theme != measured
          && !honbu_ogc_get_extent (self->call->ogc, type->theme, &extent, error))
        return FALSE;
      measured = type->theme;
      write_type (self, type, &extent);
    }
  honbu_xml_close (self->xml, "FeatureTypeList");
  return TRUE;
}

static void
write_filter_1_0 (GString *xml)
{
  g_string_append (xml,
                   "<ogc:Filter_Capabilities><ogc:Spatial_Capabilities><ogc:Spatial_Operators>");
  write_each (
      xml, "<ogc:",
      "BBOX|Equals|Disjoint|Intersect|Touches|Crosses|Within|Contains|Overlaps|Beyond|DWithin",
      "/>");
  g_string_append (xml,
                   "</ogc:Spatial_Operators></ogc:Spatial_Capabilities><ogc:Scalar_Capabilities>"
                   "<ogc:Logical_Operators/><ogc:Comparison_Operators><ogc:Simple_Comparisons/>"
                   "<ogc:Like/><ogc:Between/><ogc:NullCheck/></ogc:Comparison_Operators>"
                   "</ogc:Scalar_Capabilities></ogc:Filter_Capabilities>");
}

static void
write_filter_1_1 (GString *xml)
{
  g_string_append (xml,
                   "<ogc:Filter_Capabilities><ogc:Spatial_Capabilities><ogc:GeometryOperands>");
  write_each (xml, "<ogc:GeometryOperand>gml:", "Envelope|Point|LineString|Polygon",
              "</ogc:GeometryOperand>");
  g_string_append (xml, "</ogc:GeometryOperands><ogc:SpatialOperators>");
  write_each (xml, "<ogc:SpatialOperator name=\"", "BBOX|" HONBU_SPATIAL_OPERATORS, "\"/>");
  g_string_append (xml,
                   "</ogc:SpatialOperators></ogc:Spatial_Capabilities><ogc:Scalar_Capabilities>"
                   "<ogc:LogicalOperators/><ogc:ComparisonOperators>");
  write_each (
      xml, "<ogc:ComparisonOperator>",
      "LessThan|GreaterThan|LessThanEqualTo|GreaterThanEqualTo|EqualTo|NotEqualTo|Like|Between|NullCheck",
      "</ogc:ComparisonOperator>");
  g_string_append (xml, "</ogc:ComparisonOperators></ogc:Scalar_Capabilities><ogc:Id_Capabilities>"
                        "<ogc:EID/><ogc:FID/></ogc:Id_Capabilities></ogc:Filter_Capabilities>");
}

static void
write_filter_2_0 (GString *xml)
{
  g_string_append (xml, "<fes:Filter_Capabilities><fes:Conformance>");
  write_constraints (
      xml, "fes",
      "ImplementsQuery|ImplementsAdHocQuery|ImplementsResourceId|"
      "ImplementsMinStandardFilter|ImplementsStandardFilter|ImplementsMinSpatialFilter|"
      "ImplementsSpatialFilter|ImplementsMinTemporalFilter|ImplementsTemporalFilter|"
      "ImplementsSorting",
      "TRUE");
  write_constraints (xml, "fes",
                     "ImplementsFunctions|ImplementsVersionNav|ImplementsExtendedOperators|"
                     "ImplementsMinimumXPath|ImplementsSchemaElementFunc",
                     "FALSE");
  g_string_append (xml,
                   "</fes:Conformance><fes:Id_Capabilities>"
                   "<fes:ResourceIdentifier name=\"fes:ResourceId\"/></fes:Id_Capabilities>"
                   "<fes:Scalar_Capabilities><fes:LogicalOperators/><fes:ComparisonOperators>");
  write_each (
      xml, "<fes:ComparisonOperator name=\"PropertyIs",
      "EqualTo|NotEqualTo|LessThan|GreaterThan|LessThanOrEqualTo|GreaterThanOrEqualTo|Like|Null|Nil|Between",
      "\"/>");
  g_string_append (xml, "</fes:ComparisonOperators></fes:Scalar_Capabilities>"
                        "<fes:Spatial_Capabilities><fes:GeometryOperands>");
  write_each (xml, "<fes:GeometryOperand name=\"gml:",
              "Envelope|Point|LineString|Polygon|MultiPoint|MultiCurve|MultiSurface", "\"/>");
  g_string_append (xml, "</fes:GeometryOperands><fes:SpatialOperators>");
  write_each (xml, "<fes:SpatialOperator name=\"", "BBOX|" HONBU_SPATIAL_OPERATORS, "\"/>");
  g_string_append (xml, "</fes:SpatialOperators></fes:Spatial_Capabilities>"
                        "<fes:Temporal_Capabilities><fes:TemporalOperands>");
  write_each (xml, "<fes:TemporalOperand name=\"gml:", "TimeInstant|TimePeriod", "\"/>");
  g_string_append (xml, "</fes:TemporalOperands><fes:TemporalOperators>");
  write_each (xml, "<fes:TemporalOperator name=\"", "After|Before|During|TEquals", "\"/>");
  g_string_append (
      xml, "</fes:TemporalOperators></fes:Temporal_Capabilities></fes:Filter_Capabilities>");
}

gboolean
honbu_wfs_get_capabilities (HonbuWfsCall *call, GError **error)
{
  static void (*const write_filter[]) (GString * xml) = { write_filter_1_0, write_filter_1_1,
                                                          write_filter_2_0 };
  g_autoptr (GString) xml = honbu_wfs_new_reply (call->dialect, "WFS_Capabilities");
  g_autofree char *address = g_strconcat (call->ogc->root, call->ogc->path, NULL);
  g_autofree char *title = honbu_ogc_mark_title (call->ogc, _("Honbu"));
  Writer writer = { call, xml, address, call->ogc->request->user->access >= HONBU_ACCESS_EDITOR };

  honbu_wfs_append (
      xml,
      " xmlns=\"%s\" xmlns:ows=\"%s\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" version=\"%s\">\n",
      call->dialect->wfs, call->dialect->ows, call->dialect->number);
  if (call->version == HONBU_WFS_1_0)
    write_service_1_0 (&writer, title);
  else
    write_service (&writer, title);
  if (!write_types (&writer, error))
    return FALSE;

  write_filter[call->version](xml);
  honbu_xml_close (xml, "WFS_Capabilities");
  honbu_ogc_reply (call->ogc, g_steal_pointer (&xml), HONBU_WFS_MEDIA_TYPE);
  return TRUE;
}
