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

/* Whether @a and @b change some part of @base, which may be NULL, in different ways. */
gboolean
honbu_merge_would_clash (const HonbuRecord *base, const HonbuRecord *a, const HonbuRecord *b);

/* Two versions that set one part to different values, neither knowing of the other. */
typedef struct
{
  const char *part; /* interned */
  const HonbuRecord *winner;
  const HonbuRecord *loser;
  const HonbuRecord *base; /* the last that both knew, or NULL */
} HonbuClash;

/* What a record says, given all its @versions with parents before their children. The result does
 * not depend on their order otherwise, so workspaces with the same versions show the same.
 *
 * Each part has the value that was last set. Of values set at once, the earliest report that has
 * not been overruled stands, and the others are added to @clashes. A record that one side deleted
 * and another edited stays, and clashes on HONBU_PART_DELETED.
 *
 * Several consoles may follow one feed. Of the values that they took from it the latest stands, a
 * person's stands before those, and none of them clashes.
 *
 * If one version follows all the others the result is a copy of it. If not, it is a local version
 * whose parents are those that nothing follows. */
HonbuRecord *honbu_merge (const GPtrArray *versions, GArray *clashes);
