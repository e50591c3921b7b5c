/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "sync/honbu-client.h"

#include <glib/gi18n.h>
#include <libsoup/soup.h>

#include "model/honbu-error.h"
#include "model/honbu-text.h"
#include "protocol/honbu-binding.h"
#include "protocol/honbu-fault.h"
#include "protocol/honbu-parcel.h"

#define MAX_QUERY_BYTES 8000
#define MAX_TOKEN_BYTES 100
#define MAX_WAITS 3

struct HonbuClient
{
  HonbuLink *link;
  HonbuHttp *http; /* NULL with a transport of the caller's */
  HonbuTransportFunc send;
  gpointer transport;
  char *mark;
  char *session;
  gboolean misaddressed;
  HonbuSyncWatch watch;
};

static GBytes *
send_by_http (gpointer http, const HonbuHttpRequest *request, guint *status, GError **error)
{
  return honbu_http_send (http, request, status, error);
}

static gpointer
fail_not_a_hub (HonbuClient *self, guint status, GError **error)
{
  self->misaddressed = TRUE;
  return honbu_fail_null (error, HONBU_ERROR_UNREACHABLE,
                          _("%s answered, but not as a hub does (HTTP %u). Check the address"),
                             self->link->url, status);
}

static GError *
read_fault (GBytes *reply)
{
  g_autoptr (xmlDoc) document = honbu_xml_parse (reply, NULL);
  const xmlNode *in_envelope = document != NULL ? honbu_binding_unwrap (document, NULL) : NULL;

  if (in_envelope != NULL)
    return honbu_binding_read_fault (in_envelope);
  return document != NULL ? honbu_fault_read (xmlDocGetRootElement (document)) : NULL;
}

static GBytes *
exchange (HonbuClient *self, const HonbuHttpRequest *request, GError **error)
{
  guint status = 0;
  g_autoptr (GBytes) reply = honbu_client_send (self, request, &status, error);

  if (reply == NULL || SOUP_STATUS_IS_SUCCESSFUL (status))
    return g_steal_pointer (&reply);
  if (status == SOUP_STATUS_UNAUTHORIZED)
    return honbu_fail_null (error, HONBU_ERROR_DENIED,
                            _("The hub refused the token. It is wrong, or has been withdrawn"));

  GError *fault = read_fault (reply);

  if (fault == NULL)
    return fail_not_a_hub (self, status, error);

  g_propagate_prefixed_error (error, fault, "%s", _("The hub reports: "));
  return NULL;
}

static xmlDoc *
exchange_xml (HonbuClient *self, const HonbuHttpRequest *request, GBytes **received, GError **error)
{
  g_autoptr (GBytes) reply = exchange (self, request, error);
  g_autoptr (GBytes) blocks = NULL;
  g_autoptr (GBytes) message = reply != NULL ? honbu_parcel_unwrap (reply, &blocks, NULL) : NULL;
  xmlDoc *document = message != NULL ? honbu_xml_parse (message, NULL) : NULL;

  if (received != NULL)
    *received = g_steal_pointer (&blocks);
  return reply == NULL || document != NULL ? document
                                           : fail_not_a_hub (self, SOUP_STATUS_OK, error);
}

/* What is too long for an address is posted even where GET is wanted. */
static xmlDoc *
send_bare (HonbuClient *self,
           const char *function,
           const GString *message,
           GBytes *sent,
           GBytes **received,
           GError **error)
{
  g_autoptr (GBytes) body = sent != NULL ? honbu_parcel_wrap (message, sent)
                                         : g_bytes_new (message->str, message->len);
  g_autoptr (xmlDoc) call = self->link->protocol == HONBU_PROTOCOL_GET
                                ? honbu_xml_parse (body, NULL)
                                : NULL;
  g_autofree char *query = call != NULL ? honbu_binding_to_query (xmlDocGetRootElement (call))
                                        : NULL;
  gboolean by_get = query != NULL && strlen (query) <= MAX_QUERY_BYTES;
  g_autofree char *target = g_strconcat ("/platform/", function, by_get ? "?" : NULL, query, NULL);
  HonbuHttpRequest get = { SOUP_METHOD_GET, target };
  HonbuHttpRequest post = { SOUP_METHOD_POST, target,
                            sent != NULL ? HONBU_PARCEL_MEDIA_TYPE : HONBU_XML_MEDIA_TYPE, body,
                            self->mark != NULL };

  return exchange_xml (self, by_get ? &get : &post, received, error);
}

HonbuClient *
honbu_client_new (const HonbuLink *link, GCancellable *cancellable, GError **error)
{
  HonbuHttp *http = honbu_http_new (link, cancellable, error);
  HonbuClient *self = http != NULL ? honbu_client_new_with_transport (link, send_by_http, http)
                                   : NULL;

  if (self != NULL)
    self->http = http;
  return self;
}

HonbuClient *
honbu_client_new_with_transport (const HonbuLink *link, HonbuTransportFunc send, gpointer transport)
{
  HonbuClient client = { honbu_link_copy (link), NULL, send, transport };

  g_free (client.link->url);
  client.link->url = honbu_http_normalise_url (link);
  return g_memdup2 (&client, sizeof client);
}

void
honbu_client_free (HonbuClient *self)
{
  g_clear_pointer (&self->http, honbu_http_free);
  honbu_link_free (self->link);
  g_free (self->mark);
  g_free (self->session);
  g_free (self);
}

const HonbuLink *
honbu_client_get_link (const HonbuClient *self)
{
  return self->link;
}

const char *
honbu_client_get_offered_fingerprint (const HonbuClient *self)
{
  return self->http != NULL ? honbu_http_get_offered_fingerprint (self->http) : NULL;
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
honbu_client_send_soap (HonbuClient *self, const char *target, GString *message, GError **error)
{
  g_autoptr (GString) envelope = g_string_new_len (message->str, (gssize) message->len);

  honbu_binding_wrap (envelope);

  g_autoptr (GBytes) body = g_bytes_new_static (envelope->str, envelope->len);
  g_autoptr (xmlDoc) reply = exchange_xml (self,
                                           &(HonbuHttpRequest){ SOUP_METHOD_POST, target,
                                                                HONBU_SOAP_MEDIA_TYPE, body,
                                                                self->mark != NULL },
                                           NULL, error);
  const xmlNode *content = reply != NULL ? honbu_binding_unwrap (reply, NULL) : NULL;

  if (content == NULL)
    return reply != NULL ? fail_not_a_hub (self, SOUP_STATUS_OK, error) : NULL;

  xmlDoc *bare = xmlNewDoc ((const xmlChar *) "1.0");

  xmlDocSetRootElement (bare, xmlDocCopyNode ((xmlNode *) content, bare, TRUE));
  return bare;
}

xmlDoc *
honbu_client_call (HonbuClient *self, const char *function, GString *request, GError **error)
{
  return honbu_client_call_in_bulk (self, function, request, NULL, NULL, error);
}

void
honbu_client_set_watch (HonbuClient *self, const HonbuSyncWatch *watch)
{
  self->watch = *watch;
}

const HonbuSyncWatch *
honbu_client_get_watch (const HonbuClient *self)
{
  return &self->watch;
}

xmlDoc *
honbu_client_call_in_bulk (HonbuClient *self,
                           const char *function,
                           GString *request,
                           GBytes *sent,
                           GBytes **received,
                           GError **error)
{
  honbu_xml_add_text (request, "mark", self->mark);
  honbu_xml_close (request, function);

  g_autoptr (xmlDoc) reply = self->link->protocol == HONBU_PROTOCOL_SOAP
                                 ? honbu_client_send_soap (self, "/soap", request, error)
                                 : send_bare (self, function, request, sent, received, error);
  g_autofree char *expected = g_strconcat (function, "Response", NULL);

  if (reply == NULL)
    return NULL;
  if (g_ascii_strcasecmp ((const char *) xmlDocGetRootElement (reply)->name, expected) != 0)
    return fail_not_a_hub (self, SOUP_STATUS_OK, error);

  gboolean was_hub = self->mark != NULL;

  g_free (self->mark);
  self->mark = honbu_xml_get_text (xmlDocGetRootElement (reply), "mark");
  if (was_hub && self->mark == NULL)
    return honbu_fail_null (error, HONBU_ERROR_STALE,
                            _("The hub has been replaced, or restored from a backup"));
  return g_steal_pointer (&reply);
}

gboolean
honbu_client_begin (HonbuClient *self, GError **error)
{
  g_autoptr (GString) request = honbu_xml_new ("Initialize");
  g_autoptr (xmlDoc) reply = honbu_client_call (self, "Initialize", request, error);

  g_free (self->session);
  self->session = reply != NULL ? honbu_xml_get_text (xmlDocGetRootElement (reply), "return")
                                : NULL;
  return reply != NULL;
}

gboolean
honbu_client_end (HonbuClient *self, GError **error)
{
  g_autofree char *session = g_steal_pointer (&self->session);
  g_autoptr (GString) request = honbu_xml_new ("Terminate");

  honbu_xml_add_text (request, "sessionId", session);

  g_autoptr (xmlDoc) reply = session != NULL ? honbu_client_call (self, "Terminate", request, error)
                                             : NULL;

  return session == NULL || reply != NULL;
}

char *
honbu_client_await_news (HonbuClient *self, const char *known, GError **error)
{
  g_autofree char *target = g_strconcat ("/news", known != NULL ? "?after=" : NULL, known, NULL);
  g_autoptr (GBytes) reply = exchange (self, &(HonbuHttpRequest){ SOUP_METHOD_GET, target }, error);

  if (reply == NULL)
    return NULL;

  g_autofree char *token = g_strndup (g_bytes_get_data (reply, NULL),
                                      MIN (g_bytes_get_size (reply), MAX_TOKEN_BYTES));

  return token != NULL && *token != '\0' && token[strspn (token, "0123456789-")] == '\0'
             ? g_steal_pointer (&token)
             : fail_not_a_hub (self, SOUP_STATUS_OK, error);
}

gboolean
honbu_client_put_blob (HonbuClient *self, const char *hash, GBytes *content, GError **error)
{
  g_autofree char *target = g_strconcat ("/attachments/", hash, NULL);
  g_autoptr (GBytes) reply = exchange (
      self, &(HonbuHttpRequest){ SOUP_METHOD_PUT, target, "application/octet-stream", content },
      error);

  return reply != NULL;
}

GBytes *
honbu_client_get_blob (HonbuClient *self, const char *hash, GError **error)
{
  g_autofree char *target = g_strconcat ("/attachments/", hash, NULL);

  return honbu_client_get (self, target, error);
}

GBytes *
honbu_client_get (HonbuClient *self, const char *target, GError **error)
{
  return exchange (self, &(HonbuHttpRequest){ SOUP_METHOD_GET, target }, error);
}

GBytes *
honbu_client_send (HonbuClient *self,
                   const HonbuHttpRequest *request,
                   guint *status,
                   GError **error)
{
  GBytes *reply = self->send (self->transport, request, status, error);

  for (guint waits = 0;
       reply != NULL && *status == HONBU_STATUS_TOO_MANY_REQUESTS && waits < MAX_WAITS; waits++)
    {
      g_usleep (G_USEC_PER_SEC);
      g_bytes_unref (reply);
      reply = self->send (self->transport, request, status, error);
    }
  return reply;
}

gboolean
honbu_client_is_misaddressed (const HonbuClient *self)
{
  return self->misaddressed;
}

void
honbu_client_note_misaddressed (HonbuClient *self)
{
  self->misaddressed = TRUE;
}
