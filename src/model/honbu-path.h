/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-record.h"

/* A path names one value of a record. It is the field's dotted name, with the number of the
 * occurrence after any part that is not the first of its kind: "content[2]", "stock[3].rice". */

/* @parent is the path of the group's occurrence, or NULL at the top. @occurrence counts from 1. */
char *honbu_path_join (const char *parent, const HonbuField *field, guint occurrence);

char *honbu_path_get_field_name (const char *path);

/* Whether each number in @path is one that its part of @field may have. */
gboolean honbu_path_is_allowed (const char *path, const HonbuField *field);

/* The last occurrence of @field in which @record has a value; 0 if there is none. */
guint honbu_path_count_occurrences (const HonbuRecord *record,
                                    const char *parent,
                                    const HonbuField *field);

/* The path of the first occurrence of @field that is free, or NULL. */
char *honbu_path_find_free (const HonbuRecord *record, const HonbuField *field);
