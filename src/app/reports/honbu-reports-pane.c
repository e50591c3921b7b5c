/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/reports/honbu-reports-pane.h"

struct _HonbuReportsPane
{
  AdwBin parent_instance;
};

G_DEFINE_FINAL_TYPE (HonbuReportsPane, honbu_reports_pane, ADW_TYPE_BIN)

static void
honbu_reports_pane_class_init (HonbuReportsPaneClass *klass)
{
}

static void
honbu_reports_pane_init (HonbuReportsPane *self)
{
}

void
honbu_reports_pane_attach (HonbuReportsPane *self, HonbuConsole *console, HonbuMapView *map)
{
}
