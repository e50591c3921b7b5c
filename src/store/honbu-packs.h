/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-geometry.h"
#include "store/honbu-store.h"

/* Reference data that was loaded from one file. It is not records: it has no versions, and is the
 * same in a drill.
 *
 * A table belongs to packs by having the column "pack INTEGER NOT NULL REFERENCES packs ON DELETE
 * CASCADE", with an index. Its rows are then removed and copied with their pack. A column named
 * "id" is numbered afresh in a copy, so no other row may refer to it. */
typedef struct
{
  gint64 id;
  char *name;    /* of its file */
  char *kind;    /* a name that honbu_pack_describe_kind() knows */
  char *series;  /* what its editions have in common */
  char *edition; /* digits that sort by date, or NULL */
  char *digest;  /* SHA-256 of what it was loaded from */
  char *credit;  /* the attribution that its publisher asks for, or NULL */
  gint64 count;  /* of places, shapes or tiles */
  HonbuBounds bounds;
} HonbuPack;

#define HONBU_PACK_KIND_TILES "tiles"

HonbuPack *honbu_pack_new (void);
void honbu_pack_free (HonbuPack *self);

/* Inserts @pack and sets its id, or updates it if it has one. */
gboolean honbu_store_save_pack (HonbuStore *store, HonbuPack *pack, GError **error);

/* Of HonbuPack, oldest first. */
GPtrArray *honbu_store_get_packs (HonbuStore *store, GError **error);

gboolean honbu_store_remove_pack (HonbuStore *store, gint64 id, GError **error);

/* A number that changes whenever a pack is added or removed, for caches to compare. 0 if there are
 * no packs. Quick. */
gint64 honbu_store_get_packs_stamp (HonbuStore *store);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuPack, honbu_pack_free)
