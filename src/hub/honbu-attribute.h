/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-record.h"
#include "model/honbu-xml.h"

/* What conditions and sorting share: the values that an attributeName means, and their order.
 * A name is a field's, which means all its occurrences; a path to one of them; an extra; or
 * "disaster". */

/* A value in the form in which it is ordered. All numbers come before all texts. */
typedef struct
{
  const char *text; /* borrowed; NULL for a number */
  double number;
} HonbuOrdinal;

/* Reads the <attributeName> of @element. Refuses one that none of @classes has. */
char *honbu_attribute_read_name (const xmlNode *element, const GPtrArray *classes, GError **error);

/* Whether records of @klass can have the attribute. *@field is NULL if it is text with no field. */
gboolean honbu_attribute_find (const HonbuClass *klass, const char *name, const HonbuField **field);

/* Each of the record's values in turn, and then NULL. *@cursor starts at 0. */
const char *honbu_attribute_next (const HonbuRecord *record, const char *name, guint *cursor);

/* @value is in its stored form. */
HonbuOrdinal honbu_attribute_get_ordinal (const HonbuField *field_or_null, const char *value);

/* The stored form of what a caller wrote, or NULL if it is not of the field's type. Unlike a value
 * that is stored, it may lie outside the field's range. */
char *honbu_attribute_parse (const HonbuField *field_or_null, const char *text, GError **error);

/* -1, 0 or 1. */
int honbu_ordinal_compare (const HonbuOrdinal *a, const HonbuOrdinal *b);

/* In @pattern, % is any text and _ any character, unless a backslash or a yen sign is before it. */
gboolean honbu_attribute_is_like (const char *text, const char *pattern);
