/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "fax/honbu-anchors.h"

#include <math.h>

/* The page is searched at this many pixels along its longer side. */
#define LENGTH 1000.0
#define MIN_DIAMETER 6.0
#define N_SIZES 9
#define SIZE_STEP 1.25

/* Of 255 */
#define MIN_CONTRAST 60

#define MAX_DISCS 24
#define MAX_COLUMNS 40
#define COLUMN_ANCHORS (HONBU_SHEET_N_ANCHORS / 2)
#define MIN_FOUND 6

/* In the sheet's millimetres */
#define MATCH_REACH 5.0
#define STRAY_MISS 0.7

typedef struct
{
  HonbuPoint centre;
  double diameter;
  double rank;
} Disc;

/* Two discs with another between them. */
typedef struct
{
  const Disc *ends[2];
} Column;

/* The ink above and to the left of each corner between pixels. */
typedef struct
{
  guint32 *totals;
  int width;
  int height;
} Sums;

static Sums
sum_up (const HonbuPlane *grey)
{
  Sums sums = { g_new0 (guint32, (gsize) (grey->width + 1) * (gsize) (grey->height + 1)),
                grey->width, grey->height };

  for (int y = 0; y < sums.height; y++)
    {
      guint32 *above = sums.totals + (gssize) y * (sums.width + 1);
      guint32 row = 0;

      for (int x = 0; x < sums.width; x++)
        {
          row += (guint32) honbu_plane_get (grey, x, y);
          above[sums.width + 1 + x + 1] = above[x + 1] + row;
        }
    }
  return sums;
}

static double
sum_square (const Sums *sums, int x, int y, int reach)
{
  const guint32 *top = sums->totals + (gssize) MAX (y - reach, 0) * (sums->width + 1);
  const guint32 *bottom = sums->totals + (gssize) MIN (y + reach, sums->height) * (sums->width + 1);
  int left = MAX (x - reach, 0);
  int right = MIN (x + reach, sums->width);

  return bottom[right] - bottom[left] - top[right] + top[left];
}

/* Of two at one spot the better stays. */
static void
offer_disc (GArray *discs, Disc disc)
{
  guint worst = 0;

  for (guint i = 0; i < discs->len; i++)
    {
      Disc *other = &g_array_index (discs, Disc, i);

      if (honbu_point_get_distance (other->centre, disc.centre)
          < MAX (other->diameter, disc.diameter) * 0.8)
        {
          if (disc.rank > other->rank)
            *other = disc;
          return;
        }
      if (other->rank < g_array_index (discs, Disc, worst).rank)
        worst = i;
    }

  if (discs->len < MAX_DISCS)
    g_array_append_val (discs, disc);
  else if (disc.rank > g_array_index (discs, Disc, worst).rank)
    g_array_index (discs, Disc, worst) = disc;
}

/* A disc is a dark square in a light ring. Sums over those outlast specks and streaks. */
static void
find_discs (const Sums *sums, double diameter, GArray *discs)
{
  int core = (int) round (diameter * 0.34);
  int inner = (int) round (diameter * 0.58);
  int outer = (int) round (diameter * 0.85);
  int step = MAX ((int) (diameter / 8), 1);

  for (int y = core; y + core <= sums->height; y += step)
    for (int x = core; x + core <= sums->width; x += step)
      {
        double dark = sum_square (sums, x, y, core) / (4 * core * core);

        if (dark < MIN_CONTRAST)
          continue;

        double ring = (sum_square (sums, x, y, outer) - sum_square (sums, x, y, inner))
                      / (4 * (outer * outer - inner * inner));

        if (ring < dark * 0.25 && dark - ring >= MIN_CONTRAST)
          offer_disc (discs, (Disc){ { x, y }, diameter, (dark - ring) * pow (diameter, 0.25) });
      }
}

static void
centre_disc (const HonbuPlane *grey, Disc *disc)
{
  double reach = disc->diameter * 0.75;

  for (int pass = 0; pass < 3; pass++)
    {
      HonbuPoint sum = { 0 };
      double total = 0;

      for (int y = (int) (disc->centre.y - reach); y <= disc->centre.y + reach; y++)
        for (int x = (int) (disc->centre.x - reach); x <= disc->centre.x + reach; x++)
          if (pow (x + 0.5 - disc->centre.x, 2) + pow (y + 0.5 - disc->centre.y, 2)
              <= reach * reach)
            {
              double weight = pow (honbu_plane_get (grey, x, y), 2);

              sum = (HonbuPoint){ sum.x + weight * (x + 0.5), sum.y + weight * (y + 0.5) };
              total += weight;
            }
      if (total > 0)
        disc->centre = (HonbuPoint){ sum.x / total, sum.y / total };
    }
}

static gboolean
are_alike (double diameter, double other)
{
  return diameter < other * 1.9 && other < diameter * 1.9;
}

static gboolean
is_column (const GArray *discs, const Disc *first, const Disc *last)
{
  HonbuPoint along = { last->centre.x - first->centre.x, last->centre.y - first->centre.y };
  double length = hypot (along.x, along.y);

  if (!are_alike (first->diameter, last->diameter)
      || length < 6 * (first->diameter + last->diameter))
    return FALSE;

  for (guint i = 0; i < discs->len; i++)
    {
      const Disc *disc = &g_array_index (discs, Disc, i);
      HonbuPoint to = { disc->centre.x - first->centre.x, disc->centre.y - first->centre.y };
      double share = (to.x * along.x + to.y * along.y) / (length * length);

      if (share > 0.08 && share < 0.92
          && are_alike (disc->diameter, (first->diameter + last->diameter) / 2)
          && fabs (to.x * along.y - to.y * along.x) / length < disc->diameter * 0.7)
        return TRUE;
    }
  return FALSE;
}

/* Returns the anchor that misses by most, or -1 if there is no fit. */
static int
refit (HonbuAnchors *self)
{
  HonbuPoint from[HONBU_SHEET_N_ANCHORS];
  HonbuPoint to[HONBU_SHEET_N_ANCHORS];
  int worst = -1;

  self->n_found = 0;
  for (int i = 0; i < HONBU_SHEET_N_ANCHORS; i++)
    if (self->found[i])
      {
        from[self->n_found] = honbu_sheet_anchors[i];
        to[self->n_found++] = self->places[i];
      }
  if (self->n_found < MIN_FOUND || !honbu_homography_fit (&self->to_paper, from, to, self->n_found))
    return -1;

  HonbuHomography to_sheet = honbu_homography_invert (&self->to_paper);

  self->miss = -1;
  for (int i = 0; i < HONBU_SHEET_N_ANCHORS; i++)
    {
      double miss = honbu_point_get_distance (honbu_homography_apply (&to_sheet, self->places[i]),
                                              honbu_sheet_anchors[i]);

      if (self->found[i] && miss > self->miss)
        {
          self->miss = miss;
          worst = i;
        }
    }
  return worst;
}

static void
try_guess (HonbuAnchors *best, const GArray *discs, const HonbuHomography *guess)
{
  HonbuHomography to_sheet = honbu_homography_invert (guess);
  HonbuAnchors fit = { 0 };

  for (int i = 0; i < HONBU_SHEET_N_ANCHORS; i++)
    {
      double gain = honbu_homography_get_gain (guess, honbu_sheet_anchors[i]);
      double nearest = MATCH_REACH;

      if (!(gain > 0))
        return;

      for (guint d = 0; d < discs->len; d++)
        {
          const Disc *disc = &g_array_index (discs, Disc, d);
          double miss = honbu_point_get_distance (honbu_homography_apply (&to_sheet, disc->centre),
                                                  honbu_sheet_anchors[i]);

          if (miss < nearest
              && are_alike (disc->diameter, 2 * HONBU_SHEET_ANCHOR_RADIUS * sqrt (gain)))
            {
              nearest = miss;
              fit.found[i] = TRUE;
              fit.places[i] = disc->centre;
            }
        }
    }

  if (refit (&fit) >= 0
      && (fit.n_found > best->n_found || (fit.n_found == best->n_found && fit.miss < best->miss)))
    *best = fit;
}

/* Either column may be either way up, and may lack the anchor at either end. */
static void
try_columns (HonbuAnchors *best, const GArray *discs, const Column *left, const Column *right)
{
  static const int spans[][2] = { { 0, 3 }, { 0, 2 }, { 1, 3 }, { 3, 0 }, { 2, 0 }, { 3, 1 } };
  const HonbuPoint to[] = { left->ends[0]->centre, left->ends[1]->centre, right->ends[0]->centre,
                            right->ends[1]->centre };

  for (gsize l = 0; l < G_N_ELEMENTS (spans); l++)
    for (gsize r = 0; r < G_N_ELEMENTS (spans); r++)
      {
        const HonbuPoint from[] = { honbu_sheet_anchors[spans[l][0]],
                                    honbu_sheet_anchors[spans[l][1]],
                                    honbu_sheet_anchors[COLUMN_ANCHORS + spans[r][0]],
                                    honbu_sheet_anchors[COLUMN_ANCHORS + spans[r][1]] };
        HonbuHomography guess;

        if (honbu_homography_fit (&guess, from, to, G_N_ELEMENTS (from)))
          try_guess (best, discs, &guess);
      }
}

/* A disc that the page's edge cuts, or a pen touches, is off centre. It is left out if all the
 * others then agree. */
static void
drop_stray (HonbuAnchors *self)
{
  HonbuAnchors best = *self;

  for (int i = 0; self->miss > STRAY_MISS && self->n_found == HONBU_SHEET_N_ANCHORS
                  && i < HONBU_SHEET_N_ANCHORS;
       i++)
    {
      HonbuAnchors fewer = *self;

      fewer.found[i] = FALSE;
      if (refit (&fewer) >= 0 && fewer.miss < MIN (best.miss, self->miss / 3))
        best = fewer;
    }
  *self = best;
}

gboolean
honbu_anchors_find (HonbuAnchors *self, const HonbuInk *ink)
{
  double density = LENGTH / MAX (ink->paper_width, ink->paper_height);
  g_autoptr (PIX) small = honbu_ink_resample (ink, density);
  g_autoptr (GArray) discs = g_array_new (FALSE, FALSE, sizeof (Disc));
  HonbuPlane grey = honbu_plane_of (small);
  Sums sums = sum_up (&grey);
  Column columns[MAX_COLUMNS];
  guint n_columns = 0;

  for (int size = 0; size < N_SIZES; size++)
    find_discs (&sums, MIN_DIAMETER * pow (SIZE_STEP, size), discs);
  g_free (sums.totals);

  for (guint i = 0; i < discs->len; i++)
    {
      Disc *disc = &g_array_index (discs, Disc, i);

      centre_disc (&grey, disc);
      *disc = (Disc){ { disc->centre.x / density, disc->centre.y / density },
                      disc->diameter / density };
    }

  for (guint i = 0; i < discs->len; i++)
    for (guint j = 0; j < i && n_columns < MAX_COLUMNS; j++)
      if (is_column (discs, &g_array_index (discs, Disc, i), &g_array_index (discs, Disc, j)))
        columns[n_columns++] =
            (Column){ { &g_array_index (discs, Disc, i), &g_array_index (discs, Disc, j) } };

  *self = (HonbuAnchors){ 0 };
  for (guint left = 0; left < n_columns; left++)
    for (guint right = 0; right < n_columns; right++)
      if (left != right)
        try_columns (self, discs, &columns[left], &columns[right]);

  drop_stray (self);
  return self->n_found > 0;
}
