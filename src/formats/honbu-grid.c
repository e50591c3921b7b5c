/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-grid.h"

#include <glib/gi18n.h>

#include "formats/honbu-heading.h"
#include "formats/honbu-profile.h"
#include "model/honbu-error.h"

struct HonbuGrid
{
  HonbuSink *sink;
  guint width;
  GPtrArray *head; /* the first rows that hold anything */
  guint numbers[HONBU_HEADING_SEARCH_ROWS];
  HonbuHeading heading;
  gboolean begun;
};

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

static gboolean
send_row (const HonbuGrid *self, GPtrArray *cells, guint number, GError **error)
{
  if (!is_data (self, cells))
    return TRUE;
  if (count_used (cells) > self->width)
    return honbu_fail (
        error, HONBU_ERROR_INVALID,
        _("Line %u has more columns than the header. A value with a comma in it needs quotation marks"),
           number);

  g_ptr_array_set_size (cells, (int) self->width);
  return self->sink->row (self->sink, (const char *const *) cells->pdata, NULL, number, error);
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

HonbuGrid *
honbu_grid_new (HonbuSink *sink, guint width)
{
  HonbuGrid *self = g_new0 (HonbuGrid, 1);

  self->sink = sink;
  self->width = width;
  self->head = g_ptr_array_new_with_free_func ((GDestroyNotify) g_ptr_array_unref);
  return self;
}

void
honbu_grid_free (HonbuGrid *self)
{
  g_ptr_array_unref (self->head);
  g_free (self);
}

gboolean
honbu_grid_add (HonbuGrid *self, GPtrArray *cells, guint number, GError **error)
{
  if (self->begun)
    return send_row (self, cells, number, error);
  if (count_used (cells) == 0)
    return TRUE;

  self->numbers[self->head->len] = number;
  g_ptr_array_add (self->head, g_ptr_array_ref (cells));
  return self->head->len < HONBU_HEADING_SEARCH_ROWS || honbu_grid_flush (self, error);
}

gboolean
honbu_grid_flush (HonbuGrid *self, GError **error)
{
  if (self->begun || self->head->len == 0)
    return TRUE;

  self->heading = honbu_heading_find (self->head);
  self->width = self->width > 0 ? self->width : measure_heading (self);
  self->begun = TRUE;

  g_auto (GStrv) names = honbu_heading_get_names (&self->heading, self->head, self->width);
  g_autofree char *title = honbu_heading_get_title (&self->heading, self->head);

  self->sink->origin.title = title;

  gboolean sent = self->sink->begin (self->sink, (const char *const *) names, NULL, error);

  self->sink->origin.title = NULL;
  for (guint i = self->heading.first + self->heading.length; sent && i < self->head->len; i++)
    sent = send_row (self, self->head->pdata[i], self->numbers[i], error);
  return sent;
}

guint
honbu_grid_get_width (const HonbuGrid *self)
{
  return self->begun ? self->width : 0;
}
