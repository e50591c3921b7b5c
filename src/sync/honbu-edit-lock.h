/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-record.h"
#include "sync/honbu-link.h"

/* Holds a hub's lock on one record for as long as someone is editing it, or else keeps asking for
 * it. It only warns: with no hub, or no lock, an edit is still saved and merged. */
typedef struct HonbuEditLock HonbuEditLock;

/* Called on the main thread with the user who has the lock, or NULL once nobody else has. */
typedef void (*HonbuHolderFunc) (const char *holder, gpointer user_data);

HonbuEditLock *honbu_edit_lock_take (const HonbuLink *link,
                                     const HonbuRecord *record,
                                     HonbuHolderFunc told,
                                     gpointer user_data);

/* Returns at once, and there are no more calls. */
void honbu_edit_lock_release (HonbuEditLock *self);
