/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-record.h"
#include "store/honbu-store.h"

/* A hub's side of sync. A cursor is a place in the order in which this workspace stored its
 * versions, so no clock affects it. */

/* One batch, in either direction, stops at whichever comes first. */
#define HONBU_BATCH_MAX_VERSIONS 500
#define HONBU_BATCH_MAX_BYTES ((gint64) 1024 * 1024)

/* The same for a link that has proved quick enough for more than that. */
gint64 honbu_batch_get_max_bytes (guint max_versions);

/* The cursor after all that the workspace holds. */
gint64 honbu_store_get_last_seq (HonbuStore *store);

/* The same for the last version of any office's dictionary. */
gint64 honbu_store_get_last_dictionary (HonbuStore *store);

/* Whether any record is, or ever was, of a class whose name begins with @prefix. */
gboolean honbu_store_has_class_like (HonbuStore *store, const char *prefix);

/* A mark stands for all that the workspace holds now. It holds for as long as the workspace still
 * has all that, which another hub, or this one restored from a backup, does not. */
char *honbu_store_get_mark (HonbuStore *store, GError **error);

/* The mark that it had at the cursor @seq, or NULL. */
char *honbu_store_get_mark_at (HonbuStore *store, gint64 seq);

/* Fails with HONBU_ERROR_STALE if @mark does not hold. */
gboolean honbu_store_check_mark (HonbuStore *store, const char *mark, GError **error);

/* Changes whenever a version or an attachment is stored. It begins with the last cursor, and its
 * last part changes with the attachments alone. */
char *honbu_store_get_news_token (HonbuStore *store);

/* One batch of the versions after @after: dictionaries, and then the newest report first.
 * @until is where the batch ends; it equals @after when there is nothing more. */
GPtrArray *honbu_store_get_changes (HonbuStore *store,
                                    gboolean training,
                                    gint64 after,
                                    guint max_versions,
                                    gint64 *until,
                                    GError **error);

/* The versions after @after and up to *@until, in the order stored. If they are large, *@until is
 * brought forward. @bytes receives roughly their size. */
GPtrArray *honbu_store_get_span (HonbuStore *store,
                                 gboolean training,
                                 gint64 after,
                                 gint64 *until,
                                 gint64 *bytes,
                                 GError **error);

/* The furthest cursor from @after to @last that passes no version of that kind. */
gint64 honbu_store_skip_others (HonbuStore *store, gboolean training, gint64 after, gint64 last);

/* The versions of one record between two cursors, oldest first. */
GPtrArray *honbu_store_get_versions_between (HonbuStore *store,
                                             const char *id,
                                             gint64 after,
                                             gint64 until,
                                             GError **error);

/* Records that are not deleted and were last reported in a period, newest first. */
GPtrArray *honbu_store_get_reported_between (HonbuStore *store,
                                             gboolean training,
                                             HonbuTime begin,
                                             HonbuTime end,
                                             guint limit,
                                             GError **error);

/* The version with this change id; NULL if there is none. */
gboolean honbu_store_find_change (HonbuStore *store,
                                  const char *change,
                                  HonbuRecord **record,
                                  GError **error);

/* The same for the version at the cursor @seq. */
gboolean honbu_store_find_seq (HonbuStore *store, gint64 seq, HonbuRecord **record, GError **error);

/* The cursor of the version with this change id; 0 if there is none. */
gint64 honbu_store_get_seq (HonbuStore *store, const char *change);

/* The ids of the records that have a version after the cursor @after. */
GStrv honbu_store_get_changed_ids (HonbuStore *store, gint64 after, GError **error);

/* Whether the value that the field @name has in @record was first brought by the user @sender. */
gboolean honbu_store_is_value_from (HonbuStore *store,
                                    const HonbuRecord *record,
                                    const char *name,
                                    const char *sender);

/* Appends @record, an edit of the current version @base by the user @sender, under its own change
 * id. @base is NULL for a new record. */
gboolean honbu_store_append_for (HonbuStore *store,
                                 HonbuRecord *record,
                                 const HonbuRecord *base,
                                 const char *sender,
                                 GError **error);

typedef enum
{
  HONBU_ARRIVAL_PUSHED,    /* the user who brought it is told that it is safe */
  HONBU_ARRIVAL_CONFIRMED, /* a hub has it */
  HONBU_ARRIVAL_CARRIED,   /* no hub has it yet */
} HonbuArrival;

/* Takes in versions of one record that were made elsewhere, parents first, and merges them with
 * those that are here. @n_new may be NULL. A pushed version never displaces a value that it did not
 * know of. Fails with HONBU_ERROR_NOT_FOUND if a parent is missing. */
gboolean honbu_store_admit (HonbuStore *store,
                            HonbuRecord *const *versions,
                            guint n_versions,
                            HonbuArrival arrival,
                            const char *sender,
                            guint *n_new,
                            GError **error);
