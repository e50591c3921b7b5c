/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-xlsx-writer.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <math.h>
#include <xlsxwriter.h>

#include "formats/honbu-xlsx-check.h"
#include "model/honbu-text.h"

#define FONT "Yu Gothic"
#define PAPER_A4 9
#define PIXELS_PER_MM (96 / 25.4)
#define MAX_ROW_HEIGHT 120.0
#define MAX_MARGIN_CHARS 80
#define PNG_WIDTH_OFFSET 16

/* Spreadsheets space their lines more widely than our own print does. */
#define EXTRA_LEADING 1.25

typedef struct
{
  lxw_workbook *file;
  lxw_worksheet *tab;
  GHashTable *formats; /* by look and size */
  lxw_error failure;   /* the first */
} Writer;

static void
check (Writer *self, lxw_error result)
{
  if (self->failure == LXW_NO_ERROR)
    self->failure = result;
}

static void
set_rules (lxw_format *format, HonbuBoxLook look)
{
  format_set_border (format, look & HONBU_BOX_BARE ? LXW_BORDER_NONE : LXW_BORDER_THIN);
  if (look & HONBU_BOX_OPEN_LEFT)
    format_set_left (format, LXW_BORDER_NONE);
  if (look & HONBU_BOX_OPEN_RIGHT)
    format_set_right (format, LXW_BORDER_NONE);
}

static lxw_format *
get_format (Writer *self, const HonbuBox *box)
{
  HonbuBoxLook look = box->look;
  gpointer key = GUINT_TO_POINTER (look << 10 | (guint) (box->size * 2) << 1
                                   | (guint) box->has_number);
  lxw_format *format = g_hash_table_lookup (self->formats, key);

  if (format != NULL)
    return format;

  format = workbook_add_format (self->file);
  g_hash_table_insert (self->formats, key, format);
  format_set_font_name (format, FONT);
  format_set_font_size (format, box->size);
  format_set_align (format, look & HONBU_BOX_CENTRE  ? LXW_ALIGN_CENTER
                            : look & HONBU_BOX_RIGHT ? LXW_ALIGN_RIGHT
                                                     : LXW_ALIGN_LEFT);
  format_set_align (format,
                    look & HONBU_BOX_TOP ? LXW_ALIGN_VERTICAL_TOP : LXW_ALIGN_VERTICAL_CENTER);
  set_rules (format, look);
  if (look & HONBU_BOX_BOLD)
    format_set_bold (format);
  if (look & HONBU_BOX_UNDERLINED)
    format_set_underline (format, LXW_UNDERLINE_SINGLE);
  if (look & HONBU_BOX_RED)
    format_set_font_color (format, 0xC01C28);
  if (look & HONBU_BOX_SHADED)
    format_set_bg_color (format, 0xF0F0F0);
  if (look & HONBU_BOX_VERTICAL)
    format_set_rotation (format, 270);

  /* A number that is too wide would show as ###. */
  if (box->has_number)
    {
      format_set_shrink (format);
      format_set_num_format (format, look & HONBU_BOX_CHANGE ? "\\(+#,##0\\);\\(-#,##0\\);\"(±0)\""
                                     : look & HONBU_BOX_PERCENT ? "0%"
                                                                : "#,##0");
    }
  else
    {
      format_set_text_wrap (format);
    }
  return format;
}

/* A spreadsheet reads _x0041_ as "A", unless its first character is itself written so. */
char *
honbu_xlsx_escape (const char *text)
{
  g_autoptr (GString) escaped = g_string_new (text);

  for (gsize i = 0; i + 7 <= escaped->len; i++)
    if (g_str_has_prefix (escaped->str + i, "_x") && escaped->str[i + 6] == '_'
        && strspn (escaped->str + i + 2, "0123456789abcdefABCDEF") == 4)
      {
        g_string_insert (escaped, (gssize) i + 1, "x005F_");
        i += strlen ("x005F_");
      }
  return g_utf8_substring (escaped->str, 0,
                           MIN (g_utf8_strlen (escaped->str, -1), HONBU_XLSX_MAX_CELL_CHARS));
}

static void
write_picture (Writer *self, const HonbuWorksheet *sheet, const HonbuBox *box)
{
  gsize length = 0;
  const guint8 *png = g_bytes_get_data (box->png, &length);
  guint32 size[2] = { 0 };

  g_return_if_fail (length > PNG_WIDTH_OFFSET + sizeof size);
  memcpy (size, png + PNG_WIDTH_OFFSET, sizeof size);

  double scale = PIXELS_PER_MM
                 * MIN (honbu_worksheet_get_width (sheet, box->range) / GUINT32_FROM_BE (size[0]),
                        honbu_worksheet_get_height (sheet, box->range) / GUINT32_FROM_BE (size[1]));
  lxw_image_options options = { .x_scale = scale, .y_scale = scale };

  check (self,
         worksheet_insert_image_buffer_opt (self->tab, box->range.row,
                                            (lxw_col_t) box->range.column, png, length, &options));
}

static GStrv
split_after_breaks (const char *text)
{
  GPtrArray *lines = g_ptr_array_new_null_terminated (1, NULL, TRUE);

  while (*text != '\0')
    {
      gsize length = strcspn (text, "\n");

      length += text[length] != '\0';
      g_ptr_array_add (lines, g_strndup (text, length));
      text += length;
    }
  return (GStrv) g_ptr_array_free (lines, FALSE);
}

/* The library wants two runs at least, and none that is empty. */
static void
write_text (Writer *self, const HonbuBox *box, const char *text_or_null)
{
  const HonbuBox underlined = { .look = box->look | HONBU_BOX_UNDERLINED, .size = box->size };
  lxw_col_t column = (lxw_col_t) box->range.column;
  g_auto (GStrv) lines = box->underlined_lines != 0 ? split_after_breaks (text_or_null) : NULL;
  guint count = lines != NULL ? g_strv_length (lines) : 0;

  if (count < 2)
    {
      check (self, worksheet_write_string (self->tab, box->range.row, column, text_or_null,
                                           get_format (self, count == 1 ? &underlined : box)));
      return;
    }

  g_autofree lxw_rich_string_tuple *runs = g_new (lxw_rich_string_tuple, count);
  g_autoptr (GPtrArray) list = g_ptr_array_new_null_terminated (count, NULL, TRUE);

  for (guint i = 0; i < count; i++)
    {
      runs[i] = (lxw_rich_string_tuple){
        get_format (self, box->underlined_lines & HONBU_BOX_LINE_BIT (i) ? &underlined : box),
        lines[i]
      };
      g_ptr_array_add (list, &runs[i]);
    }
  check (self, worksheet_write_rich_string (self->tab, box->range.row, column,
                                            (lxw_rich_string_tuple **) list->pdata,
                                            get_format (self, box)));
}

static void
write_box (Writer *self, const HonbuWorksheet *sheet, const HonbuBox *box)
{
  lxw_format *format = get_format (self, box);
  lxw_row_t row = box->range.row;
  lxw_col_t column = (lxw_col_t) box->range.column;
  g_autofree char *text = box->text != NULL ? honbu_xlsx_escape (box->text) : NULL;

  if (box->range.rows > 1 || box->range.columns > 1)
    check (self, worksheet_merge_range (self->tab, row, column, row + box->range.rows - 1,
                                        (lxw_col_t) (column + box->range.columns - 1), "", format));
  if (box->has_number)
    check (self, worksheet_write_number (
                     self->tab, row, column,
                     (double) box->number / (box->look & HONBU_BOX_PERCENT ? 100 : 1), format));
  else
    write_text (self, box, text);
  if (box->png != NULL)
    write_picture (self, sheet, box);
}

/* No spreadsheet fits a row to merged cells by itself. */
static double
estimate_height (const HonbuWorksheet *sheet, const HonbuWorksheetRow *row)
{
  double height = row->height;

  for (guint i = 0; !sheet->fixed && i < row->boxes->len; i++)
    {
      const HonbuBox *box = &g_array_index (row->boxes, HonbuBox, i);
      double used = 0;

      if (box->text != NULL && box->range.rows == 1)
        honbu_box_fit_text (box->text, box->size, honbu_worksheet_get_width (sheet, box->range),
                            MAX_ROW_HEIGHT / EXTRA_LEADING, &used);
      height = MAX (height, used * EXTRA_LEADING - 2 * HONBU_BOX_PADDING);
    }
  return height;
}

/* In a header or footer an ampersand begins a command. */
static char *
make_margin_text (const char *before, const char *text, const char *after)
{
  g_autofree char *line = honbu_text_shorten (text, MAX_MARGIN_CHARS);
  GString *escaped = g_string_new (line);

  g_string_replace (escaped, "&", "&&", 0);
  return g_string_free (g_string_append (g_string_prepend (escaped, before), after), FALSE);
}

static void
set_up_page (Writer *self, const HonbuWorkbook *workbook, const HonbuWorksheet *sheet)
{
  double margin = HONBU_WORKBOOK_MARGIN / 25.4;
  lxw_header_footer_options options = { .margin = margin / 2 };
  g_autofree char *footer = make_margin_text ("&L&8 ", workbook->title, "&R&8 &A &P / &N");
  g_autofree char *header = workbook->warning != NULL
                                ? make_margin_text ("&C&B ", workbook->warning, "")
                                : NULL;

  worksheet_set_paper (self->tab, PAPER_A4);
  if (workbook->landscape)
    worksheet_set_landscape (self->tab);
  worksheet_set_margins (self->tab, margin, margin, margin, margin);
  worksheet_fit_to_pages (self->tab, 1, sheet->fixed ? 1 : 0);
  worksheet_center_horizontally (self->tab);
  worksheet_gridlines (self->tab, LXW_HIDE_ALL_GRIDLINES);
  check (self, worksheet_set_footer_opt (self->tab, footer, &options));
  if (header != NULL)
    check (self, worksheet_set_header_opt (self->tab, header, &options));
  if (sheet->heading_rows > 0)
    {
      check (self, worksheet_repeat_rows (self->tab, 0, sheet->heading_rows - 1));
      worksheet_freeze_panes (self->tab, sheet->heading_rows, 0);
    }
}

static void
write_sheet (Writer *self, const HonbuWorkbook *workbook, const HonbuWorksheet *sheet)
{
  gboolean allowed = workbook_validate_sheet_name (self->file, sheet->name) == LXW_NO_ERROR;

  self->tab = workbook_add_worksheet (self->file, allowed ? sheet->name : NULL);
  if (self->tab == NULL)
    {
      check (self, LXW_ERROR_CREATING_TMPFILE);
      return;
    }

  set_up_page (self, workbook, sheet);
  for (guint i = 0; i < sheet->widths->len; i++)
    check (self,
           worksheet_set_column_pixels (
               self->tab, (lxw_col_t) i, (lxw_col_t) i,
               (guint32) ceil (g_array_index (sheet->widths, double, i) * PIXELS_PER_MM), NULL));
  for (guint i = 0; i < sheet->rows->len; i++)
    {
      const HonbuWorksheetRow *row = honbu_worksheet_get_row (sheet, i);

      /* The library rounds it down to whole pixels, and a picture would then overflow. */
      check (self, worksheet_set_row (self->tab, i,
                                      (ceil (estimate_height (sheet, row) * PIXELS_PER_MM) + 0.1)
                                          / PIXELS_PER_MM * HONBU_POINTS_PER_MM,
                                      NULL));
      for (guint j = 0; j < row->boxes->len; j++)
        write_box (self, sheet, &g_array_index (row->boxes, HonbuBox, j));
    }
}

static gboolean
write_file (const HonbuWorkbook *workbook, const char *path, GError **error)
{
  g_autofree char *folder = g_path_get_dirname (path);
  g_autoptr (GHashTable) formats = g_hash_table_new (NULL, NULL);
  Writer self = { workbook_new_opt (path, &(lxw_workbook_options){ .tmpdir = folder }), NULL,
                  formats };

  errno = 0;
  if (self.file == NULL)
    return honbu_xlsx_check (LXW_ERROR_MEMORY_MALLOC_FAILED, error);

  check (&self,
         workbook_set_properties (self.file, &(lxw_doc_properties){ .title = workbook->title }));
  for (guint i = 0; i < workbook->sheets->len; i++)
    write_sheet (&self, workbook, workbook->sheets->pdata[i]);

  gboolean filled = honbu_xlsx_check ((int) self.failure, error);

  return honbu_xlsx_close (self.file, path, filled ? error : NULL) && filled;
}

GBytes *
honbu_xlsx_write (const HonbuWorkbook *workbook, GError **error)
{
  g_autofree char *path = NULL;
  int descriptor = g_file_open_tmp ("honbu-XXXXXX.xlsx", &path, error);
  char *content = NULL;
  gsize length = 0;

  /* This release of the library writes only to a named file. */
  if (descriptor < 0)
    return NULL;
  g_close (descriptor, NULL);

  gboolean written = write_file (workbook, path, error)
                     && g_file_get_contents (path, &content, &length, error);

  g_unlink (path);
  return written ? g_bytes_new_take (content, length) : NULL;
}
