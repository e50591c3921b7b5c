/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "answers/honbu-answer-table.h"

#include <glib/gi18n.h>
#include <math.h>

#include "formats/honbu-cell-text.h"
#include "formats/honbu-geojson.h"
#include "model/honbu-error.h"
#include "model/honbu-file.h"
#include "model/honbu-json.h"
#include "model/honbu-text.h"

#define BYTE_ORDER_MARK "\xEF\xBB\xBF"

static const HonbuAnswerCell *
find_cell (const HonbuAnswerRow *row, const HonbuAnswerColumn *column)
{
  for (guint i = 0; i < row->cells->len; i++)
    if (g_array_index (row->cells, HonbuAnswerCell, i).column == column)
      return &g_array_index (row->cells, HonbuAnswerCell, i);
  return NULL;
}

/* To about ten centimetres. */
static HonbuPosition
get_position (const HonbuAnswerRow *row)
{
  HonbuPosition anchor = honbu_geometry_get_anchor (row->geometry);

  return (HonbuPosition){ round (anchor.lon * 1e6) / 1e6, round (anchor.lat * 1e6) / 1e6 };
}

static void
add_json_row (GString *json, const HonbuAnswerRow *row, HonbuTone tone)
{
  honbu_json_open (json, NULL, '{');
  honbu_json_add_string (json, "name", row->title);
  if (row->record != NULL)
    honbu_json_add_string (json, "id", row->record);

  for (guint i = 0; i < row->answer->columns->len; i++)
    {
      const HonbuAnswerColumn *column = g_ptr_array_index (row->answer->columns, i);
      const HonbuAnswerCell *cell = find_cell (row, column);

      if (cell != NULL && cell->text == NULL)
        honbu_json_add_number (json, column->key, cell->number);
      else
        honbu_json_add_string (json, column->key, cell != NULL ? cell->text : NULL);
    }

  if (row->geometry != NULL && tone == HONBU_TONE_ROUTE)
    honbu_geojson_add_geometry (json, "geometry", row->geometry);
  else if (row->geometry != NULL)
    {
      honbu_json_add_number (json, "lon", get_position (row).lon);
      honbu_json_add_number (json, "lat", get_position (row).lat);
    }
  honbu_json_close (json, '}');
}

char *
honbu_answer_to_json (const HonbuAnswer *self)
{
  GString *json = g_string_new ("{");
  g_autofree char *at = honbu_time_to_jst (self->at);

  honbu_json_add_string (json, "question", self->question);
  honbu_json_add_string (json, "at", at);
  honbu_json_add_string (json, "summary", self->summary);
  honbu_json_open (json, "notes", '[');
  for (guint i = 0; i < self->notes->len; i++)
    honbu_json_add_string (json, NULL, g_ptr_array_index (self->notes, i));
  honbu_json_close (json, ']');

  for (guint i = 0; i < self->lists->len; i++)
    {
      const HonbuAnswerList *list = g_ptr_array_index (self->lists, i);

      honbu_json_open (json, list->key, '[');
      for (guint j = 0; j < list->rows->len; j++)
        add_json_row (json, g_ptr_array_index (list->rows, j), list->tone);
      honbu_json_close (json, ']');
    }
  honbu_json_close (json, '}');
  return g_string_free (json, FALSE);
}

typedef struct
{
  GString *text;
  char separator;
} Table;

static void
add_text (Table *table, const char *text_or_null)
{
  honbu_cell_text_append (table->text, text_or_null);
  g_string_append_c (table->text, table->separator);
}

static void
add_number (Table *table, double number)
{
  char buffer[G_ASCII_DTOSTR_BUF_SIZE];

  if (!isnan (number))
    g_string_append (table->text, honbu_text_from_number (buffer, number));
  g_string_append_c (table->text, table->separator);
}

static void
end_line (Table *table)
{
  g_string_append (g_string_truncate (table->text, table->text->len - 1), "\r\n");
}

static void
add_line (Table *table, const char *text)
{
  add_text (table, text);
  end_line (table);
}

static void
add_row (Table *table, const HonbuAnswerList *list, const HonbuAnswerRow *row)
{
  HonbuPosition position = row->geometry != NULL ? get_position (row) : (HonbuPosition){ NAN, NAN };

  add_text (table, list->heading);
  add_text (table, row->title);
  for (guint i = 0; i < row->answer->columns->len; i++)
    {
      const HonbuAnswerCell *cell = find_cell (row, g_ptr_array_index (row->answer->columns, i));

      if (cell != NULL && cell->text == NULL)
        add_number (table, cell->number);
      else
        add_text (table, cell != NULL ? cell->text : NULL);
    }
  add_number (table, position.lon);
  add_number (table, position.lat);
  end_line (table);
}

char *
honbu_answer_to_table (const HonbuAnswer *self, char separator)
{
  Table table = { g_string_new (NULL), separator };
  g_autofree char *time = honbu_time_to_display (self->at);
  g_autofree char *title = g_strdup_printf (self->training ? _("DRILL: %s, as of %s")
                                                           : _("%s, as of %s"), self->title, time);

  add_text (&table, C_ ("answer", "List"));
  add_text (&table, C_ ("answer", "Name"));
  for (guint i = 0; i < self->columns->len; i++)
    add_text (&table, ((const HonbuAnswerColumn *) self->columns->pdata[i])->label);
  add_text (&table, C_ ("answer", "Longitude"));
  add_line (&table, C_ ("answer", "Latitude"));

  for (guint i = 0; i < self->lists->len; i++)
    {
      const HonbuAnswerList *list = g_ptr_array_index (self->lists, i);

      for (guint j = 0; j < list->rows->len; j++)
        add_row (&table, list, g_ptr_array_index (list->rows, j));
    }

  add_line (&table, NULL);
  add_line (&table, title);
  add_line (&table, self->summary);
  for (guint i = 0; i < self->notes->len; i++)
    add_line (&table, g_ptr_array_index (self->notes, i));
  return g_string_free (table.text, FALSE);
}

gboolean
honbu_answer_save (const HonbuAnswer *self, const char *path, GError **error)
{
  g_autofree char *lower_case = g_ascii_strdown (path, -1);

  /* This also keeps a slip from replacing the workspace. */
  if (!g_str_has_suffix (lower_case, ".csv"))
    return honbu_fail (error, HONBU_ERROR_UNSUPPORTED,
                       _("A list is saved as CSV, so end its name with .csv"));

  g_autofree char *table = honbu_answer_to_table (self, ',');
  g_autofree char *text = g_strconcat (BYTE_ORDER_MARK, table, NULL);
  g_autoptr (GBytes) bytes = g_bytes_new (text, strlen (text));

  return honbu_file_write (path, bytes, error);
}
