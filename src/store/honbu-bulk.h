/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "store/honbu-newcomer.h"
#include "store/honbu-store.h"

/* Adds a great many new records in one transaction, many to a statement. Ids fall anywhere in the
 * index that finds a record, so after a long run of new ones that index is dropped, and sorted
 * afresh at the end. Anything else that saves a record or finds one by its id must come after
 * honbu_bulk_pause(). */
typedef struct HonbuBulk HonbuBulk;

/* Free it only after a pause, or to roll back. */
HonbuBulk *honbu_bulk_new (HonbuStore *store);
void honbu_bulk_free (HonbuBulk *self);

/* Whether the workspace has no record @id, not counting what was added here. */
gboolean honbu_bulk_surely_lacks (HonbuBulk *self, const char *id);

typedef enum
{
  HONBU_BULK_ABSENT,
  HONBU_BULK_SAME, /* its current version was imported, and has just these values and this shape */
  HONBU_BULK_OTHER,
} HonbuBulkMatch;

/* What the workspace had under the id of @newcomer, not counting what was added here. */
HonbuBulkMatch honbu_bulk_match (HonbuBulk *self, const HonbuNewcomer *newcomer);

/* Like honbu_store_save(), for a record that is known to be new. @newcomer must last until the next
 * flush or pause, which reports any failure. */
void honbu_bulk_add (HonbuBulk *self, const HonbuNewcomer *newcomer);
gboolean honbu_bulk_flush (HonbuBulk *self, GError **error);

/* Leaves the workspace as it is after any save. More may be added later. */
gboolean honbu_bulk_pause (HonbuBulk *self, GError **error);
