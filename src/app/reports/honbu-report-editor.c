/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/reports/honbu-report-editor.h"

#include "app/honbu-ui.h"
#include "app/reports/honbu-item-row.h"
#include "model/honbu-text.h"

struct _HonbuReportEditor
{
  AdwBin parent_instance;

  GtkScrolledWindow *scroller;
  GtkWidget *form;
  GtkEditable *time;
  GtkWidget *time_problem;
  GtkCheckButton *follow_map;
  GtkBox *sections;

  GPtrArray *rows; /* one for each item; a kind always has the same items */
};

G_DEFINE_FINAL_TYPE (HonbuReportEditor, honbu_report_editor, ADW_TYPE_BIN)

static guint edited_signal;
static guint options_changed_signal;

static void
edited_cb (HonbuReportEditor *self, const char *key, const char *text)
{
  g_signal_emit (self, edited_signal, 0, key, text);
}

static void
options_changed_cb (HonbuReportEditor *self)
{
  g_signal_emit (self, options_changed_signal, 0);
}

static GtkGrid *
add_section (HonbuReportEditor *self, const char *title)
{
  GtkWidget *heading = honbu_ui_new_label (title, "heading");
  GtkGrid *grid = g_object_new (GTK_TYPE_GRID, "column-homogeneous", TRUE, "column-spacing", 10,
                                "row-spacing", 6, NULL);

  gtk_widget_set_margin_top (heading, 10);
  gtk_box_append (self->sections, heading);
  gtk_box_append (self->sections, GTK_WIDGET (grid));
  return grid;
}

/* Figures go two to a line. */
static void
add_rows (HonbuReportEditor *self, HonbuConsole *console, const HonbuReport *report)
{
  const char *section = NULL;
  GtkGrid *grid = NULL;
  int cell = 0;

  for (guint i = 0; i < report->items->len; i++)
    {
      const HonbuItem *item = g_ptr_array_index (report->items, i);
      HonbuItemRow *row = honbu_item_row_new (console, item);
      int span = item->field.type == HONBU_FIELD_INTEGER ? 1 : 2;

      if (grid == NULL || g_strcmp0 (section, item->section) != 0)
        {
          section = item->section;
          grid = add_section (self, section);
          cell = 0;
        }
      cell += cell % span;
      gtk_grid_attach (grid, GTK_WIDGET (row), cell % 2, cell / 2, span, 1);
      cell += span;
      g_signal_connect_swapped (row, "edited", G_CALLBACK (edited_cb), self);
      g_ptr_array_add (self->rows, row);
    }
}

static void
honbu_report_editor_finalize (GObject *object)
{
  g_ptr_array_unref (HONBU_REPORT_EDITOR (object)->rows);
  G_OBJECT_CLASS (honbu_report_editor_parent_class)->finalize (object);
}

static void
honbu_report_editor_class_init (HonbuReportEditorClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = honbu_report_editor_finalize;
  edited_signal = g_signal_new ("edited", HONBU_TYPE_REPORT_EDITOR, G_SIGNAL_RUN_LAST, 0, NULL,
                                NULL, NULL, G_TYPE_NONE, 2, G_TYPE_STRING, G_TYPE_STRING);
  options_changed_signal = g_signal_new ("options-changed", HONBU_TYPE_REPORT_EDITOR,
                                         G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  gtk_widget_class_set_template_from_resource (widget_class, HONBU_UI_TEMPLATE ("report-editor"));
  gtk_widget_class_bind_template_child (widget_class, HonbuReportEditor, scroller);
  gtk_widget_class_bind_template_child (widget_class, HonbuReportEditor, form);
  gtk_widget_class_bind_template_child (widget_class, HonbuReportEditor, time);
  gtk_widget_class_bind_template_child (widget_class, HonbuReportEditor, time_problem);
  gtk_widget_class_bind_template_child (widget_class, HonbuReportEditor, follow_map);
  gtk_widget_class_bind_template_child (widget_class, HonbuReportEditor, sections);
  gtk_widget_class_bind_template_callback (widget_class, options_changed_cb);
}

static void
honbu_report_editor_init (HonbuReportEditor *self)
{
  self->rows = g_ptr_array_new ();
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
honbu_report_editor_show (HonbuReportEditor *self,
                          HonbuConsole *console,
                          const HonbuReport *report,
                          GHashTable *edits)
{
  if (self->rows->len == 0)
    add_rows (self, console, report);
  g_return_if_fail (self->rows->len == report->items->len);
  gtk_widget_set_visible (GTK_WIDGET (self->follow_map), report->map != NULL);
  for (guint i = 0; i < self->rows->len; i++)
    honbu_item_row_show (
        self->rows->pdata[i], report->items->pdata[i],
        g_hash_table_lookup (edits, honbu_item_row_get_key (self->rows->pdata[i])));
}

void
honbu_report_editor_clear (HonbuReportEditor *self)
{
  g_ptr_array_set_size (self->rows, 0);
  honbu_ui_empty_box (self->sections);
  gtk_adjustment_set_value (gtk_scrolled_window_get_vadjustment (self->scroller), 0);
}

void
honbu_report_editor_set_editable (HonbuReportEditor *self, gboolean editable)
{
  gtk_widget_set_sensitive (self->form, editable);
}

void
honbu_report_editor_focus_item (HonbuReportEditor *self, const char *key)
{
  for (guint i = 0; i < self->rows->len; i++)
    if (g_strcmp0 (honbu_item_row_get_key (self->rows->pdata[i]), key) == 0)
      gtk_widget_grab_focus (self->rows->pdata[i]);
}

gboolean
honbu_report_editor_read_time (HonbuReportEditor *self, HonbuTime *time)
{
  g_autofree char *text = honbu_text_clean (gtk_editable_get_text (self->time));

  *time = text != NULL ? honbu_time_parse (text, honbu_time_now ()) : HONBU_TIME_NONE;

  gboolean wrong = text != NULL && *time == HONBU_TIME_NONE;

  gtk_widget_set_visible (self->time_problem, wrong);
  honbu_ui_set_style_class (GTK_WIDGET (self->time), "error", wrong);
  return !wrong;
}

void
honbu_report_editor_reset_time (HonbuReportEditor *self)
{
  gtk_editable_set_text (self->time, "");
}

gboolean
honbu_report_editor_follows_map (HonbuReportEditor *self)
{
  return gtk_check_button_get_active (self->follow_map);
}
