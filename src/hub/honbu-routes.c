/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "hub/honbu-routes.h"

#include <glib/gi18n.h>
#include <libsoup/soup.h>

#include "honbu-resources.h"
#include "hub/honbu-applic.h"
#include "hub/honbu-ogc.h"
#include "hub/honbu-pack-routes.h"
#include "hub/honbu-platform.h"
#include "hub/honbu-sparql-routes.h"
#include "model/honbu-error.h"
#include "model/honbu-id.h"
#include "protocol/honbu-binding.h"
#include "protocol/honbu-fault.h"
#include "protocol/honbu-parcel.h"
#include "store/honbu-blobs.h"

#define PLATFORM_ROUTE "/platform/"
#define SOAP_ROUTE "/soap"
#define ATTACHMENTS_ROUTE "/attachments/"
#define XML_MEDIA_TYPE HONBU_XML_MEDIA_TYPE "; charset=UTF-8"
#define WSDL_RESOURCE "/org/honbu/Honbu/platform.wsdl"

static void
set_body (HonbuResponse *response, GString *owned_xml, const char *media_type)
{
  g_clear_pointer (&response->body, g_bytes_unref);
  response->body = g_string_free_to_bytes (g_string_append_c (owned_xml, '\n'));
  response->media_type = media_type;
}

/* Returns the whole reply, whichever way the call came. */
static GString *
call_function (HonbuStore *store,
               HonbuSessions *sessions,
               const HonbuRequest *request,
               const char *function,
               const xmlNode *arguments,
               GBytes *received,
               GBytes **sent,
               HonbuResponse *response,
               GError **error)
{
  g_autofree char *root = g_strconcat (function, "Response", NULL);
  g_autoptr (GString) reply = honbu_xml_new (root);
  HonbuCall call = {
    .store = store,
    .sessions = sessions,
    .access = request->user->access,
    .personal = request->user->personal,
    .caller = { request->user->name, request->session, g_get_monotonic_time () },
    .arguments = arguments,
    .reply = reply,
    .blocks = request->blocks,
    .received = received,
    .sent = sent,
  };

  gboolean done = honbu_platform_call (function, &call, error);

  response->new_session = call.new_session;
  response->n_changed = call.n_changed;
  response->n_refused = call.n_refused;
  response->n_personal = call.n_personal;
  honbu_xml_close (reply, root);
  return done ? g_steal_pointer (&reply) : NULL;
}

static xmlDoc *
read_arguments (const HonbuRequest *request,
                const char *function,
                GBytes **received,
                GError **error)
{
  if (g_str_equal (request->method, SOUP_METHOD_POST))
    {
      g_autoptr (GBytes) message = honbu_parcel_unwrap (request->body, received, error);

      if (message == NULL)
        return NULL;
      return g_bytes_get_size (message) > 0 ? honbu_xml_parse (message, error)
                                            : honbu_binding_from_query (function, NULL, error);
    }
  if (!g_str_equal (request->method, SOUP_METHOD_GET))
    return honbu_fail_null (error, HONBU_ERROR_UNSUPPORTED,
                            _("Functions are called with GET or POST"));

  /* A browser adds a Basic login that it remembers even to a link on another site's page. */
  if (!request->bearer && !g_str_has_prefix (function, "Get")
      && !g_str_has_prefix (function, "Search"))
    return honbu_fail_null (error, HONBU_ERROR_DENIED,
                            _("A function that changes anything needs POST or a Bearer token"));
  return honbu_binding_from_query (function, request->query, error);
}

static void
serve_platform (HonbuStore *store,
                HonbuSessions *sessions,
                const HonbuRequest *request,
                HonbuResponse *response,
                GError **error)
{
  const char *function = request->path + strlen (PLATFORM_ROUTE);
  g_autoptr (GBytes) received = NULL;
  g_autoptr (GBytes) sent = NULL;
  g_autoptr (xmlDoc) document = read_arguments (request, function, &received, error);
  GString *reply = document != NULL ? call_function (store, sessions, request, function,
                                                     xmlDocGetRootElement (document), received,
                                                     &sent, response, error)
                                    : NULL;

  if (reply != NULL && sent != NULL)
    {
      response->body = honbu_parcel_wrap (reply, sent);
      response->media_type = HONBU_PARCEL_MEDIA_TYPE;
      g_string_free (reply, TRUE);
    }
  else if (reply != NULL)
    set_body (response, reply, XML_MEDIA_TYPE);
}

static void
serve_wsdl (const HonbuRequest *request, HonbuResponse *response)
{
  g_autoptr (GBytes) source = g_resource_lookup_data (honbu_get_resource (), WSDL_RESOURCE, 0,
                                                      NULL);
  g_autofree char *base_url = g_utf8_make_valid (request->base_url, -1);
  g_autofree char *address = g_markup_printf_escaped ("%s" SOAP_ROUTE, base_url);
  GString *wsdl = g_string_new (g_bytes_get_data (source, NULL));

  g_string_replace (wsdl, "@ADDRESS@", address, 1);
  set_body (response, wsdl, HONBU_SOAP_MEDIA_TYPE);
}

static void
serve_soap (HonbuStore *store,
            HonbuSessions *sessions,
            const HonbuRequest *request,
            HonbuResponse *response)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (xmlDoc) envelope =
      g_str_equal (request->method, SOUP_METHOD_POST)
          ? honbu_xml_parse (request->body, &error)
          : honbu_fail_null (&error, HONBU_ERROR_UNSUPPORTED,
                             _("SOAP calls are sent with POST. /soap?wsdl describes them"));
  const xmlNode *call = envelope != NULL ? honbu_binding_unwrap (envelope, &error) : NULL;
  GString *reply = call != NULL
                       ? call_function (store, sessions, request, (const char *) call->name, call,
                                        NULL, NULL, response, &error)
                       : NULL;

  if (reply != NULL)
    honbu_binding_wrap (reply);
  else
    {
      reply = honbu_binding_write_fault (error);
      response->status = SOUP_STATUS_INTERNAL_SERVER_ERROR;
    }
  set_body (response, reply, HONBU_SOAP_MEDIA_TYPE);
}

static gboolean
serve_attachment (HonbuStore *store,
                  const HonbuRequest *request,
                  HonbuResponse *response,
                  GError **error)
{
  const char *hash = request->path + strlen (ATTACHMENTS_ROUTE);

  if (g_str_equal (request->method, SOUP_METHOD_PUT))
    return honbu_platform_check_may_edit (request->user->access, error)
           && honbu_store_supply_blob (store, hash, request->body, error);
  if (!g_str_equal (request->method, SOUP_METHOD_GET))
    return honbu_fail (error, HONBU_ERROR_UNSUPPORTED,
                       _("Attachments are read with GET and sent with PUT"));

  if (!request->user->personal && honbu_store_is_blob_personal (store, hash))
    return honbu_fail (error, HONBU_ERROR_NOT_FOUND, _("This user may not handle personal data"));

  response->media_type = "application/octet-stream";
  response->body = honbu_store_get_blob (store, hash, error);
  return response->body != NULL;
}

static HonbuUser *
authenticate_basic (HonbuStore *store, const char *encoded, GError **error)
{
  gsize length = 0;
  g_autofree guchar *decoded = g_base64_decode (encoded, &length);
  g_autofree char *pair = g_strndup ((const char *) decoded, length);
  g_auto (GStrv) parts = g_strsplit (pair != NULL ? pair : "", ":", 2);
  g_autoptr (HonbuUser) user = honbu_store_authenticate (
      store, g_strv_length (parts) == 2 ? parts[1] : "", error);

  if (user != NULL && !g_str_equal (user->name, parts[0]))
    return honbu_fail_null (error, HONBU_ERROR_DENIED,
                            _("The token is wrong, or has been withdrawn"));
  return g_steal_pointer (&user);
}

HonbuUser *
honbu_routes_authenticate (HonbuStore *store, const char *authorization, GError **error)
{
  g_auto (GStrv) words = g_strsplit (authorization != NULL ? authorization : "", " ", 2);

  if (honbu_routes_is_bearer (authorization))
    return honbu_store_authenticate (store, g_strstrip (words[1]), error);
  if (g_strv_length (words) == 2 && g_ascii_strcasecmp (words[0], "Basic") == 0)
    return authenticate_basic (store, words[1], error);
  return honbu_fail_null (error, HONBU_ERROR_DENIED,
                          _("Send a token, as “Authorization: Bearer TOKEN”"));
}

gboolean
honbu_routes_is_bearer (const char *authorization)
{
  return authorization != NULL
         && g_ascii_strncasecmp (authorization, "Bearer ", strlen ("Bearer ")) == 0;
}

gboolean
honbu_routes_is_public (const char *method, const char *path, const char *query)
{
  return g_str_equal (method, SOUP_METHOD_GET) && query != NULL
         && g_ascii_strcasecmp (query, "wsdl") == 0
         && (g_str_equal (path, SOAP_ROUTE) || g_str_equal (path, "/applic"));
}

void
honbu_routes_answer (HonbuStore *store,
                     HonbuSessions *sessions,
                     const HonbuRequest *request,
                     HonbuResponse *response)
{
  g_autoptr (GError) error = NULL;

  response->status = SOUP_STATUS_OK;
  if (g_str_has_prefix (request->path, PLATFORM_ROUTE))
    serve_platform (store, sessions, request, response, &error);
  else if (g_str_equal (request->path, SOAP_ROUTE)
           && honbu_routes_is_public (request->method, request->path, request->query))
    serve_wsdl (request, response);
  else if (g_str_equal (request->path, SOAP_ROUTE))
    serve_soap (store, sessions, request, response);
  else if (g_str_has_prefix (request->path, ATTACHMENTS_ROUTE))
    serve_attachment (store, request, response, &error);
  else if (honbu_sparql_routes_handle (request->path))
    honbu_sparql_routes_answer (store, sessions, request, response);
  else if (honbu_pack_routes_handle (request->path))
    honbu_pack_routes_answer (store, request, response, &error);
  else if (honbu_ogc_handles (request->path))
    honbu_ogc_answer (store, sessions, request, response);
  else if (g_str_equal (request->path, HONBU_APPLIC_ROUTE))
    honbu_applic_answer (store, sessions, request, response, &error);
  else
    g_set_error (&error, HONBU_ERROR, HONBU_ERROR_NOT_FOUND, _("There is no such route"));

  if (error != NULL)
    honbu_response_set_fault (response, error);
}

void
honbu_response_set_fault (HonbuResponse *response, const GError *error)
{
  GString *xml = honbu_xml_new ("Fault");

  honbu_fault_write (xml, error);
  honbu_xml_close (xml, "Fault");
  set_body (response, xml, XML_MEDIA_TYPE);
  response->status = honbu_fault_get_http_status (error);
}

void
honbu_response_clear (HonbuResponse *response)
{
  g_clear_pointer (&response->body, g_bytes_unref);
  g_clear_pointer (&response->new_session, g_free);
}

void
honbu_request_clear (HonbuRequest *request)
{
  g_clear_pointer (&request->user, honbu_user_free);
  g_clear_pointer (&request->method, g_free);
  g_clear_pointer (&request->path, g_free);
  g_clear_pointer (&request->session, g_free);
  g_clear_pointer (&request->body, g_bytes_unref);
  g_clear_pointer (&request->query, g_free);
  g_clear_pointer (&request->base_url, g_free);
  g_clear_pointer (&request->accept, g_free);
  g_clear_pointer (&request->agent, g_free);
  g_clear_pointer (&request->media_type, g_free);
}
