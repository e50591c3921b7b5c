/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/situation/honbu-chart-list.h"

#include "app/honbu-refresher.h"
#include "app/situation/honbu-chart-box.h"
#include "bulletins/honbu-charts.h"

struct _HonbuChartList
{
  AdwBin parent_instance;

  GtkStack *stack;
  GtkWidget *scroller;
  HonbuChartBox *box;
  GtkWidget *empty;

  HonbuConsole *console;
  HonbuBounds bounds;
};

typedef struct
{
  HonbuFilter filter;
  HonbuBounds bounds;
  GPtrArray *charts;
} Load;

G_DEFINE_FINAL_TYPE (HonbuChartList, honbu_chart_list, ADW_TYPE_BIN)

static gpointer
prepare_load (GtkWidget *widget)
{
  HonbuChartList *self = HONBU_CHART_LIST (widget);
  Load *load = g_new0 (Load, 1);

  *load = (Load){ *honbu_console_get_filter (self->console), self->bounds };
  load->filter.bounds = &load->bounds;
  return load;
}

static void
load_free (gpointer load)
{
  g_clear_pointer (&((Load *) load)->charts, g_ptr_array_unref);
  g_free (load);
}

static gboolean
load_job (HonbuStore *store, gpointer data, GCancellable *cancellable, GError **error)
{
  Load *load = data;

  load->charts = honbu_charts_list (store, &load->filter, error);
  return load->charts != NULL;
}

static void
loaded_cb (GtkWidget *widget, gpointer data, const GError *error)
{
  HonbuChartList *self = HONBU_CHART_LIST (widget);
  GPtrArray *charts = ((Load *) data)->charts;

  if (error == NULL)
    honbu_chart_box_show (self->box, charts);
  gtk_stack_set_visible_child (self->stack,
                               error == NULL && charts->len > 0 ? self->scroller : self->empty);
}

static void
honbu_chart_list_class_init (HonbuChartListClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  g_type_ensure (HONBU_TYPE_CHART_BOX);
  gtk_widget_class_set_template_from_resource (widget_class, HONBU_UI_TEMPLATE ("chart-list"));
  gtk_widget_class_bind_template_child (widget_class, HonbuChartList, stack);
  gtk_widget_class_bind_template_child (widget_class, HonbuChartList, scroller);
  gtk_widget_class_bind_template_child (widget_class, HonbuChartList, box);
  gtk_widget_class_bind_template_child (widget_class, HonbuChartList, empty);
}

static void
honbu_chart_list_init (HonbuChartList *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
honbu_chart_list_set_console (HonbuChartList *self, HonbuConsole *console)
{
  static const HonbuRefresh refresh = { prepare_load, load_job, load_free, loaded_cb };

  self->console = console;
  honbu_chart_box_set_console (self->box, console);
  honbu_refresher_attach (GTK_WIDGET (self), console, &refresh);
  g_signal_connect_object (console, "changed", G_CALLBACK (honbu_refresher_request), self,
                           G_CONNECT_SWAPPED);
}

void
honbu_chart_list_set_bounds (HonbuChartList *self, const HonbuBounds *bounds)
{
  self->bounds = *bounds;
  honbu_refresher_request (GTK_WIDGET (self));
}
