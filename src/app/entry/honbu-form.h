/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "app/honbu-console.h"
#include "model/honbu-sketch.h"

/* The form for one new or existing record, built from its class.
 *
 * Signals: "finished" (the saved record's id, or NULL if it was cancelled; whether to start
 * another), and "typed" when typed coordinates have moved the sketch. */

#define HONBU_TYPE_FORM (honbu_form_get_type ())
G_DECLARE_FINAL_TYPE (HonbuForm, honbu_form, HONBU, FORM, AdwBin)

HonbuForm *honbu_form_new (HonbuConsole *console, const HonbuRecord *record);

const HonbuRecord *honbu_form_get_record (HonbuForm *self);
HonbuSketch *honbu_form_get_sketch (HonbuForm *self);

/* Says that what is drawn from now on is traced from a fax. */
void honbu_form_set_traced (HonbuForm *self, double precision_m);

gboolean honbu_form_is_modified (HonbuForm *self);

/* Each ends in "finished", unless a value is wrong, saving fails or the user thinks again. */
void honbu_form_save (HonbuForm *self, gboolean start_another);
void honbu_form_cancel (HonbuForm *self);
