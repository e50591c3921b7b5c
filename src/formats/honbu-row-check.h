/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/honbu-plan.h"

/* Fails, saying what it is, for a row that is no record: a total, a footnote or a bare number.
 * @placed is whether it has coordinates. */
gboolean
honbu_row_check (const HonbuPlan *plan, const char *const *cells, gboolean placed, GError **error);
