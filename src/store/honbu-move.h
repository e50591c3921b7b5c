/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-meter.h"
#include "store/honbu-store.h"

typedef struct
{
  const char *address;
  const char *certificate; /* the hub's own with its key, or NULL */
  HonbuMeter *meter;
  GCancellable *cancellable;
} HonbuMove;

/* Copies all of the workspace file @store into an empty database, or else nothing. No other program
 * may have either open, and the file stays as it is. Returns how many of each thing were moved, as
 * a JSON object. */
char *honbu_store_move (HonbuStore *store, const HonbuMove *move, GError **error);
