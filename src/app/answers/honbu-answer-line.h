/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "app/answers/honbu-answer-item.h"

/* Shows any HonbuAnswerItem. */
#define HONBU_TYPE_ANSWER_LINE (honbu_answer_line_get_type ())
G_DECLARE_FINAL_TYPE (HonbuAnswerLine, honbu_answer_line, HONBU, ANSWER_LINE, GtkBox)

void honbu_answer_line_show (HonbuAnswerLine *self, const HonbuAnswerItem *item);

/* Has @area show a piece of line, or else the mark, as the map draws @tone. */
void honbu_tone_show_sample (HonbuTone tone, GtkDrawingArea *area);
