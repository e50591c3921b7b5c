/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-workbook.h"

#include <math.h>

/* In sizes of type. A line may end a character or two early, to keep a word or a stop with it. */
#define NARROW_WIDTH 0.58
#define LINE_SLACK 1.0

static void
box_clear (gpointer data)
{
  g_free (((HonbuBox *) data)->text);
  g_clear_pointer (&((HonbuBox *) data)->png, g_bytes_unref);
}

static void
row_clear (gpointer data)
{
  g_array_unref (((HonbuWorksheetRow *) data)->boxes);
}

static void
sheet_free (gpointer data)
{
  HonbuWorksheet *self = data;

  g_free (self->name);
  g_array_unref (self->widths);
  g_array_unref (self->rows);
  g_free (self);
}

HonbuWorkbook *
honbu_workbook_new (const char *title, const char *warning, gboolean landscape)
{
  HonbuWorkbook *self = g_new (HonbuWorkbook, 1);

  *self = (HonbuWorkbook){ g_strdup (title), g_strdup (warning), landscape,
                           g_ptr_array_new_with_free_func (sheet_free) };
  return self;
}

void
honbu_workbook_free (HonbuWorkbook *self)
{
  g_free (self->title);
  g_free (self->warning);
  g_ptr_array_unref (self->sheets);
  g_free (self);
}

HonbuWorksheet *
honbu_workbook_add_sheet (HonbuWorkbook *self,
                          const char *name,
                          const double *shares,
                          guint n_columns)
{
  HonbuWorksheet *sheet = g_new0 (HonbuWorksheet, 1);
  double room = (self->landscape ? 297 : 210) - 2 * HONBU_WORKBOOK_MARGIN;
  double total = 0;

  sheet->name = g_strdup (name);
  sheet->widths = g_array_new (FALSE, FALSE, sizeof (double));
  sheet->rows = g_array_new (FALSE, FALSE, sizeof (HonbuWorksheetRow));
  g_array_set_clear_func (sheet->rows, row_clear);
  for (guint i = 0; i < n_columns; i++)
    total += shares != NULL ? shares[i] : 1;
  for (guint i = 0; i < n_columns; i++)
    {
      double width = room * (shares != NULL ? shares[i] : 1) / total;

      g_array_append_val (sheet->widths, width);
    }
  g_ptr_array_add (self->sheets, sheet);
  return sheet;
}

guint
honbu_worksheet_add_rows (HonbuWorksheet *self, guint count, double height)
{
  for (guint i = 0; i < count; i++)
    {
      HonbuWorksheetRow row = { height, FALSE, g_array_new (FALSE, FALSE, sizeof (HonbuBox)) };

      g_array_set_clear_func (row.boxes, box_clear);
      g_array_append_val (self->rows, row);
    }
  return self->rows->len - count;
}

HonbuWorksheetRow *
honbu_worksheet_get_row (const HonbuWorksheet *self, guint index)
{
  g_assert (index < self->rows->len);

  return &g_array_index (self->rows, HonbuWorksheetRow, index);
}

double
honbu_worksheet_get_width (const HonbuWorksheet *self, HonbuBoxRange range)
{
  double width = 0;

  for (guint i = 0; i < range.columns; i++)
    width += g_array_index (self->widths, double, range.column + i);
  return width;
}

double
honbu_worksheet_get_height (const HonbuWorksheet *self, HonbuBoxRange range)
{
  double height = 0;

  for (guint i = 0; i < range.rows; i++)
    height += honbu_worksheet_get_row (self, range.row + i)->height;
  return height;
}

HonbuBox *
honbu_worksheet_put (HonbuWorksheet *self,
                     HonbuBoxRange range,
                     HonbuBoxLook look,
                     const char *text_or_null)
{
  g_assert (range.column + range.columns <= self->widths->len);
  g_assert (range.row + range.rows <= self->rows->len);

  GArray *boxes = honbu_worksheet_get_row (self, range.row)->boxes;
  HonbuBox box = { range, look, HONBU_WORKBOOK_TYPE_SIZE, g_strdup (text_or_null) };

  g_array_append_val (boxes, box);
  return &g_array_index (boxes, HonbuBox, boxes->len - 1);
}

HonbuBox *
honbu_worksheet_put_number (HonbuWorksheet *self,
                            HonbuBoxRange range,
                            HonbuBoxLook look,
                            gint64 number)
{
  HonbuBox *box = honbu_worksheet_put (self, range, look | HONBU_BOX_RIGHT, NULL);

  box->has_number = TRUE;
  box->number = number;
  return box;
}

const char *
honbu_box_fit_text (const char *text,
                    double size,
                    double width,
                    double height,
                    double *used_or_null)
{
  double line_height = size * HONBU_BOX_LEADING / HONBU_POINTS_PER_MM;
  double max_lines = MAX (1, floor ((height - 2 * HONBU_BOX_PADDING) / line_height));
  double room = (width - 2 * HONBU_BOX_PADDING) * HONBU_POINTS_PER_MM / size - LINE_SLACK;
  double taken = 0;
  guint lines = 1;

  for (; *text != '\0'; text = g_utf8_next_char (text))
    {
      double advance = *text == '\n'                                   ? 0
                       : g_unichar_iswide_cjk (g_utf8_get_char (text)) ? 1
                                                                       : NARROW_WIDTH;

      if (*text == '\n' || (taken > 0 && taken + advance > room))
        {
          if (lines >= max_lines)
            break;
          lines++;
          taken = 0;
        }
      taken += advance;
    }
  if (used_or_null != NULL)
    *used_or_null = lines * line_height + 2 * HONBU_BOX_PADDING;
  return text;
}

char *
honbu_box_format_number (gint64 number, HonbuBoxLook look)
{
  GString *text = g_string_new (NULL);

  g_string_printf (text, "%" G_GINT64_FORMAT, number);
  for (gssize i = (gssize) text->len - 3; i > (number < 0); i -= 3)
    g_string_insert_c (text, i, ',');
  if (look & HONBU_BOX_PERCENT)
    g_string_append_c (text, '%');
  if (look & HONBU_BOX_CHANGE)
    g_string_append_c (g_string_prepend (text, number > 0 ? "(+" : number < 0 ? "(" : "(±"), ')');
  return g_string_free (text, FALSE);
}
