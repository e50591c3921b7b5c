/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "store/honbu-packs.h"

/* Moves the rows of packs between stores. A pack file, and each part of a pack that a hub sends, is
 * a store that holds nothing else. */

/* Adds @pack, which is one of @from, to @to, inside a transaction of the caller's. Returns it as it
 * is there. */
HonbuPack *honbu_store_copy_pack (HonbuStore *from,
                                  const HonbuPack *pack,
                                  HonbuStore *to,
                                  GCancellable *cancellable,
                                  GError **error);

/* Makes a new store a pack file: one that needs no journal beside it, and so opens on a disc or a
 * locked USB stick. */
gboolean honbu_store_become_pack_file (HonbuStore *store, GError **error);

/* Some megabytes of @pack, from its row number @first on, as the bytes of a pack file. */
GBytes *honbu_store_write_pack_part (HonbuStore *store,
                                     const HonbuPack *pack,
                                     gint64 first,
                                     GError **error);

/* Adds the rows of such a part to @pack in @store, or makes them a new pack if *@pack is NULL.
 * @next is the number of the row that the next part starts with, or 0 after the last. */
gboolean honbu_store_read_pack_part (HonbuStore *store,
                                     GBytes *part,
                                     HonbuPack **pack,
                                     gint64 *next,
                                     gint64 *n_rows,
                                     GError **error);
