/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-record.h"

/* Versions are compared part by part. A part is a value, by its name, or one of these. */
#define HONBU_PART_GEOMETRY "geometry"
#define HONBU_PART_DELETED "deleted"
#define HONBU_PART_DISASTER "disaster"

/* The names of the parts in which @a and @b differ. Attachments are not among them. */
GPtrArray *honbu_merge_diff (const HonbuRecord *a, const HonbuRecord *b);

gboolean honbu_merge_part_equal (const HonbuRecord *a, const HonbuRecord *b, const char *part);
void honbu_merge_copy_part (HonbuRecord *to, const HonbuRecord *from, const char *part);

/* A copy of @theirs with the changes from @base to @mine made in it. @base is NULL if the two
 * share no version. Where both changed one part, theirs stands and the part's name is added to
 * @clashes, an array that frees strings. A record deleted on one side and edited on the other
 * stays, and clashes on HONBU_PART_DELETED. */
HonbuRecord *honbu_merge (const HonbuRecord *base,
                          const HonbuRecord *mine,
                          const HonbuRecord *theirs,
                          GPtrArray *clashes);
