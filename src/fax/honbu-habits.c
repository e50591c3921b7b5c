/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "fax/honbu-habits.h"

#include <math.h>

#define MAX_RING HONBU_SCAN_MM (20)

/* Writing is strokes this close together, in a band between these widths and this much longer. */
#define MAX_SPACING HONBU_SCAN_MM (3.2)
#define MIN_CHARACTER HONBU_SCAN_MM (3.6)
#define MAX_CHARACTER HONBU_SCAN_MM (16)
#define MIN_WORD 1.6
#define MIN_PIECES 3

typedef struct
{
  const HonbuMark *mark;
  HonbuPoint middle;
  double size;
  gboolean removed;
} Item;

static Item
measure (const HonbuMark *mark)
{
  HonbuPoint least = { INFINITY, INFINITY };
  HonbuPoint most = { -INFINITY, -INFINITY };

  for (guint i = 0; i < mark->points->len; i++)
    {
      HonbuPoint point = g_array_index (mark->points, HonbuPoint, i);

      least = (HonbuPoint){ MIN (least.x, point.x), MIN (least.y, point.y) };
      most = (HonbuPoint){ MAX (most.x, point.x), MAX (most.y, point.y) };
    }
  return (Item){ mark,
                 { (least.x + most.x) / 2, (least.y + most.y) / 2 },
                 MAX (most.x - least.x, most.y - least.y) };
}

static gboolean
encloses (const Item *area, const Item *item)
{
  const HonbuPoint *ring = (gconstpointer) area->mark->points->data;
  guint length = area->mark->points->len;
  gboolean inside = FALSE;

  for (guint i = 0; area->mark->shape == HONBU_SHAPE_AREA && item->size < area->size && i < length;
       i++)
    {
      HonbuPoint a = ring[i];
      HonbuPoint b = ring[(i + 1) % length];

      if ((a.y > item->middle.y) != (b.y > item->middle.y)
          && item->middle.x < a.x + (b.x - a.x) * (item->middle.y - a.y) / (b.y - a.y))
        inside = !inside;
    }
  return inside;
}

static gboolean
remove_hatching (Item *items, guint n_items, const Item *area)
{
  guint n_lines = 0;

  for (guint i = 0; i < n_items; i++)
    n_lines += items[i].mark->shape != HONBU_SHAPE_POINT && encloses (area, &items[i]) ? 1 : 0;
  for (guint i = 0; n_lines > 1 && i < n_items; i++)
    items[i].removed |= items[i].mark->shape != HONBU_SHAPE_POINT && encloses (area, &items[i]);
  return n_lines > 1;
}

static gboolean
is_ring (const Item *items, guint n_items, const Item *area)
{
  for (guint i = 0; area->size <= MAX_RING && i < n_items; i++)
    if (items[i].mark->shape == HONBU_SHAPE_POINT && encloses (area, &items[i])
        && honbu_point_get_distance (items[i].middle, area->middle) < area->size / 4)
      return TRUE;
  return FALSE;
}

/* One row or column of characters, in several pieces. */
static gboolean
is_word (const HonbuBlot *blot, PIX *pieces)
{
  int width = pixGetWidth (blot->mask);
  int height = pixGetHeight (blot->mask);
  g_autoptr (PIX) inside = honbu_mask_crop (pieces, blot->x, blot->y, width, height);
  l_int32 n_pieces = 0;

  pixCountConnComp (pixAnd (inside, inside, blot->mask), 8, &n_pieces);
  return MIN (width, height) <= MAX_CHARACTER
         && MAX (width, height) >= MIN_WORD * MIN (width, height) && n_pieces >= MIN_PIECES;
}

gboolean
honbu_habits_erase_words (HonbuPen *pen)
{
  g_autoptr (PIX) pieces = honbu_mask_keep_large (pen->evidence, HONBU_SCAN_MM (1.2));
  g_autoptr (PIX) closed = pixCloseSafeBrick (NULL, pieces, MAX_SPACING, MAX_SPACING);
  g_autoptr (PIX) solid = pixOpenBrick (NULL, closed, MIN_CHARACTER, MIN_CHARACTER);
  g_autoptr (PIX) rows = honbu_mask_grow (solid, MAX_SPACING / 2);
  g_autoptr (GArray) blots = honbu_mask_list_blots (rows);
  g_autoptr (PIX) words = pixCreateTemplate (rows);

  for (guint i = 0; i < blots->len; i++)
    if (is_word (&g_array_index (blots, HonbuBlot, i), pieces))
      honbu_blot_paint (&g_array_index (blots, HonbuBlot, i), words);
  honbu_pen_erase (pen, words);
  return honbu_mask_count (words) > 0;
}

gboolean
honbu_habits_remove (GArray *marks)
{
  guint n_items = marks->len;
  g_autofree Item *items = g_new0 (Item, n_items);
  gboolean hatched = FALSE;

  for (guint i = 0; i < n_items; i++)
    items[i] = measure (&g_array_index (marks, HonbuMark, i));
  for (guint i = 0; i < n_items; i++)
    {
      hatched |= remove_hatching (items, n_items, &items[i]);
      items[i].removed |= is_ring (items, n_items, &items[i]);
    }

  for (guint i = n_items; i-- > 0;)
    if (items[i].removed)
      g_array_remove_index (marks, i);
  return hatched;
}
