/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "place/honbu-placing.h"

/* Keeps a record's words and its position together while someone edits both.
 *
 * Words that name one place beyond doubt give it a position, and move one that words gave. A
 * position that was clicked, traced or typed stays, and their place is only offered. A position
 * fills in empty fields, and those follow it until someone changes them.
 *
 * @now is always the record as it stands in the editor. A worker may update a copy. */
typedef struct HonbuTether HonbuTether;

HonbuTether *honbu_tether_new (const HonbuRecord *original);
HonbuTether *honbu_tether_copy (const HonbuTether *self);
void honbu_tether_free (HonbuTether *self);

/* The user has said that the words in @field mean @place, and they are completed to say so. */
void honbu_tether_choose (HonbuTether *self,
                          HonbuRecord *now,
                          const char *field,
                          const HonbuPlace *place);

/* The user has said that the record is at @place. */
void honbu_tether_take (HonbuTether *self, HonbuRecord *now, const HonbuPlace *place);

/* If the position of @now came from a look-up, sets its placement and precision to say so. */
gboolean honbu_tether_mark (const HonbuTether *self, HonbuRecord *now);

/* What the position has filled in for @field, or NULL. */
const char *honbu_tether_get_filled (const HonbuTether *self, const char *field);

/* Whether an update has anything to do. */
gboolean honbu_tether_is_due (const HonbuTether *self, const HonbuRecord *now);

/* Brings the position and the filled fields of @now in line with what has changed in it. */
gboolean honbu_tether_update (HonbuTether *self,
                              const HonbuLocator *locator,
                              const HonbuPosition *near_or_null,
                              HonbuRecord *now,
                              GError **error);

/* The place that the words name, if that is not where the record was kept. */
const HonbuPlace *honbu_tether_get_offer (const HonbuTether *self);

/* What came of the last update, and @in_form what to do about it; NULL if there is nothing to say.
 */
char *honbu_tether_describe (const HonbuTether *self, gboolean in_form);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuTether, honbu_tether_free)
