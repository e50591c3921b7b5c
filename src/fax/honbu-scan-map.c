/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "fax/honbu-scan-map.h"

#include <math.h>

/* The map is moved in tiles of this side. */
#define TILE HONBU_SCAN_MM (8)

#define FRAME_REACH HONBU_SCAN_MM (3)
#define FRAME_OFFSET ((HONBU_SHEET_FRAME_GAP + HONBU_SHEET_FRAME_WIDTH / 2) * HONBU_SCAN_DENSITY)

/* Of black, and of the length of each side */
#define MIN_FRAME_INK 0.4
#define MIN_FRAME_SHARE 0.6

#define PRINT_REACH 11
#define N_SHIFTS (2 * PRINT_REACH + 1)

/* What a pixel of print must gain, of 255, to move its tile a pixel from its neighbours' mean. */
#define STIFFNESS 3.0

/* Of black */
#define FAINT 0.18

/* By how much the middle of each tile is displaced. */
typedef struct
{
  int columns;
  int rows;
  HonbuPoint *shifts;
} Field;

/* For each shift, the ink under one tile's print. */
typedef struct
{
  float ink[N_SHIFTS][N_SHIFTS];
  float n_pixels;
} Overlap;

static Field
new_field (void)
{
  cairo_rectangle_int_t map = honbu_scan_get_map_rect ();
  Field field = { (map.width + TILE - 1) / TILE, (map.height + TILE - 1) / TILE };

  field.shifts = g_new0 (HonbuPoint, (gsize) field.columns * (gsize) field.rows);
  return field;
}

static HonbuPoint
blend (HonbuPoint a, HonbuPoint b, double share)
{
  return (HonbuPoint){ a.x + (b.x - a.x) * share, a.y + (b.y - a.y) * share };
}

static HonbuPoint
get_shift (const Field *field, int x, int y)
{
  double across = CLAMP ((x + 0.5) * (1.0 / TILE) - 0.5, 0, field->columns - 1.001);
  double down = CLAMP ((y + 0.5) * (1.0 / TILE) - 0.5, 0, field->rows - 1.001);
  const HonbuPoint *above = &field->shifts[(int) down * field->columns + (int) across];
  const HonbuPoint *below = above + field->columns;

  across -= (int) across;
  return blend (blend (above[0], above[1], across), blend (below[0], below[1], across),
                down - (int) down);
}

/* Frees the field. */
static HonbuScan *
displace (const HonbuScan *scan, int left, int top, Field field)
{
  cairo_rectangle_int_t map = honbu_scan_get_map_rect ();
  HonbuScan moved = { pixCreate (map.width, map.height, 8), pixCreate (map.width, map.height, 1),
                      scan->black };
  HonbuPlane from = honbu_plane_of (scan->grey);
  HonbuPlane streaks = honbu_plane_of (scan->streaks);
  HonbuPlane to = honbu_plane_of (moved.grey);

  for (int y = 0; y < map.height; y++)
    for (int x = 0; x < map.width; x++)
      {
        HonbuPoint shift = get_shift (&field, x, y);
        HonbuPoint at = { left + x + 0.5 + shift.x, top + y + 0.5 + shift.y };

        honbu_plane_put (&to, x, y, honbu_plane_sample (&from, at));
        if (honbu_plane_has (&streaks, (int) at.x, (int) at.y))
          pixSetPixel (moved.streaks, (l_int32) x, (l_int32) y, 1);
      }
  g_free (field.shifts);
  return g_memdup2 (&moved, sizeof moved);
}

static int
compare_doubles (const void *a, const void *b)
{
  return (*(const double *) a > *(const double *) b) - (*(const double *) a < *(const double *) b);
}

/* The ink of a line as wide as the frame, at @across. A thinner or a much thicker one has less. */
static double
measure_line (const HonbuPlane *grey, gboolean upright, double across, int from)
{
  static const double weights[][2] = { { -5, -0.15 }, { -1, 0.5 }, { 1, 0.5 }, { 5, -0.15 } };
  double sum = 0;

  for (int along = from; along < from + TILE; along += 2)
    for (gsize i = 0; i < G_N_ELEMENTS (weights); i++)
      sum += weights[i][1]
             * honbu_plane_sample (grey, upright ? (HonbuPoint){ across + weights[i][0], along }
                                                 : (HonbuPoint){ along, across + weights[i][0] });
  return sum * 2 / TILE;
}

/* How far one side of the frame is from @printed beside each tile, or NULL if it is not there. */
static double *
follow_side (const HonbuScan *sheet, gboolean upright, double printed, int start, int n_tiles)
{
  HonbuPlane grey = honbu_plane_of (sheet->grey);
  g_autofree double *found = g_new0 (double, n_tiles);
  int n_found = 0;

  for (int tile = 0; tile < n_tiles; tile++)
    {
      double most = 0;

      for (int shift = -FRAME_REACH; shift <= FRAME_REACH; shift++)
        {
          double ink = measure_line (&grey, upright, printed + shift,
                                     start + MIN (tile * TILE, (n_tiles - 2) * TILE + TILE / 4))
                           / sheet->black
                       - 0.008 * abs (shift);

          if (ink > MAX (most, MIN_FRAME_INK))
            {
              most = ink;
              found[tile] = shift;
            }
        }
      if (most > 0)
        n_found++;
      else if (tile > 0)
        found[tile] = found[tile - 1];
    }
  if (n_found < MIN_FRAME_SHARE * n_tiles)
    return NULL;

  /* A median passes over a pen that runs beside the frame. */
  double *shifts = g_new (double, n_tiles);

  for (int tile = 0; tile < n_tiles; tile++)
    {
      double near[5];

      memcpy (near, found + CLAMP (tile - 2, 0, n_tiles - 5), sizeof near);
      qsort (near, G_N_ELEMENTS (near), sizeof near[0], compare_doubles);
      shifts[tile] = near[2];
    }
  return shifts;
}

static Overlap *
measure_overlaps (const HonbuScan *map, PIX *print, const Field *field)
{
  Overlap *overlaps = g_new0 (Overlap, (gsize) field->columns * (gsize) field->rows);
  HonbuPlane mask = honbu_plane_of (print);
  HonbuPlane grey = honbu_plane_of (map->grey);
  HonbuPlane streaks = honbu_plane_of (map->streaks);
  gsize stride = (gsize) grey.width + N_SHIFTS;
  g_autofree float *padded = g_new0 (float, stride *(gsize) (grey.height + N_SHIFTS));

  /* Print is thin, and so never quite black. A heavy pen must not pull harder than it does. */
  for (int y = 0; y < grey.height; y++)
    for (int x = 0; x < grey.width; x++)
      padded[(gsize) (y + PRINT_REACH) * stride + (gsize) x + PRINT_REACH] = (float) MIN (
          honbu_plane_get (&grey, x, y) * 255 / map->black,
          honbu_plane_has (&streaks, x, y) ? 60 : 170);

  for (int y = 0; y < mask.height; y++)
    for (int x = y % 2; x < mask.width; x += 2)
      if (honbu_plane_has (&mask, x, y))
        {
          Overlap *overlap = &overlaps[y / TILE * field->columns + x / TILE];

          overlap->n_pixels++;
          for (int dy = 0; dy < N_SHIFTS; dy++)
            for (int dx = 0; dx < N_SHIFTS; dx++)
              overlap->ink[dy][dx] += padded[(gsize) (y + dy) * stride + (gsize) (x + dx)];
        }
  return overlaps;
}

/* Of the tiles within @reach, the nearer counting for more. */
static void
pool (const Overlap *overlaps, const Field *field, int column, int row, int reach, Overlap *sum)
{
  *sum = (Overlap){ 0 };
  for (int r = MAX (row - reach, 0); r <= MIN (row + reach, field->rows - 1); r++)
    for (int c = MAX (column - reach, 0); c <= MIN (column + reach, field->columns - 1); c++)
      {
        const Overlap *overlap = &overlaps[r * field->columns + c];
        float weight = (float) ((reach + 1 - abs (r - row)) * (reach + 1 - abs (c - column)))
                       / (float) ((reach + 1) * (reach + 1));

        sum->n_pixels += weight * overlap->n_pixels;
        for (int dy = 0; overlap->n_pixels > 0 && dy < N_SHIFTS; dy++)
          for (int dx = 0; dx < N_SHIFTS; dx++)
            sum->ink[dy][dx] += weight * overlap->ink[dy][dx];
      }
}

static double
find_summit (double before, double peak, double after)
{
  return before + after < 2 * peak
             ? CLAMP ((after - before) / (2 * (2 * peak - before - after)), -0.5, 0.5)
             : 0;
}

/* Where there is little print, the answer stays near @expected. */
static HonbuPoint
choose_shift (const Overlap *overlap, HonbuPoint expected)
{
  double most = -INFINITY;
  int x = PRINT_REACH;
  int y = PRINT_REACH;

  for (int dy = 1; dy + 1 < N_SHIFTS; dy++)
    for (int dx = 1; dx + 1 < N_SHIFTS; dx++)
      {
        double score = overlap->ink[dy][dx]
                       - STIFFNESS * (overlap->n_pixels + 150)
                             * (fabs (dx - PRINT_REACH - expected.x)
                                + fabs (dy - PRINT_REACH - expected.y));

        if (score > most)
          {
            most = score;
            x = dx;
            y = dy;
          }
      }
  return (HonbuPoint){
    x - PRINT_REACH
        + find_summit (overlap->ink[y][x - 1], overlap->ink[y][x], overlap->ink[y][x + 1]),
    y - PRINT_REACH
        + find_summit (overlap->ink[y - 1][x], overlap->ink[y][x], overlap->ink[y + 1][x])
  };
}

HonbuScan *
honbu_scan_cut_map (const HonbuScan *sheet)
{
  cairo_rectangle_int_t map = honbu_scan_get_map_rect ();
  Field field = new_field ();
  g_autofree double *left = follow_side (sheet, TRUE, map.x - FRAME_OFFSET, map.y, field.rows);
  g_autofree double *right = follow_side (sheet, TRUE, map.x + map.width + FRAME_OFFSET, map.y,
                                          field.rows);
  g_autofree double *top = follow_side (sheet, FALSE, map.y - FRAME_OFFSET, map.x, field.columns);
  g_autofree double *bottom = follow_side (sheet, FALSE, map.y + map.height + FRAME_OFFSET, map.x,
                                           field.columns);

  /* One side may be lost to a white streak. */
  if ((left == NULL) + (right == NULL) + (top == NULL) + (bottom == NULL) > 1)
    {
      g_free (field.shifts);
      return NULL;
    }

  for (int row = 0; row < field.rows; row++)
    for (int column = 0; column < field.columns; column++)
      {
        double across = (column + 0.5) * TILE / map.width;
        double down = (row + 0.5) * TILE / map.height;

        field.shifts[row * field.columns + column] = (HonbuPoint){
          (left != NULL ? left[row] * (1 - across) : 0) + (right != NULL ? right[row] * across : 0),
          (top != NULL ? top[column] * (1 - down) : 0)
              + (bottom != NULL ? bottom[column] * down : 0),
        };
      }
  return displace (sheet, map.x, map.y, field);
}

HonbuScan *
honbu_scan_align_map (const HonbuScan *map, PIX *print)
{
  Field field = new_field ();
  g_autofree Overlap *overlaps = measure_overlaps (map, print, &field);
  Overlap pooled;

  for (int row = 0; row < field.rows; row++)
    for (int column = 0; column < field.columns; column++)
      {
        HonbuPoint *shift = &field.shifts[row * field.columns + column];

        for (int reach = 3; reach > 0; reach -= 2)
          {
            pool (overlaps, &field, column, row, reach, &pooled);
            *shift = choose_shift (&pooled, *shift);
          }
      }
  return displace (map, 0, 0, field);
}

double
honbu_scan_match_map (const HonbuScan *map, PIX *print)
{
  g_autoptr (PIX) ink = honbu_mask_from_grey (map->grey, (int) (FAINT * map->black));
  g_autoptr (PIX) near = honbu_mask_grow (ink, 2);
  g_autoptr (PIX) shown = honbu_mask_and (print, near);

  return (honbu_mask_count (shown) + 1.0) / (honbu_mask_count (print) + 1.0);
}
