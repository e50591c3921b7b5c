/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "export/honbu-table.h"
#include "formats/honbu-cell-text.h"
#include "model/honbu-replacement.h"

#define BYTE_ORDER_MARK "\xEF\xBB\xBF"
#define GETA_IN_CP932 "\x81\xAC"

typedef struct
{
  const HonbuTable *table;
  HonbuExportReport *report;
  GOutputStream *stream;
  GString *line;
  GIConv cp932; /* NULL for UTF-8 */
} Writer;

/* Each character that CP932 lacks becomes 〓, as is the custom. A selector of a glyph is dropped.
 */
static GString *
encode (const Writer *self)
{
  GString *encoded = g_string_new (NULL);
  char *rest = self->line->str;
  gsize n_left = self->line->len;

  /* No character takes more bytes than in UTF-8. */
  g_string_set_size (encoded, n_left);

  char *end = encoded->str;
  gsize room = encoded->len;

  while (g_iconv (self->cp932, &rest, &n_left, &end, &room) == (gsize) -1)
    {
      gunichar lacking = g_utf8_get_char (rest);
      int length = (int) (g_utf8_next_char (rest) - rest);

      if (g_unichar_iszerowidth (lacking))
        honbu_export_remark (self->report, _("CP932 lacks U+%04X, which was left out"), lacking);
      else
        {
          honbu_export_remark (self->report,
                               _("CP932 lacks %.*s (U+%04X), which was written as 〓"), length,
                                  rest, lacking);
          end = mempcpy (end, GETA_IN_CP932, strlen (GETA_IN_CP932));
          room -= strlen (GETA_IN_CP932);
        }
      rest += length;
      n_left -= (gsize) length;
    }
  return g_string_truncate (encoded, (gsize) (end - encoded->str));
}

/* The line ends in a comma so far. */
static gboolean
write_line (const Writer *self, GError **error)
{
  g_string_append (g_string_truncate (self->line, self->line->len - 1), "\r\n");

  g_autoptr (GString) encoded = self->cp932 != NULL ? encode (self) : NULL;
  const GString *bytes = encoded != NULL ? encoded : self->line;
  gboolean written = g_output_stream_write_all (self->stream, bytes->str, bytes->len, NULL, NULL,
                                                error);

  g_string_truncate (self->line, 0);
  return written;
}

/* Excel takes a time for one only without a T or a zone. */
static char *
word_time (const char *stored)
{
  char *jst = honbu_time_to_jst (honbu_time_parse (stored, HONBU_TIME_NONE));

  jst[strlen ("2024-01-01T16:10:00")] = '\0';
  return g_strdelimit (jst, "T", ' ');
}

static void
append_cell (GString *line, const HonbuTableCell *cell)
{
  g_autofree char *time = cell->text != NULL && cell->type == HONBU_FIELD_TIME
                              ? word_time (cell->text)
                              : NULL;

  if (cell->text != NULL && (cell->type == HONBU_FIELD_INTEGER || cell->type == HONBU_FIELD_NUMBER))
    g_string_append (line, cell->text);
  else
    honbu_cell_text_append (line, time != NULL ? time : cell->text);
  g_string_append_c (line, ',');
}

static gboolean
write_row_cb (const HonbuRecord *record, gpointer user_data, GError **error)
{
  const Writer *self = user_data;
  g_autoptr (GArray) row = honbu_table_read_row (self->table, record);

  for (guint i = 0; i < row->len; i++)
    append_cell (self->line, &g_array_index (row, HonbuTableCell, i));
  self->report->written++;
  return write_line (self, error);
}

gboolean
honbu_export_csv (HonbuStore *store,
                  const HonbuExportOrder *order,
                  HonbuExportReport *report,
                  GError **error)
{
  g_autoptr (HonbuReplacement) file = honbu_replacement_new (order->path, error);
  g_autoptr (HonbuTable) table = file != NULL ? honbu_table_new (store, order, NULL, TRUE, error)
                                              : NULL;

  if (table == NULL || honbu_replacement_open (file, error) == NULL)
    return FALSE;

  g_autoptr (GString) line = g_string_new (order->cp932 ? "" : BYTE_ORDER_MARK);
  Writer self = { table, report, file->stream, line,
                  order->cp932 ? g_iconv_open ("CP932", "UTF-8") : NULL };

  for (guint i = 0; i < table->columns->len; i++)
    append_cell (
        line, &(HonbuTableCell){ ((const HonbuTableColumn *) table->columns->pdata[i])->heading });

  gboolean written = write_line (&self, error)
                     && honbu_export_each (store, order, NULL, write_row_cb, &self, error);

  g_clear_pointer (&self.cp932, g_iconv_close);
  return written && honbu_export_commit (order, file, error);
}
