/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "answers/honbu-question.h"

/* What the files that answer each kind of question share. */

/* Calls @func for each record that the filter lets in, without personal data. With a @theme, for
 * those of that theme alone. */
gboolean honbu_inquiry_each (const HonbuInquiry *self,
                             const char *theme_or_null,
                             void (*func) (const HonbuRecord *record, gpointer user_data),
                             gpointer user_data,
                             GError **error);

/* Puts @place on the map. */
void honbu_inquiry_show_place (const HonbuInquiry *self, const HonbuQuestionPlace *place);

/* Of records whose answer cannot be told for want of a position. */
HonbuAnswerList *honbu_inquiry_add_unplaced_list (const HonbuInquiry *self);

/* Open or full. */
gboolean honbu_shelter_is_in_use (const HonbuRecord *shelter);

/* With its evacuees and its capacity. */
HonbuAnswerRow *honbu_shelter_add_row (HonbuAnswerList *list, const HonbuRecord *shelter);

gboolean honbu_ask_tally (const HonbuInquiry *inquiry, GError **error);
gboolean honbu_ask_exposed (const HonbuInquiry *inquiry, GError **error);
gboolean honbu_ask_crowded (const HonbuInquiry *inquiry, GError **error);
gboolean honbu_ask_silent (const HonbuInquiry *inquiry, GError **error);
gboolean honbu_ask_nearest (const HonbuInquiry *inquiry, GError **error);
gboolean honbu_ask_within (const HonbuInquiry *inquiry, GError **error);
gboolean honbu_ask_inside (const HonbuInquiry *inquiry, GError **error);
gboolean honbu_ask_shaken (const HonbuInquiry *inquiry, GError **error);
gboolean honbu_ask_route (const HonbuInquiry *inquiry, GError **error);
gboolean honbu_ask_cut_off (const HonbuInquiry *inquiry, GError **error);
