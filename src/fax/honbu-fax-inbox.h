/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "fax/honbu-fax.h"
#include "store/honbu-store.h"

/* The pages in a workspace, and who is handling each. */

typedef enum
{
  HONBU_FAX_NEW,
  HONBU_FAX_MINE,  /* being handled at this console */
  HONBU_FAX_TAKEN, /* being handled at another, by whom the field "handler" names */
  HONBU_FAX_DONE,
} HonbuFaxState;

/* Stores a file and returns a record for each page, still to be read. The same picture again gives
 * the same records, whatever its file is called. A page that cannot be decoded is kept too, as
 * HONBU_FAX_UNREADABLE. */
GPtrArray *honbu_fax_take_in (HonbuStore *store,
                              gboolean training,
                              const char *name,
                              GBytes *file,
                              GError **error);

/* Fails if there is no such file. One that is empty or too large to store leaves a record that
 * says so. */
GPtrArray *
honbu_fax_take_in_file (HonbuStore *store, gboolean training, const char *path, GError **error);

/* The pages that are not deleted, those still to be handled first and the oldest of them first. */
GPtrArray *honbu_fax_list (HonbuStore *store, gboolean training, GError **error);

/* The page as it came, turned upright. This takes too long for the main thread. */
HonbuPage *honbu_fax_load_page (HonbuStore *store, const HonbuRecord *fax, GError **error);

HonbuFaxState honbu_fax_get_state (HonbuStore *store, const HonbuRecord *fax);

/* Says that this console's user is handling the page. Fails with HONBU_ERROR_LOCKED if someone
 * else is, unless told to @take_over. Of two claims made apart, the first to reach the hub holds.
 */
gboolean honbu_fax_claim (HonbuStore *store, const char *id, gboolean take_over, GError **error);

/* Does nothing unless the page is HONBU_FAX_MINE. */
gboolean honbu_fax_release (HonbuStore *store, const char *id, GError **error);

/* Gives the stored page what a clerk can change of @wanted: points, marks, pin, turn and status. It
 * is applied to whatever version is current, since one clerk's quick run of clicks is no conflict.
 */
gboolean honbu_fax_update (HonbuStore *store, const HonbuRecord *wanted, GError **error);
