/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "store/honbu-store.h"

/* The map pictures of packs, PNG or JPEG. Rows are counted from the north. */

#define HONBU_TILE_MAX_ZOOM 24

typedef struct
{
  int zoom;
  int x;
  int y;
} HonbuTileId;

gboolean honbu_store_add_tile (HonbuStore *store,
                               gint64 pack,
                               HonbuTileId id,
                               GBytes *picture,
                               GError **error);

/* NULL if the pack has none there. */
GBytes *honbu_store_get_tile (HonbuStore *store, gint64 pack, HonbuTileId id);

gboolean honbu_store_has_tiles (HonbuStore *store, gint64 pack, int zoom);
