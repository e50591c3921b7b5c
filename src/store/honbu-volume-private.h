/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "store/honbu-index-private.h"

/* Versions on their way from their rows into leaves. */

typedef struct
{
  gint64 first;
  gint64 size;
} HonbuSpan;

typedef struct
{
  HonbuIndexEntry entry;
  gint64 kind;
  const char *words; /* loosened, as a search is */
} HonbuVolumeItem;

typedef struct
{
  GArray *items; /* of HonbuVolumeItem */
  GStringChunk *words;
} HonbuVolume;

/* The volume that @seq is in, while @last is the last. */
HonbuSpan honbu_volume_locate (gint64 seq, gint64 last);

/* Reads rows of the versions table, in order. A kind that is new is added if @may_write; otherwise
 * it is 0. */
HonbuVolume honbu_volume_read (HonbuStore *store, HonbuSpan span, gboolean may_write);
void honbu_volume_clear (HonbuVolume *self);

/* Replaces the leaves of a whole volume with what its rows say. */
void honbu_volume_pack (HonbuStore *store, HonbuSpan span);

/* Copies out the entries of the leaf at @column. */
void honbu_leaf_read (HonbuStore *store, HonbuRows *rows, int column, GArray *entries);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HonbuVolume, honbu_volume_clear)
