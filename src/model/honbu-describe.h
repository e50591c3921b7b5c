/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-place.h"
#include "model/honbu-record.h"

/* A record in words, in the user's language. */

/* One short line from the record's own text, or NULL if it has none. */
char *honbu_describe_own_title (const HonbuRecord *record);

/* The same, falling back on the label of its class. */
char *honbu_describe_title (const HonbuRecord *record);

/* @part is as in honbu-merge.h. */
const char *honbu_describe_part_name (const HonbuClass *klass, const char *part);
char *honbu_describe_part (const HonbuRecord *record, const char *part);

/* Where the version came from, such as "Imported from shelters.csv". */
char *honbu_describe_source (const HonbuRecord *record);

/* How the record was placed and how precisely. */
char *honbu_describe_placement (const HonbuRecord *record);

char *honbu_describe_position (HonbuPosition position);

/* What kind of place it is, how precise, and where if its name does not say. */
char *honbu_describe_place (const HonbuPlace *place);

/* A line for each place of a reverse look-up, but for one of the same type as @place. */
char *honbu_describe_surroundings (const HonbuPlace *place, const GPtrArray *around);

/* The required fields among a form's first that are still empty, or NULL if there are none. */
char *honbu_describe_missing (const HonbuRecord *record);

/* What @record changed, a line for each part. @previous is NULL for a first version. */
char *honbu_describe_change (const HonbuRecord *previous, const HonbuRecord *record);
