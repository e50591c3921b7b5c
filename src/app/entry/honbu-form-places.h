/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "app/entry/honbu-field-list.h"
#include "app/entry/honbu-position-editor.h"
#include "place/honbu-tether.h"
#include "store/honbu-draft.h"

/* Joins a form's place fields and its sketch to a HonbuTether, which it updates on a worker when a
 * field is left or the sketch has changed. Emits "moved" when that has put the sketch somewhere.
 * Dispose of it before the widgets go. */

#define HONBU_TYPE_FORM_PLACES (honbu_form_places_get_type ())
G_DECLARE_FINAL_TYPE (HonbuFormPlaces, honbu_form_places, HONBU, FORM_PLACES, GObject)

/* The widgets show @draft already. */
HonbuFormPlaces *honbu_form_places_new (HonbuConsole *console,
                                        const HonbuDraft *draft,
                                        HonbuFieldList *fields,
                                        HonbuPositionEditor *position,
                                        HonbuSketch *sketch);

/* Puts the sketch at @place, whatever it was. */
void honbu_form_places_take (HonbuFormPlaces *self, const HonbuPlace *place);

/* Takes out of @texts, which are by path, those that the position filled in. */
void honbu_form_places_drop_filled (HonbuFormPlaces *self, GHashTable *texts);

/* As honbu_tether_mark(). */
gboolean honbu_form_places_mark (HonbuFormPlaces *self, HonbuRecord *record);

/* One update, to be run on a worker. It waits for the hub two seconds at most, and a look-up that
 * fails leaves the record as it was: a report is saved even so. */
typedef struct HonbuPlaceUpdate HonbuPlaceUpdate;

HonbuPlaceUpdate *honbu_place_update_new (HonbuFormPlaces *places);
gboolean honbu_place_update_run (HonbuPlaceUpdate *self, HonbuStore *store, HonbuRecord **record);
void honbu_place_update_free (HonbuPlaceUpdate *self);
