/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "store/honbu-sql-private.h"

/* The index by which every filter is answered. It follows wholly from the versions table.
 *
 * Versions that a filter cannot tell apart but by place, time and words are of one *kind*. A *leaf*
 * is one row that holds a few hundred versions of a kind that lie near each other, so a million
 * records are scanned as a few thousand rows. Leaves are packed a *volume* at a time, which is an
 * aligned run of 1, 32, 1,024 or 32,768 seqs: the largest that is complete. A leaf's id is the seq
 * of one of its versions.
 *
 * Failures are left on the store. */

#define HONBU_INDEX_STEPS_PER_DEGREE 1e7
#define HONBU_INDEX_FOREVER G_MAXINT64

/* Rounded outwards. All zeros for a version with no position. */
typedef struct
{
  gint32 west;
  gint32 south;
  gint32 east;
  gint32 north;
} HonbuIndexBox;

/* One version in leaves.entries, as it lies in memory. It is part of the workspace's format. */
typedef struct
{
  gint64 seq;
  gint64 reported;
  gint64 until; /* when a later version was reported; @reported if it was never shown */
  HonbuIndexBox box;
  gint32 people; /* -1 if it gives no number */
  gint32 current;
} HonbuIndexEntry;

G_STATIC_ASSERT (sizeof (HonbuIndexEntry) == 48 && G_BYTE_ORDER == G_LITTLE_ENDIAN);

static inline HonbuIndexBox
honbu_index_box_join (HonbuIndexBox a, HonbuIndexBox b)
{
  return (HonbuIndexBox){ MIN (a.west, b.west), MIN (a.south, b.south), MAX (a.east, b.east),
                          MAX (a.north, b.north) };
}

/* Run these after changing the versions table. The index catches up when it is next flushed. */
void honbu_index_note_inserted (HonbuStore *store, gint64 seq);
void honbu_index_note_rewritten (HonbuStore *store, gint64 seq);
void honbu_index_note_restated (HonbuStore *store, gint64 seq); /* its `standing` or `until` */

/* Runs an UPDATE that sets only `standing` or `until`, and ends in "RETURNING seq". */
void honbu_index_restate (HonbuStore *store, const char *sql, const HonbuSqlArg *args);

/* Comes before each commit, and before each read of the index. */
void honbu_index_flush (HonbuStore *store);

/* Drops the notes of a transaction that was rolled back. */
void honbu_index_forget (HonbuStore *store);

/* Empties the index, and notes every version as new. */
void honbu_index_reset (HonbuStore *store);

/* The ids of up to @limit records about which the index and the versions table disagree. */
GStrv honbu_index_find_faults (HonbuStore *store, guint limit);
