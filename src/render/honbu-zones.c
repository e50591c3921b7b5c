/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "render/honbu-zones.h"
#include "render/honbu-pixels.h"

#include <math.h>

#define PAPER 0xF7F5F0
#define COVER_OPACITY 0.55
#define EDGED_OPACITY 0.6
#define SHADE_OPACITY 0.78
#define TINT_OPACITY 0.35
#define EDGE_PIXELS 1.25
#define LINE_PIXELS 2.5
#define HATCH_PIXELS 8
#define SPOTS_PIXELS 16
#define SPOT_RADIUS 3
#define SPOT_EDGE_COLOUR 0x241F31
#define ARROWHEAD_PIXELS 11

/* Between these, shading fades so that streets and hazard zones can be read through it. */
#define FULL_ZOOM 10
#define FAINT_ZOOM 12
#define FAINT_OPACITY 0.25

#define SPECK_OPACITY 0.8

/* From this many on, the small ones are drawn the quick way. */
#define CROWD 500

static gboolean
is_cover (const HonbuStyle *style)
{
  return style->look == HONBU_LOOK_COVER || style->look == HONBU_LOOK_EDGED
         || style->look == HONBU_LOOK_SHADE;
}

static double
get_opacity (const HonbuStyle *cover)
{
  if (cover->look == HONBU_LOOK_SHADE)
    return SHADE_OPACITY;
  return cover->look == HONBU_LOOK_EDGED ? EDGED_OPACITY : COVER_OPACITY;
}

/* Flat covers, then edged ones, which are small, then other areas, then lines. */
static int
get_level (const HonbuFigure *zone)
{
  if (zone->shape == HONBU_SHAPE_LINE)
    return 3;
  return is_cover (zone->style) ? zone->style->look == HONBU_LOOK_EDGED : 2;
}

/* The map must show through a cover, yet the cover must come out in its official colour. So it is
 * laid on in the deeper ink that gives that colour on the map's pale land. */
static void
mix_cover_ink (guint32 colour, double opacity, double ink[3])
{
  for (guint i = 0; i < 3; i++)
    {
      guint shift = 16 - 8 * i;

      ink[i] = ((colour >> shift & 0xFF) - (1 - opacity) * (PAPER >> shift & 0xFF)) / opacity / 255;
    }
}

static void
set_hatch (cairo_t *cr, const HonbuStyle *style)
{
  g_autoptr (cairo_surface_t) cell = cairo_surface_create_similar (
      cairo_get_target (cr), CAIRO_CONTENT_COLOR_ALPHA, HATCH_PIXELS, HATCH_PIXELS);
  g_autoptr (cairo_t) pen = cairo_create (cell);

  for (int offset = -HATCH_PIXELS; offset <= HATCH_PIXELS; offset += HATCH_PIXELS)
    {
      cairo_move_to (pen, offset - 1, HATCH_PIXELS + 1);
      cairo_line_to (pen, offset + HATCH_PIXELS + 1, -1);
    }
  honbu_paint_set_colour (pen, style->colour, 0.75);
  cairo_set_line_width (pen, EDGE_PIXELS);
  cairo_stroke (pen);

  /* Kinds that cover one district, such as water and gas, show side by side. */
  cairo_set_source_surface (cr, cell,
                            style->theme->zones ? 0 : style->kind_index * 3 % HATCH_PIXELS, 0);
  cairo_pattern_set_extend (cairo_get_source (cr), CAIRO_EXTEND_REPEAT);
}

/* Each has a dark edge and a white rim, so that it shows on a shade of its own colour. */
static void
set_spots (cairo_t *cr, const HonbuStyle *style)
{
  g_autoptr (cairo_surface_t) cell = cairo_surface_create_similar (
      cairo_get_target (cr), CAIRO_CONTENT_COLOR_ALPHA, SPOTS_PIXELS, SPOTS_PIXELS);
  g_autoptr (cairo_t) pen = cairo_create (cell);
  const guint32 colours[] = { 0xFFFFFF, SPOT_EDGE_COLOUR, style->colour };
  const double radii[] = { SPOT_RADIUS + 1.5, SPOT_RADIUS + 0.75, SPOT_RADIUS };
  /* Those of damage lie between those of a lifeline. */
  double offset = g_str_equal (style->theme->name, "damage") ? 0 : SPOTS_PIXELS / 2.0;

  for (gsize i = 0; i < G_N_ELEMENTS (colours); i++)
    {
      cairo_arc (pen, SPOTS_PIXELS / 2.0, SPOTS_PIXELS / 2.0, radii[i], 0, 2 * G_PI);
      honbu_paint_set_colour (pen, colours[i], 1);
      cairo_fill (pen);
    }
  cairo_set_source_surface (cr, cell, offset, offset);
  cairo_pattern_set_extend (cairo_get_source (cr), CAIRO_EXTEND_REPEAT);
}

/* Fills and outlines the path, and clears it. */
static void
paint_area (cairo_t *cr, const HonbuStyle *style)
{
  const double dashes[] = { 6, 4 };

  cairo_save (cr);
  if (is_cover (style))
    {
      double ink[3];

      /* Smoothed edges would show as seams between the cells of a mesh. */
      cairo_set_antialias (cr, CAIRO_ANTIALIAS_NONE);
      cairo_set_operator (cr, CAIRO_OPERATOR_SOURCE);
      mix_cover_ink (style->colour, get_opacity (style), ink);
      cairo_set_source_rgba (cr, ink[0], ink[1], ink[2], get_opacity (style));
    }
  else if (style->look == HONBU_LOOK_HATCH)
    set_hatch (cr, style);
  else if (style->look == HONBU_LOOK_SPOTS)
    set_spots (cr, style);
  else
    honbu_paint_set_colour (cr, style->colour, style->look == HONBU_LOOK_ARROW ? 1 : TINT_OPACITY);
  if (style->look != HONBU_LOOK_OUTLINE)
    cairo_fill_preserve (cr);
  cairo_restore (cr);

  if (style->look != HONBU_LOOK_COVER)
    {
      gboolean shade = style->look == HONBU_LOOK_SHADE;

      honbu_paint_set_colour (cr, shade ? 0xFFFFFF : style->colour, shade ? 0.5 : 1);
      cairo_set_line_width (cr, style->dashed ? 2 * EDGE_PIXELS : EDGE_PIXELS);
      cairo_set_dash (cr, dashes, style->dashed ? G_N_ELEMENTS (dashes) : 0, 0);
      cairo_stroke (cr);
    }
  cairo_new_path (cr);
}

static void
paint_arrowhead (cairo_t *cr, guint32 colour, HonbuPoint from, HonbuPoint tip)
{
  cairo_save (cr);
  cairo_translate (cr, tip.x, tip.y);
  cairo_rotate (cr, atan2 (tip.y - from.y, tip.x - from.x));
  cairo_move_to (cr, LINE_PIXELS, 0);
  cairo_rel_line_to (cr, -ARROWHEAD_PIXELS, ARROWHEAD_PIXELS / 2.0);
  cairo_rel_line_to (cr, 0, -ARROWHEAD_PIXELS);
  honbu_paint_set_colour (cr, colour, 1);
  cairo_fill (cr);
  cairo_restore (cr);
}

static void
draw_line (cairo_t *cr, const HonbuViewport *viewport, const HonbuFigure *zone)
{
  const HonbuGeometry *line = zone->geometry;

  cairo_set_dash (cr, NULL, 0, 0);
  honbu_paint_trace (cr, viewport, line);
  honbu_paint_cased_stroke (cr, zone->style->colour, LINE_PIXELS, zone->style->dashed);

  for (guint i = 0; zone->style->look == HONBU_LOOK_ARROW && i < line->n_paths; i++)
    {
      const HonbuPosition *end = &line->positions[line->paths[i].first + line->paths[i].length - 1];
      HonbuPoint tip = honbu_viewport_project (viewport, *end);

      if (tip.x >= 0 && tip.y >= 0 && tip.x <= viewport->width && tip.y <= viewport->height)
        paint_arrowhead (cr, zone->style->colour, honbu_viewport_project (viewport, end[-1]), tip);
    }
}

/* The cells of a flood mesh come in crowds, which large specks would swell. */
static double
measure_speck (const HonbuFigure *zone, HonbuPoint *corner)
{
  gboolean exact = zone->style->look == HONBU_LOOK_COVER;

  *corner = (HonbuPoint){ round (zone->corner.x) - !exact, round (zone->corner.y) - !exact };
  return exact ? ceil (zone->size + 0.01) : HONBU_SPECK_PIXELS;
}

static void
draw_speck (cairo_t *cr, const HonbuFigure *zone)
{
  HonbuPoint corner;
  double side = measure_speck (zone, &corner);

  cairo_rectangle (cr, corner.x, corner.y, side, side);
  if (zone->style->look == HONBU_LOOK_COVER)
    paint_area (cr, zone->style);
  else
    {
      honbu_paint_set_colour (cr, zone->style->colour, SPECK_OPACITY);
      cairo_fill (cr);
    }
}

static void
draw_zone (cairo_t *cr, const HonbuViewport *viewport, const HonbuFigure *zone)
{
  if (zone->size < HONBU_SPECK_PIXELS)
    draw_speck (cr, zone);
  else if (zone->shape == HONBU_SHAPE_LINE)
    draw_line (cr, viewport, zone);
  else
    {
      honbu_paint_trace (cr, viewport, zone->geometry);
      paint_area (cr, zone->style);
    }
}

static HonbuInk
get_fill (const HonbuStyle *style)
{
  double ink[3];

  if (!is_cover (style))
    return style->look == HONBU_LOOK_OUTLINE ? 0 : honbu_ink_of (style->colour, TINT_OPACITY);
  mix_cover_ink (style->colour, get_opacity (style), ink);
  return honbu_ink_mix (ink, get_opacity (style));
}

/* A pattern or a dash would not be seen within one of its own steps. */
static gboolean
is_plain (const HonbuFigure *zone)
{
  HonbuLook look = zone->style->look;

  if (zone->shape != HONBU_SHAPE_AREA || look == HONBU_LOOK_SHADE || look == HONBU_LOOK_ARROW)
    return FALSE;
  return zone->size < (look == HONBU_LOOK_HATCH || look == HONBU_LOOK_SPOTS || zone->style->dashed
                           ? HATCH_PIXELS
                           : HONBU_PIXELS_MAX_AREA);
}

static void
draw_crowd (cairo_t *cr, const HonbuViewport *viewport, const HonbuFigure *zones, guint count)
{
  HonbuPixels *sheet = honbu_pixels_new (cr, viewport);
  cairo_t *pen = honbu_pixels_get_context (sheet);
  HonbuInk fill = 0;

  cairo_set_fill_rule (pen, CAIRO_FILL_RULE_EVEN_ODD);
  cairo_set_line_join (pen, CAIRO_LINE_JOIN_ROUND);
  for (const HonbuFigure *zone = zones; zone < zones + count; zone++)
    {
      const HonbuStyle *style = zone->style;
      gboolean flat = style->look == HONBU_LOOK_COVER;

      if (zone == zones || style != zone[-1].style)
        fill = get_fill (style);

      if (zone->size < HONBU_SPECK_PIXELS)
        {
          HonbuPoint corner;
          double side = measure_speck (zone, &corner);

          honbu_pixels_fill_square (
              sheet, corner, side, flat ? fill : honbu_ink_of (style->colour, SPECK_OPACITY), flat);
        }
      else if (is_plain (zone))
        honbu_pixels_draw_area (sheet, zone->geometry, fill, is_cover (style),
                                flat ? 0 : honbu_ink_of (style->colour, 1), EDGE_PIXELS);
      else
        draw_zone (pen, viewport, zone);
    }
  honbu_pixels_finish (sheet, cr);
}

HonbuFigure
honbu_figure_measure (const HonbuStyle *style,
                      HonbuShape shape,
                      const HonbuBounds *bounds,
                      const HonbuViewport *viewport)
{
  return (HonbuFigure){
    style, shape, honbu_viewport_project (viewport, (HonbuPosition){ bounds->west, bounds->north }),
    honbu_viewport_measure (viewport, bounds)
  };
}

int
honbu_zones_compare (const HonbuFigure *a, const HonbuFigure *b)
{
  if (get_level (a) != get_level (b))
    return get_level (a) - get_level (b);
  if (is_cover (a->style) && is_cover (b->style) && a->style != b->style)
    return honbu_style_compare (a->style, b->style);
  if (is_cover (a->style) != is_cover (b->style))
    return is_cover (b->style) - is_cover (a->style);
  return (a->size < b->size) - (a->size > b->size);
}

void
honbu_zones_draw (cairo_t *cr, const HonbuViewport *viewport, const HonbuFigure *zones, guint count)
{
  if (count >= CROWD)
    draw_crowd (cr, viewport, zones, count);
  if (count == 0 || count >= CROWD)
    return;

  cairo_push_group (cr);
  cairo_set_fill_rule (cr, CAIRO_FILL_RULE_EVEN_ODD);
  cairo_set_line_join (cr, CAIRO_LINE_JOIN_ROUND);
  for (guint i = 0; i < count; i++)
    draw_zone (cr, viewport, &zones[i]);
  cairo_pop_group_to_source (cr);
  cairo_paint (cr);
}

void
honbu_zones_draw_sample (cairo_t *cr, const HonbuStyle *style, int width, int height)
{
  honbu_paint_set_colour (cr, PAPER, 1);
  cairo_paint (cr);

  if (style->look == HONBU_LOOK_DOT)
    {
      honbu_paint_dot (cr, (HonbuPoint){ width / 2.0, height / 2.0 }, style->colour);
      return;
    }
  if (style->look == HONBU_LOOK_SPOTS)
    {
      honbu_paint_dot (cr, (HonbuPoint){ width * 0.3, height * 0.3 }, style->colour);
      honbu_paint_dot (cr, (HonbuPoint){ width * 0.7, height * 0.7 }, style->colour);
      return;
    }
  if (style->look == HONBU_LOOK_ARROW)
    {
      HonbuPoint from = { 3, height / 2.0 };
      HonbuPoint tip = { width - 5, height / 2.0 };

      cairo_move_to (cr, from.x, from.y);
      cairo_line_to (cr, tip.x, tip.y);
      honbu_paint_cased_stroke (cr, style->colour, LINE_PIXELS, FALSE);
      paint_arrowhead (cr, style->colour, from, tip);
      return;
    }

  cairo_push_group (cr);
  cairo_rectangle (cr, 0.5, 0.5, width - 1, height - 1);
  paint_area (cr, style);
  cairo_pop_group_to_source (cr);
  cairo_paint (cr);
}

void
honbu_zones_draw_fading (cairo_t *cr,
                         const HonbuViewport *viewport,
                         const HonbuFigure *zones,
                         guint count)
{
  double faded = (honbu_viewport_get_zoom (viewport) - FULL_ZOOM) / (FAINT_ZOOM - FULL_ZOOM);

  if (count == 0)
    return;

  cairo_push_group (cr);
  honbu_zones_draw (cr, viewport, zones, count);
  cairo_pop_group_to_source (cr);
  cairo_paint_with_alpha (cr, 1 - (1 - FAINT_OPACITY) * CLAMP (faded, 0, 1));
}
