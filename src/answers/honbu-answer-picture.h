/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "answers/honbu-answer.h"
#include "render/honbu-clusters.h"
#include "render/honbu-paint.h"

/* An answer as one view of the map shows it. */
typedef struct HonbuAnswerPicture HonbuAnswerPicture;

HonbuAnswerPicture *honbu_answer_picture_new (HonbuAnswer *answer);
void honbu_answer_picture_free (HonbuAnswerPicture *self);

/* Call once, on any thread. */
void
honbu_answer_picture_draw (HonbuAnswerPicture *self, cairo_t *cr, const HonbuViewport *viewport);

/* The symbol of the records that were drawn at @position, or NULL. */
const HonbuCluster *honbu_answer_picture_find_symbol (const HonbuAnswerPicture *self,
                                                      HonbuPosition position);

/* What a member of such a symbol stands for. */
const HonbuAnswerRow *honbu_answer_picture_get_row (const HonbuAnswerPicture *self, gint64 member);

/* What a tone's lines mean, or NULL if they need no legend. */
const char *honbu_tone_describe (HonbuTone tone);

/* Strokes the path as the map does, and clears it. */
void honbu_tone_stroke (HonbuTone tone, cairo_t *cr);

/* The mark of a place that is no record, such as a settlement. */
void honbu_tone_mark (HonbuTone tone, cairo_t *cr, HonbuPoint centre);
