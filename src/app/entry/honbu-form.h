/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "app/honbu-console.h"
#include "fax/honbu-page.h"
#include "model/honbu-place.h"
#include "model/honbu-sketch.h"
#include "store/honbu-draft.h"

/* The form for one new or existing record, built from its class. Its unsaved work is kept as a
 * draft.
 *
 * Signals: "finished" (the saved record's id, or NULL if it was cancelled; whether to start
 * another), "resumed" when the user was asked to close it and it stays open, "moved" when the
 * sketch has been put somewhere that may be out of sight, and "located" when a look-up did that. */

#define HONBU_TYPE_FORM (honbu_form_get_type ())
G_DECLARE_FINAL_TYPE (HonbuForm, honbu_form, HONBU, FORM, AdwBin)

HonbuForm *honbu_form_new (HonbuConsole *console, const HonbuRecord *record);
HonbuForm *honbu_form_new_from_draft (HonbuConsole *console, const HonbuDraft *draft);

/* A form for @record that has what was typed, drawn and attached in @other. */
HonbuForm *honbu_form_new_from_form (HonbuForm *other, const HonbuRecord *record);

/* Whether closing it would lose anything that the user did. */
gboolean honbu_form_is_modified (HonbuForm *self);
gboolean honbu_form_is_saving (HonbuForm *self);

const HonbuRecord *honbu_form_get_record (HonbuForm *self);
HonbuSketch *honbu_form_get_sketch (HonbuForm *self);

/* From now on saving accepts the page, unless another report is to be started from it. */
void
honbu_form_set_page (HonbuForm *self, const HonbuRecord *fax, HonbuPage *page, guint n_proposals);

/* Once saving has accepted a page, the ids of the records that this made. NULL until then. */
const char *const *honbu_form_get_made (HonbuForm *self);

/* Says that what is drawn from now on is traced from a fax. */
void honbu_form_set_traced (HonbuForm *self, double precision_m);
void honbu_form_attach (HonbuForm *self, const char *path);

/* Puts the record at @place, and fills in its empty place fields. */
void honbu_form_take_place (HonbuForm *self, const HonbuPlace *place);

/* Each ends in "finished", unless a value is wrong, saving fails or the user thinks again. */
void honbu_form_save (HonbuForm *self, gboolean start_another);
void honbu_form_cancel (HonbuForm *self);
