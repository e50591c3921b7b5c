/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "reports/honbu-survey.h"

/* The strongest earthquake of intensity 5 or more that bears on @facts, or NULL. A feed brings all
 * of Japan's, so one that names no disaster must be near the damage, and not long before it. */
const HonbuFact *honbu_facts_find_main_quake (const GPtrArray *facts);
