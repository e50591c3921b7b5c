/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "fax/honbu-mark.h"

#include <math.h>

#include "model/honbu-text.h"

static const char *const prefixes[] = {
  [HONBU_SHAPE_POINT] = "",
  [HONBU_SHAPE_LINE] = "line ",
  [HONBU_SHAPE_AREA] = "area ",
};

static void
clear_mark (gpointer mark)
{
  g_array_unref (((HonbuMark *) mark)->points);
}

static void
add_from_text (GArray *marks, const char *text)
{
  HonbuShape shape = HONBU_SHAPE_AREA;
  guint n_numbers = 1;

  while (shape > HONBU_SHAPE_POINT && !g_str_has_prefix (text, prefixes[shape]))
    shape--;
  text += strlen (prefixes[shape]);
  for (const char *p = text; *p != '\0'; p++)
    n_numbers += *p == ' ' ? 1 : 0;

  g_autofree double *numbers = g_new (double, n_numbers);
  guint n_points = n_numbers / 2;

  if ((shape == HONBU_SHAPE_POINT ? n_points == 1 : n_points > shape)
      && honbu_text_to_numbers (text, numbers, n_points * 2))
    honbu_marks_add (marks, shape, (gconstpointer) numbers, n_points);
}

GArray *
honbu_marks_new (void)
{
  GArray *marks = g_array_new (FALSE, FALSE, sizeof (HonbuMark));

  g_array_set_clear_func (marks, clear_mark);
  return marks;
}

void
honbu_marks_add (GArray *marks, HonbuShape shape, const HonbuPoint *points, guint n_points)
{
  HonbuMark mark = { shape, g_array_new (FALSE, FALSE, sizeof (HonbuPoint)) };

  g_array_append_vals (mark.points, points, n_points);
  g_array_append_val (marks, mark);
}

char *
honbu_marks_to_text (const GArray *marks)
{
  GString *text = g_string_new (NULL);
  char buffer[G_ASCII_DTOSTR_BUF_SIZE];

  for (guint i = 0; i < marks->len; i++)
    {
      const HonbuMark *mark = &g_array_index (marks, HonbuMark, i);
      const double *numbers = (gconstpointer) mark->points->data;

      g_string_append_printf (text, "%s%s", i > 0 ? "\n" : "", prefixes[mark->shape]);
      for (guint n = 0; n < mark->points->len * 2; n++)
        g_string_append_printf (text, "%s%s", n > 0 ? " " : "",
                                honbu_text_from_number (buffer, round (numbers[n] * 100) / 100));
    }
  return g_string_free (text, marks->len == 0);
}

GArray *
honbu_marks_from_text (const char *text_or_null)
{
  g_auto (GStrv) lines = g_strsplit (text_or_null != NULL ? text_or_null : "", "\n", -1);
  GArray *marks = honbu_marks_new ();

  for (GStrv line = lines; *line != NULL; line++)
    add_from_text (marks, *line);
  return marks;
}
