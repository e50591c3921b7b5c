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

/* Each does nothing if there is no such point. */
void honbu_placer_move_pixel (HonbuPlacer *self, guint index, HonbuPoint pixel);
void honbu_placer_move_position (HonbuPlacer *self, guint index, HonbuPosition position);
void honbu_placer_remove (HonbuPlacer *self, guint index);

/* For the same pixels, lying another way. */
void honbu_placer_set_page (HonbuPlacer *self, HonbuPage *page);

/* The complete pairs, as HonbuControlPoint. */
GArray *honbu_placer_dup_points (HonbuPlacer *self);

/* Every click so far, as HonbuPoint and as HonbuPosition. */
GArray *honbu_placer_get_pixels (HonbuPlacer *self);
GArray *honbu_placer_get_positions (HonbuPlacer *self);

/* NULL until the page is placed. */
const HonbuRegistration *honbu_placer_get_registration (HonbuPlacer *self);

/* What to do next, or how the page is fitted and how well. */
char *honbu_placer_describe (HonbuPlacer *self);

/* The point's number, and by how far it misses once there are enough points to tell. */
char *honbu_placer_describe_point (HonbuPlacer *self, guint index);

/* Whether it misses by a metre or more, and no other point misses by more. */
gboolean honbu_placer_is_worst (HonbuPlacer *self, guint index);
