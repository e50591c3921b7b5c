/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "bulletins/honbu-bulletin.h"

/* A bulletin's readings as a person would go through them: by what is said, the worst first. */
typedef struct
{
  const char *what;        /* it lasts as long as the bulletin */
  const HonbuStyle *style; /* NULL if it has no colour */
  GString *places;         /* areas, then municipalities, then stations */
  GString *unplaced;       /* those that the map would show if a pack had their shapes */
  guint n_unplaced;
} HonbuDigestGroup;

/* Of HonbuDigestGroup. */
GArray *honbu_digest_new (HonbuStore *store, const HonbuBulletin *bulletin);
