/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <errno.h>
#include <glib/gi18n.h>
#include <xlsxwriter.h>

#include "export/honbu-table.h"
#include "formats/honbu-xlsx-check.h"
#include "formats/honbu-xlsx-writer.h"
#include "model/honbu-error.h"
#include "model/honbu-replacement.h"

#define TIME_COLUMN_CHARS 17
#define TEXT_COLUMN_CHARS 24
#define NUMBER_COLUMN_CHARS 12

/* 1970-01-01 09:00, in the days that a spreadsheet counts. */
#define EPOCH_IN_JAPAN (25569 + 9 / 24.0)

typedef struct
{
  const HonbuTable *table;
  HonbuExportReport *report;
  lxw_worksheet *tab;
  lxw_format *time_format;
} Writer;

static gboolean
is_too_long (const char *text)
{
  return text != NULL && g_utf8_strlen (text, -1) > HONBU_XLSX_MAX_CELL_CHARS;
}

static lxw_error
write_cell (const Writer *self, lxw_row_t row, lxw_col_t column, const HonbuTableCell *cell)
{
  if (cell->type == HONBU_FIELD_INTEGER || cell->type == HONBU_FIELD_NUMBER)
    return worksheet_write_number (self->tab, row, column, g_ascii_strtod (cell->text, NULL), NULL);
  if (cell->type == HONBU_FIELD_BOOLEAN)
    return worksheet_write_boolean (self->tab, row, column, g_str_equal (cell->text, "true"), NULL);
  if (cell->type == HONBU_FIELD_TIME)
    return worksheet_write_number (
        self->tab, row, column,
        EPOCH_IN_JAPAN
            + (double) honbu_time_floor (honbu_time_parse (cell->text, HONBU_TIME_NONE),
                                         HONBU_TIME_SECOND)
                  / HONBU_TIME_DAY,
        self->time_format);

  g_autofree char *text = honbu_xlsx_escape (cell->text);

  if (is_too_long (cell->text))
    honbu_export_remark (self->report, "%s", _("Shortened to fit"));
  return worksheet_write_string (self->tab, row, column, text, NULL);
}

static gboolean
write_row_cb (const HonbuRecord *record, gpointer user_data, GError **error)
{
  const Writer *self = user_data;
  g_autoptr (GArray) row = honbu_table_read_row (self->table, record);
  guint n_cells = row->len;

  /* Its middle alone would take the place of the shape if the file were imported again. */
  if (is_too_long (g_array_index (row, HonbuTableCell, n_cells - 1).text))
    {
      n_cells -= HONBU_TABLE_POSITION_COLUMNS;
      honbu_export_remark (self->report, "%s",
                           _("Written without its position, as its shape is too long for a cell"));
    }

  self->report->written++;
  errno = 0;
  for (guint i = 0; i < n_cells; i++)
    if (g_array_index (row, HonbuTableCell, i).text != NULL
        && !honbu_xlsx_check ((int) write_cell (self, self->report->written, (lxw_col_t) i,
                                                &g_array_index (row, HonbuTableCell, i)),
                              error))
      return FALSE;
  return !ferror (self->tab->optimize_tmpfile)
         || honbu_xlsx_check (LXW_ERROR_CREATING_TMPFILE, error);
}

static void
write_heading (const Writer *self, lxw_workbook *workbook)
{
  const GPtrArray *columns = self->table->columns;
  lxw_format *format = workbook_add_format (workbook);

  format_set_bold (format);
  format_set_text_wrap (format);
  format_set_bg_color (format, 0xF0F0F0);
  format_set_align (format, LXW_ALIGN_VERTICAL_TOP);
  for (guint i = 0; i < columns->len; i++)
    {
      const HonbuTableColumn *column = g_ptr_array_index (columns, i);
      g_autofree char *heading = honbu_xlsx_escape (column->heading);

      worksheet_set_column (self->tab, (lxw_col_t) i, (lxw_col_t) i,
                            column->type == HONBU_FIELD_TIME   ? TIME_COLUMN_CHARS
                            : column->type == HONBU_FIELD_TEXT ? TEXT_COLUMN_CHARS
                                                               : NUMBER_COLUMN_CHARS,
                            NULL);
      worksheet_write_string (self->tab, 0, (lxw_col_t) i, heading, format);
    }
  worksheet_freeze_panes (self->tab, 1, 0);
  worksheet_autofilter (self->tab, 0, 0, self->table->n_rows, (lxw_col_t) (columns->len - 1));
}

gboolean
honbu_export_xlsx (HonbuStore *store,
                   const HonbuExportOrder *order,
                   HonbuExportReport *report,
                   GError **error)
{
  g_autoptr (HonbuReplacement) file = honbu_replacement_new (order->path, error);
  g_autoptr (HonbuTable) table = file != NULL ? honbu_table_new (store, order, NULL, TRUE, error)
                                              : NULL;

  if (table == NULL)
    return FALSE;
  if (table->n_rows >= LXW_ROW_MAX || table->columns->len > LXW_COL_MAX)
    return honbu_fail (
        error, HONBU_ERROR_TOO_LARGE,
        _("A sheet has at most %d rows and %d columns. Export fewer layers, or use CSV"),
           LXW_ROW_MAX, LXW_COL_MAX);

  g_autofree char *folder = g_path_get_dirname (file->path);

  errno = 0;
  lxw_workbook *workbook = workbook_new_opt (
      file->path, &(lxw_workbook_options){ .constant_memory = TRUE, .tmpdir = folder });
  Writer self = { table, report,
                  workbook_add_worksheet (workbook, order->filter.training ? _("DRILL") : "Honbu"),
                                          workbook_add_format (workbook) };
  gboolean written = self.tab != NULL || honbu_xlsx_check (LXW_ERROR_CREATING_TMPFILE, error);

  format_set_num_format (self.time_format, "yyyy/mm/dd hh:mm");
  if (written)
    write_heading (&self, workbook);
  written = written && honbu_export_each (store, order, NULL, write_row_cb, &self, error);

  if (!written)
    {
      /* Closing it would first pack all that was written. */
      if (self.tab != NULL)
        g_clear_pointer (&self.tab->optimize_tmpfile, fclose);
      lxw_workbook_free (workbook);
      return FALSE;
    }
  return honbu_xlsx_close (workbook, file->path, error) && honbu_export_commit (order, file, error);
}
