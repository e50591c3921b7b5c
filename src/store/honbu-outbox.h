/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-record.h"
#include "store/honbu-store.h"

/* A console's side of sync: what the hub has yet to confirm, and taking in what the hub holds. */

/* The next batch of unconfirmed versions, oldest first. @position starts at 0 and is advanced. */
GPtrArray *
honbu_store_read_outbox (HonbuStore *store, gboolean training, gint64 *position, GError **error);

/* The hub has @change: it leaves the outbox. */
gboolean honbu_store_confirm (HonbuStore *store, const char *change, GError **error);

/* The hub refused @change: it stays in the outbox, with the reason. */
gboolean honbu_store_note_refusal (HonbuStore *store,
                                   const char *change,
                                   const char *reason,
                                   GError **error);

/* Why the hub last refused an edit of the record @id, or of any if it is NULL. NULL if it did not.
 */
char *honbu_store_get_refusal (HonbuStore *store, gboolean training, const char *id);

/* The number of records with an unconfirmed version or attachment. */
gboolean
honbu_store_count_unsent (HonbuStore *store, gboolean training, guint *count, GError **error);

/* Whether any of the record @id is unconfirmed. */
gboolean honbu_store_is_unsent (HonbuStore *store, const char *id);

gboolean honbu_store_has_change (HonbuStore *store, const char *change);

/* How far the hub has been read, and its mark when this workspace last relied on it. The mark is
 * NULL before the first sync. */
gboolean honbu_store_get_hub_state (HonbuStore *store,
                                    gboolean training,
                                    gint64 *cursor,
                                    char **mark,
                                    GError **error);

/* A negative @cursor leaves the cursor as it is. */
gboolean honbu_store_set_hub_state (HonbuStore *store,
                                    gboolean training,
                                    gint64 cursor,
                                    const char *mark,
                                    GError **error);

/* For a hub that may lack anything: reads it from the start, and offers it every version again. */
gboolean honbu_store_forget_hub (HonbuStore *store, gboolean training, GError **error);

/* Takes in consecutive versions of one record from the hub. Versions made here that they overtake
 * are set aside and merged on top again. @changed tells whether any was new. */
gboolean honbu_store_receive (HonbuStore *store,
                              HonbuRecord *const *versions,
                              guint n_versions,
                              gboolean *changed,
                              GError **error);
