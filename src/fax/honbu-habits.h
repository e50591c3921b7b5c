/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "fax/honbu-mark.h"
#include "fax/honbu-pen.h"

/* What people put on a map without meaning another report. Each function returns whether it took
 * out something that a clerk should look at. */

gboolean honbu_habits_erase_words (HonbuPen *pen);

/* Takes a ring round a cross, and the hatching in a loop, out of @marks, which are in a scan's
 * pixels. */
gboolean honbu_habits_remove (GArray *marks);
