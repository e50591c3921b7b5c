/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gio/gio.h>

#include "sync/honbu-link.h"

/* HTTP requests to one server, with its token. Every call blocks. */
typedef struct HonbuHttp HonbuHttp;

typedef struct
{
  const char *method;
  const char *target; /* already encoded: what follows a hub's address, or a service's host */
  const char *media_type;
  GBytes *body;
  gboolean compress;  /* the server is known to take gzip */
  const char *accept; /* may be NULL */
} HonbuHttpRequest;

/* Checks its arguments and contacts nobody. A token goes over plain HTTP only to loopback, unless
 * the link allows it. A service needs none, and takes NAME:PASSWORD for Basic authentication. */
HonbuHttp *honbu_http_new (const HonbuLink *link, GCancellable *cancellable, GError **error);
void honbu_http_free (HonbuHttp *self);

/* Returns the body whatever the @status. Fails with HONBU_ERROR_UNREACHABLE if none came, and with
 * HONBU_ERROR_UNTRUSTED, having sent nothing, for the wrong certificate. */
GBytes *
honbu_http_send (HonbuHttp *self, const HonbuHttpRequest *request, guint *status, GError **error);

/* That of the certificate which was last refused, or NULL. */
const char *honbu_http_get_offered_fingerprint (const HonbuHttp *self);

/* An address as people type it; NULL if it is none. */
GUri *honbu_http_parse_url (const char *text);

/* Its path and query. */
char *honbu_http_get_target (GUri *uri);

/* Whether the two have one scheme, host and port. */
gboolean honbu_http_is_same_server (GUri *a, GUri *b);

/* The one spelling of a link's address; NULL if it is none. */
char *honbu_http_normalise_url (const HonbuLink *link);

/* Whether a token sent to @url would cross a network in clear. */
gboolean honbu_http_is_unencrypted (const char *url);
