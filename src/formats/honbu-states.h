/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/honbu-import-report.h"
#include "store/honbu-store.h"

/* Records of which each file gives the whole state at some time, as of a rain gauge. States are
 * gathered and then saved a record at a time, each at its place in that record's timeline. */
typedef struct HonbuStates HonbuStates;

/* Lets @state take from the one @before it, which may be of the same time. It must give the same
 * result if it is called again. */
typedef void (*HonbuFollowFunc) (HonbuRecord *state, const HonbuRecord *before);

HonbuStates *honbu_states_new (HonbuStore *store, HonbuImportReport *report);
void honbu_states_free (HonbuStates *self);

/* Takes over @state, which has its id and has been through honbu_timeline_stamp(). */
gboolean honbu_states_add (HonbuStates *self,
                           HonbuRecord *state,
                           HonbuFollowFunc follow_or_null,
                           GError **error);

/* Saves what is left, and counts each record once in the report. */
gboolean honbu_states_finish (HonbuStates *self, GError **error);

/* A record of the class @class_name whose id follows from @name. */
HonbuRecord *honbu_state_new (const char *class_name, gboolean training, const char *name);

/* These store the value in its field's own form. NAN and HONBU_TIME_NONE are unknown. */
void honbu_state_put_number (HonbuRecord *state, const char *name, double number);
void honbu_state_put_time (HonbuRecord *state, const char *name, HonbuTime time);
double honbu_state_get_number (const HonbuRecord *state, const char *name);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuStates, honbu_states_free)
