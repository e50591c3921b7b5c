/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "model/honbu-html.h"

#include <libxml/HTMLparser.h>

#include "model/honbu-xml.h"

/* The parser bounds the nesting. */
static void
/* NOLINTNEXTLINE(misc-no-recursion) */
append_html (GString *text, const xmlNode *parent, gboolean in_cell)
{
  for (const xmlNode *node = parent->children; node != NULL; node = node->next)
    {
      gboolean is_cell = honbu_xml_is (node, "td|th");
      gboolean is_row = honbu_xml_is (node, "tr");
      gsize start = text->len;

      if (node->type == XML_TEXT_NODE)
        g_strdelimit (g_string_append (text, (const char *) node->content)->str + start, "\t\r\n",
                      ' ');
      else if (node->type == XML_ELEMENT_NODE && !honbu_xml_is (node, "head|script|style"))
        append_html (g_string_append (text, is_row ? "\n" : ""), node, in_cell || is_cell);

      if (is_cell)
        g_string_append_c (text, HONBU_HTML_CELL_MARK);
      else if (is_row || honbu_xml_is (node, "br|p|div|li|h1|h2|h3|h4"))
        g_string_append_c (text, in_cell && !is_row ? ' ' : '\n');
    }
}

char *
honbu_html_to_text (const char *html)
{
  g_autoptr (xmlDoc) page = strchr (html, '<') != NULL && strchr (html, '>') != NULL
                                ? htmlReadDoc ((const xmlChar *) html, NULL, "UTF-8",
                                               HTML_PARSE_NONET | HTML_PARSE_NOERROR
                                                   | HTML_PARSE_NOWARNING | HTML_PARSE_IGNORE_ENC)
                                : NULL;

  if (page == NULL || xmlDocGetRootElement (page) == NULL)
    return g_strdup (html);

  GString *text = g_string_new (NULL);

  append_html (text, xmlDocGetRootElement (page), FALSE);
  return g_string_free (text, FALSE);
}

gboolean
honbu_html_is_pop_up (const char *text)
{
  return strchr (text, '<') != NULL
         && g_regex_match_simple ("<(img|a|br|table|div|iframe)(\\s[^<>]*|/)?>", text,
                                  G_REGEX_CASELESS, 0);
}
