/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-sheet.h"

#include <glib/gi18n.h>

#include "formats/honbu-grid.h"
#include "model/honbu-error.h"
#include "model/honbu-record.h"
#include "model/honbu-text.h"

/* About what the allocator spends on a cell besides its text. */
#define CELL_BYTES 32

typedef struct
{
  HonbuCell cell;
  guint last_row;
} Merge;

struct HonbuSheet
{
  char *name;
  gboolean hidden;
  GPtrArray *rows; /* of arrays of text; NULL for an empty row */
  GArray *merges;
  guint width;
  gsize bytes;
};

static void
free_row (gpointer row)
{
  if (row != NULL)
    g_ptr_array_unref (row);
}

static const char *
get (const HonbuSheet *self, HonbuCell cell)
{
  const GPtrArray *row = cell.row < self->rows->len ? self->rows->pdata[cell.row] : NULL;

  return row != NULL && cell.column < row->len ? row->pdata[cell.column] : NULL;
}

static gboolean
fill_down (HonbuSheet *self, const Merge *merge, GError **error)
{
  const char *text = get (self, merge->cell);
  double number = 0;

  if (text == NULL || honbu_text_to_number (text, &number))
    return TRUE;

  /* A row that has nothing of its own only makes the one above it taller. */
  for (HonbuCell cell = { merge->cell.row + 1, merge->cell.column };
       cell.row <= merge->last_row && cell.row < self->rows->len && get (self, cell) == NULL;
       cell.row++)
    if (self->rows->pdata[cell.row] != NULL && !honbu_sheet_set (self, cell, text, error))
      return FALSE;
  return TRUE;
}

HonbuSheet *
honbu_sheet_new (const char *name, gboolean hidden)
{
  HonbuSheet *self = g_new (HonbuSheet, 1);

  *self = (HonbuSheet){ honbu_text_clean (name), hidden, g_ptr_array_new_with_free_func (free_row),
                        g_array_new (FALSE, FALSE, sizeof (Merge)) };
  return self;
}

void
honbu_sheet_free (HonbuSheet *self)
{
  g_free (self->name);
  g_ptr_array_unref (self->rows);
  g_array_unref (self->merges);
  g_free (self);
}

gboolean
honbu_sheet_set (HonbuSheet *self, HonbuCell cell, const char *text, GError **error)
{
  g_autofree char *clean = honbu_text_clean (text);

  if (clean == NULL)
    return TRUE;
  if (cell.column >= HONBU_RECORD_MAX_VALUES)
    return honbu_fail (error, HONBU_ERROR_TOO_LARGE,
                       _("Line %u has more than the limit of %d columns"), cell.row + 1,
                          HONBU_RECORD_MAX_VALUES);
  if (cell.row >= HONBU_SHEET_MAX_ROWS || self->bytes > HONBU_SHEET_MAX_BYTES)
    return honbu_fail (error, HONBU_ERROR_TOO_LARGE,
                       _("A sheet holds more than the limit of %d rows or 1 GiB"),
                          HONBU_SHEET_MAX_ROWS);

  g_ptr_array_set_size (self->rows, (int) MAX (self->rows->len, cell.row + 1));
  if (self->rows->pdata[cell.row] == NULL)
    self->rows->pdata[cell.row] = g_ptr_array_new_with_free_func (g_free);

  GPtrArray *row = self->rows->pdata[cell.row];
  guint length = MAX (row->len, cell.column + 1);

  self->bytes += strlen (clean) + CELL_BYTES + (length - row->len) * sizeof (char *);
  self->width = MAX (self->width, length);
  g_ptr_array_set_size (row, (int) length);
  g_free (row->pdata[cell.column]);
  row->pdata[cell.column] = g_steal_pointer (&clean);
  return TRUE;
}

void
honbu_sheet_merge (HonbuSheet *self, HonbuCell cell, guint last_row)
{
  Merge merge = { cell, last_row };

  if (last_row > cell.row)
    g_array_append_val (self->merges, merge);
}

gboolean
honbu_sheet_send (HonbuSheet *self, HonbuSink *sink, GError **error)
{
  g_autoptr (HonbuGrid) grid = honbu_grid_new (sink, self->width);
  gboolean sent = TRUE;

  if (self->hidden && self->width > 0 && sink->pass_over != NULL)
    sink->pass_over (sink, self->name != NULL ? self->name : "", _("The sheet is hidden"));
  if (self->hidden)
    return TRUE;

  for (guint i = 0; sent && i < self->merges->len; i++)
    sent = fill_down (self, &g_array_index (self->merges, Merge, i), error);

  sink->origin.layer = self->name;
  for (guint i = 0; sent && i < self->rows->len; i++)
    {
      g_autoptr (GPtrArray) row = g_steal_pointer (&self->rows->pdata[i]);

      sink->origin.fraction = (double) i / self->rows->len;
      sent = row == NULL || honbu_grid_add (grid, row, i + 1, error);
    }
  sent = sent && honbu_grid_flush (grid, error);
  sink->origin.layer = NULL;
  return sent;
}
