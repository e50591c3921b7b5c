/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gio/gio.h>

/* Public documents and pictures from the web. Every call blocks, and any thread may make it. */

#define HONBU_DOWNLOAD_MAX_BYTES ((gsize) 16 * 1024 * 1024)

/* NULL unless @url is an http or https address. */
GUri *honbu_download_parse_url (const char *url);

/* Fails with HONBU_ERROR_NOT_FOUND if the server has nothing there. HONBU_OFFLINE is obeyed at
 * every redirect. */
GBytes *honbu_download (const char *url, GCancellable *cancellable, GError **error);

/* The same, leaving @changed alone if the document is still the one that @etag or @modified stands
 * for. Each starts as NULL, and is replaced along with the document. */
gboolean honbu_download_if_changed (const char *url,
                                    char **etag,
                                    char **modified,
                                    GBytes **changed,
                                    GCancellable *cancellable,
                                    GError **error);

/* Keeps @bytes in the user's cache, which drops its oldest files beyond a limit. */
void honbu_download_keep (const char *url, GBytes *bytes);

/* What was kept and how long ago, or NULL. */
GBytes *honbu_download_get_kept (const char *url, GTimeSpan *age);
