/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "hub/honbu-wfs-query.h"
#include "model/honbu-text.h"

/* A request in XML, as the parameters that say the same. */

G_DEFINE_AUTOPTR_CLEANUP_FUNC (xmlBuffer, xmlBufferFree)

typedef void (*RestateFunc) (GString *value, const xmlNode *query);

static void
append_item (GString *list, char *owned_item)
{
  g_autofree char *item = owned_item;

  if (item != NULL && list->len > 0 && list->str[list->len - 1] != '(')
    g_string_append_c (list, ',');
  g_string_append (list, item != NULL ? item : "");
}

static void
restate_type (GString *value, const xmlNode *query)
{
  append_item (value, honbu_xml_get_attribute (query, "typeNames"));
  if (xmlHasProp (query, (const xmlChar *) "typeNames") == NULL)
    append_item (value, honbu_xml_get_attribute (query, "typeName"));
}

static void
restate_srs (GString *value, const xmlNode *query)
{
  append_item (value, honbu_xml_get_attribute (query, "srsName"));
}

static void
restate_properties (GString *value, const xmlNode *query)
{
  FOR_EACH_CHILD (name, query, "PropertyName")
    append_item (value, honbu_xml_get_content (name));
}

static void
restate_order (GString *value, const xmlNode *query)
{
  FOR_EACH_CHILD (key, honbu_xml_find (query, "SortBy"), "SortProperty")
    {
      g_autofree char *name = honbu_xml_get_content (honbu_xml_get_first (key));
      g_autofree char *direction = honbu_xml_get_text (key, "SortOrder");

      append_item (value, g_strjoin (" ", name != NULL ? name : "", direction, NULL));
    }
}

static void
restate_filter (GString *value, const xmlNode *query)
{
  const xmlNode *filter = honbu_xml_find (query, "Filter");

  if (filter == NULL)
    {
      g_string_append (value, "<Filter/>");
      return;
    }

  /* A copy declares the namespaces that it uses. */
  g_autoptr (xmlDoc) copy = xmlNewDoc (NULL);
  g_autoptr (xmlBuffer) text = xmlBufferCreate ();

  xmlDocSetRootElement (copy, xmlDocCopyNode ((xmlNode *) filter, copy, TRUE));
  xmlNodeDump (text, copy, xmlDocGetRootElement (copy), 0, 0);
  g_string_append (value, (const char *) xmlBufferContent (text));
}

static void
restate_queries (const xmlNode *first, HonbuOgcCall *call)
{
  static const struct
  {
    const char *name;
    RestateFunc restate;
  } parameters[] = {
    { "TYPENAMES", restate_type },          { "SRSNAME", restate_srs },
    { "PROPERTYNAME", restate_properties }, { "SORTBY", restate_order },
    { "FILTER", restate_filter },
  };
  gboolean several = honbu_xml_find_next (first) != NULL;

  for (gsize i = 0; i < G_N_ELEMENTS (parameters); i++)
    {
      g_autoptr (GString) value = g_string_new (NULL);

      for (const xmlNode *query = first; query != NULL; query = honbu_xml_find_next (query))
        {
          g_string_append (value, several ? "(" : "");
          parameters[i].restate (value, query);
          g_string_append (value, several ? ")" : "");
        }
      honbu_ogc_set (call, parameters[i].name,
                     value->str[strspn (value->str, "()")] != '\0' ? g_strdup (value->str) : NULL);
    }
}

static void
restate_list (const xmlNode *parent, const char *element, HonbuOgcCall *call, const char *name)
{
  g_autoptr (GString) list = g_string_new (NULL);

  FOR_EACH_CHILD (item, parent, element)
    append_item (list, honbu_xml_get_content (item));
  honbu_ogc_set (call, name, honbu_text_clean (list->str));
}

/* The parser leaves a prefix that has no namespace in the element's name. It bounds the nesting. */
static void
/* NOLINTNEXTLINE(misc-no-recursion) */
drop_stray_prefixes (xmlNode *element)
{
  const char *colon = strrchr ((const char *) element->name, ':');

  if (colon != NULL && colon[1] != '\0')
    {
      g_autofree char *name = g_strdup (colon + 1);

      xmlNodeSetName (element, (const xmlChar *) name);
    }
  for (xmlNode *child = xmlFirstElementChild (element); child != NULL;
       child = xmlNextElementSibling (child))
    drop_stray_prefixes (child);
}

xmlDoc *
honbu_wfs_parse (GBytes *bytes, GError **error)
{
  xmlDoc *document = honbu_xml_parse (bytes, error);

  if (document != NULL)
    drop_stray_prefixes (xmlDocGetRootElement (document));
  return document;
}

void
honbu_wfs_restate (const xmlNode *request, HonbuOgcCall *call)
{
  static const char *const attributes[] = { "service",      "version",       "count",
                                            "maxFeatures",  "startIndex",    "resultType",
                                            "outputFormat", "valueReference" };
  const xmlNode *stored = honbu_xml_find (request, "StoredQuery");

  g_tree_remove_all (call->parameters);
  honbu_ogc_set (call, "REQUEST", g_strdup ((const char *) request->name));
  for (gsize i = 0; i < G_N_ELEMENTS (attributes); i++)
    {
      g_autofree char *name = g_ascii_strup (attributes[i], -1);

      honbu_ogc_set (call, name, honbu_xml_get_attribute (request, attributes[i]));
    }

  restate_list (honbu_xml_find (request, "AcceptVersions"), "Version", call, "ACCEPTVERSIONS");
  restate_list (request, "TypeName", call, "TYPENAMES");
  restate_list (stored, "Parameter", call, "ID");
  honbu_ogc_set (call, "STOREDQUERY_ID", honbu_xml_get_attribute (stored, "id"));
  if (honbu_xml_find (request, "Query") != NULL)
    restate_queries (honbu_xml_find (request, "Query"), call);
}
