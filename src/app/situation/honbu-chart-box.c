/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/situation/honbu-chart-box.h"

#include "app/honbu-ui.h"
#include "render/honbu-chart-plot.h"

#define PLOT_HEIGHT 116
#define KEYED_PLOT_HEIGHT 176

/* Each child is a grid of a title, a figure and a plot, for the chart of the same index. */
struct _HonbuChartBox
{
  GtkBox parent_instance;

  HonbuConsole *console;
  GPtrArray *charts;
};

G_DEFINE_FINAL_TYPE (HonbuChartBox, honbu_chart_box, GTK_TYPE_BOX)

static const HonbuChart *
get_chart (HonbuChartBox *self, GtkWidget *plot)
{
  guint index = 0;

  for (GtkWidget *grid = gtk_widget_get_prev_sibling (gtk_widget_get_parent (plot)); grid != NULL;
       grid = gtk_widget_get_prev_sibling (grid))
    index++;
  return g_ptr_array_index (self->charts, index);
}

static void
draw_cb (GtkDrawingArea *plot, cairo_t *cr, int width, int height, gpointer user_data)
{
  HonbuChartBox *self = user_data;
  g_autoptr (PangoLayout) layout = gtk_widget_create_pango_layout (GTK_WIDGET (plot), NULL);
  gboolean dark = adw_style_manager_get_dark (adw_style_manager_get_default ());
  HonbuChartCanvas canvas = { width, height, dark ? 0xFFFFFF : 0x000000,
                              honbu_console_get_moment (self->console) };

  honbu_chart_plot (get_chart (self, GTK_WIDGET (plot)), &canvas, cr, layout);
}

static void
clicked_cb (GtkGesture *click, int n_presses, double x, double y, HonbuChartBox *self)
{
  GtkWidget *plot = gtk_event_controller_get_widget (GTK_EVENT_CONTROLLER (click));

  honbu_console_set_moment (
      self->console,
      honbu_chart_plot_get_time (get_chart (self, plot), gtk_widget_get_width (plot), x));
}

static gboolean
query_tooltip_cb (GtkWidget *plot,
                  int x,
                  int y,
                  gboolean keyboard,
                  GtkTooltip *tooltip,
                  HonbuChartBox *self)
{
  const HonbuChart *chart = get_chart (self, plot);
  HonbuTime time = honbu_chart_plot_get_time (chart, gtk_widget_get_width (plot), x);
  g_autofree char *clock = honbu_time_to_clock (time);
  g_autofree char *value = honbu_chart_describe_value (chart, honbu_chart_get_value (chart, time));
  g_autofree char *text = g_strjoin ("  ", clock, value, NULL);

  gtk_tooltip_set_text (tooltip, text);
  return !keyboard && time <= honbu_time_now ();
}

static GtkWidget *
add_grid (HonbuChartBox *self)
{
  GtkGrid *grid = g_object_new (GTK_TYPE_GRID, "column-spacing", 8, NULL);
  GtkWidget *title = honbu_ui_new_label (NULL, "heading");
  GtkWidget *plot = g_object_new (GTK_TYPE_DRAWING_AREA, "accessible-role", GTK_ACCESSIBLE_ROLE_IMG,
                                  "has-tooltip", TRUE, NULL);
  GtkGesture *click = gtk_gesture_click_new ();

  g_object_set (title, "hexpand", TRUE, "max-width-chars", 1, NULL);
  gtk_widget_add_css_class (plot, "caption");
  gtk_drawing_area_set_draw_func (GTK_DRAWING_AREA (plot), draw_cb, self, NULL);
  g_signal_connect (click, "released", G_CALLBACK (clicked_cb), self);
  g_signal_connect (plot, "query-tooltip", G_CALLBACK (query_tooltip_cb), self);
  gtk_widget_add_controller (plot, GTK_EVENT_CONTROLLER (click));
  gtk_grid_attach (grid, title, 0, 0, 1, 1);
  gtk_grid_attach (grid,
                   g_object_new (GTK_TYPE_LABEL, "css-classes",
                                 (const char *[]){ "heading", "numeric", NULL }, NULL),
                   1, 0, 1, 1);
  gtk_grid_attach (grid, plot, 0, 1, 2, 1);
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (grid));
  return GTK_WIDGET (grid);
}

static void
show_chart (HonbuChartBox *self, GtkGrid *grid, const HonbuChart *chart)
{
  GtkWidget *plot = gtk_grid_get_child_at (grid, 0, 1);
  gboolean keyed = g_array_index (chart->series, HonbuSeries, 0).plot != HONBU_PLOT_STEPS;
  HonbuTime moment = honbu_console_get_moment (self->console);
  g_autofree char *value = honbu_chart_describe_value (
      chart, honbu_chart_get_value (chart, keyed ? moment : MAX (moment, chart->from)));

  gtk_label_set_text (GTK_LABEL (gtk_grid_get_child_at (grid, 0, 0)), chart->title);
  gtk_label_set_text (GTK_LABEL (gtk_grid_get_child_at (grid, 1, 0)),
                      moment >= chart->from || !keyed ? value : "");
  gtk_accessible_update_property (GTK_ACCESSIBLE (plot), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                  chart->title, -1);
  gtk_drawing_area_set_content_height (GTK_DRAWING_AREA (plot),
                                       keyed ? KEYED_PLOT_HEIGHT : PLOT_HEIGHT);
  gtk_widget_queue_draw (plot);
}

static void
update (HonbuChartBox *self)
{
  GtkWidget *grid = gtk_widget_get_first_child (GTK_WIDGET (self));

  for (guint i = 0; i < self->charts->len; i++, grid = gtk_widget_get_next_sibling (grid))
    {
      grid = grid != NULL ? grid : add_grid (self);
      show_chart (self, GTK_GRID (grid), self->charts->pdata[i]);
    }
  while (grid != NULL)
    {
      GtkWidget *spare = grid;

      grid = gtk_widget_get_next_sibling (grid);
      gtk_box_remove (GTK_BOX (self), spare);
    }
  gtk_widget_set_visible (GTK_WIDGET (self), self->charts->len > 0);
}

static void
honbu_chart_box_finalize (GObject *object)
{
  g_ptr_array_unref (HONBU_CHART_BOX (object)->charts);
  g_clear_object (&HONBU_CHART_BOX (object)->console);
  G_OBJECT_CLASS (honbu_chart_box_parent_class)->finalize (object);
}

static void
honbu_chart_box_class_init (HonbuChartBoxClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = honbu_chart_box_finalize;
}

static void
honbu_chart_box_init (HonbuChartBox *self)
{
  self->charts = g_ptr_array_new ();
  g_object_set (self, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 12, "visible", FALSE,
                NULL);
}

void
honbu_chart_box_set_console (HonbuChartBox *self, HonbuConsole *console)
{
  self->console = g_object_ref (console);
  g_signal_connect_object (console, "moment-changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
}

void
honbu_chart_box_show (HonbuChartBox *self, GPtrArray *charts)
{
  g_ptr_array_unref (self->charts);
  self->charts = g_ptr_array_ref (charts);
  update (self);
}
