/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-record.h"
#include "store/honbu-store.h"

/* A record's states over time, as "--at" shows them: for each moment, the last version stored that
 * was reported by then. An edition that says when it was true takes its place among them, in
 * whatever order the editions are imported. */

/* Marks the next version as imported from @file_name. @as_of may be HONBU_TIME_NONE. */
void honbu_timeline_stamp (HonbuRecord *record, const char *file_name, HonbuTime as_of);

/* Whether @version is from an edition that said when it was true. */
gboolean honbu_timeline_is_dated (const HonbuRecord *version);

/* Whether @version was left by undoing the import that added its record. */
gboolean honbu_timeline_is_undone (const HonbuRecord *version);

/* Those of a record's @history that are shown at some time, oldest first. They are not copied. */
GPtrArray *honbu_timeline_list (const GPtrArray *history);

/* The one of them that is shown at @time, or NULL. */
const HonbuRecord *honbu_timeline_find (const GPtrArray *timeline, HonbuTime time);

/* Saves @version, and then again those of @timeline that were reported after it, so that the record
 * ends as it was. */
gboolean honbu_timeline_insert (HonbuStore *store,
                                const GPtrArray *timeline,
                                const HonbuRecord *version,
                                GError **error);

/* Saves @versions, which are in order of time. They hide whatever their record had from the time of
 * the first on. */
gboolean honbu_timeline_retell (HonbuStore *store, const GPtrArray *versions, GError **error);
