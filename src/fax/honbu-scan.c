/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "fax/honbu-scan.h"

#include <math.h>

#include "fax/honbu-streaks.h"

#define MIN_BLACK 60

#define N_MODULES HONBU_SHEET_CODE_MODULES
#define FINDER_MODULES 8
#define CODE_REACH HONBU_SCAN_MM (3)
#define FINDER_REACH HONBU_SCAN_MM (1.5)

/* How dark each module of a code is, from 0 to 1, and how far that is to be trusted. */
typedef struct
{
  double darkness[N_MODULES][N_MODULES];
  double weight[N_MODULES][N_MODULES];
} Sample;

static int
measure_black (PIX *scan, const HonbuAnchors *anchors)
{
  HonbuPlane grey = honbu_plane_of (scan);
  int sum = 0;

  for (int i = 0; i < HONBU_SHEET_N_ANCHORS; i++)
    {
      int darkest = 0;

      for (int k = -1; anchors->found[i] && k <= 1; k++)
        darkest = MAX (darkest,
                       honbu_plane_get (&grey, HONBU_SCAN_MM (honbu_sheet_anchors[i].x + k),
                                        HONBU_SCAN_MM (honbu_sheet_anchors[i].y + k)));
      sum += darkest;
    }
  return MAX (sum / (int) anchors->n_found, MIN_BLACK);
}

static HonbuPoint
locate_module (HonbuPoint corner, int column, int row)
{
  return (HonbuPoint){ corner.x + (column + 0.5) * HONBU_SHEET_MODULE * HONBU_SCAN_DENSITY,
                       corner.y + (row + 0.5) * HONBU_SHEET_MODULE * HONBU_SCAN_DENSITY };
}

/* Where the code's corner would be, judged by the fixed modules within @part. */
static HonbuPoint
fit_pattern (const HonbuPlane *grey,
             const HonbuModules *pattern,
             cairo_rectangle_int_t part,
             HonbuPoint guess,
             int reach)
{
  HonbuPoint best = guess;
  double most = -INFINITY;

  for (int dy = -reach; dy <= reach; dy++)
    for (int dx = -reach; dx <= reach; dx++)
      {
        HonbuPoint corner = { guess.x + dx, guess.y + dy };
        double score = -hypot (dx, dy);

        /* Off the middle of each module, so that the score has a peak rather than a plateau. */
        for (int row = part.y; row < part.y + part.height; row++)
          for (int column = part.x; column < part.x + part.width; column++)
            if (pattern->flags[row][column] & HONBU_MODULE_FIXED)
              {
                HonbuPoint at = locate_module (corner, column, row);
                int ink = honbu_plane_get (grey, (int) at.x - 3, (int) at.y - 3)
                          + honbu_plane_get (grey, (int) at.x + 3, (int) at.y + 3);

                score += pattern->flags[row][column] & HONBU_MODULE_DARK ? ink : -ink;
              }
        if (score > most)
          {
            most = score;
            best = corner;
          }
      }
  return best;
}

static void
sample_module (const HonbuScan *self, HonbuPoint at, double *darkness, double *weight)
{
  HonbuPlane grey = honbu_plane_of (self->grey);
  HonbuPlane streaks = honbu_plane_of (self->streaks);

  *darkness = *weight = 0;
  for (int i = 0; i < 9; i++)
    {
      int x = (int) at.x + (i % 3 - 1) * 2;
      int y = (int) at.y + (i / 3 - 1) * 2;
      double trust = honbu_plane_has (&streaks, x, y) ? 0.05 : 1;

      *darkness += trust * honbu_plane_get (&grey, x, y) / self->black;
      *weight += trust;
    }
  *darkness /= *weight;
}

/* Each finder is looked for by itself, since lines may have been dropped between them. */
static void
sample_code (const HonbuScan *self, const HonbuModules *pattern, HonbuPoint printed, Sample *sample)
{
  const int far = N_MODULES - FINDER_MODULES;
  HonbuPlane grey = honbu_plane_of (self->grey);
  HonbuPoint whole = fit_pattern (
      &grey, pattern, (cairo_rectangle_int_t){ 0, 0, N_MODULES, N_MODULES },
      (HonbuPoint){ printed.x * HONBU_SCAN_DENSITY, printed.y * HONBU_SCAN_DENSITY }, CODE_REACH);
  HonbuPoint corners[3];

  for (int i = 0; i < 3; i++)
    corners[i] = fit_pattern (&grey, pattern,
                              (cairo_rectangle_int_t){ i == 1 ? far : 0, i == 2 ? far : 0,
                                                       FINDER_MODULES, FINDER_MODULES },
                              whole, FINDER_REACH);

  for (int row = 0; row < N_MODULES; row++)
    for (int column = 0; column < N_MODULES; column++)
      {
        double right = (column - 3.0) / (far + 1);
        double down = (row - 3.0) / (far + 1);
        HonbuPoint corner = { corners[0].x + right * (corners[1].x - corners[0].x)
                                  + down * (corners[2].x - corners[0].x),
                              corners[0].y + right * (corners[1].y - corners[0].y)
                                  + down * (corners[2].y - corners[0].y) };

        sample_module (self, locate_module (corner, column, row), &sample->darkness[row][column],
                       &sample->weight[row][column]);
      }
}

/* Reads the mean of @n_samples. What is the same in every code is taken as read. */
static gboolean
decode (const Sample *samples,
        guint n_samples,
        const HonbuModules *pattern,
        double threshold,
        HonbuSheetCode *code)
{
  HonbuModules modules = *pattern;

  for (int row = 0; row < N_MODULES; row++)
    for (int column = 0; column < N_MODULES; column++)
      {
        double excess = 0;

        for (guint i = 0; i < n_samples; i++)
          excess += samples[i].weight[row][column] * (samples[i].darkness[row][column] - threshold);
        if (!(pattern->flags[row][column] & HONBU_MODULE_FIXED))
          modules.flags[row][column] = excess > 0 ? HONBU_MODULE_DARK : 0;
      }
  return honbu_sheet_code_from_modules (code, &modules);
}

HonbuScan *
honbu_scan_new (const HonbuInk *ink, const HonbuAnchors *anchors)
{
  const HonbuHomography to_sheet = { { { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, HONBU_SCAN_DENSITY } } };
  HonbuHomography to_paper = honbu_homography_chain (&to_sheet, &anchors->to_paper);
  HonbuHomography to_file = honbu_homography_chain (&anchors->to_paper, &ink->from_paper);
  cairo_matrix_t from_file = honbu_homography_linearise (
      &to_file, (HonbuPoint){ HONBU_SHEET_WIDTH / 2.0, HONBU_SHEET_HEIGHT / 2.0 });
  g_autoptr (PIX) sharp = honbu_ink_warp (ink, &to_paper, HONBU_SCAN_MM (HONBU_SHEET_WIDTH),
                                          HONBU_SCAN_MM (HONBU_SHEET_HEIGHT));
  HonbuScan self = { .grey = pixBlockconvGray (sharp, NULL, 1, 1) };

  cairo_matrix_invert (&from_file);
  self.black = measure_black (self.grey, anchors);
  self.streaks = honbu_streaks_find (
      self.grey, self.black,
      (HonbuPoint[]){ { from_file.xx, from_file.yx }, { from_file.xy, from_file.yy } });
  return g_memdup2 (&self, sizeof self);
}

void
honbu_scan_free (HonbuScan *self)
{
  honbu_pix_free (self->grey);
  honbu_pix_free (self->streaks);
  g_free (self);
}

cairo_rectangle_int_t
honbu_scan_get_map_rect (void)
{
  return (cairo_rectangle_int_t){ HONBU_SCAN_MM (HONBU_SHEET_MAP.x),
                                  HONBU_SCAN_MM (HONBU_SHEET_MAP.y),
                                  HONBU_SCAN_MM (HONBU_SHEET_MAP.width),
                                  HONBU_SCAN_MM (HONBU_SHEET_MAP.height) };
}

gboolean
honbu_scan_read_code (const HonbuScan *self, HonbuSheetCode *code)
{
  /* The last two read what one copy has lost to white, or to black, from the other. */
  static const double thresholds[] = { 0.5, 0.3, 0.7 };
  HonbuModules pattern = honbu_sheet_code_to_modules (&(HonbuSheetCode){ 0 });
  Sample samples[HONBU_SHEET_N_CODES];

  for (guint i = 0; i < HONBU_SHEET_N_CODES; i++)
    {
      sample_code (self, &pattern, honbu_sheet_codes[i], &samples[i]);
      if (decode (&samples[i], 1, &pattern, thresholds[0], code))
        return TRUE;
    }
  for (gsize t = 0; t < G_N_ELEMENTS (thresholds); t++)
    if (decode (samples, HONBU_SHEET_N_CODES, &pattern, thresholds[t], code)
        || decode (&samples[0], 1, &pattern, thresholds[t], code)
        || decode (&samples[1], 1, &pattern, thresholds[t], code))
      return TRUE;
  return FALSE;
}
