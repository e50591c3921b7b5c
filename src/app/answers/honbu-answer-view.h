/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "answers/honbu-answer.h"

/* An answer's legend, notes and lists, each of which folds under its heading. Emits "chosen" (the
 * HonbuAnswerRow). */
#define HONBU_TYPE_ANSWER_VIEW (honbu_answer_view_get_type ())
G_DECLARE_FINAL_TYPE (HonbuAnswerView, honbu_answer_view, HONBU, ANSWER_VIEW, GtkBox)

/* Rows that have not changed keep their place. NULL empties it, and forgets what was folded. */
void honbu_answer_view_set (HonbuAnswerView *self, HonbuAnswer *answer);

/* Highlights the row of that record, or none. */
void honbu_answer_view_select (HonbuAnswerView *self, const char *id_or_null);
