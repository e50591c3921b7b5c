/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-record.h"
#include "place/honbu-prefecture.h"
#include "store/honbu-store.h"

/* Which municipality a record is in. The wards of a designated city count as that city. */

typedef struct
{
  const HonbuPrefecture *prefecture; /* NULL if neither a pack nor the words say */
  char *name;                        /* without its county: "能登町", "横浜市" */
  char *code;                        /* five digits, or NULL */
} HonbuMunicipality;

/* Reads the packs' outlines as they are needed. Use it on the thread that has @store. */
typedef struct HonbuMunicipalities HonbuMunicipalities;

HonbuMunicipalities *honbu_municipalities_new (HonbuStore *store, GError **error);
void honbu_municipalities_free (HonbuMunicipalities *self);

/* Each gives NULL if it is not known. One municipality is always the same pointer, which lasts as
 * long as @self. */

/* By the outline that holds it, else by the words of its address, else by a shore close by. */
const HonbuMunicipality *honbu_municipalities_find (HonbuMunicipalities *self,
                                                    const HonbuRecord *record);
const HonbuMunicipality *honbu_municipalities_find_at (HonbuMunicipalities *self,
                                                       HonbuPosition position);

/* The one that an address, or a name such as "輪島市役所", begins with. */
const HonbuMunicipality *honbu_municipalities_find_named (HonbuMunicipalities *self,
                                                          const char *text_or_null);

/* In the order of their codes, with NULL last. */
int honbu_municipality_compare (const HonbuMunicipality *a, const HonbuMunicipality *b);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuMunicipalities, honbu_municipalities_free)
