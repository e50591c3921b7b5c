/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-record.h"

/* The extra that holds, a line each, what a merge found no room for. */
#define HONBU_ALSO_REPORTED HONBU_EXTRA_PREFIX "alsoReported"

/* Gives @kept all that @other, another report of the same thing, says. Summaries and values that
 * may repeat are joined. Where the two differ otherwise, these stand: the title and registrant of
 * @kept, the worse severity, the earlier time, the better position, and else the later report's
 * value. The value that gives way is noted in HONBU_ALSO_REPORTED, unless it is personal.
 *
 * Returns a line for each such difference, saying how it was settled. */
GStrv honbu_combine (HonbuRecord *kept, const HonbuRecord *other);
