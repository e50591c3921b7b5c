/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-record.h"
#include "store/honbu-sql-private.h"

/* The only ways in and out of the outbox. They keep count of the records that are in it, so that
 * the count can be asked for at each change. Use them in a transaction. Failures are left on the
 * store. */

/* @version has just been stored at @seq. @is_only says that its record has no other. */
void honbu_unsent_add (HonbuStore *store, const HonbuRecord *version, gint64 seq, gboolean is_only);

/* The last @count versions, from @first on, are the only ones of their records. */
void honbu_unsent_add_newcomers (HonbuStore *store, gboolean training, gint64 first, guint count);

/* Returns whether @change was in the outbox. */
gboolean honbu_unsent_remove (HonbuStore *store, const char *change);

/* Comes before each commit. */
void honbu_unsent_flush (HonbuStore *store);

/* Drops the count of a transaction that was rolled back. */
void honbu_unsent_forget (HonbuStore *store);
