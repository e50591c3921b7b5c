/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <cairo.h>

#include "render/honbu-viewport.h"
#include "store/honbu-query.h"

/* What telegrams say of the areas, coasts, rivers and stations in one view, ready to draw. */
typedef struct HonbuReadings HonbuReadings;

#define HONBU_STATION_PIXELS 18

HonbuReadings *honbu_readings_new (HonbuStore *store,
                                   const HonbuFilter *filter,
                                   const HonbuViewport *viewport,
                                   GError **error);
void honbu_readings_free (HonbuReadings *self);

/* Whether they are drawn in place of the record @id. */
gboolean honbu_readings_stand_for (const HonbuReadings *self, const char *id);

void honbu_readings_draw_areas (const HonbuReadings *self, cairo_t *cr);
/* The coasts, rivers and stations, which go above all shading. */
void honbu_readings_draw_marks (const HonbuReadings *self, cairo_t *cr);

/* The id of the record whose reading is topmost at @position, or NULL. @words may be NULL. */
const char *honbu_readings_find (const HonbuReadings *self, HonbuPosition position, char **words);
void honbu_readings_gather_styles (const HonbuReadings *self, GHashTable *styles);
