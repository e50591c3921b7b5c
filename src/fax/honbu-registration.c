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

/* In millimetres. A fit this close needs no perspective. */
#define CLOSE_FIT 0.1

/* A page in perspective is painted as so many cells across, each as if it were flat. */
#define MESH 16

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

static double
sum_squares (const HonbuRegistration *self,
             const HonbuPage *page,
             const HonbuControlPoint *points,
             guint n_points)
{
  double squares = 0;

  for (guint i = 0; i < n_points; i++)
    squares += pow (honbu_registration_get_residual (self, page, &points[i]), 2);
  return squares;
}

/* More unknowns always fit better, so the errors are compared for each point that is to spare. */
static void
try_perspective (HonbuRegistration *self,
                 const HonbuPage *page,
                 const HonbuControlPoint *points,
                 guint n_points)
{
  g_autofree HonbuPoint *paper = g_new (HonbuPoint, n_points);
  g_autofree HonbuPoint *world = g_new (HonbuPoint, n_points);
  HonbuRegistration tilted = { .transform = HONBU_TRANSFORM_PERSPECTIVE };

  for (guint i = 0; i < n_points; i++)
    {
      paper[i] = honbu_page_to_paper (page, points[i].pixel);
      world[i] = honbu_mercator_project (points[i].position);
    }
  if (!honbu_homography_fit (&tilted.paper_to_world, paper, world, n_points))
    return;

  for (guint i = 0; i < 4; i++)
    if (!(honbu_homography_get_gain (&tilted.paper_to_world,
                                     honbu_page_to_paper (page, honbu_page_get_corner (page, i)))
          > 0))
      return;

  if (4 * sum_squares (&tilted, page, points, n_points) / (n_points - tilted.transform)
      < sum_squares (self, page, points, n_points) / (n_points - self->transform))
    *self = tilted;
}

static void
paint_cell (const HonbuHomography *paper_to_view,
            const HonbuPage *page,
            cairo_t *cr,
            cairo_rectangle_t cell)
{
  cairo_matrix_t flat = honbu_homography_linearise (
      paper_to_view, (HonbuPoint){ cell.x + cell.width / 2, cell.y + cell.height / 2 });

  cairo_save (cr);
  cairo_set_antialias (cr, CAIRO_ANTIALIAS_NONE);
  for (guint i = 0; i < 4; i++)
    {
      HonbuPoint corner = honbu_homography_apply (
          paper_to_view, (HonbuPoint){ cell.x + (i == 1 || i == 2 ? cell.width : 0),
                                       cell.y + (i >= 2 ? cell.height : 0) });

      /* Cairo's paths overflow far outside the view. */
      cairo_line_to (cr, CLAMP (corner.x, -1e6, 1e6), CLAMP (corner.y, -1e6, 1e6));
    }
  cairo_clip (cr);
  cairo_transform (cr, &flat);
  honbu_page_paint (page, cr);
  cairo_restore (cr);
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
  cairo_matrix_t flat = { 0 };
  cairo_matrix_t *matrix = &flat;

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

  self->paper_to_world = honbu_homography_from_matrix (matrix);
  self->transform = stretched ? HONBU_TRANSFORM_AFFINE : HONBU_TRANSFORM_SIMILAR;

  double millimetre = sqrt (get_determinant (matrix)) * metres;

  if (stretched && n_points > HONBU_TRANSFORM_PERSPECTIVE
      && sqrt (sum_squares (self, page, points, n_points) / n_points) > CLOSE_FIT * millimetre)
    try_perspective (self, page, points, n_points);

  self->error_m = round (sqrt (sum_squares (self, page, points, n_points) / n_points) * 10) / 10;
  self->exact = n_points <= self->transform;
  self->precision_m = ceil (MAX (self->error_m, PEN_ERROR * millimetre));
  return TRUE;
}

HonbuPosition
honbu_registration_locate (const HonbuRegistration *self, const HonbuPage *page, HonbuPoint pixel)
{
  return honbu_mercator_unproject (
      honbu_homography_apply (&self->paper_to_world, honbu_page_to_paper (page, pixel)));
}

HonbuPoint
honbu_registration_find (const HonbuRegistration *self,
                         const HonbuPage *page,
                         HonbuPosition position)
{
  HonbuHomography world_to_paper = honbu_homography_invert (&self->paper_to_world);

  return honbu_page_from_paper (
      page, honbu_homography_apply (&world_to_paper, honbu_mercator_project (position)));
}

double
honbu_registration_get_residual (const HonbuRegistration *self,
                                 const HonbuPage *page,
                                 const HonbuControlPoint *point)
{
  return honbu_point_get_distance (
             honbu_homography_apply (&self->paper_to_world,
                                     honbu_page_to_paper (page, point->pixel)),
             honbu_mercator_project (point->position))
         * honbu_mercator_get_metres (point->position.lat);
}

void
honbu_registration_paint (const HonbuRegistration *self,
                          const HonbuPage *page,
                          cairo_t *cr,
                          const HonbuViewport *viewport)
{
  HonbuPoint origin = honbu_viewport_from_world (viewport, (HonbuPoint){ 0, 0 });
  HonbuHomography world_to_view = honbu_homography_from_matrix (
      &(cairo_matrix_t){ viewport->scale, 0, 0, viewport->scale, origin.x, origin.y });
  HonbuHomography paper_to_view = honbu_homography_chain (&self->paper_to_world, &world_to_view);
  cairo_rectangle_t cell = { 0, 0, page->paper_width / MESH, page->paper_height / MESH };

  if (self->transform != HONBU_TRANSFORM_PERSPECTIVE)
    {
      cairo_matrix_t flat = honbu_homography_linearise (&paper_to_view, (HonbuPoint){ 0, 0 });

      cairo_save (cr);
      cairo_transform (cr, &flat);
      honbu_page_paint (page, cr);
      cairo_restore (cr);
      return;
    }

  for (int row = 0; row < MESH; row++)
    for (int column = 0; column < MESH; column++)
      paint_cell (
          &paper_to_view, page, cr,
          (cairo_rectangle_t){ column * cell.width, row * cell.height, cell.width, cell.height });
}

HonbuBounds
honbu_registration_get_bounds (const HonbuRegistration *self, const HonbuPage *page)
{
  HonbuBounds bounds = HONBU_BOUNDS_EMPTY;

  for (guint corner = 0; corner < 4; corner++)
    honbu_bounds_include (
        &bounds, honbu_registration_locate (self, page, honbu_page_get_corner (page, corner)));
  return bounds;
}
