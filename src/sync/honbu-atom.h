/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-time.h"

/* As much of an Atom feed as tells what to fetch. */

typedef struct
{
  char *url;
  HonbuTime updated;
} HonbuAtomEntry;

typedef struct
{
  HonbuTime updated; /* the latest time in it */
  GArray *entries;   /* of HonbuAtomEntry, oldest first */
} HonbuAtom;

/* Links are resolved against @url, where it came from. */
HonbuAtom *honbu_atom_parse (GBytes *bytes, const char *url, GError **error);
void honbu_atom_free (HonbuAtom *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuAtom, honbu_atom_free)
