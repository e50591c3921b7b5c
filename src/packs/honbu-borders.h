/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "packs/honbu-pack-features.h"

/* Tells the coast from the borders of municipalities and prefectures, by which areas share each
 * edge. */

/* The land of one municipality, or of a prefecture that is not divided. */
typedef struct
{
  guint prefecture;
  HonbuGeometryBuilder land;
} HonbuDistrict;

/* Stores the lines. Each element of @districts points to a HonbuDistrict. */
gboolean honbu_borders_add (HonbuPackLoad *load, const GPtrArray *districts, GError **error);
