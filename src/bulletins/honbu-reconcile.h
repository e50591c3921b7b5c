/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "store/honbu-store.h"

/* Two consoles that took in different telegrams about one event have each told part of its story,
 * and merging their versions does not give the whole. This works such records out again where the
 * telegrams among @arrived, a set of record ids, show them to be wrong, and adds to @n_retold.
 * A workspace that took in no telegram about an event itself writes nothing about it. */
gboolean
honbu_reconcile_bulletins (HonbuStore *store, GHashTable *arrived, guint *n_retold, GError **error);
