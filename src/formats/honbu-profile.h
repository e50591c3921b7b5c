/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-record.h"
#include "place/honbu-pattern.h"

/* How publishers name their files and columns, and word their values, from data/profiles. */

/* What a column may be besides a field. */
typedef enum
{
  HONBU_HOLDS_OTHER,
  HONBU_HOLDS_LONGITUDE,
  HONBU_HOLDS_LATITUDE,
  HONBU_HOLDS_MINUTES, /* of the longitude or latitude before it */
  HONBU_HOLDS_SECONDS,
  HONBU_HOLDS_POSITION, /* both in one cell */
  HONBU_HOLDS_WKT,
  HONBU_HOLDS_DATUM,
  HONBU_HOLDS_PREFECTURE, /* the parts of an address, in their order */
  HONBU_HOLDS_CITY,
  HONBU_HOLDS_TOWN,
  HONBU_HOLDS_NUMBER,
  HONBU_HOLDS_KEY,     /* the publisher's lasting id for the row */
  HONBU_HOLDS_ID,      /* an id that may be only the row's number in this edition */
  HONBU_HOLDS_AS_OF,   /* when the row was true */
  HONBU_HOLDS_IGNORED, /* how some other viewer draws the row */
  HONBU_N_COLUMN_KINDS,
} HonbuColumnKind;

typedef enum
{
  HONBU_HINT_TOTAL,
  HONBU_HINT_FOOTNOTE,
  HONBU_HINT_FILLER,  /* a unit or a rule, in a row of nothing else */
  HONBU_HINT_BLANK,   /* a dash or -1 */
  HONBU_HINT_UNKNOWN, /* words that say a value is not known */
  HONBU_HINT_ASIDE,   /* the name of a sheet that explains the others */
  HONBU_HINT_TOKYO_DATUM,
  HONBU_HINT_SEXAGESIMAL,
  HONBU_HINT_DITTO,
  HONBU_HINT_CLOCK,   /* the name of a column of times of day */
  HONBU_HINT_FIGURES, /* the name of a column in a table of figures by district */
  HONBU_N_HINTS,
} HonbuHint;

/* A way in which a column fills a field. */
typedef struct
{
  const char *field;
  HonbuPattern *pattern; /* for the column's name */
  HonbuPattern *looks;   /* for its values, if no name fits; may be NULL */
  HonbuPattern *when; /* the rule holds only if this is found in the table's context; may be NULL */
  GArray *values;     /* how the column words its values; for honbu_column_rule_translate() */
  gboolean coded;     /* a bare number is a code, which means nothing unless @values has it */
  HonbuPattern *later; /* for the names of the columns that a HonbuColumn calls so; may be NULL */
  HonbuPattern *unless;
  HonbuPattern *figure; /* its first group is the value, in a cell that says more; may be NULL */
} HonbuColumnRule;

typedef struct
{
  const HonbuClass *klass;
  HonbuPattern *file_hint;
  HonbuPattern *column_hint;
  GArray *columns; /* of HonbuColumnRule, best first */
  GArray *beside;  /* of HonbuColumnRule: what a column says of a field other than its own */
  GArray *codes;
  GArray *implied;
  GStrv identity;       /* the fields that tell one row from another in every edition */
  GStrv keyed_identity; /* those that do so together with a key, if there is no @identity */
  GStrv confirmations;  /* those that confirm a corrected row of the same name, best first */
  guint within_m;       /* how near confirms one too; 0 if position does not count */
} HonbuProfile;

/* A class that has none gets an empty one. */
const HonbuProfile *honbu_profile_get (const HonbuClass *klass);

/* Patterns are written for folded text with no spaces, line breaks or inner underscores. These are
 * FALSE if @pattern or @text is NULL. */
gboolean honbu_profile_matches (HonbuPattern *pattern, const char *text);
gboolean honbu_profile_matches_any (HonbuPattern *pattern, const char *const *texts);
gboolean honbu_profile_suggests (HonbuHint hint, const char *text);

HonbuColumnKind honbu_profile_get_column_kind (const char *column);
gboolean honbu_profile_knows_column (const char *column);

/* The class that a table most likely holds, or NULL if nothing suggests one. @names are those of
 * its file, its sheet and so on, the widest first. */
const HonbuClass *honbu_profile_guess_class (const char *const *names, const char *const *columns);

/* What @text means in a column of this rule, or NULL if it means what it says. */
const char *honbu_column_rule_translate (const HonbuColumnRule *self, const char *text);

/* The figure that this rule picks from @text, such as the 480 of 屋内480人／屋外3,350人; or NULL.
 */
char *honbu_column_rule_pick_figure (const HonbuColumnRule *self, const char *text);

/* The code that free @text suggests in a field, such as "1" for 冬期通行止; or NULL. */
const char *honbu_profile_find_code (const HonbuProfile *self, const char *field, const char *text);

/* What a table says of every row, such as the kind of hazard: a field's name → its value. Its
 * @columns say most, and then the narrowest of its @names. */
GHashTable *honbu_profile_list_implied (const HonbuProfile *self,
                                        const char *const *names,
                                        guint n_names,
                                        const char *const *columns);
