/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "reports/honbu-layout.h"

/* Adds to a front page a row for each municipality that has something to count, and their total.
 * Past @max_rows, those with the least are put together. @counts ends with NULL. */
void honbu_layout_add_tally (HonbuLayout *self, const HonbuCount *const *counts, guint max_rows);

/* The @max_rows of a tally that is to be no higher than @height. */
guint honbu_tally_count_rows (double height);
