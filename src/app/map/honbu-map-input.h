/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "app/map/honbu-marks-layer.h"

/* The pointer on the map. It tells a click from a pan, and while there is a sketch it edits that:
 * a click adds a vertex, a drag moves one or splits a segment, and a right click removes one. */

typedef void (*HonbuClickFunc) (gpointer user_data, HonbuPoint pixel);

/* @clicked gets the clicks that no sketch takes. */
void honbu_map_input_attach (ShumateMap *map,
                             HonbuMarksLayer *marks,
                             HonbuClickFunc clicked,
                             gpointer user_data);
