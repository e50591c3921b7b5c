/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "app/places/honbu-place-list.h"

/* The search box over the map. Emits "found" when its place has been chosen or let go. */

#define HONBU_TYPE_PLACE_SEARCH (honbu_place_search_get_type ())
G_DECLARE_FINAL_TYPE (HonbuPlaceSearch, honbu_place_search, HONBU, PLACE_SEARCH, GtkBox)

void honbu_place_search_set_console (HonbuPlaceSearch *self, HonbuConsole *console);

/* NULL until one is chosen. */
const HonbuPlace *honbu_place_search_get_place (HonbuPlaceSearch *self);
void honbu_place_search_clear (HonbuPlaceSearch *self);

/* While a form is @entering, the place is offered to it rather than to a new report. */
void honbu_place_search_set_entering (HonbuPlaceSearch *self, gboolean entering);
