/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "store/honbu-store.h"

/* The folder into which a copier saves faxes. It is polled, because a network share tells nobody
 * of changes, and nothing in it is ever changed. The workspace remembers which files it has had, so
 * a page that was deleted does not come back. */
typedef struct HonbuFaxFolder HonbuFaxFolder;

/* How often to look. A file is taken in once it has stayed the same for this long and is whole. */
#define HONBU_FAX_FOLDER_SECONDS 2

/* How long a file that is not whole must stay the same before it counts as unreadable. */
#define HONBU_FAX_FOLDER_PATIENCE_SECONDS 60

HonbuFaxFolder *honbu_fax_folder_new (const char *path, gboolean training);
void honbu_fax_folder_free (HonbuFaxFolder *self);

/* Looks once, and returns the records of the pages that it took in, still to be read. @now is
 * monotonic time. Fails if the folder cannot be listed. This may block for long. */
GPtrArray *honbu_fax_folder_look (HonbuFaxFolder *self,
                                  HonbuStore *store,
                                  gint64 now,
                                  GCancellable *cancellable,
                                  GError **error);

/* The folder that this workspace's window watches, or NULL. Drills have one of their own. */
char *honbu_fax_folder_get_path (HonbuStore *store, gboolean training);
gboolean honbu_fax_folder_set_path (HonbuStore *store,
                                    gboolean training,
                                    const char *path_or_null,
                                    GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuFaxFolder, honbu_fax_folder_free)
