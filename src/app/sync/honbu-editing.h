/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "app/sync/honbu-sources.h"
#include "sync/honbu-edit-lock.h"

/* Holds the lock on a record that is open in a form: at this computer's own hub while it serves,
 * and at the foremost source from when that is online. */
typedef struct HonbuEditing HonbuEditing;

HonbuEditing *honbu_editing_begin (HonbuSources *sources,
                                   const HonbuRecord *record,
                                   HonbuHolderFunc told,
                                   gpointer user_data);
void honbu_editing_end (HonbuEditing *self);
