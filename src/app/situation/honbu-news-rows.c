/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/situation/honbu-news-rows.h"

#include "app/honbu-ui.h"

#define SYMBOL_PIXELS 26
#define TEXT_LINES 3

static GtkListBoxRow *
add_row (GtkListBox *list)
{
  GtkGrid *grid = g_object_new (GTK_TYPE_GRID, "column-spacing", 8, NULL);
  GtkListBoxRow *row = g_object_new (GTK_TYPE_LIST_BOX_ROW, "child", grid, NULL);
  GtkWidget *lines[] = { honbu_ui_new_label (NULL, "body"), honbu_ui_new_label (NULL, "note") };

  for (gsize i = 0; i < G_N_ELEMENTS (lines); i++)
    g_object_set (lines[i], "hexpand", TRUE, "max-width-chars", 1, "lines", TEXT_LINES, "ellipsize",
                  PANGO_ELLIPSIZE_END, NULL);
  gtk_grid_attach (
      grid,
      g_object_new (GTK_TYPE_IMAGE, "pixel-size", SYMBOL_PIXELS, "valign", GTK_ALIGN_START, NULL),
      0, 0, 1, 2);
  gtk_grid_attach (grid, lines[0], 1, 0, 1, 1);
  gtk_grid_attach (grid,
                   g_object_new (GTK_TYPE_LABEL, "valign", GTK_ALIGN_START, "margin-top", 2,
                                 "css-classes", (const char *[]){ "note", NULL }, NULL),
                   2, 0, 1, 1);
  gtk_grid_attach (grid, lines[1], 1, 1, 2, 1);
  gtk_list_box_append (list, GTK_WIDGET (row));
  return row;
}

static GtkLabel *
get_label (GtkListBoxRow *row, int column, int line)
{
  return GTK_LABEL (
      gtk_grid_get_child_at (GTK_GRID (gtk_list_box_row_get_child (row)), column, line));
}

/* A list box shows only the headers that are set from here. */
static void
update_header_cb (GtkListBoxRow *row, GtkListBoxRow *before, gpointer unused)
{
  const char *heading = g_object_get_data (G_OBJECT (row), "honbu-heading");

  gtk_list_box_row_set_header (
      row, heading != NULL ? honbu_ui_new_label (heading, "section-heading") : NULL);
}

void
honbu_news_rows_set (GtkListBox *list, guint index, const HonbuNews *news)
{
  GtkListBoxRow *row = gtk_list_box_get_row_at_index (list, (int) index);
  g_autofree char *clock = news->time > 0 ? honbu_time_to_clock (news->time) : NULL;

  if (row == NULL)
    row = add_row (list);

  GtkImage *symbol = GTK_IMAGE (
      gtk_grid_get_child_at (GTK_GRID (gtk_list_box_row_get_child (row)), 0, 0));

  if (news->style != NULL)
    honbu_ui_set_symbol (symbol, news->style);
  else
    gtk_image_clear (symbol);
  gtk_label_set_text (get_label (row, 1, 0), news->title);
  honbu_ui_set_optional_label (get_label (row, 2, 0), clock);
  honbu_ui_set_optional_label (get_label (row, 1, 1), news->text);
  gtk_list_box_row_set_activatable (row, news->id != NULL);
  gtk_actionable_set_action_target (GTK_ACTIONABLE (row), "s", news->id != NULL ? news->id : "");
  gtk_actionable_set_action_name (GTK_ACTIONABLE (row), "desk.show-record");
  g_object_set_data_full (G_OBJECT (row), "honbu-heading", g_strdup (news->heading), g_free);
}

void
honbu_news_rows_truncate (GtkListBox *list, guint count)
{
  GtkListBoxRow *row = NULL;

  while ((row = gtk_list_box_get_row_at_index (list, (int) count)) != NULL)
    gtk_list_box_remove (list, GTK_WIDGET (row));
  gtk_list_box_set_header_func (list, update_header_cb, NULL, NULL);
}
