/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "answers/honbu-answer.h"

#include <glib/gi18n.h>
#include <math.h>

#include "model/honbu-describe.h"

static void
column_free (gpointer data)
{
  HonbuAnswerColumn *column = data;

  g_free (column->key);
  g_free (column->label);
  g_free (column);
}

static void
cell_clear (gpointer cell)
{
  g_free (((HonbuAnswerCell *) cell)->text);
}

static void
row_free (gpointer data)
{
  HonbuAnswerRow *row = data;

  g_free (row->title);
  g_free (row->detail);
  g_free (row->figure);
  g_free (row->record);
  g_clear_pointer (&row->geometry, honbu_geometry_unref);
  g_array_unref (row->cells);
  g_free (row);
}

static void
list_free (gpointer list)
{
  g_ptr_array_unref (((HonbuAnswerList *) list)->rows);
  g_free (list);
}

static void
shape_free (gpointer data)
{
  HonbuAnswerShape *shape = data;

  honbu_geometry_unref (shape->geometry);
  g_free (shape->label);
  g_free (shape);
}

static void
answer_clear (gpointer data)
{
  HonbuAnswer *self = data;

  g_free (self->summary);
  g_ptr_array_unref (self->notes);
  g_ptr_array_unref (self->columns);
  g_ptr_array_unref (self->lists);
  g_ptr_array_unref (self->shapes);
}

HonbuAnswer *
honbu_answer_new (const char *question, const char *title, HonbuTime at, gboolean training)
{
  HonbuAnswer self = { question,
                       title,
                       at,
                       training,
                       .notes = g_ptr_array_new_with_free_func (g_free),
                       .columns = g_ptr_array_new_with_free_func (column_free),
                       .lists = g_ptr_array_new_with_free_func (list_free),
                       .shapes = g_ptr_array_new_with_free_func (shape_free) };

  return g_atomic_rc_box_dup (sizeof self, &self);
}

HonbuAnswer *
honbu_answer_ref (HonbuAnswer *self)
{
  return g_atomic_rc_box_acquire (self);
}

void
honbu_answer_unref (HonbuAnswer *self)
{
  g_atomic_rc_box_release_full (self, answer_clear);
}

void
honbu_answer_summarise (HonbuAnswer *self, const char *format, ...)
{
  va_list arguments;

  g_free (self->summary);
  va_start (arguments, format);
  self->summary = g_strdup_vprintf (format, arguments);
  va_end (arguments);
}

void
honbu_answer_add_note (HonbuAnswer *self, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_ptr_array_add (self->notes, g_strdup_vprintf (format, arguments));
  va_end (arguments);
}

void
honbu_answer_add_shape (HonbuAnswer *self,
                        HonbuTone tone,
                        HonbuGeometry *owned_or_null,
                        const char *label)
{
  if (owned_or_null != NULL)
    g_ptr_array_add (self->shapes,
                     g_memdup2 (&(HonbuAnswerShape){ tone, owned_or_null, g_strdup (label) },
                                sizeof (HonbuAnswerShape)));
}

HonbuAnswerList *
honbu_answer_add_list (HonbuAnswer *self, const char *key, const char *heading, HonbuTone tone)
{
  HonbuAnswerList *list = g_new (HonbuAnswerList, 1);

  *list = (HonbuAnswerList){ self, key, heading, tone, g_ptr_array_new_with_free_func (row_free) };
  g_ptr_array_add (self->lists, list);
  return list;
}

HonbuAnswerRow *
honbu_answer_list_add (HonbuAnswerList *list, const char *title, HonbuGeometry *owned_or_null)
{
  HonbuAnswerRow *row = g_new (HonbuAnswerRow, 1);

  *row = (HonbuAnswerRow){ list->answer, g_strdup (title), .geometry = owned_or_null,
                           .cells = g_array_new (FALSE, FALSE, sizeof (HonbuAnswerCell)) };
  g_array_set_clear_func (row->cells, cell_clear);
  g_ptr_array_add (list->rows, row);
  return row;
}

HonbuAnswerRow *
honbu_answer_list_add_record (HonbuAnswerList *list, const HonbuRecord *record)
{
  g_autofree char *title = honbu_describe_title (record);
  HonbuAnswerRow *row = honbu_answer_list_add (list, title, honbu_geometry_ref (record->geometry));

  row->record = g_strdup (record->id);
  row->style = honbu_record_get_style (record);
  honbu_answer_row_set_text (row, "place", C_ ("answer", "Place"),
                             honbu_record_get_role (record, HONBU_ROLE_PLACE));
  honbu_answer_row_set_text (row, "state", C_ ("answer", "State"), row->style->label);
  return row;
}

static int
compare_rows (gconstpointer a, gconstpointer b)
{
  double first = (*(const HonbuAnswerRow *const *) a)->rank;
  double second = (*(const HonbuAnswerRow *const *) b)->rank;

  return (first > second) - (first < second);
}

void
honbu_answer_list_sort (HonbuAnswerList *list)
{
  g_ptr_array_sort (list->rows, compare_rows);
}

static const HonbuAnswerColumn *
ensure_column (HonbuAnswer *self, const char *key, const char *label)
{
  for (guint i = 0; i < self->columns->len; i++)
    if (g_str_equal (((const HonbuAnswerColumn *) self->columns->pdata[i])->key, key))
      return self->columns->pdata[i];

  HonbuAnswerColumn *column = g_new (HonbuAnswerColumn, 1);

  *column = (HonbuAnswerColumn){ g_strdup (key), g_strdup (label) };
  g_ptr_array_add (self->columns, column);
  return column;
}

void
honbu_answer_row_set_text (HonbuAnswerRow *row,
                           const char *key,
                           const char *label,
                           const char *text)
{
  HonbuAnswerCell cell = { ensure_column (row->answer, key, label), g_strdup (text) };

  if (text != NULL)
    g_array_append_val (row->cells, cell);
}

void
honbu_answer_row_set_number (HonbuAnswerRow *row, const char *key, const char *label, double number)
{
  HonbuAnswerCell cell = { ensure_column (row->answer, key, label), NULL, number };

  if (!isnan (number))
    g_array_append_val (row->cells, cell);
}

void
honbu_answer_row_set_distance (HonbuAnswerRow *row, double metres)
{
  honbu_answer_row_set_number (row, "distance_m", _("Distance (m)"), round (metres));
  row->figure = honbu_describe_distance (metres);
  row->rank = metres;
}

void
honbu_answer_row_explain (HonbuAnswerRow *row, const char *text_or_null)
{
  if (text_or_null == NULL)
    return;

  g_autofree char *before = row->detail;

  row->detail = before != NULL ? g_strconcat (before, " · ", text_or_null, NULL)
                               : g_strdup (text_or_null);
}

HonbuBounds
honbu_answer_get_bounds (const HonbuAnswer *self)
{
  HonbuBounds bounds = HONBU_BOUNDS_EMPTY;

  for (guint i = 0; i < self->shapes->len; i++)
    {
      const HonbuAnswerShape *shape = g_ptr_array_index (self->shapes, i);

      if (shape->tone == HONBU_TONE_GIVEN || shape->tone == HONBU_TONE_ROUTE)
        honbu_bounds_extend (&bounds, &shape->geometry->bounds);
    }

  /* A line or an area may run on far beyond what was asked about. */
  for (guint i = 0; i < self->lists->len; i++)
    {
      const HonbuAnswerList *list = g_ptr_array_index (self->lists, i);

      for (guint j = 0; list->tone != HONBU_TONE_HIDDEN && j < list->rows->len; j++)
        {
          const HonbuAnswerRow *row = g_ptr_array_index (list->rows, j);

          if (row->geometry != NULL && (row->geometry->n_positions == 1 || row->record == NULL))
            honbu_bounds_extend (&bounds, &row->geometry->bounds);
        }
    }
  return bounds;
}

char *
honbu_describe_distance (double metres)
{
  return metres < 995 ? g_strdup_printf ("%.0f m", metres < 100 ? metres : round (metres / 10) * 10)
                      : g_strdup_printf ("%.1f km", metres / 1000);
}
