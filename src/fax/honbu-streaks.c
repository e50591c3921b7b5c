/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "fax/honbu-streaks.h"

#include <math.h>

#include "fax/honbu-scan.h"

/* Of black. A streak may be one pixel wide. */
#define FAINT 0.2

/* A streak is a run of ink this long, with no gap longer than this... */
#define MIN_RUN HONBU_SCAN_MM (24)
#define MAX_GAP HONBU_SCAN_MM (1)
#define MIN_FILL 0.85

/* ...that lies this far outside the map, where no mark belongs, or is thinner and straighter than
 * any pen's line. */
#define MIN_OUTSIDE HONBU_SCAN_MM (10)
#define MAX_THICKNESS 1.45
#define MAX_SKEWED_THICKNESS 3
#define MIN_SKEW 0.006
#define MAX_WOBBLE 0.4
#define MIN_EXACT_SHARE 0.55
#define SECTION_REACH 3

/* A line across the whole sheet is a streak too, even if it is broken or slants this much. */
#define MAX_SLOPE 0.07
#define MIN_BROKEN_FILL 0.45
#define MARGIN HONBU_SCAN_MM (8)

#define STREAK_WIDTH 3

/* The picture, turned so that the streaks in question run roughly down it. */
typedef struct
{
  HonbuPlane grey;
  HonbuPlane ink;
  PIX *streaks;
  int black;
  cairo_rectangle_int_t map;
} Search;

typedef struct
{
  double x; /* at the top */
  double slope;
} Line;

static int
get_column (Line line, int y)
{
  /* Rounds down, and more quickly than floor(). */
  return (int) (line.x + line.slope * y + G_MAXINT16) - G_MAXINT16;
}

static void
mark (const Search *self, Line line, int top, int bottom)
{
  honbu_mask_draw_line (self->streaks, (HonbuPoint){ line.x + line.slope * top, top },
                        (HonbuPoint){ line.x + line.slope * bottom, bottom }, STREAK_WIDTH);
}

static double
get_fill (const Search *self, Line line, int top, int bottom, int step)
{
  int count = 0;

  for (int y = top; y < bottom; y += step)
    count += honbu_plane_has (&self->ink, get_column (line, y), y) ? step : 0;
  return (double) count / (bottom - top);
}

static gboolean
is_hairline (const Search *self, Line line, int top, int bottom)
{
  int bins[4 * (2 * SECTION_REACH + 1) + 1] = { 0 };
  int best = 0;

  /* A ruled line may well be square to the sheet, but hardly to a scanner that saw it askew. */
  double thickest = fabs (line.slope) < MIN_SKEW ? MAX_THICKNESS : MAX_SKEWED_THICKNESS;

  for (int y = top; y < bottom; y++)
    {
      double sum = 0;
      double moment = 0;

      for (int across = -SECTION_REACH; across <= SECTION_REACH; across++)
        {
          int ink = honbu_plane_sample (&self->grey,
                                        (HonbuPoint){ line.x + line.slope * y + across, y + 0.5 });

          sum += ink;
          moment += ink * (across + SECTION_REACH);
        }
      if (sum > 0 && sum < thickest * self->black)
        bins[(int) (moment / sum / MAX_WOBBLE)]++;
    }
  for (gsize i = 1; i < G_N_ELEMENTS (bins); i++)
    best = MAX (best, bins[i - 1] + bins[i]);
  return best >= MIN_EXACT_SHARE * (bottom - top);
}

static void
judge_run (const Search *self, Line line, gboolean of_file, int top, int bottom)
{
  int x = get_column (line, (top + bottom) / 2);
  int inside = x >= self->map.x && x < self->map.x + self->map.width
                   ? MAX (MIN (bottom, self->map.y + self->map.height) - MAX (top, self->map.y), 0)
                   : 0;

  if (bottom - top >= MIN_RUN && get_fill (self, line, top, bottom, 1) >= MIN_FILL
      && (bottom - top - inside >= MIN_OUTSIDE
          || (of_file && is_hairline (self, line, top, bottom))))
    mark (self, line, top, bottom);
}

static void
find_runs (const Search *self, double slope, gboolean of_file)
{
  int drift = (int) ceil (fabs (slope) * self->ink.height);

  for (int x = -drift; x < self->ink.width + drift; x++)
    {
      Line line = { x + 0.5, slope };
      int top = 0;
      int last = -MAX_GAP - 2;

      for (int y = 0; y <= self->ink.height + MAX_GAP + 1; y++)
        if (honbu_plane_has (&self->ink, get_column (line, y), y))
          {
            top = y - last > MAX_GAP + 1 ? y : top;
            last = y;
          }
        else if (y - last == MAX_GAP + 1)
          judge_run (self, line, of_file, top, last + 1);
    }
}

/* Print is as dark as a broken streak, but never only on the line. */
static gboolean
stands_out (const Search *self, Line line, int top, int bottom, int step)
{
  double fill = get_fill (self, line, top, bottom, step);

  return fill >= MIN_BROKEN_FILL
         && fill
                    - MIN (get_fill (self, (Line){ line.x - 4, line.slope }, top, bottom, step),
                           get_fill (self, (Line){ line.x + 4, line.slope }, top, bottom, step))
                >= MIN_BROKEN_FILL / 2;
}

static gboolean
crosses_sheet (const Search *self, Line line)
{
  int top = self->map.y;
  int bottom = top + self->map.height;

  return get_fill (self, line, top, bottom, 37) >= MIN_BROKEN_FILL * 0.6
         && stands_out (self, line, MARGIN, top, 2)
         && stands_out (self, line, bottom, self->ink.height - MARGIN, 2)
         && stands_out (self, line, top, bottom, 1);
}

static void
find_crossings (const Search *self)
{
  int drift = (int) (MAX_SLOPE * self->ink.height);

  for (int lean = -drift; lean <= drift; lean += 2)
    for (int x = MAX (-lean, 0); x < self->ink.width - MAX (lean, 0); x++)
      {
        Line line = { x + 0.5, (double) lean / self->ink.height };

        if (crosses_sheet (self, line))
          mark (self, line, 0, self->ink.height);
      }
}

static PIX *
find_downward (PIX *grey, int black, cairo_rectangle_int_t map, double file_slope)
{
  g_autoptr (PIX) ink = honbu_mask_from_grey (grey, (int) (FAINT * black));
  Search search = { honbu_plane_of (grey), honbu_plane_of (ink), pixCreateTemplate (ink), black,
                    map };

  if (fabs (file_slope) < 2 * MAX_SLOPE)
    find_runs (&search, file_slope, TRUE);
  find_runs (&search, 0, FALSE);
  find_crossings (&search);
  return search.streaks;
}

PIX *
honbu_streaks_find (PIX *grey, int black, const HonbuPoint axes[2])
{
  cairo_rectangle_int_t map = honbu_scan_get_map_rect ();
  gsize down = fabs (axes[1].y * axes[0].x) > fabs (axes[0].y * axes[1].x) ? 1 : 0;
  g_autoptr (PIX) turned = pixRotate90 (grey, 1);
  g_autoptr (PIX) sideways = find_downward (
      turned, black,
      (cairo_rectangle_int_t){ pixGetHeight (grey) - map.y - map.height, map.x, map.height,
                               map.width },
      -axes[1 - down].y / axes[1 - down].x);
  g_autoptr (PIX) across = pixRotate90 (sideways, -1);
  PIX *streaks = find_downward (grey, black, map, axes[down].x / axes[down].y);

  return pixOr (streaks, streaks, across);
}
