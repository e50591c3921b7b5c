/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gio/gio.h>

#include "formats/honbu-xml.h"

/* Requests to one hub. Every call blocks, so use it from a worker or the command line. Errors
 * that are worth trying again are HONBU_ERROR_UNREACHABLE. */
typedef struct HonbuClient HonbuClient;

/* Checks its arguments and contacts nobody. A token goes over plain HTTP only to loopback, unless
 * @allow_http. */
HonbuClient *honbu_client_new (const char *url,
                               const char *token,
                               gboolean allow_http,
                               GCancellable *cancellable,
                               GError **error);
void honbu_client_free (HonbuClient *self);

/* Whether @url would need @allow_http. */
gboolean honbu_client_is_unencrypted (const char *url);

/* The mark of the last reply, which goes with the next request. If the hub no longer has all that
 * it stands for, the call fails with HONBU_ERROR_STALE. */
const char *honbu_client_get_mark (const HonbuClient *self);
void honbu_client_set_mark (HonbuClient *self, const char *mark_or_null);

/* Closes @request, which honbu_xml_new() began for @function, and posts it. */
xmlDoc *
honbu_client_call (HonbuClient *self, const char *function, GString *request, GError **error);

gboolean
honbu_client_put_blob (HonbuClient *self, const char *hash, GBytes *content, GError **error);
GBytes *honbu_client_get_blob (HonbuClient *self, const char *hash, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuClient, honbu_client_free)
