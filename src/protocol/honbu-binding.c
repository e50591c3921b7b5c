/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "protocol/honbu-binding.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "model/honbu-text.h"
#include "protocol/honbu-fault.h"

#define NS_SOAP "http://schemas.xmlsoap.org/soap/envelope/"
#define MAX_PARAMETERS 2000
#define MAX_PATH_PARTS 64

/* Splits "name[2]" in place. With no number it is the first occurrence. */
static gboolean
split_part (char *part, guint *occurrence)
{
  char *bracket = strchr (part, '[');
  guint64 number = 1;

  if (bracket != NULL)
    {
      if (!g_str_has_suffix (bracket, "]"))
        return FALSE;

      bracket[strlen (bracket) - 1] = '\0';
      *bracket = '\0';
      if (!g_ascii_string_to_unsigned (bracket + 1, 10, 1, G_MAXINT, &number, NULL))
        return FALSE;
    }

  *occurrence = (guint) number;
  return xmlValidateNCName ((const xmlChar *) part, FALSE) == 0;
}

/* Occurrences stand in the order of their numbers, whatever the order of the parameters. */
static xmlNode *
add_occurrence (xmlNode *parent, const char *tag, guint occurrence, const char *text)
{
  xmlNode *child = xmlNewDocRawNode (parent->doc, NULL, (const xmlChar *) tag,
                                     (const xmlChar *) text);
  const xmlNode *later = honbu_xml_find (parent, tag);

  while (later != NULL && GPOINTER_TO_UINT (later->_private) <= occurrence)
    later = honbu_xml_find_next (later);

  child->_private = GUINT_TO_POINTER (occurrence);
  return later != NULL ? xmlAddPrevSibling ((xmlNode *) later, child) : xmlAddChild (parent, child);
}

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
      gboolean is_last = parts[i + 1] == NULL;
      guint occurrence = 0;

      if (i == MAX_PATH_PARTS || !split_part (parts[i], &occurrence))
        return honbu_fail (error, HONBU_ERROR_INVALID,
                           _("The query names something that is no argument"));

      g_string_append_printf (path, ".%s[%u]", parts[i], occurrence);

      xmlNode *child = is_last ? NULL : g_hash_table_lookup (nodes, path->str);

      if (child == NULL)
        child = add_occurrence (node, parts[i], occurrence, is_last ? text : NULL);
      g_hash_table_insert (nodes, g_strdup (path->str), child);
      node = child;
    }
  return TRUE;
}

static void /* NOLINTNEXTLINE(misc-no-recursion) */
append_children (GString *query, const xmlNode *parent, const char *prefix)
{
  g_autoptr (GHashTable) counts = g_hash_table_new (g_str_hash, g_str_equal);

  for (const xmlNode *node = honbu_xml_get_first (parent); node != NULL;
       node = honbu_xml_get_next (node))
    {
      guint occurrence = GPOINTER_TO_UINT (g_hash_table_lookup (counts, node->name)) + 1;
      g_autoptr (GString) path = g_string_new (prefix);

      g_hash_table_insert (counts, (gpointer) node->name, GUINT_TO_POINTER (occurrence));
      g_string_append_uri_escaped (path, (const char *) node->name, NULL, FALSE);
      if (occurrence > 1)
        g_string_append_printf (path, "%%5B%u%%5D", occurrence);

      if (honbu_xml_get_first (node) != NULL)
        {
          append_children (query, node, g_string_append_c (path, '.')->str);
          continue;
        }

      g_autofree char *text = honbu_xml_get_content (node);

      g_string_append_printf (query, "%s%s=", query->len > 0 ? "&" : "", path->str);
      g_string_append_uri_escaped (query, text != NULL ? text : "", NULL, FALSE);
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

  if (content == NULL || !xmlStrEqual (root->name, (const xmlChar *) "Envelope") || root->ns == NULL
      || !xmlStrEqual (root->ns->href, (const xmlChar *) NS_SOAP))
    return honbu_fail_null (error, HONBU_ERROR_INVALID,
                            _("It is not a SOAP 1.1 envelope with a body"));

  for (const xmlNode *entry = honbu_xml_get_first (honbu_xml_find (root, "Header")); entry != NULL;
       entry = honbu_xml_get_next (entry))
    {
      g_autofree char *must = honbu_xml_get_attribute (entry, "mustUnderstand");

      if (g_strcmp0 (must, "1") == 0 || g_strcmp0 (must, "true") == 0)
        return honbu_fail_null (error, HONBU_ERROR_UNSUPPORTED,
                                _("The SOAP header <%s> is not understood"),
                                   (const char *) entry->name);
    }
  return content;
}

GString *
honbu_binding_write_fault (const GError *error)
{
  GString *xml = g_string_new ("<soap:Fault>");
  g_autofree char *message = honbu_text_clean (error->message);
  gboolean is_ours = honbu_fault_get_http_status (error) >= 500
                     && !g_error_matches (error, HONBU_ERROR, HONBU_ERROR_UNSUPPORTED);

  honbu_xml_add_text (xml, "faultcode", is_ours ? "soap:Server" : "soap:Client");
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
