/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-csv.h"

#include <glib/gi18n.h>

#include "formats/honbu-profile.h"
#include "model/honbu-error.h"
#include "model/honbu-record.h"
#include "model/honbu-text.h"

/* GDAL's reader is not used here: it gives no line numbers, and after a stray quote it joins rows
 * without saying so. */

#define HEADER_SEARCH_ROWS 30

typedef struct
{
  const char *next;
  char separator;
  guint line; /* of @next, from 1 */
} Cursor;

static gboolean
ends_cell (const Cursor *cursor)
{
  return *cursor->next == cursor->separator || strchr ("\r\n", *cursor->next) != NULL;
}

static gboolean
read_quoted (Cursor *cursor, GString *cell)
{
  for (cursor->next++; *cursor->next != '\0'; cursor->next++)
    {
      if (*cursor->next == '"' && *++cursor->next != '"')
        return TRUE;
      if (*cursor->next == '\n')
        cursor->line++;
      g_string_append_c (cell, *cursor->next);
    }
  return FALSE;
}

static gboolean
read_cell (Cursor *cursor, GPtrArray *cells, GError **error)
{
  g_autoptr (GString) cell = g_string_new (NULL);
  guint line = cursor->line;

  cursor->next += strspn (cursor->next, " ");
  gboolean closed = *cursor->next != '"' || read_quoted (cursor, cell);

  /* A quote that runs over lines and then on into text has taken another row's quote for its end.
   */
  if (!closed || (cursor->line != line && !ends_cell (cursor)))
    return honbu_fail (
        error, HONBU_ERROR_INVALID,
        _("The quotation mark on line %u is never closed. The file may be cut short"), line);
  if (cells->len >= HONBU_RECORD_MAX_VALUES)
    return honbu_fail (error, HONBU_ERROR_TOO_LARGE,
                       _("Line %u has more than the limit of %d columns"), line,
                          HONBU_RECORD_MAX_VALUES);

  while (!ends_cell (cursor))
    g_string_append_c (cell, *cursor->next++);
  g_ptr_array_add (cells, honbu_text_clean (cell->str));
  return TRUE;
}

static GPtrArray *
read_row (Cursor *cursor, GError **error)
{
  g_autoptr (GPtrArray) cells = g_ptr_array_new_with_free_func (g_free);

  while (TRUE)
    {
      if (!read_cell (cursor, cells, error))
        return NULL;
      if (*cursor->next != cursor->separator)
        break;
      cursor->next++;
    }

  cursor->next += strspn (cursor->next, "\r");
  cursor->next += *cursor->next == '\n' ? 1 : 0;
  cursor->line++;
  return g_steal_pointer (&cells);
}

/* Known column names count for most, so a header beats a longer row of data. */
static guint
score_header (const GPtrArray *cells)
{
  guint score = 0;

  for (guint i = 0; i < cells->len; i++)
    if (cells->pdata[i] != NULL)
      score += honbu_profile_knows_column (cells->pdata[i]) ? HONBU_RECORD_MAX_VALUES : 1;
  return score;
}

static Cursor
find_header (const char *text)
{
  Cursor best = { text, ',', 1 };
  guint best_score = 0;

  for (const char *separator = ",\t;"; *separator != '\0'; separator++)
    {
      Cursor cursor = { text, *separator, 1 };

      for (guint row = 0; row < HEADER_SEARCH_ROWS && *cursor.next != '\0'; row++)
        {
          Cursor start = cursor;
          g_autoptr (GPtrArray) cells = read_row (&cursor, NULL);

          if (cells == NULL)
            break;

          guint score = score_header (cells);

          if (score > best_score)
            {
              best = start;
              best_score = score;
            }
        }
    }
  return best;
}

/* The number of cells up to the last that holds something. */
static guint
count_used (const GPtrArray *cells)
{
  guint used = cells->len;

  while (used > 0 && cells->pdata[used - 1] == NULL)
    used--;
  return used;
}

static gboolean
repeats_header (const GPtrArray *cells, const char *const *columns)
{
  for (guint i = 0; i < cells->len; i++)
    if (cells->pdata[i] != NULL && !g_str_equal (cells->pdata[i], columns[i]))
      return FALSE;
  return TRUE;
}

static gboolean
read_body_row (Cursor *cursor,
               const char *const *columns,
               guint n_columns,
               HonbuSink *sink,
               GError **error)
{
  guint line = cursor->line;
  g_autoptr (GPtrArray) cells = read_row (cursor, error);

  if (cells == NULL)
    return FALSE;

  guint used = count_used (cells);

  if (used == 0)
    return TRUE;
  if (cells->len < n_columns && strchr ("\r\n", cursor->next[-1]) == NULL)
    return honbu_fail (error, HONBU_ERROR_INVALID, _("The file is cut short in line %u"), line);
  if (used > n_columns)
    return honbu_fail (
        error, HONBU_ERROR_INVALID,
        _("Line %u has more columns than the header. A value with a comma in it needs quotation marks"),
           line);

  g_ptr_array_set_size (cells, (int) n_columns);
  return repeats_header (cells, columns)
         || sink->row (sink, (const char *const *) cells->pdata, NULL, line, error);
}

gboolean
honbu_csv_read (const char *text, HonbuSink *sink, GError **error)
{
  Cursor cursor = find_header (text);
  g_autoptr (GPtrArray) header = read_row (&cursor, error);

  if (header == NULL)
    return FALSE;

  guint n_columns = header->len;

  for (guint i = 0; i < n_columns; i++)
    if (header->pdata[i] == NULL)
      header->pdata[i] = g_strdup_printf ("#%u", i + 1);
  g_ptr_array_add (header, NULL);

  const char *const *columns = (const char *const *) header->pdata;

  if (!sink->begin (sink, columns, NULL, error))
    return FALSE;
  while (*cursor.next != '\0')
    if (!read_body_row (&cursor, columns, n_columns, sink, error))
      return FALSE;
  return TRUE;
}
