/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-xls.h"

#include <glib/gi18n.h>
#include <gsf/gsf.h>

#include "formats/honbu-biff.h"
#include "formats/honbu-excel-styles.h"
#include "formats/honbu-sheet.h"
#include "model/honbu-error.h"

/* The types of record that are read, by their names in [MS-XLS]. */
enum
{
  FORMULA = 0x0006,
  END_OF_FILE = 0x000A,
  DATE_1904 = 0x0022,
  FILE_PASS = 0x002F,
  BOUND_SHEET = 0x0085,
  MUL_RK = 0x00BD,
  XF = 0x00E0,
  MERGE_CELLS = 0x00E5,
  SST = 0x00FC,
  LABEL_SST = 0x00FD,
  NUMBER = 0x0203,
  LABEL = 0x0204,
  BOOL_ERR = 0x0205,
  STRING = 0x0207,
  RK = 0x027E,
  FORMAT = 0x041E,
  BEGINNING_OF_FILE = 0x0809,
};

#define RK_CELL_BYTES 6
#define RESULT_BOOLEAN 1
#define RESULT_ERROR 2
#define ERROR_TEXT "#N/A"

typedef struct
{
  HonbuBiff biff;
  HonbuExcelStyles styles;
  GPtrArray *strings;
  GArray *sheets;    /* where each one's BOUND_SHEET record starts */
  gsize n_read;      /* bytes of sheets, which exceed the stream only if they overlap */
  HonbuCell formula; /* the last, whose result a STRING record gives */
} Workbook;

static void
workbook_clear (Workbook *self)
{
  honbu_excel_styles_clear (&self->styles);
  g_ptr_array_unref (self->strings);
  g_array_unref (self->sheets);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Workbook, workbook_clear)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (GsfInput, g_object_unref)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (GsfInfile, g_object_unref)

static gboolean
fail_damaged (GError **error)
{
  return honbu_fail (error, HONBU_ERROR_INVALID,
                     _("It is cut short or damaged, or is not a %s file"), "Excel 97-2003");
}

static gboolean
fail_locked (GError **error)
{
  return honbu_fail (error, HONBU_ERROR_UNSUPPORTED,
                     _("It is locked with a password. Save a copy without one"));
}

static guint
read_short (Workbook *self)
{
  return (guint) honbu_biff_read (&self->biff, 2);
}

static void
read_shared_strings (Workbook *self)
{
  guint64 count = honbu_biff_read (&self->biff, 8) >> 32;

  for (guint64 i = 0; i < count && !self->biff.broken; i++)
    g_ptr_array_add (self->strings, honbu_biff_read_string (&self->biff, 2));
}

static void
read_format (Workbook *self)
{
  guint id = read_short (self);
  g_autofree char *code = honbu_biff_read_string (&self->biff, 2);

  honbu_excel_styles_add_format (&self->styles, id, code);
}

static gboolean
read_globals (Workbook *self, GError **error)
{
  while (!self->biff.broken)
    {
      gsize start = self->biff.end;

      switch (honbu_biff_next (&self->biff))
        {
        case END_OF_FILE:
          return TRUE;
        case FILE_PASS:
          return fail_locked (error);
        case DATE_1904:
          self->styles.from_1904 = read_short (self) != 0;
          break;
        case FORMAT:
          read_format (self);
          break;
        case XF:
          honbu_excel_styles_add (&self->styles, (guint) (honbu_biff_read (&self->biff, 4) >> 16));
          break;
        case SST:
          read_shared_strings (self);
          break;
        case BOUND_SHEET:
          g_array_append_val (self->sheets, start);
          break;
        default:
          break;
        }
    }
  return fail_damaged (error);
}

/* A result that is no number is marked in its last two bytes. Text follows in its own record. */
static char *
read_result (Workbook *self, guint style)
{
  HonbuBiff again = self->biff;
  guint64 bits = honbu_biff_read (&self->biff, 8);

  if (bits >> 48 != G_MAXUINT16)
    return honbu_excel_styles_write (&self->styles, style, honbu_biff_read_double (&again));
  if ((bits & G_MAXUINT8) == RESULT_BOOLEAN)
    return g_strdup (bits >> 16 & G_MAXUINT8 ? "true" : "false");
  return g_strdup ((bits & G_MAXUINT8) == RESULT_ERROR ? ERROR_TEXT : NULL);
}

static char *
read_value (Workbook *self, guint type)
{
  guint style = read_short (self);
  guint64 value = 0;

  switch (type)
    {
    case NUMBER:
      return honbu_excel_styles_write (&self->styles, style, honbu_biff_read_double (&self->biff));
    case FORMULA:
      return read_result (self, style);
    case LABEL:
      return honbu_biff_read_string (&self->biff, 2);
    case LABEL_SST:
      value = honbu_biff_read (&self->biff, 4);
      self->biff.broken = self->biff.broken || value >= self->strings->len;
      return self->biff.broken ? NULL : g_strdup (self->strings->pdata[value]);
    case BOOL_ERR:
      value = read_short (self);
      return g_strdup (value > 1 ? ERROR_TEXT : value == 1 ? "true" : "false");
    default:
      return honbu_excel_styles_write (&self->styles, style, honbu_biff_read_packed (&self->biff));
    }
}

static gboolean
read_cells (Workbook *self, guint type, HonbuSheet *sheet, GError **error)
{
  HonbuCell cell = self->formula;

  if (type != STRING)
    {
      cell.row = read_short (self);
      cell.column = read_short (self);
    }
  if (type == FORMULA)
    self->formula = cell;

  do
    {
      g_autofree char *text = type == STRING ? honbu_biff_read_string (&self->biff, 2)
                                             : read_value (self, type);

      if (!self->biff.broken && !honbu_sheet_set (sheet, cell, text, error))
        return FALSE;
      cell.column++;
    }
  while (type == MUL_RK && !self->biff.broken && self->biff.end - self->biff.at >= RK_CELL_BYTES);
  return TRUE;
}

static void
read_merges (Workbook *self, HonbuSheet *sheet)
{
  for (guint count = read_short (self); count > 0 && !self->biff.broken; count--)
    {
      guint first_row = read_short (self);
      guint last_row = read_short (self);
      guint column = (guint) honbu_biff_read (&self->biff, 4) & G_MAXUINT16;

      honbu_sheet_merge (sheet, (HonbuCell){ first_row, column }, last_row);
    }
}

/* A chart on the sheet is a stream within its stream, with cells of its own. */
static gboolean
read_records (Workbook *self, HonbuSheet *sheet, GError **error)
{
  guint depth = 0;

  do
    {
      guint type = honbu_biff_next (&self->biff);
      gboolean is_cell = type == NUMBER || type == RK || type == MUL_RK || type == LABEL_SST
                         || type == LABEL || type == BOOL_ERR || type == FORMULA || type == STRING;

      if (type == BEGINNING_OF_FILE)
        depth++;
      else if (depth == 0)
        self->biff.broken = TRUE;
      else if (type == END_OF_FILE)
        depth--;
      else if (depth == 1 && type == MERGE_CELLS)
        read_merges (self, sheet);
      else if (depth == 1 && is_cell && !read_cells (self, type, sheet, error))
        return FALSE;
    }
  while (depth > 0 && !self->biff.broken);
  return !self->biff.broken || fail_damaged (error);
}

static gboolean
read_sheet (Workbook *self, gsize entry, HonbuSink *sink, GError **error)
{
  self->biff.end = entry;
  honbu_biff_next (&self->biff);

  gsize start = (gsize) honbu_biff_read (&self->biff, 4);
  gboolean hidden = (honbu_biff_read (&self->biff, 1) & 0x03) != 0;
  gboolean is_worksheet = honbu_biff_read (&self->biff, 1) == 0;
  g_autofree char *name = honbu_biff_read_string (&self->biff, 1);
  g_autoptr (HonbuSheet) sheet = honbu_sheet_new (name, hidden);

  if (!is_worksheet)
    return TRUE;

  self->biff.end = start;
  if (!read_records (self, sheet, error))
    return FALSE;

  self->n_read += self->biff.end - start;
  return self->n_read <= self->biff.size ? honbu_sheet_send (sheet, sink, error)
                                         : fail_damaged (error);
}

static void
ignore_cb (const char *domain, GLogLevelFlags level, const char *message, gpointer unused)
{
}

/* libgsf logs each fault of a damaged file, which is reported once here. */
static gpointer
prepare_library (gpointer unused)
{
  g_log_set_handler ("libgsf", G_LOG_LEVEL_MASK, ignore_cb, NULL);
  g_log_set_handler ("libgsf:msole", G_LOG_LEVEL_MASK, ignore_cb, NULL);
  return NULL;
}

static gboolean
read_stream (const guint8 *data, gsize size, HonbuSink *sink, GError **error)
{
  g_auto (Workbook) self = { .biff = { data, size },
                             .strings = g_ptr_array_new_with_free_func (g_free),
                             .sheets = g_array_new (FALSE, FALSE, sizeof (gsize)) };

  honbu_excel_styles_init (&self.styles);
  sink->origin.format = "Excel";

  gboolean done = read_globals (&self, error);

  for (guint i = 0; done && i < self.sheets->len; i++)
    done = read_sheet (&self, g_array_index (self.sheets, gsize, i), sink, error);
  return done;
}

gboolean
honbu_xls_read (GBytes *bytes, HonbuSink *sink, GError **error)
{
  static GOnce once = G_ONCE_INIT;

  g_once (&once, prepare_library, NULL);

  gsf_off_t file_size = (gsf_off_t) g_bytes_get_size (bytes);
  g_autoptr (GsfInput) input = gsf_input_memory_new (g_bytes_get_data (bytes, NULL), file_size,
                                                     FALSE);
  g_autoptr (GsfInfile) file = gsf_infile_msole_new (input, NULL);

  if (file == NULL)
    return fail_damaged (error);

  /* An xlsx file with a password is kept in such a container too. */
  g_autoptr (GsfInput) encrypted = gsf_infile_child_by_name (file, "EncryptedPackage");
  g_autoptr (GsfInput) stream = gsf_infile_child_by_name (file, "Workbook");

  if (encrypted != NULL)
    return fail_locked (error);

  gsf_off_t size = stream != NULL ? gsf_input_size (stream) : 0;
  const guint8 *data = size > 0 && size <= file_size ? gsf_input_read (stream, (gsize) size, NULL)
                                                     : NULL;

  return data != NULL ? read_stream (data, (gsize) size, sink, error) : fail_damaged (error);
}
