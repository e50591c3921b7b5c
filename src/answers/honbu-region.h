/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-geometry.h"

/* An area that is asked many times what lies in it. It is indexed when first needed, so use one
 * from one thread at a time. */
typedef struct HonbuRegion HonbuRegion;

HonbuRegion *honbu_region_new (HonbuGeometry *area);
void honbu_region_free (HonbuRegion *self);

/* Its edge counts as inside. */
gboolean honbu_region_holds (HonbuRegion *self, HonbuPosition position);
gboolean honbu_region_meets (HonbuRegion *self, const HonbuGeometry *geometry);

/* In metres, to the nearest spot of any @geometry; 0 inside an area. */
double honbu_geometry_get_distance (HonbuGeometry *geometry, HonbuPosition position);

/* The spot that is @share of the way along the straight line from @from to @to. */
HonbuPosition honbu_position_between (HonbuPosition from, HonbuPosition to, double share);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuRegion, honbu_region_free)
