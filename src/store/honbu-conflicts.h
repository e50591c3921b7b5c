/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-record.h"
#include "store/honbu-store.h"

/* One part of a record that was changed here and elsewhere at once. The record shows the other
 * side's value until someone chooses. */
typedef struct
{
  char *part; /* as in honbu-merge.h */
  HonbuRecord *mine;
  HonbuRecord *theirs;
  HonbuRecord *base; /* NULL if the two share no version */
} HonbuConflict;

/* The open conflicts of one record, or of all if @id is NULL. */
GPtrArray *
honbu_store_get_conflicts (HonbuStore *store, gboolean training, const char *id, GError **error);

gboolean honbu_store_resolve_conflict (HonbuStore *store,
                                       const char *id,
                                       const char *part,
                                       gboolean keep_mine,
                                       GError **error);
