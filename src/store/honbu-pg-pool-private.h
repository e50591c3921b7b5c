/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "store/honbu-pg-link-private.h"

/* The connections that a workspace's stores share. A store holds one only for a statement, a
 * snapshot or a transaction, so any number of them need few. Any thread may call these. */
typedef struct HonbuPgPool HonbuPgPool;

typedef enum
{
  HONBU_PG_STATEMENT,
  HONBU_PG_SNAPSHOT,
  HONBU_PG_TRANSACTION,
  HONBU_PG_N_USES,
} HonbuPgUse;

/* Connects once. @brief is as for a link. */
HonbuPgPool *honbu_pg_pool_new (const char *address, gboolean brief, GError **error);
HonbuPgPool *honbu_pg_pool_ref (HonbuPgPool *self);
void honbu_pg_pool_unref (HonbuPgPool *self);

const char *honbu_pg_pool_get_name (const HonbuPgPool *self);

/* Waits for a free one. While the database is away it fails at once, and a thread of the pool's
 * goes on trying. */
HonbuPgLink *honbu_pg_pool_take (HonbuPgPool *self, HonbuPgUse use, GError **error);
void honbu_pg_pool_give_back (HonbuPgPool *self, HonbuPgUse use, HonbuPgLink *link);
