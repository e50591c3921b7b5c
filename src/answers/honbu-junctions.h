/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "answers/honbu-roads.h"

/* How far a line of each survey may be from the same road in a better one, in metres. */
double honbu_survey_get_error (HonbuSurvey survey);

/* Makes the junctions that a survey leaves unsaid: where routes cross on the level, where one stops
 * just short of another, and at @interchanges, which is an array of HonbuPlaceEntry. */
void honbu_junctions_make (HonbuRoads *roads, const GPtrArray *interchanges);
