/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/board/honbu-column-widths.h"

#define MEASURED_ROWS 100
#define PADDING 14
#define SORT_ARROW 14
#define SYMBOL 26
#define TITLE_WIDTH 210

/* No column is cut to less than this takes, so a time is always whole. */
#define LONGEST_TIME "2000/00/00 00:00"

static int
measure (GtkWidget *view, const char *text)
{
  g_autoptr (PangoLayout) layout = gtk_widget_create_pango_layout (view, text);
  int width = 0;

  pango_layout_get_pixel_size (layout, &width, NULL);
  return width + PADDING;
}

gboolean
honbu_column_widths_measure (GtkWidget *view,
                             const HonbuBoardSection *section,
                             const GPtrArray *rows,
                             int *needs)
{
  int uncut = measure (view, LONGEST_TIME);
  gboolean grew = FALSE;

  for (guint i = 0; i < section->n_columns; i++)
    {
      const HonbuBoardColumn *column = &section->columns[i];
      int need = i == 0 || g_str_equal (column->source, "@occupancy") ? column->width + PADDING : 0;
      int most = MAX (column->width * 3 / 2, uncut);

      /* From the oldest, whose time may have a year. */
      for (int j = (int) rows->len - 1; j >= 0 && need < most;
           j -= (int) (rows->len / MEASURED_ROWS) + 1)
        {
          int width = measure (view, ((const HonbuBoardRow *) rows->pdata[j])->cells[i].text);

          need = MAX (need, width + (i == 0 ? SYMBOL : 0));
        }

      need = MAX (MIN (need, most), measure (view, column->label) + SORT_ARROW);
      grew |= need > needs[i];
      needs[i] = MAX (needs[i], need);
    }
  return grew;
}

void
honbu_column_widths_fit (GtkColumnView *view, const int *needs, int width)
{
  GListModel *columns = gtk_column_view_get_columns (view);
  guint count = g_list_model_get_n_items (columns);
  g_autofree int *least = g_new0 (int, count);
  int uncut = measure (GTK_WIDGET (view), LONGEST_TIME);
  int wanted = 0;
  guint shown = 0;

  for (; shown < count; shown++)
    {
      least[shown] = MIN (needs[shown], shown == 0 ? TITLE_WIDTH : uncut);
      if (shown > 0 && least[shown] > width)
        break;
      width -= least[shown];
      wanted += needs[shown] - least[shown];
    }

  for (guint i = 0; i < count; i++)
    {
      g_autoptr (GtkColumnViewColumn) column = g_list_model_get_item (columns, i);

      gtk_column_view_column_set_visible (column, i < shown);
      if (i < shown)
        gtk_column_view_column_set_fixed_width (
            column, least[i] + (needs[i] - least[i]) * CLAMP (width, 0, wanted) / MAX (wanted, 1));
    }
}
