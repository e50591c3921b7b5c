/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/honbu-ordinate.h"
#include "formats/honbu-plan.h"
#include "place/honbu-crs.h"

/* Where the rows of one table lie, in JGD2011. */
typedef struct
{
  const HonbuPlan *plan;
  HonbuCrsTransform *transform;  /* NULL if positions are taken as degrees */
  HonbuCrsTransform *from_tokyo; /* for rows that say so in a column of their own */
  HonbuNotation notation;
  int east; /* columns, or -1 */
  int north;
  int both;
  int wkt;
  int datum;
  guint n_placed;
  guint n_off_globe;
} HonbuRowShapes;

/* @stated is the file's own coordinate system, or NULL. */
gboolean honbu_row_shapes_init (HonbuRowShapes *self,
                                const HonbuPlan *plan,
                                OGRSpatialReferenceH stated,
                                GError **error);
void honbu_row_shapes_clear (HonbuRowShapes *self);

/* @shape is the row's own, which may be changed, or NULL to read @cells. Gives NULL with no error
 * if the row has no position. */
HonbuGeometry *honbu_row_shapes_read (HonbuRowShapes *self,
                                      const char *const *cells,
                                      OGRGeometryH shape,
                                      GError **error);

/* Whether most of what has been read was no place on earth, as metres are if taken for degrees. */
gboolean honbu_row_shapes_need_crs (const HonbuRowShapes *self);
