/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "hub/honbu-predicate.h"

/* The spatial operators of Filter Encoding, but for BBOX. */
#define HONBU_SPATIAL_OPERATORS                                                                    \
  "Equals|Disjoint|Intersects|Touches|Crosses|Within|Contains|Overlaps|DWithin|Beyond"

/* @name is one of those, with the record on its left. @metres is for the last two. */
HonbuPredicate *
honbu_spatial_predicate_new (const char *name, const HonbuGeometry *shape, double metres);
