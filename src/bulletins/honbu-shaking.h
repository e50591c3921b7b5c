/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "bulletins/honbu-intensity.h"
#include "model/honbu-record.h"
#include "store/honbu-store.h"

/* How hard one earthquake shook each spot, as far as that was observed. */
typedef struct HonbuShaking HonbuShaking;

typedef enum
{
  HONBU_FELT_NOWHERE, /* nothing was observed near enough */
  HONBU_FELT_AT_STATION,
  HONBU_FELT_IN_CITY,   /* the greatest in its municipality */
  HONBU_FELT_IN_REGION, /* the greatest in its region */
} HonbuFeltBasis;

typedef struct
{
  HonbuIntensity intensity;
  HonbuFeltBasis basis;
  const char *name;  /* of that station or area; it lasts as long as the HonbuShaking */
  double distance_m; /* to a station */
} HonbuFelt;

/* From the telegrams about the mlit:Earthquake @quake that were issued by @at, which is NULL for
 * now, and from the observed intensities that the record itself names. */
HonbuShaking *honbu_shaking_new (HonbuStore *store,
                                 const HonbuRecord *quake,
                                 const HonbuTime *at,
                                 GError **error);
void honbu_shaking_free (HonbuShaking *self);

/* How many stations and areas have an intensity, and how many of them no pack gives a place. */
void honbu_shaking_count (const HonbuShaking *self, guint *n_observed, guint *n_unplaced);

/* That of the nearest station within 5 km; else of the municipality, the nearest station within
 * 15 km, or the region. */
HonbuFelt honbu_shaking_find (const HonbuShaking *self, HonbuPosition position);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuShaking, honbu_shaking_free)
