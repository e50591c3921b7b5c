/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-xml.h"
#include "sync/honbu-http.h"
#include "sync/honbu-sync-watch.h"

/* Calls to one source. Every call blocks, so use it from a worker or the command line. Errors that
 * are worth trying again are HONBU_ERROR_UNREACHABLE. */
typedef struct HonbuClient HonbuClient;

/* As honbu_http_send(). */
typedef GBytes *(*HonbuTransportFunc) (gpointer transport,
                                       const HonbuHttpRequest *request,
                                       guint *status,
                                       GError **error);

/* Checks its arguments and contacts nobody. */
HonbuClient *honbu_client_new (const HonbuLink *link, GCancellable *cancellable, GError **error);
HonbuClient *honbu_client_new_with_transport (const HonbuLink *link,
                                              HonbuTransportFunc send,
                                              gpointer transport);
void honbu_client_free (HonbuClient *self);

/* With its address in the one spelling by which the workspace knows the source. */
const HonbuLink *honbu_client_get_link (const HonbuClient *self);
const char *honbu_client_get_offered_fingerprint (const HonbuClient *self);

/* The mark of the last reply, which goes with the next request. If the hub no longer has all that
 * it stands for, the call fails with HONBU_ERROR_STALE. A server that is no Honbu hub gives none.
 */
const char *honbu_client_get_mark (const HonbuClient *self);
void honbu_client_set_mark (HonbuClient *self, const char *mark_or_null);

/* Closes @request, which honbu_xml_new() began for @function, and sends it. */
xmlDoc *
honbu_client_call (HonbuClient *self, const char *function, GString *request, GError **error);

/* The same with blocks of versions, as honbu-parcel.h has them. @sent is NULL unless the hub is
 * known to take them, and *@received is left NULL unless the reply is a parcel. */
xmlDoc *honbu_client_call_in_bulk (HonbuClient *self,
                                   const char *function,
                                   GString *request,
                                   GBytes *sent,
                                   GBytes **received,
                                   GError **error);

/* @watch is copied. Its cancellable is not used: the client has its own. */
void honbu_client_set_watch (HonbuClient *self, const HonbuSyncWatch *watch);
const HonbuSyncWatch *honbu_client_get_watch (const HonbuClient *self);

/* Sends a message over SOAP to @target. The reply's root is what the envelope held. */
xmlDoc *
honbu_client_send_soap (HonbuClient *self, const char *target, GString *message, GError **error);

/* Initialize and Terminate. The session's cookie goes with the calls between. */
gboolean honbu_client_begin (HonbuClient *self, GError **error);
gboolean honbu_client_end (HonbuClient *self, GError **error);

/* Waits until the hub has stored something since it gave the token @known, or for 15 seconds, and
 * returns the new token. With none known it does not wait. */
char *honbu_client_await_news (HonbuClient *self, const char *known, GError **error);

gboolean
honbu_client_put_blob (HonbuClient *self, const char *hash, GBytes *content, GError **error);
GBytes *honbu_client_get_blob (HonbuClient *self, const char *hash, GError **error);

/* Whether the server has answered as no server of the link's protocol would. */
gboolean honbu_client_is_misaddressed (const HonbuClient *self);
void honbu_client_note_misaddressed (HonbuClient *self);

/* As honbu_http_send(), but waits a little for a server that says it is asked too often. */
GBytes *honbu_client_send (HonbuClient *self,
                           const HonbuHttpRequest *request,
                           guint *status,
                           GError **error);

/* The body of any route. @target is already encoded. */
GBytes *honbu_client_get (HonbuClient *self, const char *target, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HonbuClient, honbu_client_free)
