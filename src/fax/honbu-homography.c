/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "fax/honbu-homography.h"

#include <math.h>

#define N_UNKNOWNS 8
#define MIN_PIVOT 1e-7

/* Moves the points' middle to the origin and their spread to 1, which keeps the equations sound
 * whether the points are pixels or a speck of the globe. */
static gboolean
normalise (const HonbuPoint *points, guint n_points, HonbuHomography *transform)
{
  HonbuPoint mean = { 0 };
  double spread = 0;

  for (guint i = 0; i < n_points; i++)
    mean = (HonbuPoint){ mean.x + points[i].x / n_points, mean.y + points[i].y / n_points };
  for (guint i = 0; i < n_points; i++)
    spread += honbu_point_get_distance (points[i], mean) / n_points;

  *transform = (HonbuHomography){ { { 1, 0, -mean.x }, { 0, 1, -mean.y }, { 0, 0, spread } } };
  return spread > 0;
}

/* Normal equations are positive definite, so they need no exchange of rows. The answer is left in
 * the last column. */
static gboolean
solve (double rows[N_UNKNOWNS][N_UNKNOWNS + 1])
{
  for (int i = 0; i < N_UNKNOWNS; i++)
    {
      if (!(rows[i][i] > MIN_PIVOT))
        return FALSE;

      for (int k = N_UNKNOWNS; k >= i; k--)
        rows[i][k] /= rows[i][i];
      for (int j = 0; j < N_UNKNOWNS; j++)
        for (int k = N_UNKNOWNS; j != i && k >= i; k--)
          rows[j][k] -= rows[j][i] * rows[i][k];
    }
  return TRUE;
}

gboolean
honbu_homography_fit (HonbuHomography *self,
                      const HonbuPoint *from,
                      const HonbuPoint *to,
                      guint n_points)
{
  double rows[N_UNKNOWNS][N_UNKNOWNS + 1] = { 0 };
  HonbuHomography inward;
  HonbuHomography outward;

  if (!normalise (from, n_points, &inward) || !normalise (to, n_points, &outward))
    return FALSE;

  for (guint i = 0; i < n_points; i++)
    {
      HonbuPoint p = honbu_homography_apply (&inward, from[i]);
      HonbuPoint q = honbu_homography_apply (&outward, to[i]);
      const double across[] = { p.x, p.y, 1, 0, 0, 0, -p.x * q.x, -p.y * q.x, q.x };
      const double down[] = { 0, 0, 0, p.x, p.y, 1, -p.x * q.y, -p.y * q.y, q.y };

      for (int j = 0; j < N_UNKNOWNS; j++)
        for (int k = 0; k <= N_UNKNOWNS; k++)
          rows[j][k] += across[j] * across[k] + down[j] * down[k];
    }
  if (!solve (rows))
    return FALSE;

  for (int i = 0; i <= N_UNKNOWNS; i++)
    self->m[i / 3][i % 3] = i < N_UNKNOWNS ? rows[i][N_UNKNOWNS] : 1;
  outward = honbu_homography_invert (&outward);
  *self = honbu_homography_chain (&inward, self);
  *self = honbu_homography_chain (self, &outward);
  return TRUE;
}

HonbuHomography
honbu_homography_from_matrix (const cairo_matrix_t *matrix)
{
  return (HonbuHomography){
    { { matrix->xx, matrix->xy, matrix->x0 }, { matrix->yx, matrix->yy, matrix->y0 }, { 0, 0, 1 } }
  };
}

HonbuHomography
honbu_homography_chain (const HonbuHomography *first, const HonbuHomography *second)
{
  HonbuHomography both = { 0 };

  for (int row = 0; row < 3; row++)
    for (int column = 0; column < 3; column++)
      for (int i = 0; i < 3; i++)
        both.m[row][column] += second->m[row][i] * first->m[i][column];
  return both;
}

/* The adjugate will do, since a common factor changes nothing. */
HonbuHomography
honbu_homography_invert (const HonbuHomography *self)
{
  HonbuHomography inverse;

  for (int row = 0; row < 3; row++)
    for (int column = 0; column < 3; column++)
      {
        const double *a = self->m[(column + 1) % 3];
        const double *b = self->m[(column + 2) % 3];

        inverse.m[row][column] = a[(row + 1) % 3] * b[(row + 2) % 3]
                                 - a[(row + 2) % 3] * b[(row + 1) % 3];
      }
  return inverse;
}

cairo_matrix_t
honbu_homography_linearise (const HonbuHomography *self, HonbuPoint point)
{
  HonbuPoint to = honbu_homography_apply (self, point);
  double w = self->m[2][0] * point.x + self->m[2][1] * point.y + self->m[2][2];
  cairo_matrix_t matrix = { .xx = (self->m[0][0] - self->m[2][0] * to.x) / w,
                            .xy = (self->m[0][1] - self->m[2][1] * to.x) / w,
                            .yx = (self->m[1][0] - self->m[2][0] * to.y) / w,
                            .yy = (self->m[1][1] - self->m[2][1] * to.y) / w };

  matrix.x0 = to.x - matrix.xx * point.x - matrix.xy * point.y;
  matrix.y0 = to.y - matrix.yx * point.x - matrix.yy * point.y;
  return matrix;
}

double
honbu_homography_get_gain (const HonbuHomography *self, HonbuPoint point)
{
  cairo_matrix_t matrix = honbu_homography_linearise (self, point);

  return matrix.xx * matrix.yy - matrix.xy * matrix.yx;
}
