/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/board/honbu-board-table.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/board/honbu-column-widths.h"
#include "app/honbu-ui.h"

#define ROW_KEY "honbu-row"
#define INDENT_PIXELS 16
#define MAX_INDENTS 5

struct _HonbuBoardTable
{
  AdwBin parent_instance;

  GtkScrolledWindow *scroller;
  GtkColumnView *view;
  GtkSingleSelection *selection;
  GListStore *items; /* plain objects, each of which owns a row */
  const HonbuBoardSection *section;
  int *needs; /* the width that each column would like */
  guint fit_source;
  gboolean updating;
};

G_DEFINE_FINAL_TYPE (HonbuBoardTable, honbu_board_table, ADW_TYPE_BIN)

static guint chosen_signal;

static const HonbuBoardRow *
get_row (gconstpointer item)
{
  return g_object_get_data ((GObject *) item, ROW_KEY);
}

static gboolean
items_equal (gconstpointer a, gconstpointer b)
{
  const HonbuBoardRow *first = get_row (a);
  const HonbuBoardRow *second = get_row (b);
  gboolean equal = g_str_equal (first->change, second->change) && first->unread == second->unread
                   && first->depth == second->depth;

  for (guint i = 0; equal && i < first->n_cells; i++)
    equal = g_strcmp0 (first->cells[i].text, second->cells[i].text) == 0;
  return equal;
}

static int
compare_cb (gconstpointer a, gconstpointer b, gpointer column)
{
  return honbu_board_cell_compare (&get_row (a)->cells[GPOINTER_TO_UINT (column)],
                                   &get_row (b)->cells[GPOINTER_TO_UINT (column)]);
}

/* A cell is a symbol or a gauge, and then text. */
static void
setup_cb (GtkListItemFactory *factory, GtkListItem *item, gpointer column)
{
  GtkBox *box = GTK_BOX (gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 6));

  gtk_box_append (box, g_object_new (GTK_TYPE_IMAGE, "visible", FALSE, NULL));
  gtk_box_append (box, g_object_new (GTK_TYPE_LABEL, "xalign", 0.0, "hexpand", TRUE, "ellipsize",
                                     PANGO_ELLIPSIZE_END, "single-line-mode", TRUE, NULL));
  gtk_list_item_set_child (item, GTK_WIDGET (box));
}

static void
setup_gauge_cb (GtkListItemFactory *factory, GtkListItem *item, gpointer column)
{
  GtkBox *box = GTK_BOX (gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 6));
  GtkLevelBar *gauge = g_object_new (GTK_TYPE_LEVEL_BAR, "hexpand", TRUE, "valign",
                                     GTK_ALIGN_CENTER, NULL);

  gtk_level_bar_remove_offset_value (gauge, GTK_LEVEL_BAR_OFFSET_LOW);
  gtk_level_bar_remove_offset_value (gauge, GTK_LEVEL_BAR_OFFSET_FULL);
  gtk_level_bar_add_offset_value (gauge, GTK_LEVEL_BAR_OFFSET_HIGH, 0.9);
  gtk_level_bar_add_offset_value (gauge, "crowded", 1);
  gtk_box_append (box, GTK_WIDGET (gauge));
  gtk_box_append (box, g_object_new (GTK_TYPE_LABEL, "xalign", 1.0, "width-chars", 4, NULL));
  gtk_list_item_set_child (item, GTK_WIDGET (box));
}

static void
bind_first_cell (GtkImage *image, const HonbuBoardRow *row)
{
  if (row->style != NULL)
    honbu_ui_set_symbol (image, row->style);
  else
    {
      gtk_image_set_from_icon_name (image, "mail-unread-symbolic");
      gtk_accessible_update_property (GTK_ACCESSIBLE (image), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                      _("Unread"), -1);
    }

  gtk_image_set_pixel_size (image, row->style != NULL ? 20 : 16);
  gtk_widget_set_visible (GTK_WIDGET (image), row->style != NULL || row->unread);
  gtk_widget_set_margin_start (gtk_widget_get_parent (GTK_WIDGET (image)),
                               INDENT_PIXELS * (int) MIN (row->depth, MAX_INDENTS));
}

static void
bind_cb (GtkListItemFactory *factory, GtkListItem *item, gpointer column)
{
  const HonbuBoardRow *row = get_row (gtk_list_item_get_item (item));
  const HonbuBoardCell *cell = &row->cells[GPOINTER_TO_UINT (column)];
  GtkWidget *first = gtk_widget_get_first_child (gtk_list_item_get_child (item));
  GtkWidget *label = gtk_widget_get_next_sibling (first);
  g_autofree char *text = g_strconcat (column == NULL && row->depth > 0 ? "↳ " : "", cell->text,
                                       NULL);

  gtk_label_set_text (GTK_LABEL (label), text);
  honbu_ui_set_style_class (label, "heading", row->unread && column == NULL);

  if (GTK_IS_LEVEL_BAR (first))
    {
      gtk_widget_set_visible (first, !isnan (cell->number));
      gtk_level_bar_set_value (GTK_LEVEL_BAR (first),
                               isnan (cell->number) ? 0 : CLAMP (cell->number, 0, 1));
    }
  else if (column == NULL)
    bind_first_cell (GTK_IMAGE (first), row);
}

static void
selection_changed_cb (HonbuBoardTable *self)
{
  gpointer item = gtk_single_selection_get_selected_item (self->selection);
  g_autofree char *id = item != NULL && !self->updating ? g_strdup (get_row (item)->id) : NULL;

  if (id != NULL)
    g_signal_emit (self, chosen_signal, 0, id);
}

static void
add_column (HonbuBoardTable *self, const HonbuBoardColumn *declared, guint index)
{
  GtkListItemFactory *factory = gtk_signal_list_item_factory_new ();
  g_autoptr (GtkCustomSorter) sorter = gtk_custom_sorter_new (compare_cb, GUINT_TO_POINTER (index),
                                                              NULL);

  g_signal_connect (factory, "setup",
                    g_str_equal (declared->source, "@occupancy") ? G_CALLBACK (setup_gauge_cb)
                                                                 : G_CALLBACK (setup_cb),
                    NULL);
  g_signal_connect (factory, "bind", G_CALLBACK (bind_cb), GUINT_TO_POINTER (index));

  g_autoptr (GtkColumnViewColumn) column = gtk_column_view_column_new (declared->label, factory);

  gtk_column_view_column_set_sorter (column, GTK_SORTER (sorter));
  gtk_column_view_column_set_fixed_width (column, declared->width + 12);
  gtk_column_view_column_set_expand (column, index == 0);
  gtk_column_view_column_set_resizable (column, TRUE);
  gtk_column_view_append_column (self->view, column);
}

static void
fit_cb (gpointer data)
{
  HonbuBoardTable *self = data;
  int width = gtk_widget_get_width (GTK_WIDGET (self));

  self->fit_source = 0;
  if (width > 0)
    honbu_column_widths_fit (self->view, self->needs, width);
}

/* Columns cannot be resized in the middle of a layout, which is when the width changes. */
static void
queue_fit (HonbuBoardTable *self)
{
  if (self->fit_source == 0)
    self->fit_source = g_idle_add_once (fit_cb, self);
}

/* Each section gets a view of its own, which forgets the last one's sorting and scrolling. */
static void
start_section (HonbuBoardTable *self, const HonbuBoardSection *section)
{
  g_free (self->needs);
  self->needs = g_new0 (int, section->n_columns);
  self->section = section;
  self->items = g_list_store_new (G_TYPE_OBJECT);
  self->view = GTK_COLUMN_VIEW (gtk_column_view_new (NULL));
  gtk_widget_add_css_class (GTK_WIDGET (self->view), "board");
  for (guint i = 0; i < section->n_columns; i++)
    add_column (self, &section->columns[i], i);

  GtkSortListModel *sorted = gtk_sort_list_model_new (
      G_LIST_MODEL (self->items), g_object_ref (gtk_column_view_get_sorter (self->view)));
  g_autoptr (GtkSingleSelection) selection = gtk_single_selection_new (G_LIST_MODEL (sorted));

  self->selection = selection;
  g_object_set (selection, "autoselect", FALSE, "can-unselect", TRUE, NULL);
  g_signal_connect_object (selection, "selection-changed", G_CALLBACK (selection_changed_cb), self,
                           G_CONNECT_SWAPPED);
  gtk_column_view_set_model (self->view, GTK_SELECTION_MODEL (selection));

  self->scroller = g_object_new (GTK_TYPE_SCROLLED_WINDOW, "child", self->view, NULL);
  g_signal_connect_object (gtk_scrolled_window_get_hadjustment (self->scroller),
                           "notify::page-size", G_CALLBACK (queue_fit), self, G_CONNECT_SWAPPED);
  adw_bin_set_child (ADW_BIN (self), GTK_WIDGET (self->scroller));
}

static void
honbu_board_table_dispose (GObject *object)
{
  HonbuBoardTable *self = HONBU_BOARD_TABLE (object);

  G_OBJECT_CLASS (honbu_board_table_parent_class)->dispose (object);
  g_clear_handle_id (&self->fit_source, g_source_remove);
  g_clear_pointer (&self->needs, g_free);
}

static void
honbu_board_table_class_init (HonbuBoardTableClass *klass)
{
  G_OBJECT_CLASS (klass)->dispose = honbu_board_table_dispose;
  chosen_signal = g_signal_new ("chosen", HONBU_TYPE_BOARD_TABLE, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                NULL, G_TYPE_NONE, 1, G_TYPE_STRING);
}

static void
honbu_board_table_init (HonbuBoardTable *self)
{
}

void
honbu_board_table_show (HonbuBoardTable *self, const HonbuBoardSection *section, GPtrArray *rows)
{
  g_autoptr (GPtrArray) items = g_ptr_array_new_with_free_func (g_object_unref);

  self->updating = TRUE;
  if (section != self->section)
    start_section (self, section);
  if (honbu_column_widths_measure (GTK_WIDGET (self->view), section, rows, self->needs))
    queue_fit (self);

  for (guint i = 0; i < rows->len; i++)
    {
      GObject *item = g_object_new (G_TYPE_OBJECT, NULL);

      g_object_set_data_full (item, ROW_KEY, g_steal_pointer (&rows->pdata[i]),
                              (GDestroyNotify) honbu_board_row_free);
      g_ptr_array_add (items, item);
    }

  honbu_ui_replace_items (self->items, items, items_equal, self->scroller);
  self->updating = FALSE;
}

void
honbu_board_table_select (HonbuBoardTable *self, const char *id, gboolean scroll)
{
  guint position = GTK_INVALID_LIST_POSITION;

  if (self->section == NULL)
    return;

  for (guint i = 0; id != NULL && i < g_list_model_get_n_items (G_LIST_MODEL (self->selection));
       i++)
    {
      g_autoptr (GObject) item = g_list_model_get_item (G_LIST_MODEL (self->selection), i);

      if (g_str_equal (get_row (item)->id, id))
        position = i;
    }

  self->updating = TRUE;
  gtk_single_selection_set_selected (self->selection, position);
  self->updating = FALSE;

  /* A column view has no way to scroll but through the list inside it. */
  if (scroll && position != GTK_INVALID_LIST_POSITION)
    gtk_widget_activate_action (gtk_widget_get_last_child (GTK_WIDGET (self->view)),
                                "list.scroll-to-item", "u", position);
}
