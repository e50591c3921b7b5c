/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "app/places/honbu-place-list.h"

/* Offers places under an entry while it is typed in. None is highlighted until Down is pressed, so
 * Enter and Tab go on as in any other field.
 *
 * Signals: "phrases" asks for a new GStrv of what to look up; "chosen" (the HonbuPlace). */

#define HONBU_TYPE_PLACE_POPOVER (honbu_place_popover_get_type ())
G_DECLARE_FINAL_TYPE (HonbuPlacePopover, honbu_place_popover, HONBU, PLACE_POPOVER, GtkPopover)

/* It belongs to the box that holds @entry. */
HonbuPlacePopover *
honbu_place_popover_attach (GtkEntry *entry, HonbuConsole *console, HonbuLookUpFlags flags);

/* Until the next key, as after the program has set the text. */
void honbu_place_popover_dismiss (HonbuPlacePopover *self);
