/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "fax/honbu-traces.h"

#include <math.h>

#include "fax/honbu-blot-path.h"

#define TOLERANCE 1.5
#define MAX_PASSES 3

/* Two ends are one line if they are this near, or face each other across this much ink. */
#define MIN_PIECE HONBU_SCAN_MM (1.5)
#define MAX_BREAK HONBU_SCAN_MM (2)
#define MAX_HIDDEN HONBU_SCAN_MM (22)
#define MIN_FACING 0.6
#define MAX_ENDS 400

#define MIN_HOLE HONBU_SCAN_AREA (6)

/* Closing a hole by this much takes out what a name or another mark bites from it. */
#define BITE HONBU_SCAN_MM (3.2)

/* What lies this near a loop is its overshoot. */
#define LOOP_MARGIN HONBU_SCAN_MM (2.5)

/* A stroke closes if its ends are within this share of its length, or more if the frame cut it. */
#define MAX_OPENING 0.16
#define MAX_CUT_OPENING 0.45
#define MAX_OPENING_PIXELS HONBU_SCAN_MM (15)

#define MIN_STROKE HONBU_SCAN_MM (6)
#define MIN_FAINT_STROKE HONBU_SCAN_MM (11)
#define MIN_BRANCH HONBU_SCAN_MM (9)

#define MIN_SPOT HONBU_SCAN_MM (2.2)
#define MAX_SPOT HONBU_SCAN_MM (15)
#define MIN_SPOT_AREA HONBU_SCAN_AREA (3)
#define MIN_STROKE_AREA HONBU_SCAN_AREA (2)

typedef struct
{
  HonbuPoint point;
  HonbuPoint heading;
  guint piece;
  double length; /* of its piece */
  gboolean joined;
} End;

static HonbuPoint
get_point (const GArray *path, guint index)
{
  return g_array_index (path, HonbuPoint, index);
}

static HonbuPoint
get_heading (HonbuPoint from, HonbuPoint to)
{
  double distance = MAX (honbu_point_get_distance (from, to), 1e-6);

  return (HonbuPoint){ (to.x - from.x) / distance, (to.y - from.y) / distance };
}

static GArray *
list_ends (PIX *joined, PIX *evidence)
{
  g_autoptr (PIX) large = honbu_mask_keep_large (joined, MIN_PIECE);
  g_autoptr (GArray) blots = honbu_mask_list_blots (large);
  GArray *ends = g_array_new (FALSE, FALSE, sizeof (End));

  for (guint i = 0; i < blots->len && ends->len < MAX_ENDS; i++)
    {
      g_autoptr (GArray) path = honbu_blot_find_path (&g_array_index (blots, HonbuBlot, i),
                                                      evidence);

      if (path->len < MIN_PIECE)
        continue;

      guint last = path->len - 1;
      guint back = MIN (last, HONBU_SCAN_MM (3));
      End both[] = { { get_point (path, 0),
                       get_heading (get_point (path, back), get_point (path, 0)), i, path->len },
                     { get_point (path, last),
                       get_heading (get_point (path, last - back), get_point (path, last)), i,
                       path->len } };

      g_array_append_vals (ends, both, 2);
    }
  return ends;
}

static gboolean
can_join (const HonbuPlane *ink, const End *a, const End *b)
{
  double distance = honbu_point_get_distance (a->point, b->point);
  HonbuPoint way = get_heading (a->point, b->point);
  double facing = MIN (way.x * a->heading.x + way.y * a->heading.y,
                       -way.x * b->heading.x - way.y * b->heading.y);
  int blank = 0;

  if (distance > MAX_HIDDEN || (a->piece == b->piece && a->length < 2 * distance)
      || MAX (a->length, b->length) < 2 * MIN_PIECE)
    return FALSE;

  for (int i = 0; i < distance; i++)
    blank += honbu_plane_has (ink, (int) (a->point.x + way.x * i), (int) (a->point.y + way.y * i))
                 ? 0
                 : 1;
  return facing >= MIN_FACING && (blank <= 3 || (distance <= 2 * MAX_BREAK && blank <= MAX_BREAK));
}

/* The pen's lines, mended where print hides them or the fax has lost them. */
static PIX *
mend_lines (const HonbuPen *pen)
{
  PIX *joined = honbu_pen_join (pen);
  g_autoptr (GArray) ends = list_ends (joined, pen->evidence);
  g_autoptr (PIX) grown = honbu_mask_grow (pen->ink, 1);
  HonbuPlane ink = honbu_plane_of (grown);

  for (guint i = 0; i < ends->len; i++)
    {
      End *end = &g_array_index (ends, End, i);
      End *nearest = NULL;

      for (guint j = i + 1; !end->joined && j < ends->len; j++)
        {
          End *other = &g_array_index (ends, End, j);

          if (!other->joined && can_join (&ink, end, other)
              && (nearest == NULL
                  || honbu_point_get_distance (end->point, other->point)
                         < honbu_point_get_distance (end->point, nearest->point)))
            nearest = other;
        }
      if (nearest != NULL)
        {
          nearest->joined = TRUE;
          honbu_mask_draw_line (joined, end->point, nearest->point, 3);
        }
    }
  return joined;
}

static void
add_mark (GArray *marks, HonbuShape shape, const GArray *path)
{
  g_autoptr (GArray) simple = honbu_path_simplify (path, TOLERANCE);
  gboolean closed = honbu_point_get_distance (get_point (simple, 0),
                                              get_point (simple, simple->len - 1))
                    < TOLERANCE;
  guint length = simple->len - (shape == HONBU_SHAPE_AREA && closed ? 1 : 0);

  if (length > shape)
    honbu_marks_add (marks, shape, (gconstpointer) simple->data, length);
}

static void
add_outlines (GArray *marks, PIX *areas)
{
  PTAA *outlines = pixGetOuterBordersPtaa (areas);

  for (int i = 0; outlines != NULL && i < ptaaGetCount (outlines); i++)
    {
      g_autoptr (GArray) path = g_array_new (FALSE, FALSE, sizeof (HonbuPoint));
      PTA *outline = ptaaGetPta (outlines, i, L_CLONE);

      for (int k = 0; k < ptaGetCount (outline); k++)
        {
          l_int32 x = 0;
          l_int32 y = 0;

          ptaGetIPt (outline, k, &x, &y);
          g_array_append_vals (path, &(HonbuPoint){ x + 0.5, y + 0.5 }, 1);
        }
      ptaDestroy (&outline);
      add_mark (marks, HONBU_SHAPE_AREA, path);
    }
  ptaaDestroy (&outlines);
}

/* Finds the outermost. */
static gboolean
find_loops_once (HonbuPen *pen, GArray *marks)
{
  g_autoptr (PIX) lines = mend_lines (pen);
  g_autoptr (PIX) holes = pixHolesByFilling (lines, 4);
  g_autoptr (PIX) open = honbu_mask_without (holes, pen->crowded);
  g_autoptr (PIX) seeds = pixSelectByArea (open, MIN_HOLE, 4, L_SELECT_IF_GTE, NULL);

  if (honbu_mask_count (seeds) == 0)
    return FALSE;

  g_autoptr (PIX) large = pixSeedfillBinary (NULL, seeds, holes, 4);
  g_autoptr (PIX) near_pen = honbu_mask_grow (pen->evidence, 2);
  g_autoptr (PIX) print = honbu_mask_without (lines, near_pen);

  /* The hole takes in the print that is joined to the inside of the loop. */
  pixOr (print, print, large);
  for (int step = 0; step < HONBU_SCAN_MM (1.2); step++)
    {
      pixDilateBrick (large, large, 3, 3);
      pixAnd (large, large, print);
    }

  g_autoptr (PIX) closed = pixCloseSafeBrick (NULL, large, BITE, BITE);
  g_autoptr (PIX) islands = pixHolesByFilling (closed, 4);
  g_autoptr (PIX) inside = pixOr (NULL, closed, islands);
  g_autoptr (PIX) areas = honbu_mask_grow (inside, 2);
  g_autoptr (PIX) reach = honbu_mask_grow (areas, LOOP_MARGIN);
  g_autoptr (PIX) core = pixErodeBrick (NULL, inside, 9, 9);
  g_autoptr (PIX) band = honbu_mask_without (reach, core);

  add_outlines (marks, areas);
  honbu_pen_erase (pen, band);
  return TRUE;
}

static gboolean
is_at_edge (const HonbuPlane *map, HonbuPoint point)
{
  return MIN (MIN (point.x, point.y), MIN (map->width - point.x, map->height - point.y))
         < HONBU_SCAN_MM (1.5);
}

static gboolean
closes (const HonbuPlane *map, const GArray *path)
{
  HonbuPoint first = get_point (path, 0);
  HonbuPoint last = get_point (path, path->len - 1);
  double opening = honbu_point_get_distance (first, last);
  double length = honbu_path_get_length (path);
  double area = 0;

  for (guint i = 0; i < path->len; i++)
    {
      HonbuPoint next = get_point (path, (i + 1) % path->len);

      area += (get_point (path, i).x * next.y - next.x * get_point (path, i).y) / 2;
    }

  /* A line that is drawn there and back encloses nothing. */
  return fabs (area) > length * length / 80
         && (is_at_edge (map, first) && is_at_edge (map, last)
                 ? opening < MAX_CUT_OPENING * length
                 : opening < MIN (MAX_OPENING * length, MAX_OPENING_PIXELS));
}

/* Along a dashed line a pen shows only in the gaps, which a few specks could fill as well. */
static gboolean
is_stroke (const HonbuPen *pen, const GArray *path)
{
  HonbuPlane evidence = honbu_plane_of (pen->evidence);
  HonbuPlane crowded = honbu_plane_of (pen->crowded);
  double length = honbu_path_get_length (path);
  double shown = 0;
  double open = 0;

  for (guint i = 0; i < path->len; i++)
    {
      HonbuPoint point = get_point (path, i);
      gboolean seen = FALSE;

      for (int k = 0; k < 9; k++)
        seen |= honbu_plane_has (&evidence, (int) point.x + k % 3 - 1, (int) point.y + k / 3 - 1);
      shown += seen ? length / path->len : 0;
      open += seen || !honbu_plane_has (&crowded, (int) point.x, (int) point.y) ? length / path->len
                                                                                : 0;
    }
  if (pen->guessed)
    return shown >= MAX (MIN_FAINT_STROKE, 0.6 * length);
  return (length >= MIN_STROKE && shown >= MAX (0.45 * open, 0.7 * MIN_STROKE))
         || (open >= MIN_FAINT_STROKE && shown >= 0.15 * open);
}

/* A small blot that is more than its path is a cross too crooked to be seen as one, or a dot. */
static gboolean
take_spot (HonbuPen *pen, const HonbuBlot *blot, const GArray *path, GArray *marks)
{
  g_autoptr (PIX) whole = pixCreateTemplate (pen->evidence);
  g_autoptr (PIX) line = honbu_path_draw (path, pen->evidence);

  honbu_blot_paint (blot, whole);

  g_autoptr (PIX) all = honbu_mask_and (whole, pen->evidence);
  g_autoptr (PIX) own = honbu_mask_keep_large (all, HONBU_SCAN_MM (1));
  g_autoptr (PIX) off_path = honbu_mask_without (own, line);
  int area = honbu_mask_count (own);
  BOX *box = NULL;
  l_int32 width = 0;
  l_int32 height = 0;
  l_float32 x = 0;
  l_float32 y = 0;

  if (area < MIN_SPOT_AREA || honbu_pen_weigh (pen, own) < MAX (MIN_SPOT_AREA, 0.85 * area))
    return FALSE;

  pixClipToForeground (own, NULL, &box);
  boxGetGeometry (box, NULL, NULL, &width, &height);
  boxDestroy (&box);
  if (MIN (width, height) < MAX (MIN_SPOT, 0.45 * MAX (width, height))
      || MAX (width, height) > MAX_SPOT
      || (honbu_path_get_length (path) < MIN_STROKE ? area < 0.3 * width * height
                                                    : honbu_mask_count (off_path) < area * 0.18))
    return FALSE;

  pixCentroid (own, NULL, NULL, &x, &y);
  honbu_marks_add (marks, HONBU_SHAPE_POINT, &(HonbuPoint){ x + 0.5, y + 0.5 }, 1);
  honbu_pen_erase (pen, whole);
  return TRUE;
}

static gboolean
take_stroke (HonbuPen *pen, const GArray *path, GArray *marks)
{
  HonbuPlane map = honbu_plane_of (pen->evidence);

  if (!is_stroke (pen, path))
    return FALSE;

  g_autoptr (PIX) line = honbu_path_draw (path, pen->evidence);

  if (honbu_pen_weigh (pen, line) < MIN_STROKE_AREA)
    return FALSE;

  add_mark (marks, closes (&map, path) ? HONBU_SHAPE_AREA : HONBU_SHAPE_LINE, path);
  honbu_pen_erase (pen, line);
  return TRUE;
}

/* What is left of a loop that overshoots lies along it. */
static gboolean
is_tail (const GArray *marks, const GArray *path)
{
  for (guint i = 0; honbu_path_get_length (path) < 2 * MIN_BRANCH && i < marks->len; i++)
    {
      const HonbuMark *mark = &g_array_index (marks, HonbuMark, i);

      for (guint k = 0; mark->shape == HONBU_SHAPE_AREA && k < mark->points->len; k++)
        if (MIN (honbu_point_get_distance (get_point (mark->points, k), get_point (path, 0)),
                 honbu_point_get_distance (get_point (mark->points, k),
                                           get_point (path, path->len - 1)))
            < 2 * LOOP_MARGIN)
          return honbu_path_get_length (path) < MIN_BRANCH;
    }
  return FALSE;
}

void
honbu_traces_find_loops (HonbuPen *pen, GArray *marks)
{
  int pass = 0;

  while (pass < MAX_PASSES && find_loops_once (pen, marks))
    pass++;
}

void
honbu_traces_find_strokes (HonbuPen *pen, GArray *marks)
{
  gboolean found = TRUE;

  /* Each pass takes one path from each blot, and so finds another branch of a fork. */
  for (int pass = 0; found && pass < MAX_PASSES; pass++)
    {
      g_autoptr (PIX) lines = mend_lines (pen);
      g_autoptr (PIX) large = honbu_mask_keep_large (lines, MIN_SPOT);
      g_autoptr (GArray) blots = honbu_mask_list_blots (large);

      found = FALSE;
      for (guint i = 0; i < blots->len; i++)
        {
          const HonbuBlot *blot = &g_array_index (blots, HonbuBlot, i);
          g_autoptr (GArray) path = honbu_blot_find_path (blot, pen->evidence);

          if (path->len >= MIN_SPOT / 2 && !is_tail (marks, path)
              && (pass > 0 || pen->guessed || pen->displaced > 0
                  || !take_spot (pen, blot, path, marks))
              && (pass == 0 || honbu_path_get_length (path) >= MIN_BRANCH))
            found |= take_stroke (pen, path, marks);
        }
    }
}
