/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-place.h"
#include "place/honbu-prefecture.h"
#include "store/honbu-store.h"

/* A municipality or a prefecture. Any member may be NULL. */
typedef struct
{
  const HonbuPrefecture *prefecture;
  const char *name; /* NULL for the whole prefecture */
  const char *code; /* five digits */
} HonbuDistrict;

/* Where the packs put it, with its outline if any of them has one. NULL if none knows it. */
HonbuPlace *honbu_district_find (HonbuStore *store, const HonbuDistrict *district);
