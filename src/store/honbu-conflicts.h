/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-record.h"
#include "store/honbu-store.h"

/* One part of a record that was changed in two places at once. Every workspace with both versions
 * has the conflict, until someone chooses. @mine is the one that was made here; if that does not
 * tell them apart, it is the one that the record does not show. */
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

/* Gives @part the value that it has in the version @change. */
gboolean honbu_store_resolve_conflict (HonbuStore *store,
                                       const char *change,
                                       const char *part,
                                       GError **error);
