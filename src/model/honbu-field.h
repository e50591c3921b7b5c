/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

#define HONBU_FIELD_MAX_CHARS 20000

typedef enum
{
  HONBU_FIELD_TEXT,
  HONBU_FIELD_INTEGER,
  HONBU_FIELD_BOOLEAN,
  HONBU_FIELD_TIME,
  HONBU_FIELD_CODE,
  HONBU_N_FIELD_TYPES,
} HonbuFieldType;

typedef struct
{
  const char *value;
  const char *label;
  const char *style; /* the name of a HonbuStyle, or NULL */
  GStrv spellings;   /* folded: the value, both labels and any aliases */
} HonbuCode;

/* One value that a class can hold. The members of a group are fields of their own, with dotted
 * names such as "segment.start". */
typedef struct
{
  const char *name;
  const char *label;
  HonbuFieldType type;
  gboolean required;
  gint64 minimum;
  const GPtrArray *codes; /* of HonbuCode, for HONBU_FIELD_CODE */
} HonbuField;

const char *honbu_field_type_to_name (HonbuFieldType type);

/* Turns what a person typed into the one form that is stored: decimal digits, "true" or "false",
 * ISO 8601 in UTC, a code's value, or clean text. Blank text gives a NULL @value: unknown.
 * @relative_times allows "16:10" for the last such moment. The error names the field. */
gboolean honbu_field_parse (const HonbuField *field,
                            const char *text,
                            gboolean relative_times,
                            char **value,
                            GError **error);

/* Advice for someone whose value was refused. */
char *honbu_field_describe_expected (const HonbuField *field);

/* A stored value as people read it. */
char *honbu_field_display (const HonbuField *field, const char *value);

const HonbuCode *honbu_field_find_code (const HonbuField *field, const char *value);
