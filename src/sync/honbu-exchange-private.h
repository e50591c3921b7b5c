/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "store/honbu-outbox.h"
#include "sync/honbu-sync.h"

/* One sync with one source. */
typedef struct
{
  HonbuStore *store;
  HonbuClient *client;
  HonbuProgress progress;

  /* Sets of strings. */
  GHashTable *pushed; /* record ids */
  GHashTable *pulled;
  GHashTable *missing; /* the attachments that the hub says it lacks */
} HonbuExchange;

/* Keeps the progress, with the mark of the reply that it rests on. */
gboolean honbu_exchange_save (HonbuExchange *self, GError **error);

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
