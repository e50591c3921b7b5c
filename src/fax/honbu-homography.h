/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <cairo.h>

#include "render/honbu-viewport.h"

/* A transform of the plane that keeps lines straight, as a photograph of flat paper does. */
typedef struct
{
  double m[3][3];
} HonbuHomography;

/* By least squares. FALSE unless four of the points have no three in line. */
gboolean honbu_homography_fit (HonbuHomography *self,
                               const HonbuPoint *from,
                               const HonbuPoint *to,
                               guint n_points);

HonbuHomography honbu_homography_from_matrix (const cairo_matrix_t *matrix);
HonbuHomography honbu_homography_chain (const HonbuHomography *first,
                                        const HonbuHomography *second);
HonbuHomography honbu_homography_invert (const HonbuHomography *self);

/* The affine transform that it comes to near @point. */
cairo_matrix_t honbu_homography_linearise (const HonbuHomography *self, HonbuPoint point);

/* How many times it enlarges a small area at @point. Negative where it mirrors, as it does beyond
 * its horizon. */
double honbu_homography_get_gain (const HonbuHomography *self, HonbuPoint point);

static inline HonbuPoint
honbu_homography_apply (const HonbuHomography *self, HonbuPoint point)
{
  double w = self->m[2][0] * point.x + self->m[2][1] * point.y + self->m[2][2];

  return (HonbuPoint){ (self->m[0][0] * point.x + self->m[0][1] * point.y + self->m[0][2]) / w,
                       (self->m[1][0] * point.x + self->m[1][1] * point.y + self->m[1][2]) / w };
}
