/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "sync/honbu-http.h"

#include <glib/gi18n.h>
#include <libsoup/soup.h>

#include "config.h"
#include "model/honbu-environment.h"
#include "model/honbu-error.h"
#include "model/honbu-text.h"
#include "protocol/honbu-certificate.h"
#include "protocol/honbu-gzip.h"
#include "sync/honbu-protocols.h"

#define TIMEOUT_SECONDS 20
#define SERVICE_TIMEOUT_SECONDS 60
#define MAX_REDIRECTS 5
#define MAX_REPLY_BYTES ((gsize) 128 * 1024 * 1024)
#define READ_BYTES ((gsize) 64 * 1024)

struct HonbuHttp
{
  SoupSession *session;
  GCancellable *cancellable;
  char *url; /* with no slash at the end */
  char *authorization;
  char *pinned;
  char *offered;
  gboolean is_service;
};

/* People type addresses with the Japanese input method still on, and leave out the scheme. */
GUri *
honbu_http_parse_url (const char *text)
{
  g_autofree char *clean = honbu_text_clean (text);
  g_autofree char *narrow = g_utf8_normalize (clean != NULL ? clean : "", -1, G_NORMALIZE_NFKC);
  g_autofree char *url = g_strconcat (strstr (narrow, "://") != NULL ? "" : "http://", narrow,
                                      NULL);
  g_autoptr (GUri) uri = g_uri_parse (url, G_URI_FLAGS_ENCODED, NULL);

  if (uri == NULL || g_uri_get_host (uri) == NULL || *g_uri_get_host (uri) == '\0'
      || strchr (url, ' ') != NULL || g_uri_get_userinfo (uri) != NULL)
    return NULL;
  if (!g_str_equal (g_uri_get_scheme (uri), "http")
      && !g_str_equal (g_uri_get_scheme (uri), "https"))
    return NULL;
  return g_steal_pointer (&uri);
}

static gboolean
check_host (const char *host, GError **error)
{
  return honbu_environment_may_contact (host)
         || honbu_fail (error, HONBU_ERROR_UNREACHABLE,
                        _("%s was not contacted, because HONBU_OFFLINE is set"), host);
}

static gboolean
check_link (const HonbuLink *link, GUri *uri, gboolean has_token, GError **error)
{
  if (uri == NULL)
    return honbu_fail (error, HONBU_ERROR_INVALID,
                       _("“%s” is not a hub’s address. It looks like http://192.168.1.10:8750"),
                          link->url);
  if (has_token && !link->allow_http && honbu_http_is_unencrypted (link->url))
    return honbu_fail (
        error, HONBU_ERROR_DENIED,
        _("The token would cross the network unencrypted. Use https, or allow an unencrypted connection (--allow-http) on a network that you trust"));
  if (link->fingerprint != NULL && !g_str_equal (g_uri_get_scheme (uri), "https"))
    return honbu_fail (error, HONBU_ERROR_INVALID,
                       _("A fingerprint needs an address that begins with https://"));
  if (link->fingerprint != NULL && !honbu_certificate_is_fingerprint (link->fingerprint))
    return honbu_fail (error, HONBU_ERROR_INVALID, _("A fingerprint has 64 hexadecimal digits"));
  return check_host (g_uri_get_host (uri), error);
}

/* The system's settings hold, but that a call to this computer never goes by way of another. */
static gboolean
stays_here (const HonbuHttp *self, const char *host)
{
  if (!honbu_environment_is_loopback (host))
    return FALSE;
  if (!g_str_has_prefix (host, "127.") || g_str_equal (host, "127.0.0.1"))
    return TRUE;

  g_auto (GStrv) proxies = g_proxy_resolver_lookup (g_proxy_resolver_get_default (), self->url,
                                                    self->cancellable, NULL);
  g_autoptr (GUri) proxy = proxies != NULL && proxies[0] != NULL && proxies[1] == NULL
                               ? honbu_http_parse_url (proxies[0])
                               : NULL;

  return proxy == NULL || !honbu_environment_is_loopback (g_uri_get_host (proxy));
}

static gboolean
accept_certificate_cb (HonbuHttp *self, GTlsCertificate *certificate)
{
  if (self->pinned != NULL && honbu_certificate_matches (certificate, self->pinned))
    return TRUE;

  g_free (self->offered);
  self->offered = honbu_certificate_get_fingerprint (certificate);
  return FALSE;
}

/* The limit holds for the reply once it is decompressed. */
static GBytes *
read_reply (HonbuHttp *self, SoupMessage *message, GError **error)
{
  g_autoptr (GInputStream) stream = soup_session_send (self->session, message, self->cancellable,
                                                       error);
  g_autoptr (GByteArray) reply = g_byte_array_new ();

  while (stream != NULL)
    {
      g_autoptr (GBytes) chunk = g_input_stream_read_bytes (stream, READ_BYTES, self->cancellable,
                                                            error);

      if (chunk == NULL)
        return NULL;
      if (g_bytes_get_size (chunk) == 0)
        return g_byte_array_free_to_bytes (g_steal_pointer (&reply));
      if (reply->len > MAX_REPLY_BYTES)
        return honbu_fail_null (error, HONBU_ERROR_TOO_LARGE, _("The reply is too large"));
      g_byte_array_append (reply, g_bytes_get_data (chunk, NULL), (guint) g_bytes_get_size (chunk));
    }
  return NULL;
}

static SoupMessage *
new_message (HonbuHttp *self, const HonbuHttpRequest *request)
{
  g_autofree char *url = g_strconcat (self->url, request->target, NULL);
  SoupMessage *message = soup_message_new (request->method, url);
  SoupMessageHeaders *headers = soup_message_get_request_headers (message);
  g_autoptr (GBytes) packed =
      request->compress && honbu_gzip_is_worthwhile (request->body, request->media_type)
          ? honbu_gzip_deflate (request->body)
          : NULL;

  /* A redirect could carry the token to another host. */
  soup_message_set_flags (message, SOUP_MESSAGE_NO_REDIRECT);
  soup_message_disable_feature (message, SOUP_TYPE_AUTH_MANAGER);
  if (self->authorization != NULL)
    soup_message_headers_replace (headers, "Authorization", self->authorization);
  if (request->accept != NULL)
    soup_message_headers_replace (headers, "Accept", request->accept);
  g_signal_connect_swapped (message, "accept-certificate", G_CALLBACK (accept_certificate_cb),
                            self);

  if (request->body != NULL)
    soup_message_set_request_body_from_bytes (message, request->media_type,
                                              packed != NULL ? packed : request->body);
  if (packed != NULL)
    soup_message_headers_replace (headers, "Content-Encoding", "gzip");
  if (!self->is_service && request->media_type != NULL
      && g_str_has_prefix (request->media_type, "text/xml"))
    soup_message_headers_replace (headers, "SOAPAction", "\"\"");
  return message;
}

/* Where @message is redirected to, or NULL. */
static GUri *
get_redirection (SoupMessage *message)
{
  const char *location = soup_message_headers_get_one (soup_message_get_response_headers (message),
                                                       "Location");

  return SOUP_STATUS_IS_REDIRECTION (soup_message_get_status (message)) && location != NULL
             ? g_uri_parse_relative (soup_message_get_uri (message), location, SOUP_HTTP_URI_FLAGS,
                                     NULL)
             : NULL;
}

/* A service may send a reader elsewhere on the same server, and no further. */
static GBytes *
fetch (HonbuHttp *self, const HonbuHttpRequest *request, guint *status, GError **error)
{
  g_autofree char *target = NULL;
  HonbuHttpRequest current = *request;

  for (guint redirects = 0;; redirects++)
    {
      g_autoptr (SoupMessage) message = new_message (self, &current);
      g_autoptr (GBytes) reply = read_reply (self, message, error);
      g_autoptr (GUri) next = self->is_service && reply != NULL ? get_redirection (message) : NULL;

      *status = soup_message_get_status (message);
      if (next == NULL)
        return g_steal_pointer (&reply);

      g_autofree char *address = g_uri_to_string_partial (next, G_URI_HIDE_QUERY);

      if (redirects == MAX_REDIRECTS || request->body != NULL
          || !honbu_http_is_same_server (next, soup_message_get_uri (message)))
        return honbu_fail_null (error, HONBU_ERROR_NOT_FOUND,
                                _("It has moved to %s. Connect to that address, if you trust it"),
                                   address);
      g_free (target);
      current.target = target = honbu_http_get_target (next);
    }
}

HonbuHttp *
honbu_http_new (const HonbuLink *link, GCancellable *cancellable, GError **error)
{
  g_autoptr (GUri) uri = honbu_http_parse_url (link->url);
  g_autofree char *token = honbu_text_clean (link->token);
  gboolean is_service = honbu_protocol_is_service (link->protocol);
  gboolean is_public = is_service && token == NULL;
  g_autofree char *basic = is_service && token != NULL && strchr (token, ':') != NULL
                               ? g_base64_encode ((const guchar *) token, strlen (token))
                               : NULL;

  if (!check_link (link, uri, !is_public, error))
    return NULL;
  if (!is_public && basic == NULL
      && (token == NULL || !g_regex_match_simple ("^[!-~]+$", token, 0, 0)))
    return honbu_fail_null (error, HONBU_ERROR_DENIED,
                            _("That is not a token. Ask the hub’s administrator for yours"));

  HonbuHttp *self = g_new0 (HonbuHttp, 1);

  self->session = soup_session_new_with_options (
      "timeout", is_service ? SERVICE_TIMEOUT_SECONDS : TIMEOUT_SECONDS, "user-agent",
      "Honbu/" HONBU_VERSION, NULL);
  self->cancellable = cancellable != NULL ? g_object_ref (cancellable) : NULL;
  if (!is_public)
    self->authorization = basic != NULL ? g_strconcat ("Basic ", basic, NULL)
                                        : g_strconcat ("Bearer ", token, NULL);
  self->is_service = is_service;
  self->url = is_service ? g_uri_join (G_URI_FLAGS_ENCODED, g_uri_get_scheme (uri), NULL,
                                       g_uri_get_host (uri), g_uri_get_port (uri), "", NULL, NULL)
                         : honbu_http_normalise_url (link);
  self->pinned = g_strdup (link->fingerprint);
  soup_session_add_feature_by_type (self->session, SOUP_TYPE_COOKIE_JAR);

  /* With no authorities, every certificate comes to accept_certificate_cb(). */
  if (self->pinned != NULL)
    soup_session_set_tls_database (self->session, NULL);
  if (stays_here (self, g_uri_get_host (uri)))
    soup_session_set_proxy_resolver (self->session, NULL);
  return self;
}

void
honbu_http_free (HonbuHttp *self)
{
  soup_session_abort (self->session);
  g_object_unref (self->session);
  g_clear_object (&self->cancellable);
  g_free (self->url);
  g_free (self->authorization);
  g_free (self->pinned);
  g_free (self->offered);
  g_free (self);
}

GBytes *
honbu_http_send (HonbuHttp *self, const HonbuHttpRequest *request, guint *status, GError **error)
{
  g_autoptr (GError) cause = NULL;
  g_autoptr (GBytes) reply = fetch (self, request, status, &cause);

  if (g_cancellable_set_error_if_cancelled (self->cancellable, error))
    return NULL;
  if (reply != NULL)
    return g_steal_pointer (&reply);

  if (self->offered != NULL && self->pinned != NULL)
    return honbu_fail_null (
        error, HONBU_ERROR_UNTRUSTED,
        _("The hub’s certificate is not the one that was trusted, so nothing was sent. Its fingerprint is %s"),
           self->offered);
  if (self->offered != NULL)
    return honbu_fail_null (
        error, HONBU_ERROR_UNTRUSTED,
        _("The hub’s certificate is not known here. If the hub shows the fingerprint %s, trust it (--fingerprint)"),
           self->offered);

  if (self->is_service)
    return honbu_fail_null (error, HONBU_ERROR_UNREACHABLE,
                            _("The server at %s cannot be reached (%s)"), self->url,
                               cause != NULL ? cause->message : "");

  /* Something listens there, but it may not speak as the address says. */
  if (*status == SOUP_STATUS_NONE && cause != NULL
      && (cause->domain == G_TLS_ERROR
          || g_error_matches (cause, G_IO_ERROR,
                              g_str_has_prefix (self->url, "https:")
                                  ? G_IO_ERROR_TIMED_OUT
                                  : G_IO_ERROR_CONNECTION_CLOSED)))
    return honbu_fail_null (
        error, HONBU_ERROR_UNREACHABLE,
        _("The hub at %s cannot be reached (%s). If it is running, check whether its address begins with http or https"),
           self->url, cause->message);
  return honbu_fail_null (error, HONBU_ERROR_UNREACHABLE,
                          _("The hub at %s cannot be reached (%s)"), self->url,
                             cause != NULL ? cause->message : "");
}

const char *
honbu_http_get_offered_fingerprint (const HonbuHttp *self)
{
  return self->offered;
}

char *
honbu_http_get_target (GUri *uri)
{
  return g_strconcat (*g_uri_get_path (uri) != '\0' ? g_uri_get_path (uri) : "/",
                      g_uri_get_query (uri) != NULL ? "?" : NULL, g_uri_get_query (uri), NULL);
}

gboolean
honbu_http_is_same_server (GUri *a, GUri *b)
{
  return g_str_equal (g_uri_get_scheme (a), g_uri_get_scheme (b))
         && g_strcmp0 (g_uri_get_host (a), g_uri_get_host (b)) == 0
         && g_uri_get_port (a) == g_uri_get_port (b);
}

char *
honbu_http_normalise_url (const HonbuLink *link)
{
  g_autoptr (GUri) uri = honbu_http_parse_url (link->url);

  if (uri != NULL && honbu_protocol_is_service (link->protocol))
    return g_uri_to_string_partial (uri, G_URI_HIDE_FRAGMENT);

  char *url = uri != NULL ? g_uri_to_string_partial (uri, G_URI_HIDE_QUERY | G_URI_HIDE_FRAGMENT)
                          : NULL;

  while (url != NULL && g_str_has_suffix (url, "/"))
    url[strlen (url) - 1] = '\0';
  return url;
}

gboolean
honbu_http_is_unencrypted (const char *url)
{
  g_autoptr (GUri) uri = honbu_http_parse_url (url);

  return uri != NULL && g_str_equal (g_uri_get_scheme (uri), "http")
         && !honbu_environment_is_loopback (g_uri_get_host (uri));
}
