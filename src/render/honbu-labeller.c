/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "render/honbu-labeller.h"

#include <math.h>
#include <pango/pangocairo.h>

#define FONT "Noto Sans CJK JP,Sans"
#define MAX_TEXT_BYTES 120
#define REPEAT_PIXELS 160
#define LINE_REPEAT_PIXELS 380
#define LINE_STEP_PIXELS 12.0
#define DOT_RADIUS 2.5
#define EDGE_PIXELS 3

/* The credits stand along the foot of a picture. */
#define FOOT_PIXELS 22

/* How much of a stretch's length its chord must have for it to count as straight. */
#define STRAIGHTNESS 0.9

struct HonbuLabeller
{
  cairo_t *cr;
  const HonbuViewport *viewport;
  guint32 halo;
  cairo_region_t *taken;
  GHashTable *placed; /* text → GArray of HonbuPoint */

  PangoLayout *layout;
  double width; /* of the text that it holds */
  double height;
};

HonbuLabeller *
honbu_labeller_new (cairo_t *cr, const HonbuViewport *viewport, guint32 halo, cairo_region_t *taken)
{
  HonbuLabeller self = { cr,
                         viewport,
                         halo,
                         taken,
                         g_hash_table_new_full (g_str_hash, g_str_equal, g_free,
                                                (GDestroyNotify) g_array_unref),
                         pango_cairo_create_layout (cr) };

  /* Without this, kanji may come out in their Chinese forms. */
  pango_context_set_language (pango_layout_get_context (self.layout),
                              pango_language_from_string ("ja"));
  pango_layout_set_single_paragraph_mode (self.layout, TRUE);
  return g_memdup2 (&self, sizeof self);
}

void
honbu_labeller_free (HonbuLabeller *self)
{
  g_hash_table_unref (self->placed);
  g_object_unref (self->layout);
  g_free (self);
}

static void
measure (HonbuLabeller *self, const HonbuLabelStyle *style, const char *text)
{
  PangoFontDescription *font = pango_font_description_from_string (FONT);
  int width = 0;

  pango_font_description_set_absolute_size (font, style->size * PANGO_SCALE);
  pango_font_description_set_weight (font, style->bold ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL);
  pango_layout_set_font_description (self->layout, font);
  pango_font_description_free (font);
  pango_layout_set_text (self->layout, text, -1);
  pango_layout_get_pixel_size (self->layout, &width, NULL);
  self->width = width;
  self->height = style->size + 2;
}

static cairo_rectangle_int_t
get_room (HonbuPoint centre, double width, double height, int spacing)
{
  return (cairo_rectangle_int_t){ (int) floor (centre.x - width / 2) - spacing,
                                  (int) floor (centre.y - height / 2) - spacing,
                                  (int) ceil (width) + 2 * spacing,
                                  (int) ceil (height) + 2 * spacing };
}

static gboolean
is_free (const HonbuLabeller *self, HonbuPoint centre, double width, double height, int spacing)
{
  if (!(centre.x - width / 2 >= EDGE_PIXELS
        && centre.x + width / 2 <= self->viewport->width - EDGE_PIXELS
        && centre.y - height / 2 >= EDGE_PIXELS
        && centre.y + height / 2 <= self->viewport->height - FOOT_PIXELS))
    return FALSE;

  cairo_rectangle_int_t room = get_room (centre, width, height, spacing);

  return cairo_region_contains_rectangle (self->taken, &room) == CAIRO_REGION_OVERLAP_OUT;
}

static void
take (HonbuLabeller *self, HonbuPoint centre, double width, double height)
{
  cairo_rectangle_int_t room = get_room (centre, width, height, 0);

  cairo_region_union_rectangle (self->taken, &room);
}

static gboolean
is_repeat (const HonbuLabeller *self, const char *text, HonbuPoint point, double reach)
{
  const GArray *others = g_hash_table_lookup (self->placed, text);

  for (guint i = 0; others != NULL && i < others->len; i++)
    if (honbu_point_get_distance (g_array_index (others, HonbuPoint, i), point) < reach)
      return TRUE;
  return strlen (text) > MAX_TEXT_BYTES;
}

gboolean
honbu_labeller_has_placed (const HonbuLabeller *self, const char *text)
{
  return g_hash_table_contains (self->placed, text);
}

/* Draws the text that was last measured. */
static void
write_text (HonbuLabeller *self, const HonbuLabelStyle *style, HonbuPoint centre, double angle)
{
  const char *text = pango_layout_get_text (self->layout);
  HonbuPoint corner = { -round (self->width / 2),
                        round (style->size * 0.38)
                            - (double) pango_layout_get_baseline (self->layout) / PANGO_SCALE };
  cairo_t *cr = self->cr;

  if (!g_hash_table_contains (self->placed, text))
    g_hash_table_insert (self->placed, g_strdup (text),
                         g_array_new (FALSE, FALSE, sizeof (HonbuPoint)));
  g_array_append_val ((GArray *) g_hash_table_lookup (self->placed, text), centre);

  cairo_save (cr);
  cairo_translate (cr, round (centre.x), round (centre.y));
  cairo_rotate (cr, angle);
  cairo_move_to (cr, corner.x, corner.y);
  pango_cairo_layout_path (cr, self->layout);
  cairo_set_line_join (cr, CAIRO_LINE_JOIN_ROUND);
  cairo_set_line_width (cr, 3);
  honbu_paint_set_colour (cr, self->halo, 0.9);
  cairo_stroke_preserve (cr);
  honbu_paint_set_colour (cr, style->colour, 1);
  cairo_fill (cr);
  cairo_restore (cr);
}

/* Tries each of @offsets, which are in halves of the text's size with @gap added. */
static gboolean
place_near (HonbuLabeller *self,
            const HonbuLabelStyle *style,
            HonbuPoint point,
            const HonbuPoint *offsets,
            gsize n_offsets,
            int gap)
{
  for (gsize i = 0; i < n_offsets; i++)
    {
      HonbuPoint centre = { point.x + offsets[i].x * (self->width / 2 + gap),
                            point.y + offsets[i].y * (self->height / 2 + gap) };

      if (is_free (self, centre, self->width, self->height, style->spacing))
        {
          take (self, centre, self->width, self->height);
          write_text (self, style, centre, 0);
          return TRUE;
        }
    }
  return FALSE;
}

gboolean
honbu_labeller_name_area (HonbuLabeller *self,
                          const HonbuLabelStyle *style,
                          const char *text,
                          HonbuPoint point)
{
  static const HonbuPoint offsets[] = { { 0, 0 }, { 0, 1 }, { 0, -1 }, { 0.7, 0 }, { -0.7, 0 } };

  /* Most names find no room, and this tells so without laying them out. */
  if (!is_free (self, point, 1, 1, style->spacing) || is_repeat (self, text, point, REPEAT_PIXELS))
    return FALSE;

  measure (self, style, text);
  return place_near (self, style, point, offsets, G_N_ELEMENTS (offsets), 1);
}

gboolean
honbu_labeller_name_spot (HonbuLabeller *self,
                          const HonbuLabelStyle *style,
                          const char *text,
                          HonbuPoint point,
                          int gap)
{
  static const HonbuPoint offsets[] = { { 0, 1 }, { 1, 0 }, { -1, 0 }, { 0, -1 } };

  if (!is_free (self, point, 2 * DOT_RADIUS, 2 * DOT_RADIUS, 1)
      || is_repeat (self, text, point, REPEAT_PIXELS))
    return FALSE;

  measure (self, style, text);
  if (!place_near (self, style, point, offsets, G_N_ELEMENTS (offsets), gap))
    return FALSE;

  take (self, point, 2 * DOT_RADIUS, 2 * DOT_RADIUS);
  cairo_arc (self->cr, point.x, point.y, DOT_RADIUS, 0, 2 * G_PI);
  cairo_set_line_width (self->cr, 2);
  honbu_paint_set_colour (self->cr, self->halo, 1);
  cairo_stroke_preserve (self->cr);
  honbu_paint_set_colour (self->cr, style->colour, 1);
  cairo_fill (self->cr);
  return TRUE;
}

static gboolean
place_plate (HonbuLabeller *self, const HonbuLabelStyle *style, HonbuPoint centre)
{
  double reach = MAX (self->width / 2 - 3, 1);
  double radius = self->height / 2 + 1;
  HonbuPoint middle = { round (centre.x), round (centre.y) };

  if (!is_free (self, centre, 2 * (reach + radius), 2 * radius, style->spacing))
    return FALSE;

  take (self, centre, 2 * (reach + radius), 2 * radius);
  cairo_arc (self->cr, middle.x + reach, middle.y, radius, -G_PI_2, G_PI_2);
  cairo_arc (self->cr, middle.x - reach, middle.y, radius, G_PI_2, 3 * G_PI_2);
  cairo_close_path (self->cr);
  honbu_paint_set_colour (self->cr, self->halo, 1);
  cairo_fill_preserve (self->cr);
  cairo_set_line_width (self->cr, 1);
  honbu_paint_set_colour (self->cr, style->colour, 0.7);
  cairo_stroke (self->cr);
  write_text (self, style, centre, 0);
  return TRUE;
}

/* The room of slanted text is a row of squares. It stands just above the line. */
static gboolean
place_along (HonbuLabeller *self, const HonbuLabelStyle *style, HonbuPoint from, HonbuPoint to)
{
  double angle = from.x <= to.x ? atan2 (to.y - from.y, to.x - from.x)
                                : atan2 (from.y - to.y, from.x - to.x);
  double lift = self->height / 2 + 3;
  HonbuPoint centre = { (from.x + to.x) / 2 + lift * sin (angle),
                        (from.y + to.y) / 2 - lift * cos (angle) };
  int reach = (int) ceil (self->width / self->height);

  for (int taking = FALSE; taking <= TRUE; taking++)
    for (int i = -reach; i <= reach; i++)
      {
        double along = i * self->width / 2 / MAX (reach, 1);
        HonbuPoint square = { centre.x + along * cos (angle), centre.y + along * sin (angle) };

        if (taking)
          take (self, square, self->height, self->height);
        else if (!is_free (self, square, self->height, self->height, style->spacing))
          return FALSE;
      }
  write_text (self, style, centre, angle);
  return TRUE;
}

/* Points at even steps along the parts of @path that are in view. */
static GArray *
walk_line (const HonbuViewport *viewport, const HonbuGeometry *line, const HonbuPath *path)
{
  GArray *steps = g_array_new (FALSE, FALSE, sizeof (HonbuPoint));
  HonbuPoint from = honbu_viewport_project (viewport, line->positions[path->first]);
  double due = 0;

  for (guint i = 1; i < path->length; i++)
    {
      HonbuPoint to = honbu_viewport_project (viewport, line->positions[path->first + i]);
      double length = honbu_point_get_distance (from, to);
      gboolean in_view = MAX (from.x, to.x) > 0 && MIN (from.x, to.x) < viewport->width
                         && MAX (from.y, to.y) > 0 && MIN (from.y, to.y) < viewport->height;

      while (in_view && due < length)
        {
          HonbuPoint step = { from.x + (to.x - from.x) * due / length,
                              from.y + (to.y - from.y) * due / length };

          g_array_append_val (steps, step);
          due += LINE_STEP_PIXELS;
        }
      due = MAX (due - length, 0);
      from = to;
    }
  return steps;
}

gboolean
honbu_labeller_name_line (HonbuLabeller *self,
                          const HonbuLabelStyle *style,
                          const char *text,
                          const HonbuGeometry *line,
                          gboolean plate)
{
  /* A line may be somewhat shorter than its name, since its next piece carries on. */
  guint span = plate ? 2
                     : (guint) MAX (
                         ceil (0.6 * style->size * (double) MIN (g_utf8_strlen (text, -1), 8)
                               / LINE_STEP_PIXELS),
                         2);
  gboolean measured = FALSE;
  gboolean placed = FALSE;

  for (guint i = 0; i < line->n_paths; i++)
    {
      g_autoptr (GArray) steps = walk_line (self->viewport, line, &line->paths[i]);
      guint n_starts = steps->len > span ? steps->len - span : 0;

      /* From the middle on, so that a name is not always at the edge of the view. */
      for (guint j = 0; j < n_starts; j++)
        {
          guint start = (j + n_starts / 2) % n_starts;
          HonbuPoint from = g_array_index (steps, HonbuPoint, start);
          HonbuPoint to = g_array_index (steps, HonbuPoint, start + span);
          double share = honbu_point_get_distance (from, to) / (span * LINE_STEP_PIXELS);

          if (share < STRAIGHTNESS || share > 1.01 || !is_free (self, from, 1, 1, style->spacing)
              || is_repeat (self, text, from, LINE_REPEAT_PIXELS))
            continue;
          if (!measured)
            measure (self, style, text);
          measured = TRUE;
          placed |= plate ? place_plate (self, style, g_array_index (steps, HonbuPoint, start + 1))
                          : place_along (self, style, from, to);
        }
    }
  return placed;
}
