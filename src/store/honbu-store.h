/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gio/gio.h>

/* One connection to a workspace, in a file or in PostgreSQL. Use it from one thread at a time; any
 * number of connections, in any number of processes, may have the same workspace open. */
typedef struct HonbuStore HonbuStore;

typedef enum
{
  HONBU_STORE_EXISTING,
  HONBU_STORE_CREATE,
  HONBU_STORE_SERVED, /* existing, and a hub's: it never waits long for a database that is away */
} HonbuStoreMode;

/* @path may be a postgresql:// address.
 * Migrates an older format. Refuses a newer one, or a file of another kind, without touching it. */
HonbuStore *honbu_store_open (const char *path, HonbuStoreMode mode, GError **error);
/* Another connection to the same workspace. Any thread may ask, while another uses @other. */
HonbuStore *honbu_store_open_again (HonbuStore *other, GError **error);
/* For a backup or a bundle beside the workspace in use, whose dictionaries stay in force. */
HonbuStore *honbu_store_open_guest (const char *path, HonbuStoreMode mode, GError **error);
HonbuStore *honbu_store_open_in_memory (GError **error);
/* A guest in memory, on a copy of the bytes of a file that has no write-ahead log. */
HonbuStore *honbu_store_open_bytes (GBytes *bytes, GError **error);
/* In a temporary file that goes when it is closed, for what may not fit in memory. */
HonbuStore *honbu_store_open_scratch (GError **error);
void honbu_store_close (HonbuStore *self);

/* Closes the store, and removes the file if this connection created it and nothing was stored. */
void honbu_store_abandon (HonbuStore *self);

/* For PostgreSQL, its address with no user, password or option. */
const char *honbu_store_get_path (HonbuStore *self);

/* A number that changes whenever another connection commits. */
gint64 honbu_store_get_data_version (HonbuStore *self);

/* The workspace's own UUID, by which consoles recognise it as a hub. */
#define HONBU_SETTING_ID "id"

/* Set in a bundle or a pack file, which are workspaces that nobody works in. */
#define HONBU_SETTING_KIND "kind"
#define HONBU_KIND_BUNDLE "bundle"
#define HONBU_KIND_PACK "pack"

/* NULL if unset. */
char *honbu_store_get_setting (HonbuStore *self, const char *name);
gboolean honbu_store_set_setting (HonbuStore *self,
                                  const char *name,
                                  const char *value_or_null,
                                  GError **error);

/* A write transaction. Freeing it uncommitted rolls it back. One begun inside another joins it:
 * only the outermost commits or rolls back. A commit is on the disk when it returns. */
typedef struct HonbuTxn HonbuTxn;

HonbuTxn *honbu_store_begin (HonbuStore *self, GError **error);
gboolean honbu_txn_commit (HonbuTxn *txn, GError **error);
void honbu_txn_free (HonbuTxn *txn);

/* One wait for the disk, shared by several transactions. Each that is begun in the group rolls back
 * by itself, but none is on the disk, or may be told of, until the group has committed. */
HonbuTxn *honbu_store_begin_group (HonbuStore *self, GError **error);

/* Whether a long transaction should commit where it can, since another may be waiting. */
gboolean honbu_store_should_give_way (HonbuStore *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuStore, honbu_store_close)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuTxn, honbu_txn_free)
