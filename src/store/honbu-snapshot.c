/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-snapshot.h"

#include "store/honbu-sql-private.h"

struct HonbuSnapshot
{
  sqlite3 *db;
  gboolean outermost;
};

HonbuSnapshot *
honbu_store_take_snapshot (HonbuStore *store)
{
  HonbuSnapshot self = { store->db,
                         sqlite3_get_autocommit (store->db)
                             && sqlite3_exec (store->db, "BEGIN", NULL, NULL, NULL) == SQLITE_OK };

  return g_memdup2 (&self, sizeof self);
}

void
honbu_snapshot_free (HonbuSnapshot *self)
{
  if (self->outermost)
    sqlite3_exec (self->db, "ROLLBACK", NULL, NULL, NULL);
  g_free (self);
}
