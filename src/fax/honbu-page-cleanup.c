/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "fax/honbu-page-cleanup.h"

#include <math.h>

#define SKEW_DENSITY 4
#define MAX_SKEW_DEGREES 8
#define MIN_CHARACTER (3 * SKEW_DENSITY / 2)
#define MAX_CHARACTER (12 * SKEW_DENSITY)

/* Leptonica's measure: how much sharper the rows are at the best angle than at the worst. */
#define MIN_CONFIDENCE 1.3

/* Of 255. Anything fainter is the grain of the paper, or print on its back. */
#define FAINT 40

/* In millimetres. A decimal point in small type is larger. */
#define MAX_SPECK 0.27

/* Whether the blot's outline encloses nearly all of its box. */
static gboolean
is_framed (PIX *blot)
{
  g_autoptr (PIX) holes = pixHolesByFilling (blot, 4);

  return honbu_mask_count (holes) + honbu_mask_count (blot)
         > 0.8 * pixGetWidth (blot) * pixGetHeight (blot);
}

/* Lettering, and frames that go round most of the page. A drawn road runs any way it likes. */
static PIX *
keep_level_things (PIX *mask)
{
  g_autoptr (GArray) blots = honbu_mask_list_blots (mask);
  PIX *kept = pixCreateTemplate (mask);

  for (guint i = 0; i < blots->len; i++)
    {
      const HonbuBlot *blot = &g_array_index (blots, HonbuBlot, i);
      int width = pixGetWidth (blot->mask);
      int height = pixGetHeight (blot->mask);

      gboolean lettering = MAX (width, height) >= MIN_CHARACTER
                           && MIN (width, height) <= MAX_CHARACTER
                           && MAX (width, height) <= 4 * MAX_CHARACTER;

      if (lettering
          || (width > pixGetWidth (mask) / 2 && height > pixGetHeight (mask) / 3
              && is_framed (blot->mask)))
        honbu_blot_paint (blot, kept);
    }
  return kept;
}

static double
measure_skew (PIX *mask, double *confidence)
{
  l_float32 degrees = 0;
  l_float32 sharpness = 0;

  if (honbu_mask_count (mask) == 0
      || pixFindSkewSweepAndSearch (mask, &degrees, &sharpness, 2, 1, MAX_SKEW_DEGREES, 0.5F, 0.02F)
             != 0)
    sharpness = 0;
  *confidence = sharpness;
  return degrees;
}

double
honbu_page_find_turn (const HonbuInk *ink)
{
  /* A page that claims to be a strip or a poster is no slower for it. */
  double density = SKEW_DENSITY * 297 / MAX (ink->paper_width, ink->paper_height);
  g_autoptr (PIX) grey = honbu_ink_resample (ink, density);

  if (MIN (pixGetWidth (grey), pixGetHeight (grey)) < 64)
    return 0;

  g_autoptr (PIX) all = honbu_mask_from_grey (grey, 2 * FAINT);
  g_autoptr (PIX) rows = keep_level_things (all);
  g_autoptr (PIX) columns = pixRotate90 (rows, 1);
  double confidences[2];
  double degrees[] = { measure_skew (rows, &confidences[0]),
                       measure_skew (columns, &confidences[1]) };
  gsize best = confidences[1] > confidences[0] ? 1 : 0;

  return confidences[best] >= MIN_CONFIDENCE ? degrees[best] : 0;
}

HonbuPage *
honbu_page_clean (const HonbuPage *page)
{
  g_autoptr (HonbuInk) ink = honbu_ink_new (page);
  g_autoptr (PIX) all = honbu_mask_from_grey (ink->grey, FAINT);
  cairo_matrix_t scale = honbu_homography_linearise (&ink->from_paper, (HonbuPoint){ 0, 0 });
  g_autoptr (PIX) kept = pixSelectBySize (all,
                                          MAX ((int) (MAX_SPECK * hypot (scale.xx, scale.xy)), 1),
                                          MAX ((int) (MAX_SPECK * hypot (scale.yx, scale.yy)), 1),
                                          8, L_SELECT_IF_EITHER, L_SELECT_IF_GT, NULL);
  HonbuPage *clean = honbu_page_copy_blank (page);
  HonbuPlane mask = honbu_plane_of (kept);
  HonbuPlane grey = honbu_plane_of (ink->grey);
  int width = cairo_image_surface_get_width (page->image);
  int height = cairo_image_surface_get_height (page->image);
  const guint32 *from = (gconstpointer) cairo_image_surface_get_data (page->image);
  guint32 *to = (gpointer) cairo_image_surface_get_data (clean->image);

  for (int y = 0; y < height; y++)
    for (int x = 0; x < width; x++, from++, to++)
      {
        int column = x * mask.width / width;
        int row = y * mask.height / height;

        *to = 0xFFFFFF;
        if (!honbu_plane_has (&mask, column, row))
          continue;

        /* Each channel is lifted by as much as taking out the paper lifted the darkest. */
        guint32 darkest = MIN (MIN (*from >> 16 & 0xFF, *from >> 8 & 0xFF), *from & 0xFF);
        guint32 lifted = 0xFF - (guint32) honbu_plane_get (&grey, column, row);

        *to = 0;
        for (int shift = 16; shift >= 0; shift -= 8)
          *to |= MIN ((*from >> shift & 0xFF) * (lifted + 1) / (darkest + 1), 0xFF) << shift;
      }
  cairo_surface_mark_dirty (clean->image);
  return clean;
}
