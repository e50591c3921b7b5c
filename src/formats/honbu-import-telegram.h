/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "bulletins/honbu-intake.h"
#include "formats/honbu-import.h"

/* Imports the JMA's telegrams. What is counted is the records that they build, once all are in. */

gboolean honbu_import_telegram (HonbuIntake *intake,
                                const char *text,
                                const char *file_name,
                                const HonbuImportOptions *options,
                                HonbuImportReport *report,
                                GError **error);
gboolean
honbu_import_telegrams_finish (HonbuIntake *intake, HonbuImportReport *report, GError **error);
