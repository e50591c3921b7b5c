/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>
#include <libxml/tree.h>

#define HONBU_XML_NAMESPACE "urn:honbu:platform:1"
#define HONBU_XML_MEDIA_TYPE "application/xml"

/* Refuses any document type declaration, so no entity is ever expanded or fetched. */
xmlDoc *honbu_xml_parse (GBytes *bytes, GError **error);

/* With @decoded, @bytes are UTF-8 whatever they declare. @error_line may be NULL. */
xmlDoc *honbu_xml_parse_full (GBytes *bytes, gboolean decoded, guint *error_line, GError **error);

/* The first child element and the next sibling element, of any name. */
const xmlNode *honbu_xml_get_first (const xmlNode *parent_or_null);
const xmlNode *honbu_xml_get_next (const xmlNode *element);

/* Clean text, in any namespace; NULL if @element is NULL, or the attribute absent or blank. */
char *honbu_xml_get_attribute (const xmlNode *element, const char *name);

/* The attribute as a whole number, or @fallback if it is absent or something else. */
guint honbu_xml_get_count (const xmlNode *element, const char *name, guint fallback);

/* Whether @node is an element with one of @names, which have "|" between. @node may be NULL. */
gboolean honbu_xml_is (const xmlNode *node, const char *names);

/* Elements are matched by local name. @parent may be NULL. An array is a repeated element. */
const xmlNode *honbu_xml_find (const xmlNode *parent, const char *name);
const xmlNode *honbu_xml_find_next (const xmlNode *element);

#define FOR_EACH_CHILD(child, parent, name)                                                        \
  for (const xmlNode *(child) = honbu_xml_find (parent, name); (child) != NULL;                    \
       (child) = honbu_xml_find_next (child))

/* Clean text, or NULL if the element is absent or blank. */
char *honbu_xml_get_content (const xmlNode *element);
char *honbu_xml_get_text (const xmlNode *parent, const char *name);

/* These leave the value alone if the element is absent or blank, and fail if it is malformed. */
gboolean
honbu_xml_get_number (const xmlNode *parent, const char *name, double *number, GError **error);
gboolean honbu_xml_get_integer (const xmlNode *parent,
                                const char *name,
                                gint64 minimum,
                                gint64 maximum,
                                gint64 *integer,
                                GError **error);
gboolean
honbu_xml_get_boolean (const xmlNode *parent, const char *name, gboolean *value, GError **error);
gboolean honbu_xml_get_time (const xmlNode *parent, const char *name, gint64 *time, GError **error);

/* The specification's drill flag, isTraining: -1 for a drill and 0 for real. */
gboolean honbu_xml_get_training (const xmlNode *parent, gboolean *training, GError **error);
void honbu_xml_add_training (GString *xml, gboolean training);

/* Starts a message. End it with honbu_xml_close(). */
GString *honbu_xml_new (const char *root);
void honbu_xml_open (GString *xml, const char *name);
void honbu_xml_close (GString *xml, const char *name);

/* Writes nothing for NULL. */
void honbu_xml_add_text (GString *xml, const char *name, const char *text_or_null);
void honbu_xml_add_nil (GString *xml, const char *name);
void honbu_xml_add_number (GString *xml, const char *name, double number);
void honbu_xml_add_integer (GString *xml, const char *name, gint64 integer);
void honbu_xml_add_boolean (GString *xml, const char *name, gboolean value);
void honbu_xml_add_time (GString *xml, const char *name, gint64 time);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (xmlDoc, xmlFreeDoc)
