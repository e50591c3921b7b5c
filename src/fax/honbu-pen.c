/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "fax/honbu-pen.h"

#include <math.h>

/* Of black. Faint ink counts where it is part of something that is dark somewhere. */
#define FAINT 0.26
#define DARK 0.42

/* Ink is evidence where print leaves ink less often than this, beyond what dirt does. */
#define MAX_CHANCE 0.07
#define N_LEVELS 32
#define MAX_LEVEL 10

/* Within a name, ink is evidence if it is this much of black darker than that share of such spots.
 */
#define EXCESS 0.16
#define USUAL_SHARE 0.93

/* Print that is not where it should be may be this far off. */
#define SLIP 5

/* A part of the map is out of place if, within this reach, it lacks this share more of its print
 * than the whole does, and at least this much of 255. */
#define PART_REACH HONBU_SCAN_MM (4)
#define MAX_LACK 0.16
#define MIN_LACK 8
#define MIN_DISPLACED HONBU_SCAN_AREA (9)

/* A page that lacks this share of all its print may just be pale, and it takes more to tell. */
#define PALE_LACK 0.25
#define MIN_DISPLACED_PALE HONBU_SCAN_AREA (60)

/* Faint ink that is this long is a pale pen. */
#define MIN_PALE HONBU_SCAN_MM (2.5)

#define MIN_EVIDENCE_PIXELS 4
#define EDGE 2

/* A pen is followed this far into print, from each side, which is across the longest dash. */
#define JOIN_REACH HONBU_SCAN_MM (1.5)

/* A white streak or a dropped line leaves a gap of up to this. */
#define BREAK 7

#define NAME_SIDE HONBU_SCAN_MM (2.6)
#define MIN_BLOT HONBU_SCAN_MM (2)

/* No dash or character has a stroke of twice this. */
#define HALF_LINE HONBU_SCAN_MM (2.7)
#define CLEARANCE 6
#define MIN_EVEN_SHARE 0.52
#define N_WAYS 48

/* How near each pixel is to print, from 0 to 255. */
static PIX *
spread (PIX *print)
{
  g_autoptr (PIX) grey = pixConvert1To8 (NULL, print, 0, 0xFF);
  g_autoptr (PIX) once = pixBlockconvGray (grey, NULL, 1, 1);

  return pixBlockconvGray (once, NULL, 2, 2);
}

/* Every fax thickens or thins print by its own amount, which is learnt from the page. Returns the
 * nearness from which print explains ink. */
static int
learn_spread (PIX *nearness, PIX *ink)
{
  HonbuPlane near = honbu_plane_of (nearness);
  HonbuPlane inked = honbu_plane_of (ink);
  double counts[N_LEVELS][2] = { 0 };
  int level = 1;

  for (int y = 0; y < near.height; y++)
    for (int x = 0; x < near.width; x++)
      counts[honbu_plane_get (&near, x, y) * N_LEVELS / 256][honbu_plane_has (&inked, x, y)]++;

  double dirt = counts[0][1] / (counts[0][0] + counts[0][1] + 1);

  while (level < MAX_LEVEL
         && counts[level][1] < (dirt + MAX_CHANCE) * (counts[level][0] + counts[level][1]))
    level++;
  return level * 256 / N_LEVELS;
}

/* Faint ink fills the gaps of a character, but only a pen makes them black. */
static PIX *
find_too_dark (const HonbuScan *map, PIX *print)
{
  g_autoptr (PIX) sharp = pixConvert1To8 (NULL, print, 0, 0xFF);
  g_autoptr (PIX) once = pixBlockconvGray (sharp, NULL, 1, 1);
  g_autoptr (PIX) twice = pixBlockconvGray (once, NULL, 1, 1);
  int counts[N_LEVELS][256] = { 0 };
  HonbuPlane near = honbu_plane_of (twice);
  HonbuPlane grey = honbu_plane_of (map->grey);
  PIX *too_dark = pixCreateTemplate (print);
  int totals[N_LEVELS] = { 0 };
  int limits[N_LEVELS];

  for (int y = 0; y < near.height; y++)
    for (int x = 0; x < near.width; x++)
      {
        int level = honbu_plane_get (&near, x, y) * N_LEVELS / 256;

        counts[level][honbu_plane_get (&grey, x, y)]++;
        totals[level]++;
      }

  for (int level = 0; level < N_LEVELS; level++)
    {
      int usual = 0;

      for (int below = counts[level][0]; below < USUAL_SHARE * totals[level];)
        below += counts[level][++usual];
      limits[level] = MAX (usual + (int) (EXCESS * map->black),
                           level > 0 ? limits[level - 1] : (int) (0.6 * map->black));
    }

  for (int y = 0; y < near.height; y++)
    for (int x = 0; x < near.width; x++)
      if (honbu_plane_get (&grey, x, y) > limits[honbu_plane_get (&near, x, y) * N_LEVELS / 256])
        pixSetPixel (too_dark, x, y, 1);
  return too_dark;
}

/* A small blot beside print that is missing is that print, which has slipped. */
static void
remove_slipped (PIX *evidence, PIX *absent)
{
  g_autoptr (PIX) missing = pixOpenBrick (NULL, absent, 2, 2);
  g_autoptr (PIX) beside = honbu_mask_grow (missing, SLIP);
  g_autoptr (PIX) large = honbu_mask_keep_large (evidence, 2 * SLIP + 4);

  pixSubtract (beside, beside, large);
  pixSubtract (evidence, evidence, beside);
}

static gboolean
has_ink_at (const HonbuPlane *ink, HonbuPoint middle, HonbuPoint way, int along, int across)
{
  return honbu_plane_has (ink, (int) (middle.x + way.x * along - way.y * across),
                          (int) (middle.y + way.y * along + way.x * across));
}

/* Dashes that overlap are unbroken too, but not of one width. */
static gboolean
is_clear_line (const HonbuPlane *ink, HonbuPoint middle, HonbuPoint way)
{
  int widths[2 * CLEARANCE + 2] = { 0 };

  for (int r = 1; r <= HALF_LINE; r++)
    if (!has_ink_at (ink, middle, way, r, 0) || !has_ink_at (ink, middle, way, -r, 0))
      return FALSE;

  for (int r = -HALF_LINE; r <= HALF_LINE; r++)
    {
      int width = 0;

      for (int across = -CLEARANCE; across <= CLEARANCE; across++)
        width += has_ink_at (ink, middle, way, r, across) ? 1 : 0;
      if (!has_ink_at (ink, middle, way, r, CLEARANCE)
          && !has_ink_at (ink, middle, way, r, -CLEARANCE))
        widths[width]++;
    }

  for (gsize width = 2; width + 1 < G_N_ELEMENTS (widths); width++)
    if (widths[width] + widths[width + 1] >= MIN_EVEN_SHARE * 2 * HALF_LINE)
      return TRUE;
  return FALSE;
}

/* The ink of lines that are longer than any print, and have paper on both sides. */
static PIX *
find_clear_lines (PIX *mask)
{
  PIX *lines = pixCreateTemplate (mask);
  HonbuPlane ink = honbu_plane_of (mask);
  HonbuPoint ways[N_WAYS];

  for (int i = 0; i < N_WAYS; i++)
    ways[i] = (HonbuPoint){ cos (i * G_PI / N_WAYS), sin (i * G_PI / N_WAYS) };

  for (int y = 0; y < ink.height; y++)
    for (int x = y % 2; x < ink.width; x += 2)
      for (int i = 0; i < N_WAYS && honbu_plane_has (&ink, x, y); i++)
        if (is_clear_line (&ink, (HonbuPoint){ x + 0.5, y + 0.5 }, ways[i]))
          {
            honbu_mask_draw_line (
                lines, (HonbuPoint){ x - ways[i].x * HALF_LINE, y - ways[i].y * HALF_LINE },
                (HonbuPoint){ x + ways[i].x * HALF_LINE, y + ways[i].y * HALF_LINE }, 3);
            break;
          }
  return pixAnd (lines, lines, mask);
}

static PIX *
measure_density (PIX *mask)
{
  g_autoptr (PIX) grey = pixConvert1To8 (NULL, mask, 0, 0xFF);

  return pixBlockconvGray (grey, NULL, PART_REACH, PART_REACH);
}

static PIX *
find_displaced_parts (PIX *missing, PIX *print)
{
  double usual = honbu_mask_count (missing) / (honbu_mask_count (print) + 1.0);
  g_autoptr (PIX) lack = measure_density (missing);
  g_autoptr (PIX) allowed = measure_density (print);

  pixMultConstantGray (allowed, (l_float32) (MIN (usual, PALE_LACK) + MAX_LACK));

  g_autoptr (PIX) excess = pixSubtractGray (NULL, lack, allowed);
  g_autoptr (PIX) beyond = honbu_mask_from_grey (excess, 1);
  g_autoptr (PIX) enough = honbu_mask_from_grey (lack, MIN_LACK);

  return honbu_mask_grow (pixAnd (beyond, beyond, enough), PART_REACH);
}

static void
remove_displaced (HonbuPen *self, const HonbuScan *map, PIX *print)
{
  g_autoptr (PIX) parts = find_displaced_parts (self->missing, print);
  g_autoptr (PIX) suspect = honbu_mask_and (self->evidence, parts);

  if (honbu_mask_count (suspect) < MIN_DISPLACED)
    return;

  g_autoptr (PIX) dark = honbu_mask_from_grey (map->grey, (int) (DARK * map->black));
  g_autoptr (PIX) lines = find_clear_lines (dark);
  g_autoptr (PIX) figures = pixSelectBySize (self->evidence, 2 * HALF_LINE + 4, 2 * HALF_LINE + 4,
                                             8, L_SELECT_IF_BOTH, L_SELECT_IF_GTE, NULL);
  g_autoptr (PIX) near_lines = honbu_mask_grow (pixOr (lines, lines, figures), 3);
  g_autoptr (PIX) unexplained = honbu_mask_without (suspect, near_lines);

  /* Specks are no sign of anything. */
  g_autoptr (PIX) pieces = honbu_mask_keep_large (unexplained, SLIP + 2);

  gboolean pale = honbu_mask_count (self->missing) > PALE_LACK * honbu_mask_count (print);

  if (honbu_mask_count (pieces) >= (pale ? MIN_DISPLACED_PALE : MIN_DISPLACED))
    {
      self->displaced = honbu_mask_count (pieces);
      honbu_pen_erase (self, unexplained);
    }
}

HonbuPen *
honbu_pen_new (const HonbuScan *map, PIX *print)
{
  HonbuPen self = { .ink = honbu_mask_from_grey (map->grey, (int) (FAINT * map->black)) };
  g_autoptr (PIX) nearness = spread (print);
  g_autoptr (PIX) cover = honbu_mask_from_grey (nearness, learn_spread (nearness, self.ink));
  g_autoptr (PIX) dark = honbu_mask_from_grey (map->grey, (int) (DARK * map->black));

  pixOr (cover, cover, print);
  pixOr (cover, cover, map->streaks);
  pixSetOrClearBorder (cover, EDGE, EDGE, EDGE, EDGE, PIX_SET);

  g_autoptr (PIX) faint = honbu_mask_without (self.ink, cover);
  g_autoptr (PIX) seeds = honbu_mask_without (dark, cover);
  g_autoptr (PIX) pale = honbu_mask_keep_large (faint, MIN_PALE);
  g_autoptr (PIX) grown = pixSeedfillBinary (NULL, pixOr (seeds, seeds, pale), faint, 8);
  g_autoptr (PIX) closed = pixCloseBrick (NULL, cover, 3, 3);

  g_autoptr (PIX) too_dark = find_too_dark (map, print);

  pixSetOrClearBorder (too_dark, EDGE, EDGE, EDGE, EDGE, PIX_CLR);
  pixSubtract (too_dark, too_dark, map->streaks);
  pixOr (grown, grown, too_dark);
  self.missing = honbu_mask_without (print, self.ink);
  remove_slipped (grown, self.missing);
  self.evidence = pixSelectByArea (grown, MIN_EVIDENCE_PIXELS, 8, L_SELECT_IF_GTE, NULL);
  self.crowded = pixOpenBrick (NULL, closed, NAME_SIDE, NAME_SIDE);
  remove_displaced (&self, map, print);
  return g_memdup2 (&self, sizeof self);
}

HonbuPen *
honbu_pen_new_guessed (const HonbuScan *map)
{
  HonbuPen self = { .ink = honbu_mask_from_grey (map->grey, (int) (DARK * map->black)),
                    .guessed = TRUE };

  self.evidence = find_clear_lines (self.ink);
  pixSubtract (self.evidence, self.evidence, map->streaks);
  pixSetOrClearBorder (self.evidence, EDGE, EDGE, EDGE, EDGE, PIX_CLR);
  self.crowded = pixCreateTemplate (self.ink);
  self.missing = pixCreateTemplate (self.ink);
  return g_memdup2 (&self, sizeof self);
}

void
honbu_pen_free (HonbuPen *self)
{
  honbu_pix_free (self->ink);
  honbu_pix_free (self->evidence);
  honbu_pix_free (self->crowded);
  honbu_pix_free (self->missing);
  g_free (self);
}

PIX *
honbu_pen_join (const HonbuPen *self)
{
  g_autoptr (PIX) lines = honbu_mask_keep_large (self->evidence, BREAK + 2);
  g_autoptr (PIX) bridges = pixCloseSafeBrick (NULL, lines, BREAK, BREAK);
  PIX *joined = pixCopy (NULL, self->evidence);

  for (int step = 0; step < JOIN_REACH; step++)
    {
      pixDilateBrick (joined, joined, 3, 3);
      pixAnd (joined, joined, self->ink);
    }
  return pixOr (joined, joined, bridges);
}

int
honbu_pen_weigh (const HonbuPen *self, PIX *area)
{
  g_autoptr (PIX) added = honbu_mask_and (self->evidence, area);
  g_autoptr (PIX) beside = honbu_mask_grow (added, SLIP);
  g_autoptr (PIX) lost = honbu_mask_and (self->missing, beside);

  return honbu_mask_count (added) - honbu_mask_count (lost);
}

void
honbu_pen_erase (HonbuPen *self, PIX *area)
{
  pixSubtract (self->evidence, self->evidence, area);
}

int
honbu_pen_count_blots (const HonbuPen *self)
{
  g_autoptr (PIX) long_enough = honbu_mask_keep_large (self->evidence, MIN_BLOT);
  g_autoptr (PIX) large = pixSelectByArea (long_enough, HONBU_SCAN_AREA (1.6), 8, L_SELECT_IF_GTE,
                                           NULL);
  g_autoptr (PIX) thin = honbu_mask_keep_large (self->evidence, 2 * MIN_BLOT);
  l_int32 count = 0;

  pixCountConnComp (pixOr (thin, thin, large), 8, &count);
  return count;
}
