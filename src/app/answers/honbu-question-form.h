/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "answers/honbu-question.h"
#include "app/map/honbu-map-view.h"

/* The inputs that one kind of question takes. While it is on show, the map gives it its places and
 * its area. Emits "changed" when the user has changed any. */
#define HONBU_TYPE_QUESTION_FORM (honbu_question_form_get_type ())
G_DECLARE_FINAL_TYPE (HonbuQuestionForm, honbu_question_form, HONBU, QUESTION_FORM, GtkGrid)

void honbu_question_form_attach (HonbuQuestionForm *self, HonbuConsole *console, HonbuMapView *map);

/* Numbers and choices stay as they were. A place that it needs starts at the selected record. */
void honbu_question_form_start (HonbuQuestionForm *self, const HonbuQuestionKind *kind);

/* Offers the first of @quakes, an array of HonbuRecord. */
void honbu_question_form_offer_quakes (HonbuQuestionForm *self, const GPtrArray *quakes);

/* With the console's disaster and time. Clear it when done. */
HonbuQuestion honbu_question_form_get (HonbuQuestionForm *self);
