/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "fax/honbu-homography.h"
#include "fax/honbu-page.h"

/* Where a page lies on the map. */

typedef struct
{
  HonbuPoint pixel; /* as the file stores them */
  HonbuPosition position;
} HonbuControlPoint;

/* Each has as many unknowns as this many points fix. */
typedef enum
{
  HONBU_TRANSFORM_SIMILAR = 2,
  HONBU_TRANSFORM_AFFINE = 3,
  HONBU_TRANSFORM_PERSPECTIVE = 4,
} HonbuTransform;

typedef struct
{
  HonbuHomography paper_to_world; /* from millimetres on the sheet to Web Mercator */
  HonbuTransform transform;
  double error_m;     /* the root mean square of how far the points miss */
  gboolean exact;     /* too few points to miss, so @error_m says nothing */
  double precision_m; /* what to claim for a position traced from the page */
} HonbuRegistration;

/* Two points move, turn and scale the page. Three or more that are well spread also stretch it,
 * by least squares. Five or more also take out a photograph's perspective, if that halves the
 * error. A page is never mirrored. */
gboolean honbu_registration_fit (HonbuRegistration *self,
                                 const HonbuPage *page,
                                 const HonbuControlPoint *points,
                                 guint n_points,
                                 GError **error);

HonbuPosition
honbu_registration_locate (const HonbuRegistration *self, const HonbuPage *page, HonbuPoint pixel);

/* The pixel at which @position lies, which may be off the page. */
HonbuPoint honbu_registration_find (const HonbuRegistration *self,
                                    const HonbuPage *page,
                                    HonbuPosition position);

/* By how many metres @point misses. */
double honbu_registration_get_residual (const HonbuRegistration *self,
                                        const HonbuPage *page,
                                        const HonbuControlPoint *point);

/* Paints the page where it lies in @viewport, whose pixels are the context's units. */
void honbu_registration_paint (const HonbuRegistration *self,
                               const HonbuPage *page,
                               cairo_t *cr,
                               const HonbuViewport *viewport);

/* A box round the page on the map. */
HonbuBounds honbu_registration_get_bounds (const HonbuRegistration *self, const HonbuPage *page);
