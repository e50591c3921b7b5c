/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "sync/honbu-client.h"

#include <glib/gi18n.h>
#include <libsoup/soup.h>

#include "config.h"
#include "model/honbu-environment.h"
#include "model/honbu-error.h"
#include "model/honbu-text.h"
#include "protocol/honbu-fault.h"

#define TIMEOUT_SECONDS 20
#define MAX_REPLY_BYTES ((gsize) 128 * 1024 * 1024)
#define READ_BYTES ((gsize) 64 * 1024)

struct HonbuClient
{
  SoupSession *session;
  GCancellable *cancellable;
  char *url; /* with no slash at the end */
  char *authorization;
  char *mark;
};

/* People type addresses with the Japanese input method still on, and leave out the scheme. */
static GUri *
parse_url (const char *text)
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
check_url (const char *url, GUri *uri, gboolean allow_http, GError **error)
{
  if (uri == NULL)
    return honbu_fail (error, HONBU_ERROR_INVALID,
                       _("“%s” is not a hub’s address. It looks like http://192.168.1.10:8750"),
                          url);
  if (!honbu_environment_may_contact (g_uri_get_host (uri)))
    return honbu_fail (error, HONBU_ERROR_UNREACHABLE,
                       _("%s was not contacted, because HONBU_OFFLINE is set"),
                          g_uri_get_host (uri));
  if (!allow_http && honbu_client_is_unencrypted (url))
    return honbu_fail (
        error, HONBU_ERROR_DENIED,
        _("The token would cross the network unencrypted. Use https, or allow an unencrypted connection (--allow-http) on a network that you trust"));
  return TRUE;
}

static GBytes *
read_reply (HonbuClient *self, SoupMessage *message, GError **error)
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

static void
set_not_a_hub (HonbuClient *self, guint status, GError **error)
{
  g_set_error (error, HONBU_ERROR, HONBU_ERROR_UNREACHABLE,
               _("%s answered, but not as a hub does (HTTP %u). Check the address"), self->url,
                  status);
}

static void
set_refusal (HonbuClient *self, guint status, GBytes *reply, GError **error)
{
  g_autoptr (xmlDoc) document = honbu_xml_parse (reply, NULL);
  GError *fault = document != NULL ? honbu_fault_read (xmlDocGetRootElement (document)) : NULL;

  if (status == SOUP_STATUS_UNAUTHORIZED)
    {
      g_clear_error (&fault);
      g_set_error (error, HONBU_ERROR, HONBU_ERROR_DENIED,
                   _("The hub refused the token. It is wrong, or has been withdrawn"));
    }
  else if (fault != NULL)
    g_propagate_prefixed_error (error, fault, "%s", _("The hub reports: "));
  else
    set_not_a_hub (self, status, error);
}

static GBytes *
exchange (HonbuClient *self,
          const char *method,
          const char *route,
          const char *name,
          const char *media_type,
          GBytes *body,
          GError **error)
{
  g_autofree char *url = g_strconcat (self->url, route, name, NULL);
  g_autoptr (SoupMessage) message = soup_message_new (method, url);
  g_autoptr (GError) cause = NULL;

  /* A redirect could carry the token to another host. */
  soup_message_set_flags (message, SOUP_MESSAGE_NO_REDIRECT);
  soup_message_disable_feature (message, SOUP_TYPE_AUTH_MANAGER);
  soup_message_headers_replace (soup_message_get_request_headers (message), "Authorization",
                                self->authorization);
  if (body != NULL)
    soup_message_set_request_body_from_bytes (message, media_type, body);

  g_autoptr (GBytes) reply = read_reply (self, message, &cause);

  if (g_cancellable_set_error_if_cancelled (self->cancellable, error))
    return NULL;
  if (reply == NULL)
    return honbu_fail_null (error, HONBU_ERROR_UNREACHABLE,
                            _("The hub at %s cannot be reached (%s)"), self->url,
                               cause != NULL ? cause->message : "");
  if (SOUP_STATUS_IS_SUCCESSFUL (soup_message_get_status (message)))
    return g_steal_pointer (&reply);

  set_refusal (self, soup_message_get_status (message), reply, error);
  return NULL;
}

HonbuClient *
honbu_client_new (const char *url,
                  const char *token,
                  gboolean allow_http,
                  GCancellable *cancellable,
                  GError **error)
{
  g_autoptr (GUri) uri = parse_url (url);
  g_autofree char *clean_token = honbu_text_clean (token);

  if (!check_url (url, uri, allow_http, error))
    return NULL;
  if (clean_token == NULL || !g_regex_match_simple ("^[!-~]+$", clean_token, 0, 0))
    return honbu_fail_null (error, HONBU_ERROR_DENIED,
                            _("That is not a token. Ask the hub’s administrator for yours"));

  HonbuClient *self = g_new0 (HonbuClient, 1);

  self->session = soup_session_new_with_options ("timeout", TIMEOUT_SECONDS, "user-agent",
                                                 "Honbu/" HONBU_VERSION, NULL);
  self->cancellable = cancellable != NULL ? g_object_ref (cancellable) : NULL;
  self->authorization = g_strconcat ("Bearer ", clean_token, NULL);
  self->url = g_uri_to_string_partial (uri, G_URI_HIDE_QUERY | G_URI_HIDE_FRAGMENT);
  while (g_str_has_suffix (self->url, "/"))
    self->url[strlen (self->url) - 1] = '\0';

  soup_session_add_feature_by_type (self->session, SOUP_TYPE_COOKIE_JAR);
  if (honbu_environment_is_loopback (g_uri_get_host (uri)))
    {
      g_autoptr (GProxyResolver) direct = g_simple_proxy_resolver_new (NULL, NULL);

      soup_session_set_proxy_resolver (self->session, direct);
    }
  return self;
}

void
honbu_client_free (HonbuClient *self)
{
  soup_session_abort (self->session);
  g_object_unref (self->session);
  g_clear_object (&self->cancellable);
  g_free (self->url);
  g_free (self->authorization);
  g_free (self->mark);
  g_free (self);
}

gboolean
honbu_client_is_unencrypted (const char *url)
{
  g_autoptr (GUri) uri = parse_url (url);

  return uri != NULL && g_str_equal (g_uri_get_scheme (uri), "http")
         && !honbu_environment_is_loopback (g_uri_get_host (uri));
}

const char *
honbu_client_get_mark (const HonbuClient *self)
{
  return self->mark;
}

void
honbu_client_set_mark (HonbuClient *self, const char *mark_or_null)
{
  honbu_text_replace (&self->mark, mark_or_null);
}

xmlDoc *
honbu_client_call (HonbuClient *self, const char *function, GString *request, GError **error)
{
  honbu_xml_add_text (request, "mark", self->mark);
  honbu_xml_close (request, function);

  g_autoptr (GBytes) body = g_bytes_new (request->str, request->len);
  g_autoptr (GBytes) reply = exchange (self, SOUP_METHOD_POST, "/platform/", function,
                                       HONBU_XML_MEDIA_TYPE, body, error);

  if (reply == NULL)
    return NULL;

  g_autoptr (xmlDoc) document = honbu_xml_parse (reply, NULL);
  g_autofree char *expected = g_strconcat (function, "Response", NULL);

  if (document == NULL
      || !g_str_equal ((const char *) xmlDocGetRootElement (document)->name, expected))
    {
      set_not_a_hub (self, SOUP_STATUS_OK, error);
      return NULL;
    }

  g_free (self->mark);
  self->mark = honbu_xml_get_text (xmlDocGetRootElement (document), "mark");
  if (self->mark == NULL)
    return honbu_fail_null (error, HONBU_ERROR_UNSUPPORTED,
                            _("This server is not a Honbu hub, and cannot say what has changed"));
  return g_steal_pointer (&document);
}

gboolean
honbu_client_put_blob (HonbuClient *self, const char *hash, GBytes *content, GError **error)
{
  g_autoptr (GBytes) reply = exchange (self, SOUP_METHOD_PUT, "/attachments/", hash,
                                       "application/octet-stream", content, error);

  return reply != NULL;
}

GBytes *
honbu_client_get_blob (HonbuClient *self, const char *hash, GError **error)
{
  return exchange (self, SOUP_METHOD_GET, "/attachments/", hash, NULL, NULL, error);
}
