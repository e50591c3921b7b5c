/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "store/honbu-store.h"

/* The blocks of versions that consoles have pulled of late, so that each is read and compressed
 * once for all who want it. A block is known by the workspace's mark at its end, so it does not
 * matter which process wrote. Any thread may call these. */
typedef struct HonbuBlocks HonbuBlocks;

/* What one console pulls at once. */
typedef struct
{
  gboolean training;
  gboolean personal; /* it may see personal data */
  guint max_versions;
  gint64 cursor; /* moved on to where the batch ends */
  gint64 last;   /* which is no further than this */
  GByteArray *blocks;
  guint n_personal;
} HonbuPull;

HonbuBlocks *honbu_blocks_new (void);
void honbu_blocks_free (HonbuBlocks *self);

gboolean
honbu_blocks_fill (HonbuBlocks *self_or_null, HonbuStore *store, HonbuPull *pull, GError **error);
