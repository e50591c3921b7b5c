/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "bulletins/honbu-telegram.h"

/* Takes telegrams into a workspace. Each is kept whole as a record of its own. The records that
 * they are about are then worked out again, with a version for each time of issue, so that neither
 * the present nor the past depends on the order of arrival. Use it inside a transaction. */
typedef struct HonbuIntake HonbuIntake;

HonbuIntake *honbu_intake_new (HonbuStore *store);
void honbu_intake_free (HonbuIntake *self);

/* @telegram is what @text was read as. It is a drill record if @training, or if it says so itself.
 * One that is here already changes nothing. */
gboolean honbu_intake_add (HonbuIntake *self,
                           const HonbuTelegram *telegram,
                           const char *text,
                           const char *file_name,
                           gboolean training,
                           GError **error);
/* For a honbu:Telegram @record that is being taken away. */
void honbu_intake_reconsider (HonbuIntake *self, const HonbuRecord *record);
/* Has the record @id worked out again from the time @since on. */
void honbu_intake_reconsider_event (HonbuIntake *self,
                                    const char *id,
                                    gboolean training,
                                    HonbuTime since);

/* Either is NULL where there was, or is, no such record. */
typedef void (*HonbuIntakeFunc) (const HonbuRecord *before,
                                 const HonbuRecord *after,
                                 gpointer user_data);

/* Calls @func, which may be NULL, once for each record that the telegrams were about. */
gboolean
honbu_intake_finish (HonbuIntake *self, HonbuIntakeFunc func, gpointer user_data, GError **error);

/* Lifts what has run out since it was taken in here, and gives shapes to what packs now have. */
gboolean honbu_intake_refresh (HonbuStore *store, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuIntake, honbu_intake_free)
