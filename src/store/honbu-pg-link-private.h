/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "store/honbu-pg-address.h"
#include "store/honbu-pg-values-private.h"

/* One connection to PostgreSQL. Statements are prepared once and sent without waiting, so a run of
 * writes and the read that follows cost one round trip.
 *
 * Failures that are worth trying again are HONBU_ERROR_UNREACHABLE. Each function keeps a failure
 * that is in @failure already, which must not be NULL. */
typedef struct HonbuPgLink HonbuPgLink;

/* An expression after which this transaction's commit waits at least for the disks of the
 * synchronous standbys. Any other waits only for the server's own. */
#define HONBU_PG_AWAIT_STANDBY                                                                     \
  "set_config ('synchronous_commit', current_setting ('honbu.synchronous_commit'), true)"

/* A link that is @brief is a hub's: it gives up on a server that does not answer. */
HonbuPgLink *honbu_pg_link_open (const HonbuPgAddress *address, gboolean brief, GError **error);
void honbu_pg_link_close (HonbuPgLink *self);

/* Whether it is connected still, with nothing under way. */
gboolean honbu_pg_link_is_fit (const HonbuPgLink *self);

void
honbu_pg_link_send (HonbuPgLink *self, const char *sql, const HonbuSqlArg *args, GError **failure);

/* Waits for all that has been sent. Returns the last rows that came, if any. */
PGresult *honbu_pg_link_finish (HonbuPgLink *self, GError **failure);

/* Sends a query whose rows come one at a time, until there is a NULL. Then finish. */
void honbu_pg_link_stream (HonbuPgLink *self,
                           const char *sql,
                           const HonbuSqlArg *args,
                           GError **failure);
PGresult *honbu_pg_link_read_row (HonbuPgLink *self, GError **failure);

void honbu_pg_link_script (HonbuPgLink *self, const char *sql, GError **failure);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuPgLink, honbu_pg_link_close)
