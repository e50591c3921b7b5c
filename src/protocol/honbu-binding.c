/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "protocol/honbu-binding.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "model/honbu-text.h"
#include "protocol/honbu-fault.h"

#define NS_SOAP "http://schemas.xmlsoap.org/soap/envelope/"
#define MAX_PARAMETERS 2000
#define MAX_PATH_PARTS 64

/* @nodes holds the elements made so far, by path. */
static gboolean
add_parameter (xmlNode *root,
               GHashTable *nodes,
               const char *name,
               const char *value,
               GError **error)
{
  g_auto (GStrv) parts = g_strsplit (name, ".", MAX_PATH_PARTS + 1);
  g_autoptr (GString) path = g_string_new (NULL);
  g_autofree char *text = honbu_text_clean (value);
  xmlNode *node = root;

  for (guint i = 0; parts[i] != NULL; i++)
    {
      g_autofree char *tag = g_strndup (parts[i], strcspn (parts[i], "["));

      if (i == MAX_PATH_PARTS || xmlValidateNCName ((const xmlChar *) tag, FALSE) != 0)
        return honbu_fail (error, HONBU_ERROR_INVALID,
                           _("The query names something that is no argument"));

      g_string_append_printf (path, ".%s", g_str_has_suffix (parts[i], "[1]") ? tag : parts[i]);

      xmlNode *child = parts[i + 1] != NULL ? g_hash_table_lookup (nodes, path->str) : NULL;

      if (child == NULL)
        child = xmlNewTextChild (node, NULL, (const xmlChar *) tag,
                                 parts[i + 1] == NULL ? (const xmlChar *) text : NULL);
      g_hash_table_insert (nodes, g_strdup (path->str), child);
      node = child;
    }
  return TRUE;
}

static void /* NOLINTNEXTLINE(misc-no-recursion) */
append_children (GString *query, const xmlNode *parent, const char *prefix)
{
  const xmlChar *previous = NULL;
  guint occurrence = 0;

  for (const xmlNode *node = honbu_xml_get_first (parent); node != NULL;
       node = honbu_xml_get_next (node))
    {
      occurrence = xmlStrEqual (previous, node->name) ? occurrence + 1 : 1;
      previous = node->name;

      g_autofree char *path = occurrence > 1 ? g_strdup_printf ("%s%s%%5B%u%%5D", prefix,
                                                                node->name, occurrence)
                                             : g_strconcat (prefix, node->name, NULL);
      g_autofree char *inner = g_strconcat (path, ".", NULL);
      g_autofree char *text = honbu_xml_get_first (node) == NULL ? honbu_xml_get_content (node)
                                                                 : NULL;

      append_children (query, node, inner);
      if (text == NULL)
        continue;

      g_string_append_printf (query, "%s%s=", query->len > 0 ? "&" : "", path);
      g_string_append_uri_escaped (query, text, NULL, FALSE);
    }
}

xmlDoc *
honbu_binding_from_query (const char *function, const char *query, GError **error)
{
  g_autoptr (xmlDoc) document = xmlNewDoc ((const xmlChar *) "1.0");
  g_autoptr (GHashTable) nodes = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_auto (GStrv) pairs = g_strsplit (query != NULL ? query : "", "&", MAX_PARAMETERS + 1);

  if (g_strv_length (pairs) > MAX_PARAMETERS)
    return honbu_fail_null (error, HONBU_ERROR_TOO_LARGE,
                            _("A query has at most %d parameters. Use POST"), MAX_PARAMETERS);

  xmlDocSetRootElement (document, xmlNewNode (NULL, (const xmlChar *) function));
  for (GStrv pair = pairs; *pair != NULL; pair++)
    {
      const char *equals = *pair + strcspn (g_strdelimit (*pair, "+", ' '), "=");
      g_autofree char *name = g_uri_unescape_segment (*pair, equals, NULL);
      g_autofree char *value = g_uri_unescape_string (*equals != '\0' ? equals + 1 : "", NULL);

      if (name == NULL || value == NULL || !g_utf8_validate (name, -1, NULL)
          || !g_utf8_validate (value, -1, NULL))
        return honbu_fail_null (error, HONBU_ERROR_INVALID,
                                _("The query is not percent-encoded UTF-8"));
      if (!add_parameter (xmlDocGetRootElement (document), nodes, name, value, error))
        return NULL;
    }
  return g_steal_pointer (&document);
}

char *
honbu_binding_to_query (const xmlNode *call)
{
  GString *query = g_string_new (NULL);

  append_children (query, call, "");
  return g_string_free (query, FALSE);
}

void
honbu_binding_wrap (GString *xml)
{
  gssize start = g_str_has_prefix (xml->str, "<?xml")
                     ? strstr (xml->str, "?>") + strlen ("?>") - xml->str
                     : 0;

  g_string_insert (xml, start, "<soap:Envelope xmlns:soap=\"" NS_SOAP "\"><soap:Body>");
  g_string_append (xml, "</soap:Body></soap:Envelope>");
}

const xmlNode *
honbu_binding_unwrap (const xmlDoc *envelope, GError **error)
{
  const xmlNode *root = xmlDocGetRootElement (envelope);
  const xmlNode *content = honbu_xml_get_first (honbu_xml_find (root, "Body"));

  if (content == NULL || root->ns == NULL
      || !xmlStrEqual (root->ns->href, (const xmlChar *) NS_SOAP))
    return honbu_fail_null (error, HONBU_ERROR_INVALID,
                            _("It is not a SOAP 1.1 envelope with a body"));
  return content;
}

GString *
honbu_binding_write_fault (const GError *error)
{
  GString *xml = g_string_new ("<soap:Fault>");
  g_autofree char *message = honbu_text_clean (error->message);

  honbu_xml_add_text (xml, "faultcode",
                      honbu_fault_get_http_status (error) >= 500 ? "soap:Server" : "soap:Client");
  honbu_xml_add_text (xml, "faultstring", message);
  g_string_append (xml, "<detail><Fault xmlns=\"" HONBU_XML_NAMESPACE "\">");
  honbu_fault_write (xml, error);
  g_string_append (xml, "</Fault></detail></soap:Fault>");
  honbu_binding_wrap (xml);
  return xml;
}

GError *
honbu_binding_read_fault (const xmlNode *fault)
{
  GError *ours = honbu_fault_read (honbu_xml_get_first (honbu_xml_find (fault, "detail")));
  g_autofree char *message = honbu_xml_get_text (fault, "faultstring");

  return ours != NULL || message == NULL
             ? ours
             : g_error_new_literal (HONBU_ERROR, HONBU_ERROR_INVALID, message);
}
