/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-xml.h"

/* The three ways in which a call travels. Each carries the same element, named after the function,
 * with a child for each argument. */
typedef enum
{
  HONBU_BINDING_POST,
  HONBU_BINDING_GET,
  HONBU_BINDING_SOAP,
} HonbuBinding;

#define HONBU_SOAP_MEDIA_TYPE "text/xml; charset=UTF-8"

/* A query names each text by its dotted path: condition.classNames[2]=... A name that is given
 * again repeats its last element. @query may be NULL. */
xmlDoc *honbu_binding_from_query (const char *function, const char *query, GError **error);
char *honbu_binding_to_query (const xmlNode *call);

/* Puts the document @xml in a SOAP 1.1 envelope. */
void honbu_binding_wrap (GString *xml);

/* The element in the envelope's body. */
const xmlNode *honbu_binding_unwrap (const xmlDoc *envelope, GError **error);

/* A whole envelope with a SOAP fault, whose detail is our <Fault>. */
GString *honbu_binding_write_fault (const GError *error);

/* The error in a SOAP <Fault>. */
GError *honbu_binding_read_fault (const xmlNode *fault);
