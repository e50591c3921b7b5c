/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/honbu-source.h"

/* Snowploughs' positions, from rows of latitude, longitude, time and vehicle. Each vehicle is a
 * record, with a version for each half hour in which it reported. A version's shape is the track of
 * the 24 hours before it, and its attachment that half hour's positions. */
typedef struct HonbuPloughs HonbuPloughs;

HonbuPloughs *honbu_ploughs_new (const HonbuSource *source);
void honbu_ploughs_free (HonbuPloughs *self);

/* Whether @plan is of such a table. If so, its rows are to follow. */
gboolean honbu_ploughs_begin (HonbuPloughs *self, const HonbuPlan *plan);
void honbu_ploughs_add (HonbuPloughs *self, const char *const *cells, guint line);

/* Saves the tracks of all the tables. */
gboolean honbu_ploughs_finish (HonbuPloughs *self, GError **error);
