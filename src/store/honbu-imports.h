/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-record.h"
#include "store/honbu-store.h"

/* The log of imports, by which they can be undone. An import is one transaction, so its versions
 * are those stored between two marks. */

/* Call both in the import's transaction, whose commit reports any failure. The second gives the
 * import's id, or 0 if nothing was stored since @mark. */
gint64 honbu_store_mark_import (HonbuStore *store);
gint64
honbu_store_log_import (HonbuStore *store, gboolean training, const char *files, gint64 mark);

/* The last import that has not been undone. Fails with HONBU_ERROR_NOT_FOUND. */
gboolean honbu_store_get_last_import (HonbuStore *store,
                                      gboolean training,
                                      gint64 *id,
                                      char **files,
                                      GError **error);

/* How many versions it made. Call it in a transaction. */
guint honbu_store_count_imported (HonbuStore *store, gint64 id);

/* The ids of the records that it first changed with @count of those versions, from @first on. */
GStrv
honbu_store_list_imported (HonbuStore *store, gint64 id, guint first, guint count, GError **error);

/* Of the history of @record, how many versions came before the import, and how many by its end. */
gboolean honbu_store_place_import (HonbuStore *store,
                                   gint64 id,
                                   const char *record,
                                   guint *n_before,
                                   guint *n_after,
                                   GError **error);

gboolean honbu_store_forget_import (HonbuStore *store, gint64 id, GError **error);
