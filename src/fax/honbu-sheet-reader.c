/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "fax/honbu-sheet-reader.h"

#include <math.h>

#include "fax/honbu-crosses.h"
#include "fax/honbu-habits.h"
#include "fax/honbu-scan-map.h"
#include "fax/honbu-sheet-register.h"
#include "fax/honbu-ticks.h"
#include "fax/honbu-traces.h"

/* In millimetres. A sheet whose anchors miss by more is too crumpled to trust. */
#define MAX_MISS 2.5

/* A map that shows this share of its print is in place. One that shows less may just be pale,
 * unless it has more than so many blots that nothing explains. */
#define GOOD_MATCH 0.8
#define MAX_BLOTS 8

/* With more print than this out of place, no mark's position is to be trusted. */
#define MAX_DISPLACED HONBU_SCAN_AREA (110)

/* With no code to vouch for it, a pale map must still show this much. */
#define MIN_UNCODED_MATCH 0.45

/* With more pen than this, or more marks, a map is a smear or a page of notes. */
#define MAX_PEN_SHARE 0.12
#define MAX_MARKS 40

/* Pixels along the page's longer side when it is searched for a code. */
#define SEARCH_LENGTH 1400

/* Returns the number of blots that are left unread. */
static int
find_marks (HonbuPen *pen, GArray *marks)
{
  if (honbu_mask_count (pen->evidence)
      > MAX_PEN_SHARE * pixGetWidth (pen->ink) * pixGetHeight (pen->ink))
    return G_MAXINT;

  gboolean written = honbu_habits_erase_words (pen);

  honbu_crosses_find (pen, marks);

  guint n_crosses = marks->len;

  /* A cross that touches a loop stands alone once that is gone. */
  honbu_traces_find_loops (pen, marks);
  if (marks->len > n_crosses)
    honbu_crosses_find (pen, marks);
  honbu_traces_find_strokes (pen, marks);

  if (marks->len <= MAX_MARKS)
    return honbu_pen_count_blots (pen) + (honbu_habits_remove (marks) || written ? 1 : 0);

  g_array_set_size (marks, 0);
  return G_MAXINT;
}

static gboolean
find_code (const HonbuInk *ink, HonbuSheetCode *code)
{
  g_autoptr (PIX) grey = honbu_ink_resample (ink, SEARCH_LENGTH
                                                      / MAX (ink->paper_width, ink->paper_height));
  HonbuPlane plane = honbu_plane_of (grey);
  g_autofree guint8 *picture = g_new (guint8, (gsize) plane.width * (gsize) plane.height);

  for (int i = 0; i < plane.width * plane.height; i++)
    picture[i] = (guint8) (0xFF - honbu_plane_get (&plane, i % plane.width, i / plane.width));
  return honbu_sheet_code_from_picture (code, picture, (guint) plane.width, (guint) plane.height);
}

/* The turn that makes the sheet's sides upright. */
static double
measure_turn (const HonbuAnchors *anchors)
{
  cairo_matrix_t matrix = honbu_homography_linearise (
      &anchors->to_paper, (HonbuPoint){ HONBU_SHEET_WIDTH / 2.0, HONBU_SHEET_HEIGHT / 2.0 });

  return -atan2 (matrix.yx - matrix.xy, matrix.xx + matrix.yy) * 180 / G_PI;
}

static void
store_points (HonbuRecord *fax,
              const HonbuPage *page,
              const HonbuAnchors *anchors,
              const HonbuSheetCode *code)
{
  g_autoptr (GArray) points = g_array_new (FALSE, FALSE, sizeof (HonbuControlPoint));

  for (int i = 0; i < HONBU_SHEET_N_ANCHORS; i++)
    {
      HonbuPoint pixel = honbu_page_from_paper (page, anchors->places[i]);
      HonbuPosition position = honbu_sheet_code_locate (code, honbu_sheet_anchors[i]);
      HonbuControlPoint point = { { round (pixel.x * 10) / 10, round (pixel.y * 10) / 10 },
                                  { round (position.lon * 1e8) / 1e8,
                                    round (position.lat * 1e8) / 1e8 } };

      if (anchors->found[i] && honbu_page_contains (page, point.pixel))
        g_array_append_val (points, point);
    }
  honbu_fax_set_points (fax, points);
}

/* A mark was read against the print, which is more exact than the anchors. So it is stored as the
 * pixel that those give for its position. */
static void
store_marks (HonbuRecord *fax,
             const HonbuPage *page,
             const HonbuRegistration *registration,
             const HonbuSheetCode *code,
             GArray *marks)
{
  HonbuPoint limit = honbu_page_get_corner (page, 3);

  for (guint i = 0; i < marks->len; i++)
    for (guint k = 0; k < g_array_index (marks, HonbuMark, i).points->len; k++)
      {
        HonbuPoint *point = &g_array_index (g_array_index (marks, HonbuMark, i).points, HonbuPoint,
                                            k);
        HonbuPoint pixel = honbu_registration_find (
            registration, page,
            honbu_sheet_code_locate (
                code, (HonbuPoint){ HONBU_SHEET_MAP.x + point->x / HONBU_SCAN_DENSITY,
                                    HONBU_SHEET_MAP.y + point->y / HONBU_SCAN_DENSITY }));

        *point = (HonbuPoint){ CLAMP (pixel.x, 0, limit.x), CLAMP (pixel.y, 0, limit.y) };
      }
  honbu_fax_set_marks (fax, marks);
}

static HonbuFaxDoubts
store_ticks (HonbuRecord *fax, const HonbuScan *scan)
{
  gboolean ticked[HONBU_SHEET_N_BOXES];
  HonbuFaxDoubts doubts = honbu_ticks_read (scan, ticked) ? 0 : HONBU_DOUBT_TICKS;

  honbu_record_put (fax, "ticks", NULL);
  for (guint i = 0; i < HONBU_SHEET_N_BOXES; i++)
    if (ticked[i])
      honbu_fax_add_tick (fax, &honbu_sheet_boxes[i]);
  for (guint i = 0; i < HONBU_SHEET_N_BOXES; i++)
    if (ticked[i] && honbu_fax_get_answer (fax, honbu_sheet_boxes[i].field->name) == NULL)
      doubts |= HONBU_DOUBT_TICKS;
  return doubts;
}

/* Returns FALSE if the map is not the one that @code stands for. */
static gboolean
read_map (HonbuStore *store,
          const HonbuScan *map,
          const HonbuSheetCode *code,
          double min_match,
          GArray *marks,
          HonbuFaxDoubts *doubts)
{
  g_autoptr (PIX) print = honbu_sheet_load_print (store, code);

  if (print == NULL)
    {
      g_autoptr (HonbuPen) pen = code->pictured ? NULL : honbu_pen_new_guessed (map);

      if (pen != NULL)
        find_marks (pen, marks);
      *doubts |= HONBU_DOUBT_PRINT;
      return TRUE;
    }

  g_autoptr (HonbuScan) aligned = honbu_scan_align_map (map, print);
  g_autoptr (HonbuPen) pen = honbu_pen_new (aligned, print);

  /* Each alignment reaches only so far. */
  if (pen->displaced > 0)
    {
      g_autoptr (HonbuScan) first = g_steal_pointer (&aligned);

      aligned = honbu_scan_align_map (first, print);
      honbu_pen_free (pen);
      pen = honbu_pen_new (aligned, print);
    }
  if (pen->displaced > MAX_DISPLACED)
    return FALSE;

  double match = honbu_scan_match_map (aligned, print);
  int n_unread = find_marks (pen, marks);

  if (pen->displaced > 0)
    *doubts |= HONBU_DOUBT_SHAPE;
  else if (n_unread > 0)
    *doubts |= HONBU_DOUBT_INK;
  return match >= GOOD_MATCH || (match >= min_match && n_unread <= MAX_BLOTS);
}

/* Nothing that was read from a page that cannot be trusted is kept, but which sheet it is. */
static void
store_outcome (HonbuRecord *fax,
               HonbuFaxReading reading,
               HonbuFaxDoubts doubts,
               const HonbuSheetCode *code)
{
  g_autofree char *text = code != NULL ? honbu_sheet_code_to_text (code) : NULL;

  honbu_record_put (fax, "sheet", text);
  honbu_fax_set_reading (fax, reading, doubts);
  if (reading == HONBU_FAX_DOUBTFUL)
    {
      honbu_record_put (fax, "points", NULL);
      honbu_record_put (fax, "marks", NULL);
      honbu_record_put (fax, "ticks", NULL);
    }
}

gboolean
honbu_sheet_read (HonbuStore *store,
                  const HonbuPage *page,
                  const HonbuInk *ink,
                  const HonbuSheetCode *known,
                  HonbuRecord *fax)
{
  HonbuAnchors anchors;
  g_autoptr (HonbuScan) scan = honbu_anchors_find (&anchors, ink) && anchors.miss <= MAX_MISS
                                   ? honbu_scan_new (ink, &anchors)
                                   : NULL;
  g_autoptr (HonbuScan) map = scan != NULL ? honbu_scan_cut_map (scan) : NULL;
  HonbuSheetCode code = { 0 };

  /* A code from elsewhere on the page may be another sheet's, so that one only names a page that is
   * not placed. */
  gboolean coded = (scan != NULL && honbu_scan_read_code (scan, &code))
                   || (map == NULL && find_code (ink, &code));

  if (map == NULL && !coded && anchors.n_found < HONBU_SHEET_N_ANCHORS)
    return FALSE;
  if (anchors.n_found > 0)
    honbu_fax_set_turn (fax, measure_turn (&anchors));
  if (map == NULL)
    {
      store_outcome (fax, HONBU_FAX_DOUBTFUL, 0, coded ? &code : NULL);
      return TRUE;
    }

  g_autoptr (GArray) marks = honbu_marks_new ();
  HonbuFaxDoubts doubts = store_ticks (fax, scan);
  HonbuRegistration registration;

  if (!coded && known == NULL)
    {
      store_outcome (fax, HONBU_FAX_NUMBER, doubts, NULL);
      return TRUE;
    }

  code = coded ? code : *known;
  store_points (fax, page, &anchors, &code);
  if (honbu_fax_register (fax, page, &registration, NULL)
      && read_map (store, map, &code, coded ? 0 : MIN_UNCODED_MATCH, marks, &doubts))
    {
      store_marks (fax, page, &registration, &code, marks);
      store_outcome (fax, HONBU_FAX_SHEET, doubts, &code);
    }
  else
    store_outcome (fax, HONBU_FAX_DOUBTFUL, 0, &code);
  return TRUE;
}
