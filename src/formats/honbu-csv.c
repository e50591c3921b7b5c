/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-csv.h"

#include <glib/gi18n.h>

#include "formats/honbu-grid.h"
#include "formats/honbu-heading.h"
#include "formats/honbu-profile.h"
#include "model/honbu-error.h"
#include "model/honbu-record.h"
#include "model/honbu-text.h"

#define USUAL_CELLS 32
#define MAX_ROW_MIB 64

/* GDAL's reader is not used here: it gives no line numbers, and after a stray quote it joins rows
 * without saying so. */

typedef struct
{
  const char *next;
  char separator;
  guint line; /* of @next, from 1 */
} Cursor;

/* The part of the file that some text is. */
typedef struct
{
  double from;
  double to;
  gboolean is_last;
} Share;

static gboolean
ends_cell (const Cursor *cursor)
{
  return *cursor->next == cursor->separator || *cursor->next == '\n' || *cursor->next == '\r'
         || *cursor->next == '\0';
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
  guint line = cursor->line;

  while (*cursor->next == ' ')
    cursor->next++;

  g_autoptr (GString) quoted = *cursor->next == '"' ? g_string_new (NULL) : NULL;
  gboolean closed = quoted == NULL || read_quoted (cursor, quoted);
  const char *start = cursor->next;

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
    cursor->next++;

  g_autofree char *cell = NULL;

  if (quoted != NULL)
    cell = g_string_free (
        g_string_append_len (g_steal_pointer (&quoted), start, cursor->next - start), FALSE);
  else if (cursor->next > start)
    cell = g_strndup (start, (gsize) (cursor->next - start));
  g_ptr_array_add (cells, cell == NULL || honbu_text_is_plain (cell) ? g_steal_pointer (&cell)
                                                                     : honbu_text_clean (cell));
  return TRUE;
}

static GPtrArray *
read_row (Cursor *cursor, GError **error)
{
  g_autoptr (GPtrArray) cells = g_ptr_array_new_full (USUAL_CELLS, g_free);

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

/* Unless the text is the last, its last row may go on, and @cursor is left before it. */
static gboolean
send_rows (Cursor *cursor, Share share, HonbuGrid *grid, HonbuSink *sink, GError **error)
{
  const char *text = cursor->next;
  double per_byte = (share.to - share.from) / (double) (strlen (text) + 1);

  while (*cursor->next != '\0')
    {
      Cursor before = *cursor;
      g_autoptr (GError) cause = NULL;
      g_autoptr (GPtrArray) cells = read_row (cursor, &cause);

      if (*cursor->next == '\0' && !share.is_last)
        {
          *cursor = before;
          break;
        }

      /* What comes before a fault is sent, so that the start of a file is enough to know it by. */
      if (cells == NULL)
        {
          if (honbu_grid_flush (grid, error))
            g_propagate_error (error, g_steal_pointer (&cause));
          return FALSE;
        }

      guint width = measure_open_row (cursor, cells);

      sink->origin.fraction = share.from + per_byte * (double) (cursor->next - text);
      if (!honbu_grid_add (grid, cells, before.line, error)
          || (*cursor->next == '\0' && !honbu_grid_flush (grid, error)))
        return FALSE;
      if (width < honbu_grid_get_width (grid))
        return honbu_fail (error, HONBU_ERROR_INVALID,
                           _("The file is cut short in line %u"), before.line);
    }
  return TRUE;
}

gboolean
honbu_csv_read (const char *text, HonbuSink *sink, GError **error)
{
  g_autoptr (HonbuGrid) grid = honbu_grid_new (sink, 0);
  Cursor cursor = { text, find_separator (text), 1 };

  sink->origin.format = cursor.separator == '\t' ? "TSV" : "CSV";
  return send_rows (&cursor, (Share){ 0, 1, TRUE }, grid, sink, error);
}

gboolean
honbu_csv_read_on (GString *text, HonbuTextFile *file, HonbuSink *sink, GError **error)
{
  g_autoptr (HonbuGrid) grid = honbu_grid_new (sink, 0);
  Cursor cursor = { text->str, find_separator (text->str), 1 };
  Share share = { 0 };

  sink->origin.format = cursor.separator == '\t' ? "TSV" : "CSV";
  while (TRUE)
    {
      share = (Share){ share.to, honbu_text_file_get_fraction (file),
                       !honbu_text_file_has_more (file) };
      if (!send_rows (&cursor, share, grid, sink, error))
        return FALSE;
      if (share.is_last)
        return TRUE;

      gsize n_left = g_string_erase (text, 0, cursor.next - text->str)->len;

      if (n_left > (gsize) MAX_ROW_MIB * 1024 * 1024)
        return honbu_fail (
            error, HONBU_ERROR_TOO_LARGE,
            _("Line %u is longer than the limit of %d MiB. A quotation mark in it may never be closed"),
               cursor.line, MAX_ROW_MIB);

      /* Doubling, so that a long row is not read over and over. */
      while (text->len <= 2 * n_left && honbu_text_file_has_more (file))
        if (!honbu_text_file_read (file, text, error))
          return FALSE;
      cursor.next = text->str;
    }
}
