/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "fax/honbu-ink.h"

#include <math.h>

/* Pixels along the page's longer side. More show nothing more of a pen. */
#define MAX_LENGTH 3000.0

/* The paper's brightness is judged on a coarse picture, over a patch wider than any print. */
#define COARSE_LENGTH 300.0
#define PATCH 19

/* What is darker than this all round is a table or a night, and has nothing to read. */
#define MIN_PAPER 48

/* Shrinks by averaging, so that no thin line falls between samples. */
static PIX *
shrink (PIX *grey, double x_factor, double y_factor)
{
  int width = pixGetWidth (grey);
  int height = pixGetHeight (grey);
  PIX *small = pixCreate ((int) ceil (width * MIN (x_factor, 1)),
                          (int) ceil (height * MIN (y_factor, 1)), 8);
  HonbuPlane from = honbu_plane_of (grey);
  HonbuPlane to = honbu_plane_of (small);

  for (int y = 0; y < to.height; y++)
    for (int x = 0; x < to.width; x++)
      {
        int left = x * width / to.width;
        int top = y * height / to.height;
        int right = MAX ((x + 1) * width / to.width, left + 1);
        int bottom = MAX ((y + 1) * height / to.height, top + 1);
        gint64 sum = 0;

        for (int row = top; row < bottom; row++)
          for (int column = left; column < right; column++)
            sum += honbu_plane_get (&from, column, row);
        honbu_plane_put (&to, x, y, (int) (sum / ((gint64) (right - left) * (bottom - top))));
      }
  return small;
}

static PIX *
take_out_paper (PIX *grey, PIX *coarse)
{
  g_autoptr (PIX) padded = pixAddContinuedBorder (coarse, PATCH, PATCH, PATCH, PATCH);
  g_autoptr (PIX) unmarked = pixOpenGray (padded, PATCH, PATCH);
  PIX *ink = pixCreateTemplate (grey);
  HonbuPlane shade = honbu_plane_of (unmarked);
  HonbuPlane from = honbu_plane_of (grey);
  HonbuPlane to = honbu_plane_of (ink);
  double x_step = (double) pixGetWidth (coarse) / to.width;
  double y_step = (double) pixGetHeight (coarse) / to.height;

  for (int y = 0; y < to.height; y++)
    for (int x = 0; x < to.width; x++)
      {
        int dark = honbu_plane_get (&from, x, y);

        if (dark == 0)
          continue;

        int paper = honbu_plane_sample (
            &shade, (HonbuPoint){ PATCH + (x + 0.5) * x_step, PATCH + (y + 0.5) * y_step });

        if (dark > paper && 0xFF - paper >= MIN_PAPER)
          honbu_plane_put (&to, x, y, (dark - paper) * 0xFF / (0xFF - paper));
      }
  return ink;
}

/* What each axis of the stored picture is multiplied by to give @density pixels a millimetre. */
static HonbuPoint
get_factors (const HonbuHomography *from_paper, double density)
{
  cairo_matrix_t matrix = honbu_homography_linearise (from_paper, (HonbuPoint){ 0, 0 });

  return (HonbuPoint){ density / hypot (matrix.xx, matrix.xy),
                       density / hypot (matrix.yx, matrix.yy) };
}

/* A smaller copy, of at most @density pixels to the millimetre. */
static HonbuInk
reduce (const HonbuInk *self, double density)
{
  HonbuPoint factors = get_factors (&self->from_paper, density);
  HonbuInk small = *self;
  cairo_matrix_t scale;

  small.grey = factors.x < 1 || factors.y < 1 ? shrink (self->grey, factors.x, factors.y)
                                              : pixClone (self->grey);
  cairo_matrix_init_scale (&scale, (double) pixGetWidth (small.grey) / pixGetWidth (self->grey),
                           (double) pixGetHeight (small.grey) / pixGetHeight (self->grey));

  HonbuHomography scaling = honbu_homography_from_matrix (&scale);

  small.from_paper = honbu_homography_chain (&self->from_paper, &scaling);
  return small;
}

HonbuInk *
honbu_ink_new (const HonbuPage *page)
{
  g_autoptr (PIX) whole = honbu_pix_from_surface (page->image);
  HonbuHomography to_paper = honbu_homography_from_matrix (&page->to_paper);
  double length = MAX (page->paper_width, page->paper_height);
  HonbuInk self = reduce (&(HonbuInk){ whole, honbu_homography_invert (&to_paper),
                                       page->paper_width, page->paper_height },
                          MAX_LENGTH / length);
  g_autoptr (PIX) grey = self.grey;
  g_autoptr (PIX) coarse = reduce (&self, COARSE_LENGTH / length).grey;

  self.grey = take_out_paper (grey, coarse);
  return g_memdup2 (&self, sizeof self);
}

void
honbu_ink_free (HonbuInk *self)
{
  honbu_pix_free (self->grey);
  g_free (self);
}

PIX *
honbu_ink_warp (const HonbuInk *self, const HonbuHomography *to_paper, int width, int height)
{
  HonbuHomography to_ink = honbu_homography_chain (to_paper, &self->from_paper);
  PIX *warped = pixCreate (width, height, 8);
  HonbuPlane from = honbu_plane_of (self->grey);
  HonbuPlane to = honbu_plane_of (warped);

  for (int y = 0; y < height; y++)
    for (int x = 0; x < width; x++)
      honbu_plane_put (&to, x, y,
                       honbu_plane_sample (&from, honbu_homography_apply (
                                                      &to_ink, (HonbuPoint){ x + 0.5, y + 0.5 })));
  return warped;
}

PIX *
honbu_ink_resample (const HonbuInk *self, double density)
{
  HonbuInk small = reduce (self, density * 1.5);
  HonbuHomography to_paper = { { { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, density } } };
  PIX *upright = honbu_ink_warp (&small, &to_paper, (int) ceil (self->paper_width * density),
                                 (int) ceil (self->paper_height * density));

  honbu_pix_free (small.grey);
  return upright;
}
