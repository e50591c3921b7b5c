/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "store/honbu-store.h"

/* While one lasts, every read on its store sees the workspace as the first did. It holds up no
 * writer, and its own store must not write. One inside another, or inside a transaction, joins it.
 */
typedef struct HonbuSnapshot HonbuSnapshot;

HonbuSnapshot *honbu_store_take_snapshot (HonbuStore *store);
void honbu_snapshot_free (HonbuSnapshot *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuSnapshot, honbu_snapshot_free)
