/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <shumate/shumate.h>

#include "app/honbu-console.h"

/* Says which hazards cover the spot that was clicked, and marks that spot on the map. */

#define HONBU_TYPE_SPOT_CARD (honbu_spot_card_get_type ())
G_DECLARE_FINAL_TYPE (HonbuSpotCard, honbu_spot_card, HONBU, SPOT_CARD, GtkBox)

/* Call once. It adds its mark to @map, above the layers that are there. */
void honbu_spot_card_attach (HonbuSpotCard *self, HonbuConsole *console, ShumateMap *map);

/* If the click was on a record, the card shows only if it has something to say. */
void honbu_spot_card_inspect (HonbuSpotCard *self, HonbuPosition position, gboolean on_record);
void honbu_spot_card_dismiss (HonbuSpotCard *self);
