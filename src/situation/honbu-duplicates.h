/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-record.h"
#include "store/honbu-store.h"

#define HONBU_DUPLICATE_METRES 150

/* The record that most likely reports the same thing as @record, which need not be saved; NULL if
 * there is none. It is of the same theme and lies close by. */
gboolean honbu_duplicates_find (HonbuStore *store,
                                const HonbuRecord *record,
                                HonbuRecord **twin,
                                double *metres,
                                GError **error);

/* Makes one record of two, by the rules of honbu_combine(). Whatever pointed to the other now
 * points to @kept_id. The other is deleted, and keeps its history. */
gboolean honbu_duplicates_merge (HonbuStore *store,
                                 const char *kept_id,
                                 const char *other_id,
                                 GError **error);

/* The same, returning the edits that honbu_duplicates_undo() takes; NULL on failure. */
GPtrArray *honbu_duplicates_merge_undoably (HonbuStore *store,
                                            const char *kept_id,
                                            const char *other_id,
                                            GError **error);

/* Takes a merge back with new versions. What has been changed since stays changed. */
gboolean honbu_duplicates_undo (HonbuStore *store, const GPtrArray *undo, GError **error);
