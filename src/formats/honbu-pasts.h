/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-record.h"
#include "store/honbu-store.h"

/* The timelines of the records into whose past one table's rows fall. A table may have thousands of
 * rows for one record, so a long timeline is read once, and what is put into it is saved together.
 */
typedef struct HonbuPasts HonbuPasts;

HonbuPasts *honbu_pasts_new (HonbuStore *store);
void honbu_pasts_free (HonbuPasts *self);

/* For the record and the time of @edition: the version shown @then, and, unless @next is NULL, the
 * first after it from a dated edition of the same series. Either may be set to NULL. */
gboolean honbu_pasts_find (HonbuPasts *self,
                           const HonbuRecord *edition,
                           HonbuRecord **then,
                           HonbuRecord **next,
                           GError **error);

/* Puts @version into the past that was last looked into. It may not be saved until a flush. */
gboolean honbu_pasts_insert (HonbuPasts *self, const HonbuRecord *version, GError **error);

/* To be called when @edition has been saved as the present of its record. */
gboolean honbu_pasts_follow (HonbuPasts *self, const HonbuRecord *edition, GError **error);

/* Saves what was inserted, so that each record ends as it was, and forgets everything. */
gboolean honbu_pasts_flush (HonbuPasts *self, GError **error);
