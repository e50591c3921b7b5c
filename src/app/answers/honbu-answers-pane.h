/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "app/honbu-console.h"
#include "app/map/honbu-map-view.h"

/* The questions, and the answer to the one that is open, which follows the records and the timeline
 * and takes over the map. */
#define HONBU_TYPE_ANSWERS_PANE (honbu_answers_pane_get_type ())
G_DECLARE_FINAL_TYPE (HonbuAnswersPane, honbu_answers_pane, HONBU, ANSWERS_PANE, AdwBin)

void honbu_answers_pane_attach (HonbuAnswersPane *self, HonbuConsole *console, HonbuMapView *map);
