/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "store/honbu-outbox.h"
#include "sync/honbu-id-set.h"
#include "sync/honbu-sync.h"

/* Two of a hub's cursors, between which it holds only what it has just been sent. */
typedef struct
{
  gint64 after;
  gint64 until;
} HonbuEcho;

/* One sync with one source. */
typedef struct
{
  HonbuStore *store;
  HonbuClient *client;
  HonbuProgress progress;

  HonbuIdSet *pushed;
  HonbuIdSet *pulled;
  GHashTable *telegrams; /* the ids of those that were pulled */

  /* With a Honbu hub */
  GHashTable *missing; /* the attachments that it says it lacks */
  GArray *echoes;      /* of HonbuEcho, in order */
  char *news;          /* its token, if its last reply had one */
  guint batch_size;
  gboolean takes_parcels;
} HonbuExchange;

/* @url is the name by which the workspace knows the source. */
HonbuExchange
honbu_exchange_begin (HonbuStore *store, HonbuClient *client, const char *url, gboolean training);
void honbu_exchange_clear (HonbuExchange *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HonbuExchange, honbu_exchange_clear)

/* Takes in @record as what a server with no versions now holds, as an edit of @base, which may be
 * NULL, and notes its counterpart. */
gboolean honbu_exchange_observe (HonbuExchange *self,
                                 HonbuRecord *record,
                                 const HonbuRecord *base,
                                 const char *instance,
                                 const char *stamp,
                                 GError **error);

/* Notes why such a server will not have @record, which is offered again. */
gboolean honbu_exchange_refuse (HonbuExchange *self,
                                const HonbuRecord *record,
                                const char *reason,
                                GError **error);

/* Keeps the progress, with the mark of the reply that it rests on. */
gboolean honbu_exchange_save (HonbuExchange *self, GError **error);

/* Makes batches larger on a quick link, and smaller on a slow one, where less is lost if it drops.
 */
void honbu_exchange_pace (HonbuExchange *self, GTimeSpan last_batch);

/* With a Honbu hub. Each batch commits by itself. */
gboolean honbu_exchange_push_records (HonbuExchange *self, GError **error);
gboolean honbu_exchange_pull_records (HonbuExchange *self, GError **error);
gboolean honbu_exchange_push_blobs (HonbuExchange *self, GError **error);
gboolean honbu_exchange_pull_blobs (HonbuExchange *self, GError **error);

/* With a server that has only what the specification says. Pull first. */
gboolean honbu_exchange_pull_plain (HonbuExchange *self, GError **error);
gboolean honbu_exchange_push_plain (HonbuExchange *self, GError **error);

/* For the table of protocols. */
gboolean honbu_sync_platform (HonbuStore *store,
                              HonbuClient *client,
                              gboolean training,
                              HonbuSyncResult *result,
                              GError **error);
gboolean honbu_sync_applic (HonbuStore *store,
                            HonbuClient *client,
                            gboolean training,
                            HonbuSyncResult *result,
                            GError **error);
gboolean honbu_greet_platform (HonbuClient *client, GError **error);
gboolean honbu_greet_applic (HonbuClient *client, GError **error);
