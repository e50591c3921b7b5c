/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib-object.h>

#include "fax/honbu-registration.h"

/* Places one page on the map from pairs of clicks, one on the page and one on the map in either
 * order. Emits "changed". */

#define HONBU_TYPE_PLACER (honbu_placer_get_type ())
G_DECLARE_FINAL_TYPE (HonbuPlacer, honbu_placer, HONBU, PLACER, GObject)

HonbuPlacer *honbu_placer_new (HonbuPage *page, const GArray *points);

void honbu_placer_pick_pixel (HonbuPlacer *self, HonbuPoint pixel);
void honbu_placer_pick_position (HonbuPlacer *self, HonbuPosition position);

/* Takes back the last click, or the last pair if it is complete. */
void honbu_placer_undo (HonbuPlacer *self);

HonbuPage *honbu_placer_get_page (HonbuPlacer *self);

/* The complete pairs, as HonbuControlPoint. */
GArray *honbu_placer_dup_points (HonbuPlacer *self);

/* Every click so far, as HonbuPoint and as HonbuPosition. */
GArray *honbu_placer_get_pixels (HonbuPlacer *self);
GArray *honbu_placer_get_positions (HonbuPlacer *self);

/* NULL until the page is placed. */
const HonbuRegistration *honbu_placer_get_registration (HonbuPlacer *self);

/* What to do next, or how well the page fits. */
char *honbu_placer_describe (HonbuPlacer *self);
