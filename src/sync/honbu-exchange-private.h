/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "store/honbu-outbox.h"
#include "sync/honbu-client.h"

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
