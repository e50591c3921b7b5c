/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <shumate/shumate.h>

#include "model/honbu-place.h"
#include "model/honbu-sketch.h"
#include "model/honbu-theme.h"
#include "render/honbu-viewport.h"

/* The map's top layer, drawn on every frame: the selection, the shape being drawn with its
 * handles, the numbered pins that place a fax, and the records that it proposes. */

#define HONBU_TYPE_MARKS_LAYER (honbu_marks_layer_get_type ())
G_DECLARE_FINAL_TYPE (HonbuMarksLayer, honbu_marks_layer, HONBU, MARKS_LAYER, ShumateLayer)

HonbuMarksLayer *honbu_marks_layer_new (ShumateViewport *viewport);

/* Each takes NULL for none. @pins is an array of HonbuPosition. */
void honbu_marks_layer_set_selection (HonbuMarksLayer *self,
                                      HonbuGeometry *geometry,
                                      const HonbuStyle *style);
void honbu_marks_layer_set_sketch (HonbuMarksLayer *self, HonbuSketch *sketch);
void honbu_marks_layer_set_place (HonbuMarksLayer *self, const HonbuPlace *place_or_null);
void honbu_marks_layer_set_pins (HonbuMarksLayer *self, GArray *pins);
void honbu_marks_layer_set_proposals (HonbuMarksLayer *self, GPtrArray *geometries);

/* The pin under @pixel, and where its cross is. */
gboolean honbu_marks_layer_find_pin (HonbuMarksLayer *self,
                                     HonbuPoint pixel,
                                     guint *index,
                                     HonbuPoint *cross);

/* The two sides of a conflict over a position, shown as pins 1 and 2. Returns whether they differ
 * from the last. */
gboolean
honbu_marks_layer_set_rivals (HonbuMarksLayer *self, HonbuGeometry *first, HonbuGeometry *second);

HonbuSketch *honbu_marks_layer_get_sketch (HonbuMarksLayer *self);

/* The sketch's vertex under @pixel. With @midpoints, the one whose segment has its middle there. */
gboolean honbu_marks_layer_find_handle (HonbuMarksLayer *self,
                                        HonbuPoint pixel,
                                        gboolean midpoints,
                                        guint *index);
