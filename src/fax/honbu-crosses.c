/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "fax/honbu-crosses.h"

#include <math.h>

#include "fax/honbu-blot-path.h"

/* A cross is a spot from which ink runs out in two pairs of opposite directions, and then ends. Its
 * arms are followed over print as well, so one that lies on a name is found by its tips. */

#define N_RAYS 72
#define HALF_TURN (N_RAYS / 2)

/* In rays: how far an arm may be from opposite its partner, and how near to the other pair. */
#define MAX_BEND 3
#define MIN_ANGLE 8

/* In pixels. Within the core, every ray has ink. */
#define CORE 5
#define MIN_ARM HONBU_SCAN_MM (1.5)
#define MAX_ARM HONBU_SCAN_MM (22)
#define MAX_GAP 5
#define MIN_HITS 3

/* Of the evidence, the share that must lie on the arms. */
#define MIN_EXPLAINED 0.75

/* Farther than this from the middle of a line, ink is not that line's. */
#define HALF_WIDTH 5.5
#define MIN_OWN_EVIDENCE HONBU_SCAN_AREA (0.35)

/* The fainter stroke has at least this share of the other's evidence. */
#define MIN_BALANCE 0.17
#define MIN_WEIGHT HONBU_SCAN_AREA (2.4)

/* A blot that is one line this long, but for this share of it, is no cross however it bends. */
#define MIN_LINE HONBU_SCAN_MM (11)
#define MAX_OFF_LINE 0.07

#define MAX_CANDIDATES 4000

typedef struct
{
  HonbuPlane ink; /* grown, since no arm is quite straight */
  HonbuPlane evidence;
  HonbuPlane near_evidence;
  GArray *blots; /* of evidence, joined through print */
  HonbuPoint directions[N_RAYS];
} Search;

typedef struct
{
  int ink;      /* how far it runs */
  int evidence; /* where the last evidence on it is; 0 if there is too little */
} Ray;

typedef struct
{
  HonbuPoint centre;
  HonbuPoint tips[4];
  double score;
} Cross;

static HonbuPoint
advance (HonbuPoint from, HonbuPoint direction, double distance)
{
  return (HonbuPoint){ from.x + direction.x * distance, from.y + direction.y * distance };
}

static Ray
follow_ray (const Search *self, HonbuPoint centre, int index)
{
  Ray ray = { 0 };
  int hits = 0;
  int gaps = 0;

  for (int r = 1; r <= MAX_ARM && r - ray.ink <= MAX_GAP; r++)
    {
      HonbuPoint at = advance (centre, self->directions[index], r);

      if (!honbu_plane_has (&self->ink, (int) at.x, (int) at.y))
        continue;

      /* One break is a white streak. Several are the dashes of a line. */
      gaps += r - ray.ink - 1;
      if (gaps > MAX_GAP)
        break;

      ray.ink = r;
      if (r > CORE && honbu_plane_has (&self->near_evidence, (int) at.x, (int) at.y)
          && ++hits >= MIN_HITS)
        ray.evidence = r;
    }
  return ray;
}

/* One arm may lie wholly on print. It is then taken to be as long as its partner. */
static int
measure_arm (const Ray *arm, const Ray *partner)
{
  return arm->evidence >= MIN_ARM ? arm->evidence : MIN (arm->ink, partner->evidence);
}

typedef struct
{
  int rays[2];
  int lengths[2];
  gboolean hidden;
  double score;
} Stroke;

static Stroke
find_stroke (const Ray rays[N_RAYS], int index)
{
  Stroke best = { 0 };

  for (int bend = -MAX_BEND; bend <= MAX_BEND; bend++)
    {
      int opposite = (index + HALF_TURN + bend) % N_RAYS;
      Stroke stroke = { { index, opposite },
                        { measure_arm (&rays[index], &rays[opposite]),
                          measure_arm (&rays[opposite], &rays[index]) },
                        MIN (rays[index].evidence, rays[opposite].evidence) < MIN_ARM };
      int shorter = MIN (stroke.lengths[0], stroke.lengths[1]);
      int longer = MAX (stroke.lengths[0], stroke.lengths[1]);

      stroke.score = (shorter + 0.5 * longer) * (stroke.hidden ? 0.6 : 1) * (1 - 0.03 * abs (bend));
      if (shorter >= MIN_ARM && shorter >= longer * (stroke.hidden ? 0.6 : 0.2)
          && stroke.score > best.score)
        best = stroke;
    }
  return best;
}

/* Between the arms of a cross there is no pen, as there is all round a blot or along a thick line.
 */
static gboolean
has_open_corners (const Ray rays[N_RAYS], const int arms[4], int shortest)
{
  for (int i = 0; i < 4; i++)
    {
      int from = arms[i];
      int angle = (arms[(i + 1) % 4] - from + N_RAYS) % N_RAYS;
      int least = G_MAXINT;

      for (int k = 1; k < angle; k++)
        least = MIN (least, rays[(from + k) % N_RAYS].evidence);
      if (least > shortest * 0.8)
        return FALSE;
    }
  return TRUE;
}

static gboolean
look_from (const Search *self, HonbuPoint centre, Cross *cross)
{
  Ray rays[N_RAYS];
  Stroke strokes[HALF_TURN];

  for (int i = 0; i < N_RAYS; i++)
    rays[i] = follow_ray (self, centre, i);
  for (int i = 0; i < HALF_TURN; i++)
    strokes[i] = find_stroke (rays, i);

  *cross = (Cross){ centre };
  for (int i = 0; i < HALF_TURN; i++)
    for (int j = i + MIN_ANGLE;
         strokes[i].score > 0 && j < MIN (HALF_TURN, i + HALF_TURN - MIN_ANGLE + 1); j++)
      {
        const Stroke *first = &strokes[i];
        const Stroke *second = &strokes[j];
        const int arms[] = { first->rays[0], second->rays[0], first->rays[1], second->rays[1] };
        const int lengths[] = { first->lengths[0], second->lengths[0], first->lengths[1],
                                second->lengths[1] };
        double score = MIN (first->score, second->score) * 2 + MAX (first->score, second->score);

        if (score <= cross->score
            || MIN (first->score, second->score) < 0.3 * MAX (first->score, second->score)
            || (first->hidden && second->hidden)
            || !has_open_corners (rays, arms,
                                  MIN (MIN (lengths[0], lengths[1]), MIN (lengths[2], lengths[3]))))
          continue;

        cross->score = score;
        for (int k = 0; k < 4; k++)
          cross->tips[k] = advance (centre, self->directions[arms[k]], lengths[k]);
      }
  return cross->score > 0;
}

static double
get_radius (const Cross *cross)
{
  double radius = 0;

  for (int i = 0; i < 4; i++)
    radius = MAX (radius, honbu_point_get_distance (cross->centre, cross->tips[i]));
  return radius;
}

/* Wide enough for the thickest pen, and for a long arm to curve. */
static PIX *
draw_arms (const Search *self, const Cross *cross)
{
  PIX *arms = pixCreate (self->ink.width, self->ink.height, 1);

  for (int i = 0; i < 4; i++)
    honbu_mask_draw_line (arms, cross->centre, cross->tips[i], 9 + (int) (get_radius (cross) / 12));
  return arms;
}

/* Counts the evidence within @radius of @centre: off the arms, and on them. */
static void
count_around (const Search *self,
              const HonbuPlane *arms,
              HonbuPoint centre,
              double radius,
              int counts[2])
{
  counts[0] = counts[1] = 0;
  for (int y = (int) (centre.y - radius); y <= centre.y + radius; y++)
    for (int x = (int) (centre.x - radius); x <= centre.x + radius; x++)
      if (honbu_plane_has (&self->evidence, x, y) && hypot (x - centre.x, y - centre.y) <= radius)
        counts[honbu_plane_has (arms, x, y)]++;
}

static double
get_offset (HonbuPoint point, HonbuPoint from, HonbuPoint to)
{
  return fabs ((point.x - from.x) * (to.y - from.y) - (point.y - from.y) * (to.x - from.x))
         / honbu_point_get_distance (from, to);
}

/* The evidence along one arm that cannot belong to the other stroke, in pixels. */
static int
count_own (const Search *self, const Cross *cross, int arm)
{
  HonbuPoint tip = cross->tips[arm];
  double length = honbu_point_get_distance (cross->centre, tip);
  HonbuPoint way = { (tip.x - cross->centre.x) / length, (tip.y - cross->centre.y) / length };
  int own = 0;

  for (int r = CORE; r <= length; r++)
    for (int side = -2; side <= 2; side++)
      {
        HonbuPoint at = advance (advance (cross->centre, way, r), (HonbuPoint){ -way.y, way.x },
                                 side);

        if (honbu_plane_has (&self->evidence, (int) at.x, (int) at.y)
            && MIN (get_offset (at, cross->centre, cross->tips[(arm + 1) % 4]),
                    get_offset (at, cross->centre, cross->tips[(arm + 3) % 4]))
                   > HALF_WIDTH)
          own++;
      }
  return own;
}

/* Scores @cross anew, by its evidence. One thick line that runs through print has ink on every
 * side, but evidence only along itself. */
static gboolean
weigh_strokes (const Search *self, Cross *cross)
{
  int strokes[2] = { 0 };
  int n_shown = 0;

  cross->score = 0;
  for (int arm = 0; arm < 4; arm++)
    {
      int own = count_own (self, cross, arm);

      strokes[arm % 2] += own;
      n_shown += own >= MIN_OWN_EVIDENCE / 2 ? 1 : 0;
      cross->score += sqrt (own);
    }
  return n_shown >= 3
         && MIN (strokes[0], strokes[1])
                >= MAX (MIN_OWN_EVIDENCE, MIN_BALANCE * MAX (strokes[0], strokes[1]));
}

/* Whether the arms are most of all that is joined to them. */
static gboolean
stands_alone (const Search *self, const HonbuPlane *arms, const Cross *cross)
{
  double reach = get_radius (cross);
  int counts[2] = { 0 };

  for (guint i = 0; i < self->blots->len; i++)
    {
      const HonbuBlot *blot = &g_array_index (self->blots, HonbuBlot, i);
      HonbuPlane mask = honbu_plane_of (blot->mask);
      int own[2] = { 0 };

      if (blot->x > cross->centre.x + reach || blot->x + mask.width < cross->centre.x - reach
          || blot->y > cross->centre.y + reach || blot->y + mask.height < cross->centre.y - reach)
        continue;

      for (int y = 0; y < mask.height; y++)
        for (int x = 0; x < mask.width; x++)
          if (honbu_plane_has (&mask, x, y)
              && honbu_plane_has (&self->evidence, blot->x + x, blot->y + y))
            own[honbu_plane_has (arms, blot->x + x, blot->y + y)]++;
      counts[0] += own[1] > 0 ? own[0] : 0;
      counts[1] += own[1];
    }
  return counts[1] >= MIN_EXPLAINED * (counts[0] + counts[1]);
}

/* A cross that touches another mark must be plain to see. Where two lines merely cross, or a loop
 * overshoots its start, the arms go on. */
static gboolean
is_plain (const Search *self, const HonbuPlane *arms, const Cross *cross)
{
  int counts[2];
  int n_free = 0;

  for (int i = 0; i < 4; i++)
    {
      double length = honbu_point_get_distance (cross->centre, cross->tips[i]);

      if (count_own (self, cross, i) < MAX (MIN_OWN_EVIDENCE, length - CORE))
        return FALSE;

      count_around (self, arms, cross->tips[i], HONBU_SCAN_MM (2.5), counts);
      n_free += counts[0] < HONBU_SCAN_AREA (0.3) ? 1 : 0;
    }
  return n_free >= 3;
}

static int
compare_crosses (gconstpointer a, gconstpointer b)
{
  double gap = ((const Cross *) b)->score - ((const Cross *) a)->score;

  return (gap > 0) - (gap < 0);
}

/* With a thick pen many spots near the crossing do as well as each other. */
static HonbuPoint
find_middle (const GArray *candidates, const Cross *best)
{
  HonbuPoint sum = { 0 };
  int count = 0;

  for (guint i = 0; i < candidates->len; i++)
    {
      const Cross *other = &g_array_index (candidates, Cross, i);

      if (other->score >= best->score * 0.93
          && honbu_point_get_distance (other->centre, best->centre) <= CORE + 1)
        {
          sum = (HonbuPoint){ sum.x + other->centre.x, sum.y + other->centre.y };
          count++;
        }
    }
  return (HonbuPoint){ sum.x / count, sum.y / count };
}

static GArray *
list_candidates (const Search *self, const HonbuPen *pen, PIX *evidence)
{
  g_autoptr (PIX) around = honbu_mask_grow (evidence, HONBU_SCAN_MM (2));
  g_autoptr (PIX) inked = honbu_mask_and (around, pen->ink);
  HonbuPlane spots = honbu_plane_of (inked);
  GArray *candidates = g_array_new (FALSE, FALSE, sizeof (Cross));
  Cross cross;

  for (int y = 0; y < spots.height; y += 2)
    for (int x = 0; x < spots.width; x += 2)
      if (honbu_plane_has (&spots, x, y)
          && look_from (self, (HonbuPoint){ x + 0.5, y + 0.5 }, &cross)
          && weigh_strokes (self, &cross))
        g_array_append_val (candidates, cross);

  g_array_sort (candidates, compare_crosses);
  return g_array_set_size (candidates, MIN (candidates->len, MAX_CANDIDATES));
}

static void
remove_lines (PIX *evidence, const GArray *blots)
{
  for (guint i = 0; i < blots->len; i++)
    {
      const HonbuBlot *blot = &g_array_index (blots, HonbuBlot, i);

      if (hypot (pixGetWidth (blot->mask), pixGetHeight (blot->mask)) < MIN_LINE)
        continue;

      g_autoptr (GArray) path = honbu_blot_find_path (blot, evidence);
      g_autoptr (PIX) line = honbu_path_draw (path, evidence);
      g_autoptr (PIX) own = pixCreateTemplate (evidence);

      honbu_blot_paint (blot, own);
      pixAnd (own, own, evidence);

      g_autoptr (PIX) off_line = honbu_mask_without (own, line);

      if (honbu_path_get_length (path) >= MIN_LINE
          && honbu_mask_count (off_line) <= MAX_OFF_LINE * honbu_mask_count (own))
        pixSubtract (evidence, evidence, own);
    }
}

/* Specks in a name can line up by chance, so some of a cross must show outside any. */
static gboolean
has_weight (const HonbuPen *pen, PIX *arms)
{
  g_autoptr (PIX) open = honbu_mask_without (arms, pen->crowded);

  pixAnd (open, open, pen->evidence);
  return honbu_pen_weigh (pen, arms) >= MIN_WEIGHT * (pen->displaced > 0 ? 2 : 1)
         && honbu_mask_count (open) >= MIN_OWN_EVIDENCE;
}

void
honbu_crosses_find (HonbuPen *pen, GArray *marks)
{
  g_autoptr (PIX) ink = honbu_mask_grow (pen->ink, 1);
  g_autoptr (PIX) evidence = honbu_mask_keep_large (pen->evidence, 4);
  g_autoptr (PIX) joined = honbu_pen_join (pen);
  g_autoptr (PIX) large = honbu_mask_keep_large (joined, 7);
  g_autoptr (GArray) blots = honbu_mask_list_blots (large);

  remove_lines (evidence, blots);

  g_autoptr (PIX) near_evidence = honbu_mask_grow (evidence, 1);
  g_autoptr (PIX) seeds = honbu_mask_keep_large (evidence, 7);
  Search search = { honbu_plane_of (ink), honbu_plane_of (evidence), honbu_plane_of (near_evidence),
                    blots };

  for (int i = 0; i < N_RAYS; i++)
    search.directions[i] = (HonbuPoint){ cos (i * 2 * G_PI / N_RAYS), sin (i * 2 * G_PI / N_RAYS) };

  g_autoptr (PIX) tried = pixCreateTemplate (ink);
  HonbuPlane tried_spots = honbu_plane_of (tried);
  g_autoptr (GArray) candidates = list_candidates (&search, pen, seeds);

  for (guint i = 0; i < candidates->len; i++)
    {
      const Cross *cross = &g_array_index (candidates, Cross, i);

      if (honbu_plane_has (&tried_spots, (int) cross->centre.x, (int) cross->centre.y))
        continue;

      honbu_mask_draw_line (tried, cross->centre, cross->centre, 5);

      g_autoptr (PIX) arms = draw_arms (&search, cross);
      HonbuPlane drawn = honbu_plane_of (arms);

      if ((!is_plain (&search, &drawn, cross)
           && (pen->guessed || !stands_alone (&search, &drawn, cross)))
          || !has_weight (pen, arms))
        continue;

      HonbuPoint middle = find_middle (candidates, cross);
      g_autoptr (PIX) area = honbu_mask_grow (arms, 2);

      honbu_marks_add (marks, HONBU_SHAPE_POINT, &middle, 1);
      honbu_pen_erase (pen, area);
      pixSubtract (evidence, evidence, area);
      pixOr (tried, tried, area);
    }
}
