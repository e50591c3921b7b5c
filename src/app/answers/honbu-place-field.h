/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "answers/honbu-question.h"
#include "app/honbu-console.h"

/* One place of a question, typed or pointed at.
 *
 * Signals: "changed" when the user has given or cleared it, and "pointing" when it begins or ceases
 * to wait for a click on the map. */
#define HONBU_TYPE_PLACE_FIELD (honbu_place_field_get_type ())
G_DECLARE_FINAL_TYPE (HonbuPlaceField, honbu_place_field, HONBU, PLACE_FIELD, GtkBox)

void honbu_place_field_attach (HonbuPlaceField *self, HonbuConsole *console, const char *label);

/* What it stands for while it is empty. */
void honbu_place_field_set_hint (HonbuPlaceField *self, const char *hint);

HonbuQuestionPlace honbu_place_field_get (HonbuPlaceField *self);
/* A NULL @name empties it. Emits no signal. */
void honbu_place_field_set (HonbuPlaceField *self, const char *name, HonbuPosition position);

gboolean honbu_place_field_is_pointing (HonbuPlaceField *self);
void honbu_place_field_set_pointing (HonbuPlaceField *self, gboolean pointing);
