/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-snapshot.h"

#include "store/honbu-driver-private.h"

struct HonbuSnapshot
{
  HonbuStore *store;
  gboolean outermost;
};

HonbuSnapshot *
honbu_store_take_snapshot (HonbuStore *store)
{
  HonbuSnapshot self = { store, store->driver->begin_snapshot (store) };

  return g_memdup2 (&self, sizeof self);
}

void
honbu_snapshot_free (HonbuSnapshot *self)
{
  if (self->outermost)
    self->store->driver->roll_back (self->store);
  g_free (self);
}
