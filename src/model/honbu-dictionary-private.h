/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-dictionary.h"

/* A set of dictionaries that have been read. It does not change once it is in use. */
typedef struct
{
  GPtrArray *files; /* of HonbuDictionary */
  GPtrArray *classes;
  GHashTable *classes_by_name;
  GHashTable *code_lists; /* name → GPtrArray of HonbuCode */
  GHashTable *groups;     /* name → GPtrArray of HonbuField */

  /* What this set allocated, as opposed to what it shares with its base. */
  GPtrArray *blocks;
  GPtrArray *arrays;
  GPtrArray *tables;
} HonbuLibrary;

/* Starts with all that @base has. @base may be NULL, and must outlive it. */
HonbuLibrary *honbu_library_new (const HonbuLibrary *base);
void honbu_library_free (HonbuLibrary *self);

/* Adds one dictionary file. An office's may only add classes by inheritance. */
gboolean
honbu_library_read (HonbuLibrary *self, const char *json, gboolean from_office, GError **error);

/* A class that has nothing of its own yet. */
HonbuClass *
honbu_library_new_class (HonbuLibrary *self, const char *name, const HonbuClass *parent);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuLibrary, honbu_library_free)
