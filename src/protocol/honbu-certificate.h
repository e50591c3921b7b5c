/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gio/gio.h>

#include "store/honbu-store.h"

/* The workspace's own self-signed certificate, made at the first call. Its key is kept in the
 * user's configuration, and not in the workspace, which gets copied. */
GTlsCertificate *honbu_certificate_get_own (HonbuStore *store, GError **error);

/* The SHA-256 of @certificate, as hexadecimal in groups of four. */
char *honbu_certificate_get_fingerprint (GTlsCertificate *certificate);

/* Whether @text has the digits of a SHA-256, with any separators. */
gboolean honbu_certificate_is_fingerprint (const char *text);

/* Whether @fingerprint, in any case and with any separators, is that of @certificate. */
gboolean honbu_certificate_matches (GTlsCertificate *certificate, const char *fingerprint);

/* That certificate with its key, if this computer has made one for the workspace file; else NULL.
 */
gboolean honbu_certificate_find_own (HonbuStore *store, char **pem, GError **error);
