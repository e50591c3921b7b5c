/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-csv.h"

#include <glib/gi18n.h>

#include "formats/honbu-grid.h"
#include "formats/honbu-heading.h"
#include "formats/honbu-profile.h"
#include "model/honbu-error.h"
#include "model/honbu-record.h"
#include "model/honbu-text.h"

/* GDAL's reader is not used here: it gives no line numbers, and after a stray quote it joins rows
 * without saying so. */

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

/* The one under which the first rows look most like a table. */
static char
find_separator (const char *text)
{
  char best = ',';
  guint best_score = 0;

  for (const char *separator = ",\t;"; *separator != '\0'; separator++)
    {
      g_autoptr (GPtrArray) rows = g_ptr_array_new_with_free_func (
          (GDestroyNotify) g_ptr_array_unref);
      Cursor cursor = { text, *separator, 1 };

      while (rows->len < HONBU_HEADING_SEARCH_ROWS && *cursor.next != '\0')
        {
          cursor.next += strspn (cursor.next, "\r\n");

          GPtrArray *cells = read_row (&cursor, NULL);

          if (cells == NULL)
            break;
          g_ptr_array_add (rows, cells);
        }

      guint score = honbu_heading_find (rows).score;

      if (score > best_score)
        {
          best = *separator;
          best_score = score;
        }
    }
  return best;
}

/* The cells in a last line that has no line end, and so may be cut short. G_MAXUINT for any other
 * line, and for a remark. */
static guint
measure_open_row (const Cursor *cursor, const GPtrArray *cells)
{
  const char *first = cells->pdata[0];

  if (strchr ("\r\n", cursor->next[-1]) != NULL)
    return G_MAXUINT;
  return cells->len == 1
                 && (first == NULL || honbu_profile_suggests (HONBU_HINT_FOOTNOTE, first)
                     || honbu_profile_suggests (HONBU_HINT_FILLER, first))
             ? G_MAXUINT
             : cells->len;
}

gboolean
honbu_csv_read (const char *text, HonbuSink *sink, GError **error)
{
  g_autoptr (HonbuGrid) grid = honbu_grid_new (sink, 0);
  Cursor cursor = { text, find_separator (text), 1 };
  double length = (double) strlen (text);

  sink->origin.format = cursor.separator == '\t' ? "TSV" : "CSV";
  while (*cursor.next != '\0')
    {
      guint line = cursor.line;
      g_autoptr (GError) cause = NULL;
      g_autoptr (GPtrArray) cells = read_row (&cursor, &cause);

      /* What comes before a fault is sent, so that the start of a file is enough to know it by. */
      if (cells == NULL)
        {
          if (honbu_grid_flush (grid, error))
            g_propagate_error (error, g_steal_pointer (&cause));
          return FALSE;
        }

      guint width = measure_open_row (&cursor, cells);

      sink->origin.fraction = (double) (cursor.next - text) / length;
      if (!honbu_grid_add (grid, cells, line, error)
          || (*cursor.next == '\0' && !honbu_grid_flush (grid, error)))
        return FALSE;
      if (width < honbu_grid_get_width (grid))
        return honbu_fail (error, HONBU_ERROR_INVALID,
                           _("The file is cut short in line %u"), line);
    }
  return TRUE;
}
