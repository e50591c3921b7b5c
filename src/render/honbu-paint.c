/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "render/honbu-paint.h"

#include <math.h>
#include <pango/pangocairo.h>

#define CLIP_MARGIN 32
#define MIN_STEP_PIXELS 0.5
#define MAX_BAR_PIXELS 130
#define DOT_RADIUS 4.5
#define PIN_COLOUR 0xC01CA0
#define PIN_ARM 9
#define PROPOSAL_RADIUS 15
#define LABEL_FONT "Noto Sans CJK JP,Sans 12px"

/* The signed distance of @point inside one edge of the clipping rectangle. */
static double
get_depth (const HonbuViewport *viewport, guint edge, HonbuPoint point)
{
  const double depths[] = { point.x, point.y, viewport->width - point.x,
                            viewport->height - point.y };

  return depths[edge] + CLIP_MARGIN;
}

/* One pass of Sutherland and Hodgman's clipping. What is cut away is replaced by a run along the
 * edge, which lies out of sight. */
static GArray *
clip_to_edge (const HonbuViewport *viewport, guint edge, const GArray *points, gboolean closed)
{
  GArray *kept = g_array_sized_new (FALSE, FALSE, sizeof (HonbuPoint), points->len);

  for (guint i = 0; i < points->len; i++)
    {
      guint wrapped = closed ? points->len - 1 : 0;
      HonbuPoint from = g_array_index (points, HonbuPoint, i > 0 ? i - 1 : wrapped);
      HonbuPoint to = g_array_index (points, HonbuPoint, i);
      double from_depth = get_depth (viewport, edge, from);
      double to_depth = get_depth (viewport, edge, to);

      if ((from_depth < 0) != (to_depth < 0))
        {
          double share = from_depth / (from_depth - to_depth);
          HonbuPoint crossing = { from.x + (to.x - from.x) * share,
                                  from.y + (to.y - from.y) * share };

          g_array_append_val (kept, crossing);
        }
      if (to_depth >= 0)
        g_array_append_val (kept, to);
    }
  return kept;
}

static void
trace_path (cairo_t *cr,
            const HonbuViewport *viewport,
            const HonbuGeometry *geometry,
            const HonbuPath *path)
{
  g_autoptr (GArray) points = g_array_sized_new (FALSE, FALSE, sizeof (HonbuPoint), path->length);
  gboolean closed = geometry->shape == HONBU_SHAPE_AREA;
  gboolean crosses[4] = { FALSE };
  HonbuPoint last = { 0 };

  for (guint i = 0; i < path->length; i++)
    {
      HonbuPoint point = honbu_viewport_project (viewport, geometry->positions[path->first + i]);

      if (i > 0 && i + 1 < path->length
          && fabs (point.x - last.x) + fabs (point.y - last.y) < MIN_STEP_PIXELS)
        continue;

      for (guint edge = 0; edge < G_N_ELEMENTS (crosses); edge++)
        crosses[edge] |= get_depth (viewport, edge, point) < 0;
      g_array_append_val (points, point);
      last = point;
    }

  for (guint edge = 0; edge < G_N_ELEMENTS (crosses); edge++)
    if (crosses[edge])
      {
        g_autoptr (GArray) whole = points;

        points = clip_to_edge (viewport, edge, whole, closed);
      }

  cairo_new_sub_path (cr);
  for (guint i = 0; i < points->len; i++)
    cairo_line_to (cr, g_array_index (points, HonbuPoint, i).x,
                   g_array_index (points, HonbuPoint, i).y);
  if (closed && points->len > 0)
    cairo_close_path (cr);
}

PangoLayout *
honbu_paint_lay_out (cairo_t *cr, const char *text, const char *font, int *width, int *height)
{
  PangoLayout *layout = pango_cairo_create_layout (cr);
  PangoFontDescription *description = pango_font_description_from_string (font);

  /* Without this, kanji may come out in their Chinese forms. */
  pango_context_set_language (pango_layout_get_context (layout), pango_language_from_string ("ja"));
  pango_layout_set_font_description (layout, description);
  pango_font_description_free (description);
  pango_layout_set_text (layout, text, -1);
  pango_layout_get_pixel_size (layout, width, height);
  return layout;
}

void
honbu_paint_set_colour (cairo_t *cr, guint32 colour, double alpha)
{
  cairo_set_source_rgba (cr, (colour >> 16 & 0xFF) / 255.0, (colour >> 8 & 0xFF) / 255.0,
                         (colour & 0xFF) / 255.0, alpha);
}

void
honbu_paint_trace (cairo_t *cr, const HonbuViewport *viewport, const HonbuGeometry *geometry)
{
  for (guint i = 0; i < geometry->n_paths; i++)
    trace_path (cr, viewport, geometry, &geometry->paths[i]);
}

void
honbu_paint_cased_stroke (cairo_t *cr, guint32 colour, double width, gboolean dashed)
{
  const double dashes[] = { width * 1.5, width * 2 };

  cairo_save (cr);
  cairo_set_line_cap (cr, CAIRO_LINE_CAP_ROUND);
  cairo_set_line_join (cr, CAIRO_LINE_JOIN_ROUND);
  cairo_set_line_width (cr, width + 3);
  honbu_paint_set_colour (cr, 0xFFFFFF, 0.9);
  cairo_stroke_preserve (cr);

  cairo_set_dash (cr, dashes, dashed ? G_N_ELEMENTS (dashes) : 0, 0);
  cairo_set_line_width (cr, width);
  honbu_paint_set_colour (cr, colour, 1);
  cairo_stroke (cr);
  cairo_restore (cr);
}

void
honbu_paint_dot (cairo_t *cr, HonbuPoint centre, guint32 colour)
{
  cairo_new_path (cr);
  cairo_arc (cr, centre.x, centre.y, DOT_RADIUS, 0, 2 * G_PI);
  honbu_paint_set_colour (cr, colour, 1);
  cairo_fill_preserve (cr);
  honbu_paint_set_colour (cr, 0x3D3846, 0.8);
  cairo_set_line_width (cr, 1);
  cairo_stroke (cr);
}

static HonbuPoint
get_badge_centre (HonbuPoint point)
{
  return (HonbuPoint){ point.x - 15, point.y - 15 };
}

void
honbu_paint_pin (cairo_t *cr, HonbuPoint point, guint number)
{
  cairo_move_to (cr, point.x - PIN_ARM, point.y);
  cairo_line_to (cr, point.x + PIN_ARM, point.y);
  cairo_move_to (cr, point.x, point.y - PIN_ARM);
  cairo_line_to (cr, point.x, point.y + PIN_ARM);
  honbu_paint_cased_stroke (cr, PIN_COLOUR, 2, FALSE);
  honbu_paint_badge (cr, get_badge_centre (point), number, PIN_COLOUR);
}

gboolean
honbu_paint_pin_covers (HonbuPoint point, HonbuPoint pointer)
{
  return honbu_point_get_distance (point, pointer) <= PIN_ARM
         || honbu_point_get_distance (get_badge_centre (point), pointer) <= HONBU_BADGE_RADIUS;
}

void
honbu_paint_proposal (cairo_t *cr, HonbuShape shape, HonbuPoint start, guint number)
{
  if (shape == HONBU_SHAPE_POINT)
    {
      cairo_new_path (cr);
      cairo_arc (cr, start.x, start.y, PROPOSAL_RADIUS, 0, 2 * G_PI);
    }
  honbu_paint_cased_stroke (cr, HONBU_SELECTION_COLOUR, 2, FALSE);
  honbu_paint_badge (cr, get_badge_centre (start), number, HONBU_SELECTION_COLOUR);
  cairo_new_path (cr);
}

void
honbu_paint_caption (cairo_t *cr, HonbuPoint centre, const char *text, cairo_region_t *taken)
{
  const int gap = HONBU_SYMBOL_PIXELS / 2 + 1;
  int width = 0;
  int height = 0;

  g_autoptr (PangoLayout) layout = honbu_paint_lay_out (cr, text, LABEL_FONT, &width, &height);

  const int offsets[][2] = { { -width / 2, gap },
                             { gap, -height / 2 },
                             { -gap - width, -height / 2 },
                             { -width / 2, -gap - height } };

  for (gsize i = 0; i < G_N_ELEMENTS (offsets); i++)
    {
      cairo_rectangle_int_t room = { (int) centre.x + offsets[i][0], (int) centre.y + offsets[i][1],
                                     width, height };

      if (cairo_region_contains_rectangle (taken, &room) == CAIRO_REGION_OVERLAP_OUT)
        {
          cairo_region_union_rectangle (taken, &room);
          cairo_rectangle (cr, room.x - 2, room.y + 1, width + 4, height - 1);
          honbu_paint_set_colour (cr, 0xFFFFFF, 0.8);
          cairo_fill (cr);
          cairo_move_to (cr, room.x, room.y);
          honbu_paint_set_colour (cr, 0x241F31, 1);
          pango_cairo_show_layout (cr, layout);
          cairo_new_path (cr);
          return;
        }
    }
}

void
honbu_paint_credit (cairo_t *cr, const HonbuViewport *viewport, const char *text)
{
  const int padding = 5;
  int width = 0;
  int height = 0;
  g_autoptr (PangoLayout) layout = honbu_paint_lay_out (cr, text, "Noto Sans CJK JP,Sans 11px",
                                                        &width, &height);

  pango_layout_set_width (layout, MAX (viewport->width - 2 * padding, 1) * PANGO_SCALE);
  pango_layout_set_alignment (layout, PANGO_ALIGN_RIGHT);
  pango_layout_get_pixel_size (layout, &width, &height);
  cairo_rectangle (cr, viewport->width, viewport->height, -width - 2 * padding, -height - 2);
  honbu_paint_set_colour (cr, 0xFFFFFF, 0.75);
  cairo_fill (cr);
  cairo_move_to (cr, padding, viewport->height - height - 1);
  honbu_paint_set_colour (cr, 0x3D3846, 1);
  pango_cairo_show_layout (cr, layout);
  cairo_new_path (cr);
}

void
honbu_paint_label (cairo_t *cr,
                   HonbuPoint anchor,
                   double align,
                   const char *text,
                   guint32 colour,
                   guint32 halo)
{
  int width = 0;
  int height = 0;
  g_autoptr (PangoLayout) layout = honbu_paint_lay_out (cr, text, LABEL_FONT, &width, &height);

  cairo_move_to (cr, round (anchor.x - width * align), round (anchor.y - height / 2.0));
  pango_cairo_layout_path (cr, layout);
  cairo_set_line_join (cr, CAIRO_LINE_JOIN_ROUND);
  cairo_set_line_width (cr, 3);
  honbu_paint_set_colour (cr, halo, 0.9);
  cairo_stroke_preserve (cr);
  honbu_paint_set_colour (cr, colour, 1);
  cairo_fill (cr);
}

cairo_status_t
honbu_paint_append_cb (void *byte_array, const unsigned char *data, unsigned int length)
{
  g_byte_array_append (byte_array, data, length);
  return CAIRO_STATUS_SUCCESS;
}

void
honbu_paint_scale_bar (cairo_t *cr, const HonbuViewport *viewport)
{
  double pixel_m = honbu_mercator_get_metres (honbu_mercator_unproject (viewport->centre).lat)
                   / viewport->scale;
  double most_m = MAX_BAR_PIXELS * pixel_m;
  double unit_m = pow (10, floor (log10 (most_m)));
  double length_m = unit_m * (most_m >= 5 * unit_m ? 5 : most_m >= 2 * unit_m ? 2 : 1);
  g_autofree char *label = length_m >= 1000 ? g_strdup_printf ("%.0f km", length_m / 1000)
                                            : g_strdup_printf ("%.0f m", length_m);

  cairo_move_to (cr, 14, 24);
  cairo_rel_line_to (cr, 0, 6);
  cairo_rel_line_to (cr, length_m / pixel_m, 0);
  cairo_rel_line_to (cr, 0, -6);
  honbu_paint_cased_stroke (cr, 0, 1.5, FALSE);
  honbu_paint_label (cr, (HonbuPoint){ 14 + length_m / pixel_m / 2, 18 }, 0.5, label, 0, 0xFFFFFF);
}
