/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "hub/honbu-hub.h"

#include <glib/gi18n.h>
#include <libsoup/soup.h>

#include "hub/honbu-admin.h"
#include "hub/honbu-base-url.h"
#include "hub/honbu-news.h"
#include "hub/honbu-throttle.h"
#include "model/honbu-environment.h"
#include "model/honbu-error.h"
#include "protocol/honbu-fault.h"
#include "protocol/honbu-gzip.h"
#include "store/honbu-blobs.h"

#define MAX_BODY_BYTES HONBU_BLOB_MAX_BYTES
#define HEALTH_ROUTE "/health"
#define EXCHANGE_KEY "honbu-exchange"
#define LISTEN_BACKLOG 1024
#define REFUSALS_PER_SECOND 5

/* A laptop that loses its link in mid-request never says so. */
#define SILENCE_SECONDS 120

struct HonbuHub
{
  HonbuWorkspace *workspace;
  HonbuSessions *sessions;
  HonbuSparql *sparql;
  GSocket *socket;
  GTlsCertificate *certificate;
  char *url;
  GMainContext *context;
  GThread *thread;
  gboolean stopping; /* atomic */

  /* The hub's thread alone uses these. */
  HonbuStore *doorkeeper;
  HonbuNews *news;
  HonbuThrottle *users;
  HonbuThrottle *strangers; /* by address */
  guint n_working;
};

/* One request and its answer. It belongs to the message. */
typedef struct
{
  HonbuHub *hub;
  HonbuRequest request;
  HonbuResponse response;
  char *address;
  gboolean compressed;
  gboolean may_compress;
  gboolean abandoned;
} Exchange;

static void
exchange_free (gpointer data)
{
  Exchange *exchange = data;

  honbu_request_clear (&exchange->request);
  honbu_response_clear (&exchange->response);
  g_free (exchange->address);
  g_free (exchange);
}

static void
respond (SoupServerMessage *message, const HonbuResponse *response)
{
  SoupMessageHeaders *headers = soup_server_message_get_response_headers (message);

  soup_server_message_set_status (message, response->status, NULL);
  soup_message_headers_replace (headers, "X-Content-Type-Options", "nosniff");

  /* QGIS would keep a reply on its disk for a day, and show it to any user. */
  soup_message_headers_replace (headers, "Cache-Control", "no-store, no-cache");
  if (response->status == SOUP_STATUS_UNAUTHORIZED)
    soup_message_headers_replace (headers, "WWW-Authenticate",
                                  "Basic realm=\"Honbu\", charset=\"UTF-8\"");

  if (response->status == HONBU_STATUS_TOO_MANY_REQUESTS)
    soup_message_headers_replace (headers, "Retry-After", "1");

  if (response->new_session != NULL)
    {
      g_autofree char *cookie = g_strdup_printf (
          HONBU_SESSION_COOKIE "=%s; Path=/; HttpOnly; SameSite=Strict", response->new_session);

      soup_message_headers_replace (headers, "Set-Cookie", cookie);
    }

  if (response->body != NULL)
    {
      soup_message_headers_replace (headers, "Content-Type", response->media_type);
      soup_message_body_append_bytes (soup_server_message_get_response_body (message),
                                      response->body);
    }
}

/* Answers before the body has been read; what still arrives of it is thrown away. */
static void
turn_away (SoupServerMessage *message, const GError *error)
{
  g_auto (HonbuResponse) response = { 0 };

  honbu_response_set_fault (&response, error);
  if (g_error_matches (error, HONBU_ERROR, HONBU_ERROR_DENIED))
    response.status = SOUP_STATUS_UNAUTHORIZED;

  soup_message_body_set_accumulate (soup_server_message_get_request_body (message), FALSE);
  respond (message, &response);
}

static void
check_size (SoupServerMessage *message, goffset bytes)
{
  if (bytes <= (goffset) MAX_BODY_BYTES
      || soup_server_message_get_status (message) != SOUP_STATUS_NONE)
    return;

  g_autofree char *limit = g_format_size_full (MAX_BODY_BYTES, G_FORMAT_SIZE_IEC_UNITS);
  g_autoptr (GError) error = g_error_new (HONBU_ERROR, HONBU_ERROR_TOO_LARGE,
                                          _("The request is larger than the limit of %s"), limit);

  turn_away (message, error);
}

static void
got_chunk_cb (SoupServerMessage *message)
{
  check_size (message, soup_server_message_get_request_body (message)->length);
}

static void
finished_cb (Exchange *exchange)
{
  exchange->abandoned = TRUE;
}

static char *
find_session_cookie (SoupMessageHeaders *headers)
{
  const char *header = soup_message_headers_get_one (headers, "Cookie");
  g_autoptr (GHashTable) cookies = header != NULL ? soup_header_parse_semi_param_list (header)
                                                  : NULL;

  return cookies != NULL ? g_strdup (g_hash_table_lookup (cookies, HONBU_SESSION_COOKIE)) : NULL;
}

static void
note_stranger_worker (GTask *task, gpointer workspace, gpointer address, GCancellable *cancellable)
{
  HonbuStore *store = honbu_workspace_borrow (workspace, NULL);

  if (store != NULL)
    {
      honbu_admin_note_stranger (store, address);
      honbu_workspace_hand_back (workspace, store);
    }
  g_task_return_boolean (task, TRUE);
}

static void
stranger_noted_cb (GObject *source, GAsyncResult *result, gpointer self)
{
  ((HonbuHub *) self)->n_working--;
}

/* A browser adds a remembered Basic login to a form that any site makes it post. */
static gboolean
is_from_a_web_page (SoupServerMessage *message)
{
  SoupMessageHeaders *headers = soup_server_message_get_request_headers (message);

  return soup_message_headers_get_one (headers, "Origin") != NULL
         && !honbu_routes_is_bearer (soup_message_headers_get_one (headers, "Authorization"));
}

/* Wrong tokens from an address never shut out a right one from there. */
static HonbuUser *
admit (HonbuHub *self, SoupServerMessage *message, GError **error)
{
  const char *address = soup_server_message_get_remote_host (message);
  g_autoptr (GError) refusal = NULL;
  g_autoptr (HonbuUser) user = honbu_routes_authenticate (
      self->doorkeeper,
      soup_message_headers_get_one (soup_server_message_get_request_headers (message),
                                    "Authorization"),
      &refusal);

  if (user != NULL && is_from_a_web_page (message))
    return honbu_fail_null (error, HONBU_ERROR_DENIED,
                            _("Send a token, as “Authorization: Bearer TOKEN”"));
  if (user != NULL)
    return honbu_throttle_take (self->users, user->name, error) ? g_steal_pointer (&user) : NULL;
  if (!honbu_throttle_take (self->strangers, address, error))
    return NULL;

  g_autoptr (GTask) task = g_task_new (self->workspace, NULL, stranger_noted_cb, self);

  self->n_working++;
  g_task_set_task_data (task, g_strdup (address), g_free);
  g_task_run_in_thread (task, note_stranger_worker);
  g_propagate_error (error, g_steal_pointer (&refusal));
  return NULL;
}

static void
got_headers_cb (SoupServer *server,
                SoupServerMessage *message,
                const char *path,
                GHashTable *query,
                gpointer user_data)
{
  HonbuHub *self = user_data;
  SoupMessageHeaders *headers = soup_server_message_get_request_headers (message);
  g_autoptr (GError) error = NULL;

  /* libsoup 3.2 never lets go of an idle connection that the client has closed. */
  soup_message_headers_replace (soup_server_message_get_response_headers (message), "Connection",
                                "close");

  if (g_str_equal (path, HEALTH_ROUTE))
    {
      soup_message_body_set_accumulate (soup_server_message_get_request_body (message), FALSE);
      soup_server_message_set_response (message, "text/plain", SOUP_MEMORY_STATIC, "ok\n", 3);
      soup_server_message_set_status (message, SOUP_STATUS_OK, NULL);
      return;
    }

  GUri *uri = soup_server_message_get_uri (message);
  gboolean is_public = honbu_routes_is_public (soup_server_message_get_method (message), path,
                                               g_uri_get_query (uri));
  HonbuUser *user = is_public ? NULL : admit (self, message, &error);

  if (error != NULL)
    {
      turn_away (message, error);
      return;
    }

  Exchange *exchange = g_new0 (Exchange, 1);

  exchange->hub = self;
  exchange->request = (HonbuRequest){ user, g_strdup (soup_server_message_get_method (message)),
                                      g_strdup (path), find_session_cookie (headers) };
  exchange->address = g_strdup (soup_server_message_get_remote_host (message));
  exchange->compressed = soup_message_headers_header_contains (headers, "Content-Encoding", "gzip");
  exchange->may_compress = soup_message_headers_header_contains (headers, "Accept-Encoding",
                                                                 "gzip");
  exchange->request.bearer = honbu_routes_is_bearer (
      soup_message_headers_get_one (headers, "Authorization"));
  exchange->request.accept = g_strdup (soup_message_headers_get_list (headers, "Accept"));
  exchange->request.media_type = g_strdup (soup_message_headers_get_content_type (headers, NULL));
  exchange->request.agent = g_strdup (soup_message_headers_get_one (headers, "User-Agent"));
  exchange->request.query = g_strdup (g_uri_get_query (uri));
  exchange->request.sparql = self->sparql;
  exchange->request.base_url = honbu_base_url_find (headers, uri, self->certificate != NULL);
  g_object_set_data_full (G_OBJECT (message), EXCHANGE_KEY, exchange, exchange_free);
  g_signal_connect (message, "got-chunk", G_CALLBACK (got_chunk_cb), NULL);
  g_signal_connect_swapped (message, "finished", G_CALLBACK (finished_cb), exchange);
  check_size (message, soup_message_headers_get_content_length (headers));
}

static gboolean
inflate_request (Exchange *exchange, GError **error)
{
  if (!exchange->compressed)
    return TRUE;

  g_autoptr (GBytes) packed = exchange->request.body;

  exchange->request.body = honbu_gzip_inflate (packed, MAX_BODY_BYTES, error);
  return exchange->request.body != NULL;
}

static void
deflate_response (Exchange *exchange)
{
  HonbuResponse *response = &exchange->response;

  exchange->compressed = exchange->may_compress
                         && honbu_gzip_is_worthwhile (response->body, response->media_type);
  if (!exchange->compressed)
    return;

  g_autoptr (GBytes) plain = response->body;

  response->body = honbu_gzip_deflate (plain);
}

static void
answer_worker (GTask *task, gpointer source, gpointer task_data, GCancellable *cancellable)
{
  Exchange *exchange = task_data;
  g_autoptr (GError) error = NULL;
  HonbuStore *store = inflate_request (exchange, &error)
                          ? honbu_workspace_borrow (exchange->hub->workspace, &error)
                          : NULL;

  if (store != NULL)
    {
      honbu_admin_answer (store, exchange->hub->sessions, &exchange->request, exchange->address,
                          &exchange->response);
      honbu_workspace_hand_back (exchange->hub->workspace, store);
    }
  else
    honbu_response_set_fault (&exchange->response, error);

  deflate_response (exchange);

  g_task_return_boolean (task, TRUE);
}

static void
answered_cb (GObject *source, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (SoupServerMessage) message = user_data;
  Exchange *exchange = g_task_get_task_data (G_TASK (result));

  exchange->hub->n_working--;
  honbu_news_check (exchange->hub->news);
  if (exchange->abandoned)
    return;

  if (exchange->compressed)
    soup_message_headers_replace (soup_server_message_get_response_headers (message),
                                  "Content-Encoding", "gzip");

  respond (message, &exchange->response);
  soup_server_message_unpause (message);
}

static void
got_body_cb (SoupServer *server,
             SoupServerMessage *message,
             const char *path,
             GHashTable *query,
             gpointer user_data)
{
  Exchange *exchange = g_object_get_data (G_OBJECT (message), EXCHANGE_KEY);

  if (g_str_equal (path, HONBU_NEWS_ROUTE))
    {
      honbu_news_await (exchange->hub->news, message,
                        query != NULL ? g_hash_table_lookup (query, "after") : NULL);
      return;
    }

  g_autoptr (GTask) task = g_task_new (NULL, NULL, answered_cb, g_object_ref (message));

  exchange->request.body = soup_message_body_flatten (
      soup_server_message_get_request_body (message));
  exchange->hub->n_working++;
  soup_server_message_pause (message);
  g_task_set_task_data (task, exchange, NULL);
  g_task_run_in_thread (task, answer_worker);
}

/* libsoup 3.2 leaks the socket of each connection that it accepts itself. */
static gboolean
incoming_cb (GSocket *listener, GIOCondition condition, gpointer server)
{
  g_autoptr (GSocket) socket = g_socket_accept (listener, NULL, NULL);
  g_autoptr (GSocketAddress) local = socket != NULL ? g_socket_get_local_address (socket, NULL)
                                                    : NULL;
  g_autoptr (GSocketAddress) remote = socket != NULL ? g_socket_get_remote_address (socket, NULL)
                                                     : NULL;

  if (local == NULL || remote == NULL)
    return G_SOURCE_CONTINUE;

  g_autoptr (GSocketConnection) connection = g_socket_connection_factory_create_connection (socket);

  GTlsCertificate *certificate = soup_server_get_tls_certificate (server);
  g_autoptr (GIOStream) stream = certificate != NULL ? g_tls_server_connection_new (
                                     G_IO_STREAM (connection), certificate, NULL)
                                                     : g_object_ref (G_IO_STREAM (connection));

  g_socket_set_timeout (socket, SILENCE_SECONDS);
  if (stream != NULL)
    soup_server_accept_iostream (server, stream, local, remote, NULL);
  return G_SOURCE_CONTINUE;
}

static gpointer
serve_thread (gpointer data)
{
  HonbuHub *self = data;

  g_main_context_push_thread_default (self->context);

  SoupServer *server = soup_server_new ("server-header", "Honbu", NULL);
  g_autoptr (GSource) listener = g_socket_create_source (self->socket, G_IO_IN, NULL);

  self->news = honbu_news_new (self->doorkeeper);
  if (self->certificate != NULL)
    soup_server_set_tls_certificate (server, self->certificate);
  soup_server_add_early_handler (server, NULL, got_headers_cb, self, NULL);
  soup_server_add_handler (server, NULL, got_body_cb, self, NULL);
  g_source_set_callback (listener, G_SOURCE_FUNC (incoming_cb), server, NULL);
  g_source_attach (listener, self->context);

  while (!g_atomic_int_get (&self->stopping) || self->n_working > 0)
    g_main_context_iteration (self->context, TRUE);

  g_source_destroy (listener);
  honbu_news_free (self->news);
  soup_server_disconnect (server);
  g_object_unref (server);
  while (g_main_context_iteration (self->context, FALSE))
    continue;

  g_main_context_pop_thread_default (self->context);
  return NULL;
}

static GSocketAddress *
parse_address (const char *listen, GError **error)
{
  g_autoptr (GSocketConnectable) parsed = g_network_address_parse (listen, HONBU_HUB_DEFAULT_PORT,
                                                                   NULL);
  const char *host = parsed != NULL ? g_network_address_get_hostname (G_NETWORK_ADDRESS (parsed))
                                    : "";
  g_autoptr (GInetAddress) address = g_inet_address_new_from_string (
      g_str_equal (host, "localhost") ? "127.0.0.1" : host);

  if (address == NULL)
    return honbu_fail_null (error, HONBU_ERROR_INVALID,
                            _("“%s” is not an IP address and port, such as 127.0.0.1:8750"),
                               listen);
  return g_inet_socket_address_new (address,
                                    g_network_address_get_port (G_NETWORK_ADDRESS (parsed)));
}

static GSocket *
open_socket (const char *listen, GError **error)
{
  g_autoptr (GSocketAddress) address = parse_address (listen, error);
  g_autoptr (GSocket) socket = address != NULL
                                   ? g_socket_new (g_socket_address_get_family (address),
                                                   G_SOCKET_TYPE_STREAM, G_SOCKET_PROTOCOL_TCP,
                                                   error)
                                   : NULL;

  if (socket == NULL)
    return NULL;

  g_socket_set_blocking (socket, FALSE);
  g_socket_set_listen_backlog (socket, LISTEN_BACKLOG);
  return g_socket_bind (socket, address, TRUE, error) && g_socket_listen (socket, error)
             ? g_steal_pointer (&socket)
             : NULL;
}

HonbuHub *
honbu_hub_start (HonbuWorkspace *workspace, const HonbuHubOptions *options, GError **error)
{
  g_autoptr (GSocket) socket = open_socket (options->listen, error);
  g_autoptr (GSocketAddress) address = socket != NULL ? g_socket_get_local_address (socket, error)
                                                      : NULL;
  HonbuStore *doorkeeper = address != NULL ? honbu_workspace_borrow (workspace, error) : NULL;

  if (doorkeeper == NULL)
    return NULL;

  g_autofree char *authority = g_socket_connectable_to_string (G_SOCKET_CONNECTABLE (address));
  HonbuHub *self = g_new0 (HonbuHub, 1);

  self->workspace = g_object_ref (workspace);
  self->sessions = honbu_sessions_new ();
  self->sparql = honbu_sparql_new ();
  self->socket = g_steal_pointer (&socket);
  g_set_object (&self->certificate, options->certificate);
  self->url = g_strconcat (self->certificate != NULL ? "https://" : "http://", authority, NULL);
  self->users = honbu_throttle_new (options->rate > 0 ? options->rate : HONBU_HUB_DEFAULT_RATE);
  self->strangers = honbu_throttle_new (REFUSALS_PER_SECOND);
  self->doorkeeper = doorkeeper;
  self->context = g_main_context_new ();
  self->thread = g_thread_new ("hub", serve_thread, self);
  return self;
}

void
honbu_hub_stop (HonbuHub *self)
{
  g_atomic_int_set (&self->stopping, TRUE);
  g_main_context_wakeup (self->context);
  g_thread_join (self->thread);

  honbu_workspace_hand_back (self->workspace, self->doorkeeper);
  g_main_context_unref (self->context);
  g_object_unref (self->socket);
  g_object_unref (self->workspace);
  honbu_sessions_free (self->sessions);
  honbu_sparql_free (self->sparql);
  honbu_throttle_free (self->users);
  honbu_throttle_free (self->strangers);
  g_clear_object (&self->certificate);
  g_free (self->url);
  g_free (self);
}

const char *
honbu_hub_get_url (const HonbuHub *self)
{
  return self->url;
}

/* Each edit is a session of its own, so that ending one leaves another's lock alone. */
static HonbuCaller
get_own_caller (const HonbuRecord *record)
{
  return (HonbuCaller){ honbu_environment_get_author (), record->id, g_get_monotonic_time (),
                        .at_hub = TRUE };
}

char *
honbu_hub_lock (const HonbuHub *self, const HonbuRecord *record)
{
  HonbuCaller caller = get_own_caller (record);
  g_autofree char *lock_id = honbu_sessions_lock (self->sessions, &caller, record);

  return lock_id == NULL ? honbu_sessions_dup_holder (self->sessions, &caller, record->id) : NULL;
}

void
honbu_hub_unlock (const HonbuHub *self, const HonbuRecord *record)
{
  HonbuCaller caller = get_own_caller (record);

  honbu_sessions_unlock (self->sessions, &caller, NULL);
}
