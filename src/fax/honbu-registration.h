/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "fax/honbu-page.h"

/* Where a page lies on the map. */

typedef struct
{
  HonbuPoint pixel; /* as the file stores them */
  HonbuPosition position;
} HonbuControlPoint;

typedef struct
{
  cairo_matrix_t paper_to_world; /* from millimetres on the sheet to Web Mercator */
  double error_m;                /* the root mean square of how far the points miss */
  gboolean exact;                /* too few points to miss, so @error_m says nothing */
  double precision_m;            /* what to claim for a position traced from the page */
} HonbuRegistration;

/* Two points move, turn and scale the page. Three or more that are well spread also stretch it,
 * by least squares. A page is never mirrored. */
gboolean honbu_registration_fit (HonbuRegistration *self,
                                 const HonbuPage *page,
                                 const HonbuControlPoint *points,
                                 guint n_points,
                                 GError **error);

HonbuPosition
honbu_registration_locate (const HonbuRegistration *self, const HonbuPage *page, HonbuPoint pixel);

/* A box round the page on the map. */
HonbuBounds honbu_registration_get_bounds (const HonbuRegistration *self, const HonbuPage *page);
