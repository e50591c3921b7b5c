/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-record.h"

/* How publishers name their columns, from data/import-profiles.json. */

/* Columns that are not fields. */
typedef enum
{
  HONBU_COLUMN_OTHER,
  HONBU_COLUMN_LONGITUDE,
  HONBU_COLUMN_LATITUDE,
  HONBU_COLUMN_WKT,
  HONBU_COLUMN_KEY,   /* the publisher's lasting id for the row */
  HONBU_COLUMN_STYLE, /* how some other viewer draws the row */
  HONBU_N_COLUMN_KINDS,
} HonbuColumnKind;

HonbuColumnKind honbu_profile_get_column_kind (const char *column);
gboolean honbu_profile_knows_column (const char *column);
gboolean honbu_profile_is_footer (const char *first_cell);

/* The class that a table most likely holds, or NULL if nothing suggests one. */
const HonbuClass *honbu_profile_guess_class (const char *file_name, const char *const *columns);

/* For each column, the name of the field of @klass that it fills, or NULL. A field's own name is
 * preferred, and no field is given twice. Free the array but not the names. */
const char **honbu_profile_map_columns (const HonbuClass *klass, const char *const *columns);

/* The code that free @text stands for in a field, such as "1" for 冬期通行止; or NULL. */
const char *honbu_profile_find_code (const HonbuClass *klass, const char *field, const char *text);

/* Fills empty fields from what a file's name says, such as the kind of hazard. */
void honbu_profile_apply_file_name (HonbuRecord *record, const char *file_name);

/* The fields that tell one row from another in every edition of a file; it may be empty. */
const char *const *honbu_profile_get_identity (const HonbuClass *klass);

/* The fields that confirm a corrected row whose first identifying field is unchanged, the most
 * telling first; it may be empty. */
const char *const *honbu_profile_get_confirmations (const HonbuClass *klass);
