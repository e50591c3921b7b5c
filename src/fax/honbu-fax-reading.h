/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "fax/honbu-fax.h"
#include "store/honbu-store.h"

/* Reading the pages in the inbox. All of it takes too long for the main thread. Each function that
 * returns a record has saved it, and returns a page that needs no reading as it is. */

/* Places and reads a report sheet, or finds how to straighten anything else. */
HonbuRecord *honbu_fax_read (HonbuStore *store, const HonbuRecord *fax, GError **error);

/* Reads the page as the sheet that has the typed @number. */
HonbuRecord *
honbu_fax_read_as (HonbuStore *store, const HonbuRecord *fax, const char *number, GError **error);

/* Reads the typed text of a sketch into the field "text". This takes seconds. */
HonbuRecord *honbu_fax_transcribe (HonbuStore *store,
                                   const HonbuRecord *fax,
                                   GCancellable *cancellable,
                                   GError **error);

/* Does the most urgent piece of that work among the pages that are not done: sheets come before any
 * text. Returns FALSE once there is none that can be done. @failed, a set that owns its strings,
 * remembers what could not, so that a page whose file has not arrived holds up no other. */
gboolean honbu_fax_read_next (HonbuStore *store,
                              gboolean training,
                              GHashTable *failed,
                              GCancellable *cancellable);

/* What was written by hand at the foot of a placed sheet: sender, time and notes, upright, as an
 * RGB24 picture. NULL for any other page. */
cairo_surface_t *honbu_fax_crop_notes (const HonbuRecord *fax, const HonbuPage *page);
