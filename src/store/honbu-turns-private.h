/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "store/honbu-sql-private.h"

/* The connections of one process to one workspace write in the order in which they asked to.
 * SQLite alone would have them sleep and try again, so that the unluckiest waited for seconds. */

/* Gives up waiting after @timeout, and leaves it to the database's own lock. */
void honbu_turn_take (HonbuStore *store, GTimeSpan timeout);

/* Does nothing if @store has no turn. */
void honbu_turn_end (HonbuStore *store);
