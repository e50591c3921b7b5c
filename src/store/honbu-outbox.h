/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-record.h"
#include "store/honbu-store.h"

/* What is still to be sent. A version is in the outbox until some hub has confirmed it. Each source
 * is offered every version in turn, and again for as long as it refuses one. */

/* Where this workspace stands with one source, for real or for drill records. */
typedef struct
{
  const char *url;
  gboolean training;
  gint64 pulled;  /* the source's cursor */
  gint64 pushed;  /* this workspace's */
  gint64 doubted; /* up to here, the source may have lost even what came from it */
  char *mark;     /* the source's when it was last relied on; NULL before that */
} HonbuProgress;

/* Fills in the rest from @url and @training. */
gboolean honbu_store_load_progress (HonbuStore *store, HonbuProgress *progress, GError **error);
gboolean
honbu_store_save_progress (HonbuStore *store, const HonbuProgress *progress, GError **error);

/* For a source that may lack anything: it is read from the start, and offered everything again. */
gboolean honbu_store_restart_progress (HonbuStore *store, HonbuProgress *progress, GError **error);
void honbu_progress_clear (HonbuProgress *progress);

/* The next batch for the source, parents first; NULL on failure. @position starts at 0, and stays
 * as it is when there is no more. */
GPtrArray *honbu_store_read_offers (HonbuStore *store,
                                    const HonbuProgress *progress,
                                    guint max_versions,
                                    gint64 *position,
                                    GError **error);

/* A hub has @change, so it leaves the outbox. @url, which may be NULL, no longer refuses it. */
gboolean
honbu_store_confirm (HonbuStore *store, const char *change, const char *url, GError **error);

/* The same for all that the version @change follows. */
gboolean
honbu_store_confirm_record (HonbuStore *store, const char *change, const char *url, GError **error);

/* @change is to be offered to @url again; with @whole_record, so is every version of its record. */
gboolean honbu_store_note_refusal (HonbuStore *store,
                                   const char *change,
                                   const char *url,
                                   const char *reason,
                                   gboolean whole_record,
                                   GError **error);

/* Why an unsent edit of the record @id was refused, or of any if it is NULL. NULL if none was. */
char *honbu_store_get_refusal (HonbuStore *store, gboolean training, const char *id);

/* Takes back the unsent versions of a record, one of which was refused. They stay in its history.
 */
gboolean honbu_store_withdraw (HonbuStore *store, const char *id, GError **error);

/* The number of records with an unconfirmed version or attachment. */
gboolean
honbu_store_count_unsent (HonbuStore *store, gboolean training, guint *count, GError **error);

/* Whether any of the record @id is unconfirmed. */
gboolean honbu_store_is_unsent (HonbuStore *store, const char *id);
gboolean honbu_store_is_change_unsent (HonbuStore *store, const char *change);
gboolean honbu_store_has_change (HonbuStore *store, const char *change);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HonbuProgress, honbu_progress_clear)
