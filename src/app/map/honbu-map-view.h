/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "answers/honbu-answer.h"
#include "app/honbu-console.h"
#include "fax/honbu-registration.h"
#include "model/honbu-place.h"
#include "model/honbu-sketch.h"

/* The map, with its layers and controls. A click selects a record.
 *
 * Signals: "moved" once the view has come to rest. While there are pins: "picked" (longitude,
 * latitude) for a click, "pin-moved" (index, longitude, latitude, whether it was let go) and
 * "pin-removed" (index). While it is pointing: "pointed" (longitude, latitude, the title of the
 * record there or NULL). */

#define HONBU_TYPE_MAP_VIEW (honbu_map_view_get_type ())
G_DECLARE_FINAL_TYPE (HonbuMapView, honbu_map_view, HONBU, MAP_VIEW, AdwBin)

/* Call once, before it is shown. */
void honbu_map_view_set_console (HonbuMapView *self, HonbuConsole *console);

HonbuBounds honbu_map_view_get_bounds (HonbuMapView *self);
void honbu_map_view_show_bounds (HonbuMapView *self, const HonbuBounds *bounds);

/* Shows every record that the console's filter lets through, or else Japan. */
void honbu_map_view_show_all (HonbuMapView *self);

/* Brings @geometry into view if it is not, and otherwise leaves the map where it is. */
void honbu_map_view_reveal (HonbuMapView *self, const HonbuGeometry *geometry);

/* From now on it shows @records, which it keeps, in place of the workspace's, and takes no clicks.
 */
void honbu_map_view_set_preview (HonbuMapView *self, GPtrArray *records);

/* Lays @search over the map's top corner. */
void honbu_map_view_set_search (HonbuMapView *self, GtkWidget *search);
void honbu_map_view_mark_place (HonbuMapView *self, const HonbuPlace *place_or_null);

/* While there is a sketch, the pointer edits it. NULL ends that. */
void honbu_map_view_set_sketch (HonbuMapView *self, HonbuSketch *sketch);

/* The sketch that the pointer edits while there is no other. */
void honbu_map_view_set_standby_sketch (HonbuMapView *self, HonbuSketch *sketch_or_null);

/* While it is pointing, a click gives a place, and selects nothing. */
void honbu_map_view_set_pointing (HonbuMapView *self, gboolean pointing);

/* Shows an answer in place of the records, but for the zones. */
void honbu_map_view_set_answer (HonbuMapView *self, HonbuAnswer *answer_or_null);

/* While there is an array of HonbuPosition, even an empty one, a click picks a place. */
void honbu_map_view_set_pins (HonbuMapView *self, GArray *pins);

/* Numbers the shapes of records that are not made yet. The array, or any element, may be NULL. */
void honbu_map_view_set_proposals (HonbuMapView *self, GPtrArray *geometries);

/* Lays a page over the map, or takes it away if @page is NULL. */
void honbu_map_view_set_overlay (HonbuMapView *self,
                                 HonbuPage *page,
                                 const HonbuRegistration *registration);
void honbu_map_view_set_overlay_opacity (HonbuMapView *self, double opacity);
