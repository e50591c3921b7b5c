/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-record.h"
#include "store/honbu-store.h"

#define HONBU_DUPLICATE_METRES 150

/* The record that most likely reports the same thing as @record, which need not be saved; NULL if
 * there is none. It is of the same theme and lies close by. */
gboolean honbu_duplicates_find (HonbuStore *store,
                                const HonbuRecord *record,
                                HonbuRecord **twin,
                                double *metres,
                                GError **error);

/* Makes one record of two. @kept_id gains all that only the other says, and whatever pointed to the
 * other now points to it. The other is deleted, and keeps its history. */
gboolean honbu_duplicates_merge (HonbuStore *store,
                                 const char *kept_id,
                                 const char *other_id,
                                 GError **error);
