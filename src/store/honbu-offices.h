/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "store/honbu-store.h"

/* An office's own dictionaries. Each is a record, so it syncs, and is in use wherever a workspace
 * that has it is opened. */

#define HONBU_DICTIONARY_CLASS "honbu:Dictionary"

/* Puts the workspace's dictionaries in use, for those that another process has added. */
void honbu_store_load_dictionaries (HonbuStore *store);

/* Adds a dictionary file's @text, or a new edition of it. */
gboolean honbu_store_add_dictionary (HonbuStore *store,
                                     gboolean training,
                                     const char *text,
                                     const char *source,
                                     guint *version,
                                     gboolean *changed,
                                     GError **error);
