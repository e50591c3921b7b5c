/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "store/honbu-store.h"
#include "sync/honbu-id-set.h"

/* A record that crosses APPLIC as another class becomes a copy, under an id derived from its own.
 * When the record itself then comes by a sync or a bundle, the two must not both stand.
 *
 * For each record in the set @ids that has such a copy here, carries over what was entered on the
 * copy and deletes it. Adds their number to @n_folded. */
gboolean honbu_applic_fold_copies (HonbuStore *store,
                                   HonbuIdSet *ids,
                                   gboolean training,
                                   guint *n_folded,
                                   GError **error);
