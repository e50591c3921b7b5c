/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-field.h"
#include "model/honbu-geometry.h"
#include "model/honbu-theme.h"

/* What a field means to the parts of the program that know no class by name. */
typedef enum
{
  HONBU_ROLE_TITLE,
  HONBU_ROLE_SUMMARY,
  HONBU_ROLE_TIME,
  HONBU_ROLE_PLACE,
  HONBU_ROLE_SEVERITY,
  HONBU_ROLE_STATUS,
  HONBU_ROLE_PEOPLE,
  HONBU_ROLE_CAPACITY,
  HONBU_ROLE_ORGANISATION, /* that reports */
  HONBU_ROLE_SECTION,
  HONBU_ROLE_AUTHOR,
  HONBU_ROLE_ENTERED, /* when the report was made */
  HONBU_ROLE_DISASTER,
  HONBU_ROLE_ENDED, /* when it was lifted or closed, or is expected to be */
  HONBU_ROLE_ADDRESS,
  HONBU_ROLE_ROAD_POST,  /* the kilometre post at which it is or starts, in words */
  HONBU_ROLE_RIVER_POST, /* the same, and often the same field */
  HONBU_ROLE_PLACE_END,  /* the far end of its section */
  HONBU_ROLE_ROUTE,      /* the road or river that its posts are on */
  HONBU_ROLE_AREA,       /* the district or stretch that it applies to */
  HONBU_N_ROLES,
} HonbuRole;

/* One dictionary file. */
typedef struct
{
  const char *prefix;
  const char *label;
  const char *xml_namespace;
  gboolean from_office;
} HonbuDictionary;

/* A class, with all that it inherits. Classes never change and are never freed, so any thread may
 * keep pointers to them. A new edition of an office's dictionary makes new ones, so compare their
 * names, which are interned. */
typedef struct HonbuClass HonbuClass;

struct HonbuClass
{
  const char *name; /* with its prefix */
  const char *label;
  const char *const *tags;           /* as for a field */
  const char *geometry_tag;          /* the element that holds its shape, if its standard has one */
  const char *kind;                  /* its number among the kinds of APPLIC; not inherited */
  const HonbuDictionary *dictionary; /* NULL if it is in none that is known here */
  const HonbuClass *parent;
  const HonbuTheme *theme;

  /* Arrays of HonbuField, inherited ones first. */
  GPtrArray *outline;  /* the top level, groups included */
  GPtrArray *fields;   /* all that hold a value */
  GPtrArray *primary;  /* the few that a form shows first */
  GPtrArray *quick;    /* changed from the detail pane, with no form */
  GPtrArray *identity; /* what tells one from another in a standard file */
  GHashTable *fields_by_name;

  const char *roles[HONBU_N_ROLES]; /* field names, or NULL */
  HonbuShape shape;                 /* what a form offers to draw */
  guint offered;                    /* its place in the "New" menu, from 1; 0 if not there */
  gboolean abstract;
  gboolean lasting;     /* outlives any one disaster */
  gboolean mapped;      /* FALSE for paperwork that has no place on the map */
  gboolean internal;    /* Honbu's own bookkeeping, such as a fax page, and no report */
  gboolean ambient;     /* comes by the thousand, as a backdrop to the incidents */
  gboolean uncontested; /* of two edits made apart the first holds, and nobody is asked */
  gboolean personal;
};

#define HONBU_DICTIONARY_MAX_BYTES 500000

/* Every class, parents before their children. */
const GPtrArray *honbu_dictionary_get_classes (void);

/* The classes of the "New" menu, in its order. */
GPtrArray *honbu_dictionary_list_offered (void);

const HonbuDictionary *honbu_dictionary_find_file (const char *prefix, GError **error);
const HonbuClass *honbu_dictionary_find (const char *name, GError **error);

/* Like honbu_dictionary_find(), but gives a class with no fields for a name it does not know,
 * so that a record from a newer release or another office is kept and shown. */
const HonbuClass *honbu_dictionary_resolve (const char *name);

/* Puts these office dictionaries, and no others, in use for the whole process. Any that cannot be
 * read is passed over. */
void honbu_dictionary_use_offices (const char *const *texts);

/* Fails unless every one of @texts can be read, in that order. */
gboolean honbu_dictionary_check_offices (const char *const *texts, GError **error);

/* The field that holds the value at @path, as in honbu-path.h; never a group. */
const HonbuField *honbu_class_find_field (const HonbuClass *klass, const char *path);
gboolean honbu_class_is_a (const HonbuClass *klass, const HonbuClass *ancestor);

/* Whether @klass is an office's, and inherits from @other. That is the one change of class that a
 * record can make, since it may have come before its dictionary did. */
gboolean honbu_class_refines (const HonbuClass *klass, const HonbuClass *other);

gboolean honbu_class_has_personal_fields (const HonbuClass *klass);

/* Whether a record of @klass may be what the reference @field points to. */
gboolean honbu_class_fits_reference (const HonbuClass *klass, const HonbuField *field);

/* The field by which a new record of @klass would follow from one of @origin, or NULL. */
const HonbuField *honbu_class_find_reference_to (const HonbuClass *klass, const HonbuClass *origin);

/* What people call it: the theme, for the class that "New" offers for one. */
const char *honbu_class_get_plain_label (const HonbuClass *klass);
