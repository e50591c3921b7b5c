/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-grid.h"

#include <glib/gi18n.h>

#include "formats/honbu-heading.h"
#include "formats/honbu-profile.h"
#include "model/honbu-error.h"
#include "model/honbu-text.h"

#define MAX_DITTO_BYTES 12

struct HonbuGrid
{
  HonbuSink *sink;
  guint stated_width;
  GPtrArray *head; /* the table's first rows that hold anything */
  guint numbers[HONBU_HEADING_SEARCH_ROWS];

  /* Once the heading is known */
  HonbuHeading heading;
  GStrv names; /* of one list */
  guint width; /* of all of them */
  GPtrArray *previous;
  GPtrArray *lone; /* a row of one cell, held back in case it is the next table's title */
  guint lone_number;

  GQueue waiting; /* of Row */
};

typedef struct
{
  GPtrArray *cells;
  guint number;
} Row;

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
repeats (const GPtrArray *cells, const GPtrArray *earlier)
{
  for (guint i = 0; i < cells->len; i++)
    if (cells->pdata[i] != NULL
        && (i >= earlier->len || g_strcmp0 (cells->pdata[i], earlier->pdata[i]) != 0))
      return FALSE;
  return TRUE;
}

static gboolean
is_data (const HonbuGrid *self, const GPtrArray *cells)
{
  for (guint i = 0; i < self->heading.first + self->heading.length; i++)
    if (repeats (cells, self->head->pdata[i])
        && (i >= self->heading.first || repeats (self->head->pdata[i], cells)))
      return FALSE;
  for (guint i = 0; i < cells->len; i++)
    if (cells->pdata[i] != NULL && !honbu_profile_suggests (HONBU_HINT_FILLER, cells->pdata[i]))
      return TRUE;
  return FALSE;
}

static void
row_free (gpointer row)
{
  g_ptr_array_unref (((Row *) row)->cells);
  g_free (row);
}

static Row *
row_new (GPtrArray *cells, guint number)
{
  return g_memdup2 (&(Row){ g_ptr_array_ref (cells), number }, sizeof (Row));
}

static void
fill_dittos (HonbuGrid *self, GPtrArray *cells)
{
  for (guint i = 0; self->previous != NULL && i < self->width; i++)
    if (cells->pdata[i] != NULL && strlen (cells->pdata[i]) <= MAX_DITTO_BYTES
        && !g_ascii_isalnum (*(const char *) cells->pdata[i])
        && honbu_profile_suggests (HONBU_HINT_DITTO, cells->pdata[i]))
      honbu_text_replace ((char **) &cells->pdata[i], self->previous->pdata[i]);

  g_clear_pointer (&self->previous, g_ptr_array_unref);
  self->previous = g_ptr_array_ref (cells);
}

static gboolean
send_row (HonbuGrid *self, GPtrArray *cells, guint number, GError **error)
{
  guint length = g_strv_length (self->names);

  if (count_used (cells) > self->width)
    return honbu_fail (
        error, HONBU_ERROR_INVALID,
        _("Line %u has more columns than the header. A value with a comma in it needs quotation marks"),
           number);

  g_ptr_array_set_size (cells, (int) (self->width + length));
  fill_dittos (self, cells);
  for (guint first = 0; first < self->width; first += length)
    {
      const GPtrArray list = { cells->pdata + first, length };

      if (count_used (&list) > 0
          && !self->sink->row (self->sink, (const char *const *) list.pdata, NULL, number, error))
        return FALSE;
    }
  return TRUE;
}

static gboolean
send_lone (HonbuGrid *self, GError **error)
{
  g_autoptr (GPtrArray) lone = g_steal_pointer (&self->lone);

  return lone == NULL || send_row (self, lone, self->lone_number, error);
}

static guint
measure_heading (const HonbuGrid *self)
{
  guint end = self->heading.length > 0 ? self->heading.first + self->heading.length
                                       : self->head->len;
  guint width = 0;

  for (guint i = self->heading.first; i < end; i++)
    width = MAX (width, ((const GPtrArray *) self->head->pdata[i])->len);
  return width;
}

/* Starts the table, and puts the rows below its heading back in the queue. */
static gboolean
begin_table (HonbuGrid *self, GError **error)
{
  self->heading = honbu_heading_find (self->head);
  self->width = self->stated_width > 0 ? self->stated_width : measure_heading (self);
  self->names = honbu_heading_get_names (&self->heading, self->head, self->width);

  for (guint i = honbu_heading_measure_list ((const char *const *) self->names); i < self->width;
       i++)
    g_clear_pointer (&self->names[i], g_free);
  for (guint i = self->head->len; i-- > self->heading.first + self->heading.length;)
    g_queue_push_head (&self->waiting, row_new (self->head->pdata[i], self->numbers[i]));

  g_autofree char *title = honbu_heading_get_title (&self->heading, self->head);

  self->sink->origin.title = title;

  gboolean begun = self->sink->begin (self->sink, (const char *const *) self->names, NULL, error);

  self->sink->origin.title = NULL;
  return begun;
}

static void
keep_in_head (HonbuGrid *self, GPtrArray *cells, guint number)
{
  self->numbers[self->head->len] = number;
  g_ptr_array_add (self->head, g_ptr_array_ref (cells));
}

static void
end_table (HonbuGrid *self)
{
  g_autoptr (GPtrArray) title = g_steal_pointer (&self->lone);

  g_clear_pointer (&self->names, g_strfreev);
  g_clear_pointer (&self->previous, g_ptr_array_unref);
  g_ptr_array_set_size (self->head, 0);
  if (title != NULL)
    keep_in_head (self, title, self->lone_number);
}

static gboolean
take_row (HonbuGrid *self, const Row *row, GError **error)
{
  if (self->names != NULL && !is_data (self, row->cells))
    return TRUE;
  if (self->names != NULL
      && honbu_heading_is_another (row->cells, (const char *const *) self->names))
    end_table (self);

  if (self->names == NULL)
    {
      keep_in_head (self, row->cells, row->number);
      return self->head->len < HONBU_HEADING_SEARCH_ROWS || begin_table (self, error);
    }

  if (!send_lone (self, error))
    return FALSE;
  if (honbu_heading_count_filled (row->cells) > 1)
    return send_row (self, row->cells, row->number, error);

  self->lone = g_ptr_array_ref (row->cells);
  self->lone_number = row->number;
  return TRUE;
}

static gboolean
take_waiting (HonbuGrid *self, GError **error)
{
  gboolean taken = TRUE;

  while (taken && !g_queue_is_empty (&self->waiting))
    {
      Row *row = g_queue_pop_head (&self->waiting);

      taken = take_row (self, row, error);
      row_free (row);
    }
  return taken;
}

HonbuGrid *
honbu_grid_new (HonbuSink *sink, guint width)
{
  HonbuGrid *self = g_new0 (HonbuGrid, 1);

  self->sink = sink;
  self->stated_width = width;
  self->head = g_ptr_array_new_with_free_func ((GDestroyNotify) g_ptr_array_unref);
  return self;
}

void
honbu_grid_free (HonbuGrid *self)
{
  end_table (self);
  g_ptr_array_unref (self->head);
  g_queue_clear_full (&self->waiting, row_free);
  g_free (self);
}

gboolean
honbu_grid_add (HonbuGrid *self, GPtrArray *cells, guint number, GError **error)
{
  return (count_used (cells) == 0 || take_row (self, &(Row){ cells, number }, error))
         && take_waiting (self, error);
}

gboolean
honbu_grid_flush (HonbuGrid *self, GError **error)
{
  while (self->names == NULL && self->head->len > 0)
    if (!begin_table (self, error) || !take_waiting (self, error))
      return FALSE;
  return send_lone (self, error);
}

guint
honbu_grid_get_width (const HonbuGrid *self)
{
  return self->width;
}
