/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "store/honbu-landmarks.h"

/* For looking up the places of many rows. Each look-up of a name passes over the titles of all
 * shelters and facilities; once that has cost enough, they are indexed by what they may be called.
 */
typedef struct HonbuNameIndex HonbuNameIndex;

/* Appends to @prints, of guint64, the unsalted print of each thing that @spelled may be called. */
typedef void (*HonbuCallingFunc) (const char *spelled, GArray *prints);

/* It knows only the versions up to @last_seq. */
HonbuNameIndex *honbu_name_index_new (HonbuStore *store, gint64 last_seq);
void honbu_name_index_free (HonbuNameIndex *self);

/* Like honbu_store_find_landmarks(). Once they are indexed, @func is offered only the titles that
 * may be called @text or some start of it, unless hundreds may. */
GArray *honbu_name_index_find (HonbuNameIndex *self,
                               gboolean training,
                               const char *text,
                               HonbuCallingFunc list_callings,
                               HonbuTitleFunc func,
                               gpointer user_data);
