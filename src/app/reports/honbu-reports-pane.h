/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "app/honbu-console.h"
#include "app/map/honbu-map-view.h"

#define HONBU_TYPE_REPORTS_PANE (honbu_reports_pane_get_type ())
G_DECLARE_FINAL_TYPE (HonbuReportsPane, honbu_reports_pane, HONBU, REPORTS_PANE, AdwBin)

void honbu_reports_pane_attach (HonbuReportsPane *self, HonbuConsole *console, HonbuMapView *map);
