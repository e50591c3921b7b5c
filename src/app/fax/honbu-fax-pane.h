/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "app/map/honbu-map-view.h"

/* The received pages, beside the map: choose one, place it, and start a report from it.
 * It uses the map only while it is itself on show. */

#define HONBU_TYPE_FAX_PANE (honbu_fax_pane_get_type ())
G_DECLARE_FINAL_TYPE (HonbuFaxPane, honbu_fax_pane, HONBU, FAX_PANE, AdwBin)

void honbu_fax_pane_set_console (HonbuFaxPane *self, HonbuConsole *console, HonbuMapView *map);

/* Takes a file in, and shows its first page. */
void honbu_fax_pane_open (HonbuFaxPane *self, const char *path);

/* The number of pages still to be handled, which is also the property "waiting". */
guint honbu_fax_pane_count_waiting (HonbuFaxPane *self);

/* An unsaved report with the page attached, or NULL if none is on show. @precision_m is 0 unless
 * the page is placed. */
HonbuRecord *
honbu_fax_pane_start_report (HonbuFaxPane *self, const HonbuClass *klass, double *precision_m);

/* While there is a sketch, a click on a placed page adds to it. */
void honbu_fax_pane_set_sketch (HonbuFaxPane *self, HonbuSketch *sketch);
