/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-time.h"
#include "store/honbu-store.h"

/* The audit trail: who changed what through the hub, who was given personal data, who was turned
 * away, and what was done to users and to the file. It stays in its own workspace. */

typedef struct
{
  const char *user;
  const char *address; /* NULL for what was done on this computer */
  const char *action;
  const char *detail;
} HonbuAuditEntry;

gboolean honbu_store_audit (HonbuStore *store, const HonbuAuditEntry *entry, GError **error);

/* For a request that changed nothing. In PostgreSQL it waits for no writer and no standby. */
gboolean honbu_store_audit_read (HonbuStore *store, const HonbuAuditEntry *entry, GError **error);

/* An entry for this computer's user. */
gboolean
honbu_store_audit_own (HonbuStore *store, const char *action, const char *detail, GError **error);

/* A JSON array of the last @limit entries, oldest first. */
char *honbu_store_read_audit (HonbuStore *store, guint limit, GError **error);
