/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-meter.h"
#include "store/honbu-store.h"

typedef struct
{
  const char *address;
  /* Gives the hub's own with its key, or NULL. */
  gboolean (*find_certificate) (HonbuStore *store, char **pem, GError **error);
  HonbuMeter *meter;
  GCancellable *cancellable;
} HonbuMove;

/* Copies all of the workspace file at @path into an empty database, or else nothing. No other
 * program may have either open, and the file stays as it is, even in an older format. Returns how
 * many of each thing were moved, as a JSON object. */
char *honbu_store_move (const char *path, const HonbuMove *move, GError **error);
