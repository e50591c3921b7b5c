/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

#define HONBU_FIELD_MAX_CHARS 20000
#define HONBU_FIELD_UNBOUNDED 1000

typedef enum
{
  HONBU_FIELD_TEXT,
  HONBU_FIELD_INTEGER,
  HONBU_FIELD_BOOLEAN,
  HONBU_FIELD_TIME,
  HONBU_FIELD_CODE,
  HONBU_FIELD_NUMBER,
  HONBU_FIELD_DATE,
  HONBU_FIELD_CLOCK,
  HONBU_FIELD_REFERENCE,
  HONBU_FIELD_GROUP,
  HONBU_N_FIELD_TYPES,
} HonbuFieldType;

typedef struct
{
  const char *value;
  const char *label;
  const char *japanese; /* its label in files, whatever the user's language */
  const char *style;    /* the name of a HonbuStyle, or NULL */
  const char *stamps;   /* a time field that is set when this code is chosen, or NULL */
  GStrv spellings;      /* folded: the value, both labels and any aliases */
} HonbuCode;

/* A value that a class can hold, or a group of them. The members of a group are fields of their
 * own, with dotted names such as "segment.start". */
typedef struct HonbuField HonbuField;

struct HonbuField
{
  const char *name;
  const char *label;
  const char *own_name; /* without those of its groups */
  const char *own_label;
  const char *const *tags; /* its XML element, and then other spellings that are read */
  const char *again_after; /* a sibling after which its standard's schema has it a second time */
  gboolean always_written; /* that schema wants its element even if it is empty */
  const HonbuField *group;

  HonbuFieldType type;
  const GPtrArray *members; /* of a group */
  const GPtrArray *codes;   /* of HonbuCode, for a code */
  const char *target;       /* the class that a reference points to; NULL for any */
  const char *unit;
  const char *initial; /* what a new form starts with, or NULL */

  gboolean mandatory; /* wherever its group is present */
  gboolean required;  /* in every record */
  gboolean personal;
  gboolean depth; /* text that holds a depth of water, as in honbu-depth.h */
  gboolean key;   /* an APPLIC query may ask for it */
  guint max_occurs;
  guint length; /* in characters or digits; 0 for no limit of its own */
  gint64 minimum;
  gint64 maximum;
};

const char *honbu_field_type_to_name (HonbuFieldType type);

/* Turns what a person typed into the one form that is stored: decimal digits, "true" or "false",
 * ISO 8601 in UTC, 2024-01-01, 16:10:00, a code's value, a record's id, or clean text.
 * Blank text gives a NULL @value: unknown.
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
