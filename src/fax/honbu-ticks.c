/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "fax/honbu-ticks.h"

#include <math.h>

/* Of black */
#define INK 0.3

/* How far a row of boxes may be from where it was printed, and each side of a box from its row. */
#define ROW_REACH HONBU_SCAN_MM (3)
#define SIDE_REACH 3

/* From the middle of a box's side to where its ink has faded. */
#define INSET 4

/* Anything shorter is a speck. */
#define MIN_EXTENT HONBU_SCAN_MM (1.4)
#define MIN_AREA HONBU_SCAN_AREA (0.7)

/* The tail of a tick in the next box stays near the edge. */
#define MAX_OFF_CENTRE (1.45 * HONBU_SCAN_DENSITY)

/* Beside a tick with this many times its ink, a small blot is no answer. */
#define DOMINANCE 2.5
#define SURE_AREA HONBU_SCAN_AREA (2)

/* Of black, the least that a row's boxes have along their sides. */
#define MIN_OUTLINE 0.2

/* Between two rows, a line this wide is part of a ring and no tail of a tick. */
#define MIN_RING HONBU_SCAN_MM (4.5)
#define ROW_GAP HONBU_SCAN_MM (2.6)
#define CHOICE_WIDTH HONBU_SCAN_MM (23)

enum
{
  LEFT,
  RIGHT,
  TOP,
  BOTTOM,
  N_SIDES,
};

typedef struct
{
  int sides[N_SIDES];
} Box;

static Box
locate_box (const HonbuSheetBox *box, int dx, int dy)
{
  cairo_rectangle_t rect = honbu_sheet_box_get_rect (box);

  return (Box){ { HONBU_SCAN_MM (rect.x) + dx, HONBU_SCAN_MM (rect.x + rect.width) + dx,
                  HONBU_SCAN_MM (rect.y) + dy, HONBU_SCAN_MM (rect.y + rect.height) + dy } };
}

static int
sum_side (const HonbuPlane *grey, const Box *box, int side, int shift)
{
  gboolean upright = side == LEFT || side == RIGHT;
  int at = box->sides[side] + shift;
  int sum = 0;

  for (int i = box->sides[upright ? TOP : LEFT]; i < box->sides[upright ? BOTTOM : RIGHT]; i += 2)
    sum += honbu_plane_get (grey, upright ? at : i, upright ? i : at);
  return sum;
}

/* The boxes of a row are found together, so that a pen cannot lead one astray. */
static void
locate_row (const HonbuPlane *grey, guint row, Box boxes[HONBU_SHEET_N_BOXES])
{
  int most = G_MININT;

  for (int dy = -ROW_REACH; dy <= ROW_REACH; dy++)
    for (int dx = -ROW_REACH; dx <= ROW_REACH; dx++)
      {
        int score = -20 * (abs (dx) + abs (dy));

        for (guint i = 0; i < HONBU_SHEET_N_BOXES; i++)
          for (int side = 0; honbu_sheet_boxes[i].row == row && side < N_SIDES; side++)
            {
              Box box = locate_box (&honbu_sheet_boxes[i], dx, dy);

              score += sum_side (grey, &box, side, 0);
            }
        for (guint i = 0; score > most && i < HONBU_SHEET_N_BOXES; i++)
          if (honbu_sheet_boxes[i].row == row)
            boxes[i] = locate_box (&honbu_sheet_boxes[i], dx, dy);
        most = MAX (most, score);
      }
}

/* Dropped lines make a box smaller, and a dark fax its sides thicker. */
static Box
find_inside (const HonbuPlane *grey, const Box *box)
{
  Box inside = *box;

  for (int side = 0; side < N_SIDES; side++)
    {
      int inward = side == LEFT || side == TOP ? 1 : -1;
      int best = 0;

      for (int shift = -SIDE_REACH; shift <= 2 * SIDE_REACH; shift++)
        if (sum_side (grey, box, side, shift * inward)
            > sum_side (grey, box, side, best * inward) * 1.15)
          best = shift;
      inside.sides[side] += (best + INSET) * inward;
    }
  return inside;
}

/* The ink of the tick in @box, in pixels. */
static int
measure_tick (const HonbuScan *scan, PIX *ink, const Box *box)
{
  HonbuPlane grey = honbu_plane_of (scan->grey);
  Box inside = find_inside (&grey, box);
  int width = inside.sides[RIGHT] - inside.sides[LEFT] + 1;
  int height = inside.sides[BOTTOM] - inside.sides[TOP] + 1;
  g_autoptr (PIX) all = honbu_mask_crop (ink, inside.sides[LEFT], inside.sides[TOP], width, height);
  g_autoptr (PIX) streaks = honbu_mask_crop (scan->streaks, inside.sides[LEFT], inside.sides[TOP],
                                             width, height);
  g_autoptr (PIX) clear = honbu_mask_without (all, streaks);

  /* What a streak cuts in two is still one tick. */
  g_autoptr (PIX) near = honbu_mask_grow (clear, 3);
  g_autoptr (PIX) whole = honbu_mask_and (all, near);
  g_autoptr (PIX) large = honbu_mask_keep_large (whole, MIN_EXTENT);
  g_autoptr (PIX) tick = honbu_mask_and (large, clear);
  int area = honbu_mask_count (tick);
  l_float32 x = 0;
  l_float32 y = 0;

  if (area < MIN_AREA)
    return 0;

  pixCentroid (tick, NULL, NULL, &x, &y);
  return area >= SURE_AREA * 2
                 || MAX (fabs (x + 0.5 - width / 2.0), fabs (y + 0.5 - height / 2.0))
                        <= MAX_OFF_CENTRE
             ? area
             : 0;
}

static gboolean
is_row_there (const HonbuScan *scan, guint row, const Box boxes[HONBU_SHEET_N_BOXES])
{
  HonbuPlane grey = honbu_plane_of (scan->grey);
  double sums[2] = { 0 };
  int n_samples = 0;

  for (guint i = 0; i < HONBU_SHEET_N_BOXES; i++)
    for (int side = 0; honbu_sheet_boxes[i].row == row && side < N_SIDES; side++)
      {
        sums[side < TOP] += MAX (
            sum_side (&grey, &boxes[i], side, 0),
            MAX (sum_side (&grey, &boxes[i], side, -1), sum_side (&grey, &boxes[i], side, 1)));
        n_samples += (boxes[i].sides[RIGHT] - boxes[i].sides[LEFT]) / 2;
      }
  return MIN (sums[0], sums[1]) >= MIN_OUTLINE * scan->black * n_samples / 2;
}

/* Whether a line runs just above or below the box or its label, as @side says. */
static gboolean
has_line_beside (PIX *clear, const Box *box, int side)
{
  int top = side == TOP ? box->sides[TOP] - ROW_GAP + INSET : box->sides[BOTTOM] - 2;
  g_autoptr (PIX) band = honbu_mask_crop (clear, box->sides[LEFT] - INSET, top, CHOICE_WIDTH,
                                          ROW_GAP - INSET + 3);

  pixRasterop (band, 0, box->sides[side] - top - INSET + 1,
               box->sides[RIGHT] - box->sides[LEFT] + 2 * INSET, 2 * INSET - 1, PIX_CLR, NULL, 0,
               0);

  g_autoptr (PIX) lines = pixSelectBySize (band, MIN_RING, 0, 8, L_SELECT_WIDTH, L_SELECT_IF_GTE,
                                           NULL);

  return honbu_mask_count (lines) > 0;
}

gboolean
honbu_ticks_read (const HonbuScan *scan, gboolean ticked[HONBU_SHEET_N_BOXES])
{
  g_autoptr (PIX) ink = honbu_mask_from_grey (scan->grey, (int) (INK * scan->black));
  HonbuPlane grey = honbu_plane_of (scan->grey);
  Box boxes[HONBU_SHEET_N_BOXES] = { 0 };
  g_autoptr (PIX) clear = honbu_mask_without (ink, scan->streaks);
  int areas[HONBU_SHEET_N_BOXES];
  gboolean sure = TRUE;

  for (guint row = 0; row <= honbu_sheet_boxes[HONBU_SHEET_N_BOXES - 1].row; row++)
    locate_row (&grey, row, boxes);
  for (guint i = 0; i < HONBU_SHEET_N_BOXES; i++)
    {
      gboolean there = is_row_there (scan, honbu_sheet_boxes[i].row, boxes);

      areas[i] = there ? measure_tick (scan, ink, &boxes[i]) : 0;
      sure &= there
              && (areas[i] > 0 || !has_line_beside (clear, &boxes[i], TOP)
                  || !has_line_beside (clear, &boxes[i], BOTTOM));
    }

  for (guint i = 0; i < HONBU_SHEET_N_BOXES; i++)
    {
      ticked[i] = areas[i] > 0;
      for (guint j = 0; j < HONBU_SHEET_N_BOXES; j++)
        if (honbu_sheet_boxes[j].field == honbu_sheet_boxes[i].field && areas[i] < SURE_AREA
            && areas[j] > areas[i] * DOMINANCE)
          ticked[i] = FALSE;
    }
  return sure;
}
