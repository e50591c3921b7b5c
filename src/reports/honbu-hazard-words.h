/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "reports/honbu-survey.h"

/* A few lines in Japanese, or none: the earthquake, where it was felt most, and the serious
 * warnings in force. Warnings for other prefectures than @prefecture_or_null, or else than that of
 * the facts, are left out. */
char *honbu_survey_describe_hazards (const HonbuSurvey *self,
                                     const HonbuPrefecture *prefecture_or_null);
