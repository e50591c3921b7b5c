/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-record.h"
#include "store/honbu-store.h"
#include "sync/honbu-client.h"

/* One batch of a pull, from the request to its versions. */
typedef struct
{
  /* What is asked for */
  HonbuClient *client;
  gboolean training;
  gint64 after;
  guint max_versions;

  /* What came; all NULL but @error if nothing did */
  xmlDoc *reply;
  gint64 until;
  GPtrArray *versions; /* those of one record together, oldest first */
  gboolean was_parcel;
  GTimeSpan taken;
  GError *error;

  GThread *thread;
  GAsyncQueue *done;
} HonbuFetch;

HonbuFetch *
honbu_fetch_new (HonbuClient *client, gboolean training, gint64 after, guint max_versions);
void honbu_fetch_free (HonbuFetch *self);

/* Asks on another thread, which has the client to itself until honbu_fetch_finish(). */
void honbu_fetch_start (HonbuFetch *self);

/* Whether one that was started has come within @timeout. */
gboolean honbu_fetch_wait (HonbuFetch *self, GTimeSpan timeout);

/* Asks, if it was not started. @store tells which versions need not be asked for. */
gboolean honbu_fetch_finish (HonbuFetch *self, HonbuStore *store, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuFetch, honbu_fetch_free)
