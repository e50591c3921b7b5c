/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "app/map/honbu-marks-layer.h"

/* The pointer on the map. It tells a click from a pan, and while there is a sketch it edits that:
 * a click adds a vertex, a drag moves one or splits a segment, and a right click removes one. Pins
 * are dragged and removed likewise. */

typedef struct
{
  /* Gets the clicks that no sketch takes. */
  void (*clicked) (gpointer user_data, HonbuPoint pixel);
  void (*pin_moved) (gpointer user_data, guint index, HonbuPosition position, gboolean dropped);
  void (*pin_removed) (gpointer user_data, guint index);
} HonbuMapListener;

void honbu_map_input_attach (ShumateMap *map,
                             HonbuMarksLayer *marks,
                             const HonbuMapListener *listener,
                             gpointer user_data);
