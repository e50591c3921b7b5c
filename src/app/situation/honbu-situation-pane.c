/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/situation/honbu-situation-pane.h"

#include "app/honbu-ui.h"
#include "app/situation/honbu-bulletin-list.h"
#include "app/situation/honbu-change-list.h"
#include "app/situation/honbu-chart-list.h"

struct _HonbuSituationPane
{
  GtkBox parent_instance;

  HonbuBulletinList *bulletins;
  HonbuChangeList *changes;
  HonbuChartList *charts;
};

G_DEFINE_FINAL_TYPE (HonbuSituationPane, honbu_situation_pane, GTK_TYPE_BOX)

static void
honbu_situation_pane_class_init (HonbuSituationPaneClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  g_type_ensure (HONBU_TYPE_BULLETIN_LIST);
  g_type_ensure (HONBU_TYPE_CHANGE_LIST);
  g_type_ensure (HONBU_TYPE_CHART_LIST);
  gtk_widget_class_set_template_from_resource (widget_class, HONBU_UI_TEMPLATE ("situation-pane"));
  gtk_widget_class_bind_template_child (widget_class, HonbuSituationPane, bulletins);
  gtk_widget_class_bind_template_child (widget_class, HonbuSituationPane, changes);
  gtk_widget_class_bind_template_child (widget_class, HonbuSituationPane, charts);
}

static void
honbu_situation_pane_init (HonbuSituationPane *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
honbu_situation_pane_set_console (HonbuSituationPane *self, HonbuConsole *console)
{
  honbu_bulletin_list_set_console (self->bulletins, console);
  honbu_change_list_set_console (self->changes, console);
  honbu_chart_list_set_console (self->charts, console);
}

void
honbu_situation_pane_set_bounds (HonbuSituationPane *self, const HonbuBounds *bounds)
{
  honbu_chart_list_set_bounds (self->charts, bounds);
}
