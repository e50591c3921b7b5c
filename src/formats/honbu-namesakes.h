/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-record.h"
#include "store/honbu-store.h"

/* Finds the stored records of a class, deleted ones too, that agree with a row on one value. It
 * keeps 16 bytes of each, from when it is first asked about that class and value. */
typedef struct HonbuNamesakes HonbuNamesakes;

/* Appends to @clues, of guint64, the prints of whatever else could tie @record to a row. */
typedef void (*HonbuClueFunc) (const HonbuRecord *record, GArray *clues);

HonbuNamesakes *honbu_namesakes_new (HonbuStore *store, HonbuClueFunc list_clues);
void honbu_namesakes_free (HonbuNamesakes *self);

/* Gives how many have the value @name as @fresh has it. */
gboolean honbu_namesakes_count (HonbuNamesakes *self,
                                const HonbuRecord *fresh,
                                const char *name,
                                guint *count,
                                GError **error);

/* Those records. With @clues_or_null, only those that have one of them; a clue that hundreds have
 * counts for nothing. */
GPtrArray *honbu_namesakes_read (HonbuNamesakes *self,
                                 const HonbuRecord *fresh,
                                 const char *name,
                                 const GArray *clues_or_null,
                                 GError **error);
