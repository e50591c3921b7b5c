/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/honbu-import-report.h"
#include "store/honbu-store.h"

/* The records that one dated edition of a file has and the next leaves out. They are named in the
 * report. If the file lists only what is open, they are closed as of that next edition. */
typedef struct HonbuLeftOut HonbuLeftOut;

HonbuLeftOut *honbu_left_out_new (HonbuStore *store, gboolean training, HonbuImportReport *report);
void honbu_left_out_free (HonbuLeftOut *self);

/* Whether two imported versions are from editions of one file. A town's list says nothing of the
 * other shelters in its prefecture's. */
gboolean honbu_left_out_is_one_series (const HonbuRecord *a, const HonbuRecord *b);

/* @own is a version from this edition, and @other the same record's from the one before or after.
 */
void honbu_left_out_compare (HonbuLeftOut *self,
                             const HonbuRecord *own,
                             const HonbuRecord *other,
                             gboolean lists_open);

/* Whether the record @id is in this edition. */
typedef gboolean (*HonbuSeenFunc) (const char *id, gconstpointer user_data);

gboolean honbu_left_out_settle (HonbuLeftOut *self,
                                HonbuSeenFunc has_seen,
                                gconstpointer user_data,
                                GError **error);
