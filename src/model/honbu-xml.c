/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "model/honbu-xml.h"

#include <glib/gi18n.h>
#include <libxml/parser.h>

#include "model/honbu-error.h"
#include "model/honbu-text.h"
#include "model/honbu-time.h"

#define QUOTED_CHARS 40

G_DEFINE_AUTOPTR_CLEANUP_FUNC (xmlParserCtxt, xmlFreeParserCtxt)

static void
refuse_doctype_cb (void *parser,
                   const xmlChar *name,
                   const xmlChar *public_id,
                   const xmlChar *system_id)
{
  xmlStopParser (parser);
}

static gpointer
init_parser (gpointer unused)
{
  xmlInitParser ();
  return NULL;
}

static const xmlNode *
find_from (const xmlNode *node, const char *name)
{
  while (node != NULL
         && (node->type != XML_ELEMENT_NODE || !g_str_equal ((const char *) node->name, name)))
    node = node->next;
  return node;
}

static gboolean
fail_value (const char *name, const char *text, GError **error)
{
  g_autofree char *quoted = honbu_text_shorten (text, QUOTED_CHARS);

  return honbu_fail (error, HONBU_ERROR_INVALID, _("<%s> cannot be “%s”"), name, quoted);
}

/* The parser reads on after an error, and the later ones only follow from the first. */
static void
first_error_cb (void *user_data, xmlError *error)
{
  xmlError *first = ((xmlParserCtxt *) error->ctxt)->_private;

  if (first->code == XML_ERR_OK && error->level == XML_ERR_FATAL)
    xmlCopyError (error, first);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (xmlError, xmlResetError)

xmlDoc *
honbu_xml_parse (GBytes *bytes, GError **error)
{
  return honbu_xml_parse_full (bytes, FALSE, NULL, error);
}

const xmlNode *
honbu_xml_get_first (const xmlNode *parent_or_null)
{
  return xmlFirstElementChild ((xmlNode *) parent_or_null);
}

const xmlNode *
honbu_xml_get_next (const xmlNode *element)
{
  return xmlNextElementSibling ((xmlNode *) element);
}

char *
honbu_xml_get_attribute (const xmlNode *element, const char *name)
{
  xmlChar *value = element != NULL ? xmlGetProp (element, (const xmlChar *) name) : NULL;
  char *text = honbu_text_clean ((const char *) value);

  xmlFree (value);
  return text;
}

guint
honbu_xml_get_count (const xmlNode *element, const char *name, guint fallback)
{
  g_autofree char *text = honbu_xml_get_attribute (element, name);
  guint64 count = 0;

  return text != NULL && g_ascii_string_to_unsigned (text, 10, 0, G_MAXUINT, &count, NULL)
             ? (guint) count
             : fallback;
}

gboolean
honbu_xml_is (const xmlNode *node, const char *names)
{
  while (node != NULL && node->type == XML_ELEMENT_NODE && *names != '\0')
    {
      gsize length = strcspn (names, "|");

      if (strncmp ((const char *) node->name, names, length) == 0 && node->name[length] == '\0')
        return TRUE;
      names += length + (names[length] == '|' ? 1 : 0);
    }
  return FALSE;
}

xmlDoc *
honbu_xml_parse_full (GBytes *bytes, gboolean decoded, guint *error_line, GError **error)
{
  g_auto (xmlError) first = { 0 };
  static GOnce once = G_ONCE_INIT;

  g_once (&once, init_parser, NULL);

  g_autoptr (xmlParserCtxt) parser = xmlNewParserCtxt ();
  gsize length = 0;
  const char *data = g_bytes_get_data (bytes, &length);

  parser->_private = &first;
  parser->sax->serror = first_error_cb;
  parser->sax->internalSubset = refuse_doctype_cb;

  g_autoptr (xmlDoc) document = xmlCtxtReadMemory (
      parser, data != NULL ? data : "", (int) MIN (length, G_MAXINT), NULL, NULL,
      XML_PARSE_NONET | XML_PARSE_NOERROR | XML_PARSE_NOWARNING | XML_PARSE_COMPACT
          | XML_PARSE_BIG_LINES | (decoded ? XML_PARSE_IGNORE_ENC : 0));

  if (error_line != NULL)
    *error_line = (guint) MAX (first.line, 1);

  if (parser->errNo == XML_ERR_USER_STOP)
    return honbu_fail_null (error, HONBU_ERROR_INVALID,
                            _("XML with a document type declaration is not accepted"));
  if (document == NULL && first.message != NULL
      && g_str_has_prefix (first.message, "Excessive depth"))
    return honbu_fail_null (error, HONBU_ERROR_INVALID,
                            _("It is nested deeper than the limit of %d levels"), first.int1);
  if (document == NULL || xmlDocGetRootElement (document) == NULL)
    {
      g_autofree char *cause = honbu_text_clean (first.message);

      return honbu_fail_null (error, HONBU_ERROR_INVALID,
                              _("It is not well-formed XML (line %d: %s)"), first.line,
                                 cause != NULL ? cause : "");
    }
  return g_steal_pointer (&document);
}

const xmlNode *
honbu_xml_find (const xmlNode *parent, const char *name)
{
  return parent != NULL ? find_from (parent->children, name) : NULL;
}

const xmlNode *
honbu_xml_find_next (const xmlNode *element)
{
  return find_from (element->next, (const char *) element->name);
}

char *
honbu_xml_get_content (const xmlNode *element)
{
  xmlChar *content = element != NULL ? xmlNodeGetContent (element) : NULL;
  char *text = honbu_text_clean ((const char *) content);

  xmlFree (content);
  return text;
}

char *
honbu_xml_get_text (const xmlNode *parent, const char *name)
{
  return honbu_xml_get_content (honbu_xml_find (parent, name));
}

gboolean
honbu_xml_get_number (const xmlNode *parent, const char *name, double *number, GError **error)
{
  g_autofree char *text = honbu_xml_get_text (parent, name);

  return text == NULL || honbu_text_to_number (text, number) || fail_value (name, text, error);
}

gboolean
honbu_xml_get_integer (const xmlNode *parent,
                       const char *name,
                       gint64 minimum,
                       gint64 maximum,
                       gint64 *integer,
                       GError **error)
{
  g_autofree char *text = honbu_xml_get_text (parent, name);

  return text == NULL || g_ascii_string_to_signed (text, 10, minimum, maximum, integer, NULL)
         || fail_value (name, text, error);
}

gboolean
honbu_xml_get_boolean (const xmlNode *parent, const char *name, gboolean *value, GError **error)
{
  static const char *const spellings[] = { "true", "1", "false", "0", NULL };
  g_autofree char *text = honbu_xml_get_text (parent, name);

  if (text == NULL)
    return TRUE;
  if (!g_strv_contains (spellings, text))
    return fail_value (name, text, error);

  *value = g_str_equal (text, "true") || g_str_equal (text, "1");
  return TRUE;
}

gboolean
honbu_xml_get_time (const xmlNode *parent, const char *name, gint64 *time, GError **error)
{
  g_autofree char *text = honbu_xml_get_text (parent, name);

  if (text == NULL)
    return TRUE;

  *time = honbu_time_parse (text, HONBU_TIME_NONE);
  return *time != HONBU_TIME_NONE || fail_value (name, text, error);
}

gboolean
honbu_xml_get_training (const xmlNode *parent, gboolean *training, GError **error)
{
  gint64 flag = *training ? -1 : 0;
  gboolean valid = honbu_xml_get_integer (parent, "isTraining", -1, 0, &flag, error);

  *training = flag != 0;
  return valid;
}

void
honbu_xml_add_training (GString *xml, gboolean training)
{
  honbu_xml_add_integer (xml, "isTraining", training ? -1 : 0);
}

GString *
honbu_xml_new (const char *root)
{
  GString *xml = g_string_new ("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");

  g_string_append_printf (xml, "<%s xmlns=\"" HONBU_XML_NAMESPACE "\">", root);
  return xml;
}

void
honbu_xml_open (GString *xml, const char *name)
{
  g_string_append_c (g_string_append (g_string_append_c (xml, '<'), name), '>');
}

void
honbu_xml_close (GString *xml, const char *name)
{
  g_string_append_c (g_string_append (g_string_append (xml, "</"), name), '>');
}

void
honbu_xml_add_text (GString *xml, const char *name, const char *text_or_null)
{
  if (text_or_null == NULL)
    return;

  g_autofree char *escaped = g_markup_escape_text (text_or_null, -1);

  honbu_xml_open (xml, name);
  g_string_append (xml, escaped);
  honbu_xml_close (xml, name);
}

void
honbu_xml_add_nil (GString *xml, const char *name)
{
  g_string_append_printf (
      xml, "<%s xmlns:xsi=\"http://www.w3.org/2001/XMLSchema-instance\" xsi:nil=\"true\"/>", name);
}

void
honbu_xml_add_number (GString *xml, const char *name, double number)
{
  char buffer[G_ASCII_DTOSTR_BUF_SIZE];

  honbu_xml_add_text (xml, name, honbu_text_from_number (buffer, number));
}

void
honbu_xml_add_integer (GString *xml, const char *name, gint64 integer)
{
  g_string_append_printf (xml, "<%s>%" G_GINT64_FORMAT "</%s>", name, integer, name);
}

void
honbu_xml_add_boolean (GString *xml, const char *name, gboolean value)
{
  honbu_xml_add_text (xml, name, value ? "true" : "false");
}

void
honbu_xml_add_time (GString *xml, const char *name, gint64 time)
{
  g_autofree char *text = honbu_time_to_jst (time);

  honbu_xml_add_text (xml, name, text);
}
