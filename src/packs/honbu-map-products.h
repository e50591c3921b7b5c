/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-place.h"
#include "packs/honbu-pack-features.h"

/* What publishers' columns mean for the base map. */

/* What becomes of one feature. */
typedef struct
{
  HonbuMapShape shape; /* its layer, flags, weight and name; the name is the caller's to free */
  gboolean searchable; /* its name also goes into the gazetteer, */
  HonbuPlaceType type; /* as this */
} HonbuMapEntry;

typedef struct
{
  const char *column; /* by which it is known, in lower case, */
  const char *second; /* with this one, if that is too common */
  const char *kind;   /* NULL if it follows from what the file holds */
  const char *credit;
  const char *name_column;

  /* FALSE for a feature that is not drawn. The name is set already. */
  gboolean (*read) (const HonbuFeature *feature, HonbuMapEntry *entry);
} HonbuMapProduct;

/* Ends with one that has no column. */
extern const HonbuMapProduct honbu_map_products[];

/* Its columns are OpenStreetMap's keys. */
extern const HonbuMapProduct honbu_osm_product;
