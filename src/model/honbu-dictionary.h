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
  HONBU_N_ROLES,
} HonbuRole;

/* A class from data/dictionaries, with all that it inherits. Classes never change and are never
 * freed, so any thread may keep pointers to them. */
typedef struct HonbuClass HonbuClass;

struct HonbuClass
{
  const char *name; /* with its prefix */
  const char *label;
  const HonbuClass *parent;
  const HonbuTheme *theme;
  GPtrArray *fields;                /* of HonbuField, inherited ones first */
  GPtrArray *primary;               /* the few that a form shows first */
  const char *roles[HONBU_N_ROLES]; /* field names, or NULL */
  HonbuShape shape;                 /* what a form offers to draw */
  guint offered;                    /* its place in the "New" menu, from 1; 0 if not there */
  gboolean abstract;
  gboolean lasting; /* outlives any one disaster */
  gboolean mapped;  /* FALSE for paperwork that has no place on the map */
};

/* Every class, parents before their children. */
const GPtrArray *honbu_dictionary_get_classes (void);

/* The classes of the "New" menu, in its order. */
GPtrArray *honbu_dictionary_list_offered (void);

const HonbuClass *honbu_dictionary_find (const char *name, GError **error);

/* Like honbu_dictionary_find(), but gives a class with no fields for a name it does not know,
 * so that a record from a newer release is kept and shown rather than dropped. */
const HonbuClass *honbu_dictionary_resolve (const char *name);

const HonbuField *honbu_class_find_field (const HonbuClass *klass, const char *name);
gboolean honbu_class_is_a (const HonbuClass *klass, const HonbuClass *ancestor);
