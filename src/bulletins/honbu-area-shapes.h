/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "bulletins/honbu-bulletin.h"

/* Where the places that telegrams name lie, by the packs that are loaded now. What has been found
 * is shared by all threads until a pack comes or goes. */
typedef struct HonbuAreaShapes HonbuAreaShapes;

HonbuAreaShapes *honbu_area_shapes_get (HonbuStore *store);
void honbu_area_shapes_unref (HonbuAreaShapes *self);

/* NULL if no pack has it. It lasts as long as @self and the reading do. */
HonbuGeometry *
honbu_area_shapes_find (HonbuAreaShapes *self, HonbuStore *store, const HonbuReading *reading);

/* A reading that can be drawn. */
typedef struct
{
  const HonbuReading *reading;
  HonbuGeometry *geometry;
} HonbuPatch;

/* Of HonbuPatch, the worst first, and each place once. A district gives way to its municipalities,
 * and those to a river, where packs have them; with @coarse, an earthquake's regions do not. */
GArray *honbu_area_shapes_lay_out (HonbuAreaShapes *self,
                                   HonbuStore *store,
                                   const HonbuBulletin *bulletin,
                                   gboolean coarse);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuAreaShapes, honbu_area_shapes_unref)
