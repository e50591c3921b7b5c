/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "reports/honbu-workbook-pdf.h"

#include <cairo-pdf.h>
#include <glib/gi18n.h>
#include <pango/pangocairo.h>

#include "model/honbu-error.h"
#include "model/honbu-pdf.h"
#include "render/honbu-paint.h"

#define MAX_ROW_HEIGHT 90.0
#define SHEET_GAP 4.0
#define NOTE_HEIGHT 6.0
#define MIN_TYPE_SIZE 5.0
#define RULE_WIDTH 0.18

/* Pango's units to a millimetre. It lays out in points. */
#define UNITS (PANGO_SCALE * HONBU_POINTS_PER_MM)

/* A row on a page. */
typedef struct
{
  const HonbuWorksheet *sheet;
  guint row;
  guint page;
  double y;
  double height;
} Line;

typedef struct
{
  const HonbuWorkbook *workbook;
  cairo_t *cr; /* in millimetres */
  PangoLayout *layout;
  GArray *lines;
  double width;
  double height;
  guint page;
  double y;
} Press;

/* Text */

static char *
get_text (const HonbuBox *box)
{
  if (box->has_number)
    return honbu_box_format_number (box->number, box->look);
  if (!(box->look & HONBU_BOX_VERTICAL) || box->text == NULL)
    return g_strdup (box->text);

  GString *column = g_string_new (NULL);

  for (const char *c = box->text; *c != '\0'; c = g_utf8_next_char (c))
    g_string_append_unichar (g_string_append (column, c > box->text ? "\n" : ""),
                             g_utf8_get_char (c));
  return g_string_free (column, FALSE);
}

static void
underline_lines (PangoAttrList *attributes, const char *text, guint64 lines)
{
  const char *line = text;

  for (guint i = 0; lines != 0 && *line != '\0'; i++)
    {
      const char *end = line + strcspn (line, "\n");

      if (lines & HONBU_BOX_LINE_BIT (i))
        {
          PangoAttribute *underline = pango_attr_underline_new (PANGO_UNDERLINE_SINGLE);

          underline->start_index = (guint) (line - text);
          underline->end_index = (guint) (end - text);
          pango_attr_list_insert (attributes, underline);
        }
      line = end + (*end != '\0');
    }
}

/* Returns the height that it takes. Text that would be higher than @height is cut short. */
static double
set_type (Press *self,
          const HonbuBox *box,
          const char *text,
          double size,
          double width,
          double height)
{
  g_autoptr (PangoAttrList) attributes = pango_attr_list_new ();
  int used = 0;

  pango_attr_list_insert (attributes, pango_attr_size_new_absolute ((int) (size * PANGO_SCALE)));
  pango_attr_list_insert (attributes, pango_attr_line_height_new_absolute (
                                          (int) (size * HONBU_BOX_LEADING * PANGO_SCALE)));
  if (box->look & HONBU_BOX_BOLD)
    pango_attr_list_insert (attributes, pango_attr_weight_new (PANGO_WEIGHT_BOLD));
  if (box->look & HONBU_BOX_UNDERLINED)
    pango_attr_list_insert (attributes, pango_attr_underline_new (PANGO_UNDERLINE_SINGLE));
  pango_attr_list_insert (attributes, pango_attr_insert_hyphens_new (FALSE));
  underline_lines (attributes, text, box->underlined_lines);
  pango_layout_set_attributes (self->layout, attributes);
  pango_layout_set_text (self->layout, text, -1);
  pango_layout_set_alignment (self->layout, box->look & HONBU_BOX_CENTRE  ? PANGO_ALIGN_CENTER
                                            : box->look & HONBU_BOX_RIGHT ? PANGO_ALIGN_RIGHT
                                                                          : PANGO_ALIGN_LEFT);
  pango_layout_set_width (self->layout, (int) ((width - 2 * HONBU_BOX_PADDING) * UNITS));
  pango_layout_set_height (self->layout, (int) (height * UNITS));
  pango_layout_get_size (self->layout, NULL, &used);
  return used / UNITS;
}

static void
draw_text (Press *self, const HonbuBox *box, cairo_rectangle_t area)
{
  g_autofree char *text = get_text (box);
  double size = box->size;
  double room = area.height - HONBU_BOX_PADDING / 2;

  if (text == NULL)
    return;

  double used = set_type (self, box, text, size, area.width, MAX (2 * room, MAX_ROW_HEIGHT));

  /* A number is never broken, and a form's boxes cannot grow. */
  while (size > MIN_TYPE_SIZE && area.height != MAX_ROW_HEIGHT
         && (used > room || (box->has_number && pango_layout_is_wrapped (self->layout))))
    {
      size -= 0.5;
      used = set_type (self, box, text, size, area.width, 2 * room);
    }
  if (used > room)
    used = set_type (self, box, text, size, area.width, room - HONBU_BOX_PADDING);

  cairo_save (self->cr);
  honbu_paint_set_colour (self->cr, box->look & HONBU_BOX_RED ? 0xC01C28 : 0, 1);
  cairo_move_to (self->cr, area.x + HONBU_BOX_PADDING,
                 area.y
                     + MIN ((area.height - used) / 2,
                            box->look & HONBU_BOX_TOP ? HONBU_BOX_PADDING : area.height));
  cairo_scale (self->cr, 1 / HONBU_POINTS_PER_MM, 1 / HONBU_POINTS_PER_MM);
  pango_cairo_show_layout (self->cr, self->layout);
  cairo_restore (self->cr);
  cairo_new_path (self->cr);
}

/* Pagination */

static double
measure_row (Press *self, const HonbuWorksheet *sheet, const HonbuWorksheetRow *row)
{
  double height = row->height;

  for (guint i = 0; !sheet->fixed && i < row->boxes->len; i++)
    {
      const HonbuBox *box = &g_array_index (row->boxes, HonbuBox, i);
      double used = box->text != NULL && box->range.rows == 1
                        ? set_type (self, box, box->text, box->size,
                                    honbu_worksheet_get_width (sheet, box->range), MAX_ROW_HEIGHT)
                        : 0;

      height = MAX (height, used + 2 * HONBU_BOX_PADDING);
      if (used > 0 && pango_layout_is_ellipsized (self->layout))
        return MAX_ROW_HEIGHT;
    }
  return sheet->fixed ? height : MIN (height, MAX_ROW_HEIGHT);
}

static void
place_row (Press *self, const HonbuWorksheet *sheet, guint row, double height)
{
  Line line = { sheet, row, self->page, self->y, height };

  g_array_append_val (self->lines, line);
  self->y += height;
}

static void
turn_page (Press *self)
{
  self->page++;
  self->y = HONBU_WORKBOOK_MARGIN;
}

static void
place_sheet (Press *self, const HonbuWorksheet *sheet, GCancellable *cancellable)
{
  guint n_rows = MIN (sheet->rows->len, sheet->heading_rows + HONBU_WORKBOOK_MAX_PRINTED_ROWS);
  g_autofree double *heights = g_new0 (double, n_rows);
  double bottom = self->height - HONBU_WORKBOOK_MARGIN;

  for (guint i = 0; i < n_rows && !g_cancellable_is_cancelled (cancellable); i++)
    heights[i] = measure_row (self, sheet, honbu_worksheet_get_row (sheet, i));

  for (guint i = 0; i < n_rows; i++)
    {
      double needed = heights[i] + (i + 1 == n_rows && n_rows < sheet->rows->len ? NOTE_HEIGHT : 0);

      for (guint j = i;
           j + 1 < n_rows && (j < sheet->heading_rows || honbu_worksheet_get_row (sheet, j)->keep);
           j++)
        needed += heights[j + 1];
      if (!sheet->fixed && self->y + needed > bottom && self->y > HONBU_WORKBOOK_MARGIN)
        {
          turn_page (self);
          for (guint j = 0; i >= sheet->heading_rows && j < sheet->heading_rows; j++)
            place_row (self, sheet, j, heights[j]);
        }
      place_row (self, sheet, i, heights[i]);
    }
  if (n_rows < sheet->rows->len)
    place_row (self, sheet, n_rows, NOTE_HEIGHT);
}

/* Drawing */

static cairo_status_t
read_png_cb (void *stream, unsigned char *data, unsigned int length)
{
  return g_input_stream_read (stream, data, length, NULL, NULL) == (gssize) length
             ? CAIRO_STATUS_SUCCESS
             : CAIRO_STATUS_READ_ERROR;
}

static void
draw_picture (cairo_t *cr, GBytes *png, cairo_rectangle_t area)
{
  g_autoptr (GInputStream) stream = g_memory_input_stream_new_from_bytes (png);
  g_autoptr (cairo_surface_t) picture = cairo_image_surface_create_from_png_stream (read_png_cb,
                                                                                    stream);
  double width = cairo_image_surface_get_width (picture);
  double height = cairo_image_surface_get_height (picture);
  double scale = MIN (area.width / width, area.height / height);

  cairo_save (cr);
  cairo_translate (cr, area.x + (area.width - width * scale) / 2,
                   area.y + (area.height - height * scale) / 2);
  cairo_scale (cr, scale, scale);
  cairo_set_source_surface (cr, picture, 0, 0);
  cairo_paint (cr);
  cairo_restore (cr);
}

static void
draw_rules (cairo_t *cr, HonbuBoxLook look, cairo_rectangle_t area)
{
  for (guint side = 0; side < 2; side++)
    {
      cairo_move_to (cr, area.x, area.y + side * area.height);
      cairo_rel_line_to (cr, area.width, 0);
      if (look & (side == 0 ? HONBU_BOX_OPEN_LEFT : HONBU_BOX_OPEN_RIGHT))
        continue;
      cairo_move_to (cr, area.x + side * area.width, area.y);
      cairo_rel_line_to (cr, 0, area.height);
    }
  honbu_paint_set_colour (cr, 0, 1);
  cairo_stroke (cr);
}

/* @line is that of its first row, and those of its others follow. */
static void
draw_box (Press *self, const Line *line, const HonbuBox *box)
{
  cairo_rectangle_t area = {
    HONBU_WORKBOOK_MARGIN
        + honbu_worksheet_get_width (line->sheet, (HonbuBoxRange){ .columns = box->range.column }),
    line->y,
    honbu_worksheet_get_width (line->sheet, box->range),
  };

  for (guint i = 0; i < box->range.rows; i++)
    area.height += line[i].height;
  if (box->look & HONBU_BOX_SHADED)
    {
      honbu_paint_set_colour (self->cr, 0xF0F0F0, 1);
      cairo_rectangle (self->cr, area.x + RULE_WIDTH / 2, area.y + RULE_WIDTH / 2,
                       area.width - RULE_WIDTH, area.height - RULE_WIDTH);
      cairo_fill (self->cr);
    }
  if (box->png != NULL)
    draw_picture (self->cr, box->png, area);
  draw_text (self, box, area);
  if (!(box->look & HONBU_BOX_BARE))
    draw_rules (self->cr, box->look, area);
}

static void
draw_note (Press *self, double y, HonbuBoxLook look, double size, char *text)
{
  double width = self->width - 2 * HONBU_WORKBOOK_MARGIN - (look == 0 ? 20 : 0);

  draw_text (self, &(HonbuBox){ .look = look, .size = size, .text = text },
             (cairo_rectangle_t){ HONBU_WORKBOOK_MARGIN, y, width, NOTE_HEIGHT });
}

static void
draw_line (Press *self, const Line *line)
{
  const GArray *boxes = honbu_worksheet_get_row (line->sheet, line->row)->boxes;

  if (line->row == line->sheet->heading_rows + HONBU_WORKBOOK_MAX_PRINTED_ROWS)
    {
      g_autofree char *note = g_strdup_printf (_("Rows that are only in the xlsx edition: %u"),
                                                  line->sheet->rows->len - line->row);

      draw_note (self, line->y, HONBU_BOX_BOLD, HONBU_WORKBOOK_TYPE_SIZE, note);
      return;
    }
  for (guint i = 0; i < boxes->len; i++)
    draw_box (self, line, &g_array_index (boxes, HonbuBox, i));
}

static void
finish_page (Press *self, guint page)
{
  g_autofree char *number = g_strdup_printf ("%u / %u", page + 1, self->page + 1);
  double foot = self->height - HONBU_WORKBOOK_MARGIN;

  draw_note (self, HONBU_WORKBOOK_MARGIN - NOTE_HEIGHT - 0.5,
             HONBU_BOX_CENTRE | HONBU_BOX_BOLD | HONBU_BOX_RED, 12, self->workbook->warning);
  draw_note (self, foot, 0, 7, self->workbook->title);
  draw_note (self, foot, HONBU_BOX_RIGHT, 7, number);
  cairo_show_page (self->cr);
}

static PangoLayout *
new_layout (void)
{
  PangoContext *context = pango_font_map_create_context (pango_cairo_font_map_get_default ());
  g_autoptr (PangoFontDescription) font = pango_font_description_from_string (
      "Noto Sans CJK JP, sans-serif");
  cairo_font_options_t *options = cairo_font_options_create ();

  cairo_font_options_set_hint_metrics (options, CAIRO_HINT_METRICS_OFF);
  cairo_font_options_set_hint_style (options, CAIRO_HINT_STYLE_NONE);
  pango_cairo_context_set_font_options (context, options);
  cairo_font_options_destroy (options);
  pango_context_set_round_glyph_positions (context, FALSE);
  pango_context_set_font_description (context, font);
  pango_context_set_language (context, pango_language_from_string ("ja"));

  PangoLayout *layout = pango_layout_new (context);

  g_object_unref (context);
  pango_layout_set_wrap (layout, PANGO_WRAP_WORD_CHAR);
  pango_layout_set_ellipsize (layout, PANGO_ELLIPSIZE_END);
  return layout;
}

GBytes *
honbu_workbook_print (const HonbuWorkbook *workbook, GCancellable *cancellable, GError **error)
{
  double width = workbook->landscape ? 297 : 210;
  double height = workbook->landscape ? 210 : 297;
  g_autoptr (GByteArray) pdf = g_byte_array_new ();
  g_autoptr (cairo_surface_t) surface = cairo_pdf_surface_create_for_stream (
      honbu_paint_append_cb, pdf, width * HONBU_POINTS_PER_MM, height * HONBU_POINTS_PER_MM);
  g_autoptr (cairo_t) cr = cairo_create (surface);
  g_autoptr (PangoLayout) layout = new_layout ();
  g_autoptr (GArray) lines = g_array_new (FALSE, FALSE, sizeof (Line));
  Press self = { workbook, cr, layout, lines, width, height, 0, HONBU_WORKBOOK_MARGIN };

  for (guint i = 0; i < workbook->sheets->len; i++)
    {
      const HonbuWorksheet *sheet = workbook->sheets->pdata[i];

      if (i > 0
          && (sheet->fixed || ((const HonbuWorksheet *) workbook->sheets->pdata[i - 1])->fixed))
        turn_page (&self);
      place_sheet (&self, sheet, cancellable);
      self.y += SHEET_GAP;
    }

  cairo_pdf_surface_set_metadata (surface, CAIRO_PDF_METADATA_TITLE, workbook->title);
  cairo_scale (cr, HONBU_POINTS_PER_MM, HONBU_POINTS_PER_MM);
  cairo_set_line_width (cr, RULE_WIDTH);
  cairo_set_line_cap (cr, CAIRO_LINE_CAP_SQUARE);
  for (guint i = 0; i < lines->len && !g_cancellable_is_cancelled (cancellable); i++)
    {
      const Line *line = &g_array_index (lines, Line, i);

      draw_line (&self, line);
      if (i + 1 == lines->len || line[1].page != line->page)
        finish_page (&self, line->page);
    }

  cairo_status_t status = honbu_pdf_finish (cr);

  if (g_cancellable_set_error_if_cancelled (cancellable, error))
    return NULL;
  if (status != CAIRO_STATUS_SUCCESS)
    return honbu_fail_null (error, HONBU_ERROR_TOO_LARGE,
                            _("The picture could not be drawn (%s)"),
                               cairo_status_to_string (status));
  return g_byte_array_free_to_bytes (g_steal_pointer (&pdf));
}
