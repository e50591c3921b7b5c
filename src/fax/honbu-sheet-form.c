/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "fax/honbu-sheet-form.h"

#include <glib/gi18n.h>
#include <math.h>
#include <pango/pangocairo.h>

#include "fax/honbu-sheet-layout.h"

#define BLACK 0x000000

#define HEAD_LEFT 63
#define HEAD_WIDTH 123
#define STRIP_TOP 198.5
#define LINE_WIDTH 0.4

/* Text is laid out this many times too large, so that Pango's rounding does not show. */
#define TEXT_MAGNIFICATION 20

/* One line of plain text, @size high, centred on the height of @room. It shrinks by a third to fit,
 * and is then cut short. */
static void
print_text (cairo_t *cr, cairo_rectangle_t room, double size, PangoWeight weight, const char *text)
{
  PangoContext *context = pango_font_map_create_context (pango_cairo_font_map_get_default ());
  g_autoptr (PangoLayout) layout = pango_layout_new (context);
  g_autoptr (PangoFontDescription) font = pango_font_description_from_string (
      "Noto Sans CJK JP, sans-serif");
  PangoRectangle extent;

  g_object_unref (context);
  pango_font_description_set_absolute_size (font, size * TEXT_MAGNIFICATION * PANGO_SCALE);
  pango_font_description_set_weight (font, weight);
  pango_layout_set_font_description (layout, font);
  pango_layout_set_single_paragraph_mode (layout, TRUE);
  pango_layout_set_text (layout, text, -1);
  pango_layout_get_pixel_extents (layout, NULL, &extent);

  double scale = CLAMP (room.width / (extent.width + 1), 0.66 / TEXT_MAGNIFICATION,
                        1.0 / TEXT_MAGNIFICATION);

  pango_layout_set_width (layout, (int) (room.width / scale * PANGO_SCALE));
  pango_layout_set_ellipsize (layout, PANGO_ELLIPSIZE_END);
  cairo_save (cr);
  cairo_move_to (cr, room.x, room.y + (room.height - extent.height * scale) / 2);
  cairo_scale (cr, scale, scale);
  pango_cairo_show_layout (cr, layout);
  cairo_restore (cr);
  cairo_new_path (cr);
}

static void
outline (cairo_t *cr, cairo_rectangle_t rect, double width)
{
  cairo_rectangle (cr, rect.x, rect.y, rect.width, rect.height);
  cairo_set_line_width (cr, width);
  cairo_stroke (cr);
}

static void
draw_machine_marks (cairo_t *cr, const HonbuSheetCode *code)
{
  HonbuModules modules = honbu_sheet_code_to_modules (code);

  for (guint i = 0; i < HONBU_SHEET_N_ANCHORS; i++)
    {
      cairo_new_sub_path (cr);
      cairo_arc (cr, honbu_sheet_anchors[i].x, honbu_sheet_anchors[i].y, HONBU_SHEET_ANCHOR_RADIUS,
                 0, 2 * G_PI);
    }
  for (guint i = 0; i < HONBU_SHEET_N_CODES; i++)
    for (int y = 0; y < HONBU_SHEET_CODE_MODULES; y++)
      for (int x = 0; x < HONBU_SHEET_CODE_MODULES; x++)
        if (modules.flags[y][x] & HONBU_MODULE_DARK)
          cairo_rectangle (cr, honbu_sheet_codes[i].x + x * HONBU_SHEET_MODULE,
                           honbu_sheet_codes[i].y + y * HONBU_SHEET_MODULE, HONBU_SHEET_MODULE,
                           HONBU_SHEET_MODULE);
  cairo_fill (cr);
}

static void
draw_head (cairo_t *cr, const HonbuSheetCode *code, const char *caption, const char *reply_to)
{
  g_autofree char *number = honbu_sheet_number_to_text (code->number);
  g_autofree char *reply = reply_to != NULL ? g_strdup_printf (C_ ("sheet", "Fax to %s"), reply_to)
                                            : NULL;

  print_text (cr, (cairo_rectangle_t){ HEAD_LEFT, 13, 70, 11 }, 7, PANGO_WEIGHT_BOLD,
              code->training ? C_ ("sheet", "DRILL: report sheet") : C_ ("sheet", "Report sheet"));
  print_text (cr, (cairo_rectangle_t){ 140, 13, 10, 11 }, 4, PANGO_WEIGHT_NORMAL, "No.");
  print_text (cr, (cairo_rectangle_t){ 149, 13, 37, 11 }, 8.5, PANGO_WEIGHT_BOLD, number);
  if (caption != NULL)
    print_text (cr, (cairo_rectangle_t){ HEAD_LEFT, 25, HEAD_WIDTH, 6 }, 4.2, PANGO_WEIGHT_NORMAL,
                caption);
  if (reply != NULL)
    print_text (cr, (cairo_rectangle_t){ HEAD_LEFT, 31.5, HEAD_WIDTH, 6 }, 4.6, PANGO_WEIGHT_BOLD,
                reply);
  print_text (
      cr, (cairo_rectangle_t){ HEAD_LEFT, 39.5, HEAD_WIDTH, 6 }, 3.9, PANGO_WEIGHT_BOLD,
      C_ ("sheet", "In black pen: a big × on a spot, a line on a road, a loop round an area."));
}

static void
draw_map (cairo_t *cr, const HonbuSheetMap *map)
{
  const cairo_rectangle_t rect = HONBU_SHEET_MAP;
  const double out = HONBU_SHEET_FRAME_GAP + HONBU_SHEET_FRAME_WIDTH / 2;

  cairo_save (cr);
  cairo_rectangle (cr, rect.x, rect.y, rect.width, rect.height);
  cairo_clip (cr);
  cairo_translate (cr, rect.x, rect.y);
  cairo_scale (cr, 1.0 / HONBU_SHEET_MAP_DENSITY, 1.0 / HONBU_SHEET_MAP_DENSITY);
  cairo_set_source_surface (cr, map->drawing, 0, 0);
  cairo_paint (cr);
  cairo_restore (cr);
  outline (cr,
           (cairo_rectangle_t){ rect.x - out, rect.y - out, rect.width + 2 * out,
                                rect.height + 2 * out },
           HONBU_SHEET_FRAME_WIDTH);
}

/* The north arrow, a bar as long as a square of the grid, and the map's credit. */
static void
draw_strip (cairo_t *cr, const HonbuSheetCode *code, const HonbuSheetMap *map)
{
  const double left = HONBU_SHEET_MAP.x;
  const double bar_left = left + 13;
  double bar = map->grid_m / honbu_sheet_code_get_metres (code);
  double credit_left = bar_left + bar + 19;
  g_autofree char *distance = map->grid_m < 1000 ? g_strdup_printf ("%g m", map->grid_m)
                                                 : g_strdup_printf ("%g km", map->grid_m / 1000);

  cairo_move_to (cr, left + 2, STRIP_TOP);
  cairo_rel_line_to (cr, 2, 6);
  cairo_rel_line_to (cr, -2, -1.6);
  cairo_rel_line_to (cr, -2, 1.6);
  cairo_rectangle (cr, bar_left, STRIP_TOP + 2.2, bar / 2, 1.6);
  cairo_fill (cr);
  outline (cr, (cairo_rectangle_t){ bar_left, STRIP_TOP + 2.2, bar, 1.6 }, LINE_WIDTH);
  print_text (cr, (cairo_rectangle_t){ left + 5, STRIP_TOP, 6, 6 }, 4, PANGO_WEIGHT_BOLD, "N");
  print_text (cr, (cairo_rectangle_t){ bar_left + bar + 2, STRIP_TOP, 15, 6 }, 3.8,
              PANGO_WEIGHT_BOLD, distance);

  g_auto (GStrv) credits = g_strsplit (map->credit, " · ", -1);
  guint half = (g_strv_length (credits) + 1) / 2;
  g_autofree char *second = g_strjoinv (" · ", credits + half);
  g_autofree char *first = g_strndup (map->credit, strlen (map->credit) - strlen (second)
                                                       - (*second != '\0' ? strlen (" · ") : 0));
  cairo_rectangle_t room = { credit_left, STRIP_TOP, left + HONBU_SHEET_MAP.width - credit_left,
                             3 };

  print_text (cr, room, 2.4, PANGO_WEIGHT_NORMAL, first);
  room.y += room.height;
  print_text (cr, room, 2.4, PANGO_WEIGHT_NORMAL, second);
}

static void
draw_questions (cairo_t *cr)
{
  const double left = HONBU_SHEET_MAP.x;

  for (guint i = 0; i < HONBU_SHEET_N_BOXES; i++)
    {
      const HonbuSheetBox *box = &honbu_sheet_boxes[i];
      cairo_rectangle_t rect = honbu_sheet_box_get_rect (box);

      if (i == 0 || box->field != box[-1].field)
        print_text (cr, (cairo_rectangle_t){ left, rect.y, rect.x - left - 2, rect.height }, 3.7,
                    PANGO_WEIGHT_BOLD, honbu_sheet_translate (box->field->label));
      outline (cr, rect, LINE_WIDTH);
      print_text (cr, (cairo_rectangle_t){ rect.x + rect.width + 1.4, rect.y, 18.5, rect.height },
                  3.6, PANGO_WEIGHT_NORMAL, honbu_sheet_translate (box->label));
    }
}

static void
draw_space (cairo_t *cr, cairo_rectangle_t rect, const char *label)
{
  outline (cr, rect, LINE_WIDTH);
  print_text (cr, (cairo_rectangle_t){ rect.x + 1, rect.y + 0.5, rect.width - 2, 4 }, 3,
              PANGO_WEIGHT_NORMAL, label);
}

void
honbu_sheet_form_draw (cairo_t *cr,
                       const HonbuSheetCode *code,
                       const HonbuSheetMap *map,
                       const char *caption,
                       const char *reply_to)
{
  cairo_save (cr);
  honbu_paint_set_colour (cr, BLACK, 1);
  draw_machine_marks (cr, code);
  draw_head (cr, code, caption, reply_to);
  draw_map (cr, map);
  draw_strip (cr, code, map);
  draw_questions (cr);
  draw_space (cr, HONBU_SHEET_SENDER, C_ ("sheet", "Sender and phone"));
  draw_space (cr, HONBU_SHEET_TIME, C_ ("sheet", "Date and time seen"));
  draw_space (cr, HONBU_SHEET_NOTES, C_ ("sheet", "Notes"));
  cairo_restore (cr);
}
