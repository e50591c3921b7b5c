/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-xml-stream.h"

#include <glib/gi18n.h>
#include <libxml/xmlreader.h>

#include "model/honbu-error.h"

#define OPTIONS (XML_PARSE_NONET | XML_PARSE_NOERROR | XML_PARSE_NOWARNING | XML_PARSE_COMPACT)

/* xmlDocCopyNode(): with attributes and namespaces, but no children. */
#define COPY_TAG 2

G_DEFINE_AUTOPTR_CLEANUP_FUNC (xmlTextReader, xmlFreeTextReader)

/* 1 on an element, 0 at the end, and -1 on a fault. */
static int
find_element (xmlTextReader *reader, int status)
{
  for (; status == 1; status = xmlTextReaderRead (reader))
    if (xmlTextReaderNodeType (reader) == XML_READER_TYPE_ELEMENT)
      return 1;
    else if (xmlTextReaderNodeType (reader) == XML_READER_TYPE_DOCUMENT_TYPE)
      return -1;
  return status;
}

static const HonbuXmlHandler *
find_handler (const HonbuXmlHandler *handlers, xmlTextReader *reader)
{
  for (; handlers->name != NULL; handlers++)
    if (g_str_equal (handlers->name, (const char *) xmlTextReaderConstLocalName (reader)))
      return handlers;
  return NULL;
}

gboolean
honbu_xml_stream (const char *path,
                  const HonbuXmlHandler *handlers,
                  gpointer user_data,
                  GError **error)
{
  xmlInitParser ();

  g_autoptr (xmlTextReader) reader = xmlReaderForFile (path, NULL, OPTIONS);
  int status = reader != NULL ? find_element (reader, xmlTextReaderRead (reader)) : -1;

  while (status == 1)
    {
      const HonbuXmlHandler *handler = find_handler (handlers, reader);
      gboolean whole = handler != NULL && handler->whole;
      const xmlNode *element = whole ? xmlTextReaderExpand (reader)
                                     : xmlTextReaderCurrentNode (reader);

      if (element == NULL)
        break;
      if (handler != NULL && !handler->func (element, user_data, error))
        return FALSE;
      status = find_element (reader,
                             whole ? xmlTextReaderNext (reader) : xmlTextReaderRead (reader));
    }
  return status == 0 || honbu_fail (error, HONBU_ERROR_INVALID, _("The XML inside it is damaged"));
}

xmlDoc *
honbu_xml_peek (const char *text)
{
  xmlInitParser ();

  g_autoptr (xmlTextReader) reader = xmlReaderForDoc ((const xmlChar *) text, NULL, NULL,
                                                      OPTIONS | XML_PARSE_IGNORE_ENC);

  if (reader == NULL || find_element (reader, xmlTextReaderRead (reader)) != 1)
    return NULL;

  xmlDoc *document = xmlNewDoc (NULL);

  xmlDocSetRootElement (document,
                        xmlDocCopyNode (xmlTextReaderCurrentNode (reader), document, COPY_TAG));
  return document;
}
