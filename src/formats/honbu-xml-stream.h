/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-xml.h"

/* Reads XML an element at a time, for files too large to hold as a tree. */

typedef struct
{
  const char *name; /* local; NULL ends a list of handlers */
  gboolean whole;   /* whether @element comes with its content, which is then not looked into */
  gboolean (*func) (const xmlNode *element, gpointer user_data, GError **error);
} HonbuXmlHandler;

/* Refuses a document type declaration, as honbu_xml_parse() does. */
gboolean honbu_xml_stream (const char *path,
                           const HonbuXmlHandler *handlers,
                           gpointer user_data,
                           GError **error);

/* A document of the root element of UTF-8 @text and nothing else, or NULL if it has none. */
xmlDoc *honbu_xml_peek (const char *text);
