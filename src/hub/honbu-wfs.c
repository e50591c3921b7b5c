/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>
#include <libsoup/soup.h>

#include "hub/honbu-wfs-private.h"
#include "hub/honbu-wfs-query.h"
#include "model/honbu-error.h"
#include "model/honbu-text.h"
#include "protocol/honbu-fault.h"

#define OPENGIS "http://www.opengis.net/"
#define SCHEMAS "http://schemas.opengis.net/"
#define MAX_SYSTEMS 16
#define QUOTED_CHARS 60

const HonbuWfsDialect honbu_wfs_dialects[HONBU_WFS_N_VERSIONS] = {
  { "1.0.0", OPENGIS "wfs", OPENGIS "gml", OPENGIS "ogc", OPENGIS "ows", "ogc",
    SCHEMAS "wfs/1.0.0/WFS-basic.xsd", SCHEMAS "gml/2.1.2/feature.xsd", "GML2",
    "text/xml; subtype=\"gml/2.1.2\"; charset=UTF-8", "EPSG:" },
  { "1.1.0", OPENGIS "wfs", OPENGIS "gml", OPENGIS "ogc", OPENGIS "ows", "ogc",
    SCHEMAS "wfs/1.1.0/wfs.xsd", SCHEMAS "gml/3.1.1/base/gml.xsd", "text/xml; subtype=gml/3.1.1",
    "text/xml; subtype=\"gml/3.1.1\"; charset=UTF-8", "urn:ogc:def:crs:EPSG::" },
  { "2.0.0", OPENGIS "wfs/2.0", OPENGIS "gml/3.2", OPENGIS "fes/2.0", OPENGIS "ows/1.1", "fes",
    SCHEMAS "wfs/2.0/wfs.xsd", SCHEMAS "gml/3.2.1/gml.xsd", "application/gml+xml; version=3.2",
    "application/gml+xml; version=3.2; charset=UTF-8", "urn:ogc:def:crs:EPSG::" },
};

static void
set_version (HonbuWfsCall *call, HonbuWfsVersion version)
{
  call->version = version;
  call->dialect = &honbu_wfs_dialects[version];
}

/* Takes the first of a list that is known here. A correction, such as 2.0.2, counts as its version.
 */
static gboolean
choose_version (HonbuWfsCall *call, const char *list)
{
  g_auto (GStrv) numbers = g_strsplit (list, ",", 0);

  for (GStrv number = numbers; *number != NULL; number++)
    for (HonbuWfsVersion version = 0; version < HONBU_WFS_N_VERSIONS; version++)
      if (strncmp (g_strstrip (*number), honbu_wfs_dialects[version].number, strlen ("1.0")) == 0)
        {
          set_version (call, version);
          return TRUE;
        }
  return FALSE;
}

static gboolean
read_version (HonbuWfsCall *call, gboolean negotiating, GError **error)
{
  const char *accepted = negotiating ? honbu_ogc_get (call->ogc, "ACCEPTVERSIONS") : NULL;
  const char *wanted = accepted != NULL ? accepted : honbu_ogc_get (call->ogc, "VERSION");

  if (wanted == NULL && honbu_wfs_is_in_old_namespace (call))
    set_version (call, HONBU_WFS_1_1);
  if (wanted == NULL || choose_version (call, wanted) || (negotiating && accepted == NULL))
    return TRUE;

  call->code = negotiating ? "VersionNegotiationFailed" : NULL;
  honbu_wfs_blame (call, "version");
  return honbu_fail (error, HONBU_ERROR_INVALID, _("This hub speaks WFS 1.0.0, 1.1.0 and 2.0.0"));
}

static gboolean
run_operation (HonbuWfsCall *call, GError **error)
{
  static const struct
  {
    const char *name;
    gboolean (*run) (HonbuWfsCall *call, GError **error);
  } operations[] = {
    { "GetCapabilities", honbu_wfs_get_capabilities },
    { "DescribeFeatureType", honbu_wfs_describe_feature_type },
    { "GetFeature", honbu_wfs_get_feature },
    { "GetPropertyValue", honbu_wfs_get_property_value },
    { "ListStoredQueries", honbu_wfs_list_stored_queries },
    { "DescribeStoredQueries", honbu_wfs_describe_stored_queries },
    { "Transaction", honbu_wfs_transaction },
  };
  const char *service = honbu_ogc_get (call->ogc, "SERVICE");
  const char *name = g_tree_nnodes (call->ogc->parameters) > 0
                         ? honbu_ogc_get (call->ogc, "REQUEST")
                         : operations[0].name;

  if (!read_version (call, name != NULL && g_ascii_strcasecmp (name, operations[0].name) == 0,
                     error))
    return FALSE;
  if (name == NULL)
    return honbu_wfs_fail_missing (call, "request", error);
  if (service != NULL && g_ascii_strcasecmp (service, "WFS") != 0)
    return honbu_wfs_blame (call, "service")
           || honbu_fail (error, HONBU_ERROR_INVALID, _("The only service here is WFS"));

  for (gsize i = 0; i < G_N_ELEMENTS (operations); i++)
    if (g_ascii_strcasecmp (name, operations[i].name) == 0)
      return operations[i].run (call, error);

  g_autofree char *quoted = honbu_text_shorten (name, QUOTED_CHARS);

  call->code = "OperationNotSupported";
  honbu_wfs_blame (call, quoted);
  return honbu_fail (error, HONBU_ERROR_UNSUPPORTED, _("This hub does not support <%s>"), quoted);
}

/* Some clients call whatever they post a form. */
static gboolean
is_form (const HonbuRequest *request)
{
  gsize length = 0;
  const char *body = g_bytes_get_data (request->body, &length);

  return length == 0 || g_ascii_isalpha (*body);
}

static gboolean
serve (HonbuWfsCall *call, GError **error)
{
  HonbuOgcCall *ogc = call->ogc;
  const HonbuRequest *request = ogc->request;

  if (!g_str_equal (ogc->path, HONBU_WFS_ROUTE) && !g_str_equal (ogc->path, HONBU_WFS_SHAPES_ROUTE))
    return honbu_fail (error, HONBU_ERROR_NOT_FOUND, _("There is no such route"));
  if (!honbu_ogc_read_parameters (ogc, request->query, TRUE, error))
    return FALSE;
  if (honbu_ogc_is_reading (ogc))
    return run_operation (call, error);
  if (!g_str_equal (request->method, SOUP_METHOD_POST))
    return honbu_fail (error, HONBU_ERROR_UNSUPPORTED, _("Functions are called with GET or POST"));

  if (is_form (request))
    {
      g_autofree char *form = g_strndup (g_bytes_get_data (request->body, NULL),
                                         g_bytes_get_size (request->body));

      return honbu_ogc_read_parameters (ogc, form, TRUE, error) && run_operation (call, error);
    }

  g_autoptr (xmlDoc) document = honbu_wfs_parse (request->body, error);

  if (document == NULL)
    {
      call->code = "OperationParsingFailed";
      return FALSE;
    }
  call->posted = xmlDocGetRootElement (document);
  honbu_wfs_restate (call->posted, ogc);
  return run_operation (call, error);
}

static const char *
choose_code (const HonbuWfsCall *call, const GError *error)
{
  if (call->code != NULL)
    return call->code;
  if (g_error_matches (error, HONBU_ERROR, HONBU_ERROR_INVALID))
    return "InvalidParameterValue";
  if (g_error_matches (error, HONBU_ERROR, HONBU_ERROR_UNSUPPORTED))
    return "OptionNotSupported";
  if (g_error_matches (error, HONBU_ERROR, HONBU_ERROR_NOT_FOUND))
    return "NotFound";
  return call->version == HONBU_WFS_2_0 ? "OperationProcessingFailed" : "NoApplicableCode";
}

static guint
choose_status (const HonbuWfsCall *call, const GError *error)
{
  const char *agent = call->ogc->request->agent;

  /* QGIS tells its user why an edit was refused only if the report comes with 200. */
  if (call->ogc->response->n_refused > 0 && agent != NULL && strstr (agent, "QGIS/") != NULL
      && !g_error_matches (error, HONBU_ERROR, HONBU_ERROR_DENIED))
    return SOUP_STATUS_OK;
  return g_error_matches (error, HONBU_ERROR, HONBU_ERROR_UNSUPPORTED)
             ? SOUP_STATUS_BAD_REQUEST
             : honbu_fault_get_http_status (error);
}

static void
report (const HonbuWfsCall *call, const GError *error)
{
  g_autofree char *message = honbu_text_clean (error->message);
  g_autofree char *locator = call->locator != NULL
                                 ? g_markup_printf_escaped (" locator=\"%s\"", call->locator)
                                 : g_strdup ("");
  GString *xml = g_string_new (HONBU_XML_DECLARATION);

  if (call->version == HONBU_WFS_1_0)
    {
      g_string_append_printf (xml,
                              "<ServiceExceptionReport xmlns=\"%s\" version=\"1.2.0\">"
                              "<ServiceException code=\"%s\"%s>",
                              call->dialect->filter, choose_code (call, error), locator);
      honbu_wfs_append (xml, "%s</ServiceException></ServiceExceptionReport>", message);
    }
  else
    {
      g_string_append_printf (xml,
                              "<ows:ExceptionReport xmlns:ows=\"%s\" version=\"%s\">"
                              "<ows:Exception exceptionCode=\"%s\"%s>",
                              call->dialect->ows, call->dialect->number, choose_code (call, error),
                              locator);
      honbu_xml_add_text (xml, "ows:ExceptionText", message);
      g_string_append (xml, "</ows:Exception></ows:ExceptionReport>");
    }

  honbu_ogc_reply (call->ogc, xml, HONBU_WFS_MEDIA_TYPE);
  call->ogc->response->n_personal = 0;
  call->ogc->response->status = choose_status (call, error);
}

/* QGIS writes a Transaction of 1.0 east first, whatever the form of its srsName. */
static gboolean
reads_north_first (const HonbuWfsCall *call, const HonbuSrs *srs)
{
  return honbu_srs_is_north_first (srs)
         && !(call->version == HONBU_WFS_1_0 && honbu_xml_is (call->posted, "Transaction"));
}

void
honbu_wfs_answer (HonbuOgcCall *call)
{
  g_autoptr (GHashTable) systems = g_hash_table_new_full (g_str_hash, g_str_equal, NULL,
                                                          (GDestroyNotify) honbu_srs_free);
  g_autoptr (GError) error = NULL;
  HonbuWfsCall wfs = { .ogc = call, .systems = systems };

  set_version (&wfs, HONBU_WFS_2_0);
  if (!serve (&wfs, &error))
    report (&wfs, error);
  g_free (wfs.locator);
}

gboolean
honbu_wfs_is_in_old_namespace (const HonbuWfsCall *call)
{
  return call->posted != NULL && call->posted->ns != NULL
         && xmlStrEqual (call->posted->ns->href, (const xmlChar *) OPENGIS "wfs");
}

gboolean
honbu_wfs_blame (HonbuWfsCall *call, const char *locator)
{
  if (call->locator == NULL && locator != NULL)
    call->locator = honbu_text_shorten (locator, QUOTED_CHARS);
  return FALSE;
}

gboolean
honbu_wfs_fail_missing (HonbuWfsCall *call, const char *name, GError **error)
{
  call->code = "MissingParameterValue";
  honbu_wfs_blame (call, name);
  return honbu_fail (error, HONBU_ERROR_INVALID, _("<%s> is missing or incomplete"), name);
}

GPtrArray *
honbu_wfs_list_types (const HonbuWfsCall *call)
{
  GPtrArray *types = honbu_feature_type_array_new ();
  gboolean by_shape = g_str_equal (call->ogc->path, HONBU_WFS_SHAPES_ROUTE);

  for (guint i = 0; i < honbu_theme_count (); i++)
    for (HonbuShape shape = 0; shape < (by_shape ? HONBU_N_SHAPES : 1); shape++)
      g_ptr_array_add (types, honbu_feature_type_new (honbu_theme_get (i), by_shape ? &shape : NULL,
                                                      call->ogc->personal));
  return types;
}

HonbuFeatureType *
honbu_wfs_find_type (HonbuWfsCall *call, const char *name, GError **error)
{
  g_autofree char *short_name = honbu_text_shorten (name, QUOTED_CHARS);
  g_autoptr (GError) cause = NULL;
  HonbuFeatureType *type = honbu_feature_type_find (g_strstrip (short_name), call->ogc->personal,
                                                    &cause);

  if (type != NULL)
    return type;

  honbu_wfs_blame (call, call->version == HONBU_WFS_2_0 ? "typeNames" : "typeName");
  return honbu_fail_null (error, HONBU_ERROR_INVALID, "%s", cause->message);
}

HonbuSrs *
honbu_wfs_get_srs (HonbuWfsCall *call, const char *name_or_null, GError **error)
{
  g_autofree char *name = name_or_null != NULL
                              ? honbu_text_shorten (name_or_null, 2L * QUOTED_CHARS)
                              : g_strconcat (call->dialect->srs_prefix, "6668", NULL);
  HonbuSrs *srs = g_hash_table_lookup (call->systems, name);

  if (srs != NULL)
    return srs;
  if (g_hash_table_size (call->systems) == MAX_SYSTEMS)
    return honbu_fail_null (error, HONBU_ERROR_TOO_LARGE,
                            _("A request names at most %d coordinate systems"), MAX_SYSTEMS);

  srs = honbu_srs_new (name, error);
  if (srs != NULL)
    g_hash_table_insert (call->systems, (gpointer) honbu_srs_get_name (srs), srs);
  else
    honbu_wfs_blame (call, "srsName");
  return srs;
}

HonbuGeometry *
honbu_wfs_read_geometry (HonbuWfsCall *call, const xmlNode *element, GError **error)
{
  g_autofree char *name = honbu_xml_get_attribute (element, "srsName");

  /* A collection may leave the name to its members. */
  if (name == NULL)
    name = honbu_xml_get_attribute (honbu_xml_get_first (honbu_xml_get_first (element)), "srsName");
  for (const xmlNode *node = element->parent; name == NULL && node->type == XML_ELEMENT_NODE;
       node = node->parent)
    name = honbu_xml_get_attribute (node, "srsName");

  HonbuSrs *srs = honbu_wfs_get_srs (call, name, error);

  return srs != NULL ? honbu_srs_read_gml (srs, element, reads_north_first (call, srs), error)
                     : NULL;
}

gboolean
honbu_wfs_read_box (HonbuWfsCall *call,
                    const double corners[static 4],
                    const char *srs_name_or_null,
                    HonbuBounds *bounds,
                    GError **error)
{
  const char *name = srs_name_or_null;

  /* In 1.0 a box has no system of its own, and clients give it in that of the features. */
  if (name == NULL && call->version == HONBU_WFS_1_0)
    name = honbu_ogc_get (call->ogc, "SRSNAME");

  HonbuSrs *srs = honbu_wfs_get_srs (call, name, error);

  return srs != NULL
         && honbu_srs_read_box (srs, corners, reads_north_first (call, srs), bounds, error);
}

GString *
honbu_wfs_new_reply (const HonbuWfsDialect *dialect, const char *root)
{
  GString *xml = g_string_new (HONBU_XML_DECLARATION);

  g_string_append_printf (
      xml,
      "<%s xmlns:wfs=\"%s\" xmlns:gml=\"%s\" xmlns:%s=\"%s\""
      " xmlns:xsi=\"http://www.w3.org/2001/XMLSchema-instance\""
      " xmlns:" HONBU_FEATURE_TYPE_PREFIX "=\"" HONBU_FEATURE_TYPE_NAMESPACE "\"",
      root, dialect->wfs, dialect->gml, dialect->filter_prefix, dialect->filter);
  return xml;
}

void
honbu_wfs_append (GString *xml, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);

  g_autofree char *text = g_markup_vprintf_escaped (format, arguments);

  va_end (arguments);
  g_string_append (xml, text);
}
