/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "reports/honbu-survey.h"

/* Makes @facts fit to count and to print as of @time: leaves out restrictions that have not begun,
 * takes the words out of pop-ups, and marks shelters with no room as full. Of two that tell of one
 * open shelter or one restriction it keeps the later. Returns how many such repeats it left out. */
guint honbu_facts_sift (GPtrArray *facts, HonbuTime time);

/* Up to @count of @facts, the worst first. Among equals, municipalities take turns. */
GPtrArray *honbu_facts_pick_worst (const GPtrArray *facts, guint count);
