/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "fax/honbu-registration.h"

#include <glib/gi18n.h>
#include <math.h>

#include "model/honbu-error.h"

/* How close to the spot a hand puts its pen, in millimetres. */
#define PEN_ERROR 2
#define MIN_SPREAD_MM 0.5
#define MIN_SPREAD_M 0.5

/* Below this ratio of the points' spread across their line to that along it, squared, a slip of
 * the hand would shear the whole page. */
#define MIN_BREADTH 0.002

/* Sums of products about the means. x and y are on paper, u and v in the world. */
typedef struct
{
  HonbuPoint paper_mean;
  HonbuPoint world_mean;
  double xx, xy, yy, xu, yu, xv, yv, world_spread;
} Moments;

static Moments
take_moments (const HonbuPage *page, const HonbuControlPoint *points, guint n_points)
{
  Moments m = { 0 };

  for (guint i = 0; i < n_points; i++)
    {
      HonbuPoint paper = honbu_page_to_paper (page, points[i].pixel);
      HonbuPoint world = honbu_mercator_project (points[i].position);

      m.paper_mean.x += paper.x / n_points;
      m.paper_mean.y += paper.y / n_points;
      m.world_mean.x += world.x / n_points;
      m.world_mean.y += world.y / n_points;
    }

  for (guint i = 0; i < n_points; i++)
    {
      HonbuPoint paper = honbu_page_to_paper (page, points[i].pixel);
      HonbuPoint world = honbu_mercator_project (points[i].position);
      double x = paper.x - m.paper_mean.x;
      double y = paper.y - m.paper_mean.y;
      double u = world.x - m.world_mean.x;
      double v = world.y - m.world_mean.y;

      m.xx += x * x;
      m.xy += x * y;
      m.yy += y * y;
      m.xu += x * u;
      m.yu += y * u;
      m.xv += x * v;
      m.yv += y * v;
      m.world_spread += u * u + v * v;
    }
  return m;
}

static double
get_determinant (const cairo_matrix_t *matrix)
{
  return matrix->xx * matrix->yy - matrix->xy * matrix->yx;
}

static cairo_matrix_t
fit_similarity (const Moments *m)
{
  double cosine = (m->xu + m->yv) / (m->xx + m->yy);
  double sine = (m->xv - m->yu) / (m->xx + m->yy);

  return (cairo_matrix_t){ .xx = cosine, .yx = sine, .xy = -sine, .yy = cosine };
}

static gboolean
fit_affine (const Moments *m, cairo_matrix_t *matrix)
{
  double determinant = m->xx * m->yy - m->xy * m->xy;
  double along = m->xx + m->yy;

  if (determinant < MIN_BREADTH * along * along)
    return FALSE;

  *matrix = (cairo_matrix_t){
    .xx = (m->xu * m->yy - m->yu * m->xy) / determinant,
    .xy = (m->yu * m->xx - m->xu * m->xy) / determinant,
    .yx = (m->xv * m->yy - m->yv * m->xy) / determinant,
    .yy = (m->yv * m->xx - m->xv * m->xy) / determinant,
  };
  return get_determinant (matrix) > MIN_BREADTH * m->world_spread / along;
}

static gboolean
check_points (const HonbuPage *page,
              const HonbuControlPoint *points,
              guint n_points,
              GError **error)
{
  for (guint i = 0; i < n_points; i++)
    {
      g_autoptr (HonbuGeometry) on_globe = honbu_geometry_new_point (points[i].position, error);

      if (on_globe == NULL)
        return FALSE;
      if (!honbu_page_contains (page, points[i].pixel))
        return honbu_fail (error, HONBU_ERROR_INVALID,
                           _("The point %g, %g is not on the page"), points[i].pixel.x,
                              points[i].pixel.y);
    }
  return n_points >= 2
         || honbu_fail (error, HONBU_ERROR_INVALID,
                        _("Placing a page needs at least two matching points"));
}

gboolean
honbu_registration_fit (HonbuRegistration *self,
                        const HonbuPage *page,
                        const HonbuControlPoint *points,
                        guint n_points,
                        GError **error)
{
  if (!check_points (page, points, n_points, error))
    return FALSE;

  Moments m = take_moments (page, points, n_points);
  double metres = honbu_mercator_get_metres (honbu_mercator_unproject (m.world_mean).lat);
  cairo_matrix_t *matrix = &self->paper_to_world;

  if (sqrt (m.xx + m.yy) < MIN_SPREAD_MM || sqrt (m.world_spread) * metres < MIN_SPREAD_M)
    return honbu_fail (error, HONBU_ERROR_INVALID,
                       _("The points are all in one place. Choose points far apart"));

  gboolean stretched = fit_affine (&m, matrix);

  if (!stretched)
    *matrix = fit_similarity (&m);
  if (sqrt (get_determinant (matrix) * (m.xx + m.yy)) * metres < MIN_SPREAD_M)
    return honbu_fail (error, HONBU_ERROR_INVALID,
                       _("The points on the page and on the map do not correspond"));

  matrix->x0 = m.world_mean.x;
  matrix->y0 = m.world_mean.y;
  cairo_matrix_translate (matrix, -m.paper_mean.x, -m.paper_mean.y);

  double squares = 0;

  for (guint i = 0; i < n_points; i++)
    {
      HonbuPoint fitted = honbu_mercator_project (
          honbu_registration_locate (self, page, points[i].pixel));

      squares += pow (honbu_point_get_distance (fitted, honbu_mercator_project (points[i].position))
                          * metres,
                      2);
    }

  self->error_m = round (sqrt (squares / n_points) * 10) / 10;
  self->exact = n_points <= (stretched ? 3U : 2U);
  self->precision_m = ceil (
      MAX (self->error_m, PEN_ERROR * sqrt (get_determinant (matrix)) * metres));
  return TRUE;
}

HonbuPosition
honbu_registration_locate (const HonbuRegistration *self, const HonbuPage *page, HonbuPoint pixel)
{
  HonbuPoint point = honbu_page_to_paper (page, pixel);

  cairo_matrix_transform_point (&self->paper_to_world, &point.x, &point.y);
  return honbu_mercator_unproject (point);
}

HonbuBounds
honbu_registration_get_bounds (const HonbuRegistration *self, const HonbuPage *page)
{
  HonbuBounds bounds = HONBU_BOUNDS_EMPTY;

  for (guint corner = 0; corner < 4; corner++)
    {
      HonbuPoint paper = { corner & 1 ? page->paper_width : 0,
                           corner & 2 ? page->paper_height : 0 };

      honbu_bounds_include (
          &bounds, honbu_registration_locate (self, page, honbu_page_from_paper (page, paper)));
    }
  return bounds;
}
