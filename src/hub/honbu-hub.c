/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "hub/honbu-hub.h"

#include <glib/gi18n.h>
#include <libsoup/soup.h>

#include "hub/honbu-base-url.h"
#include "hub/honbu-lines.h"
#include "hub/honbu-news.h"
#include "hub/honbu-throttle.h"
#include "hub/honbu-workers.h"
#include "model/honbu-environment.h"
#include "model/honbu-error.h"
#include "protocol/honbu-fault.h"
#include "store/honbu-blobs.h"
#include "store/honbu-shared.h"

#define MAX_BODY_BYTES HONBU_BLOB_MAX_BYTES
#define HEALTH_ROUTE "/health"
#define PULL_ROUTE "/platform/GetSummaryAll"
#define EXCHANGE_KEY "honbu-exchange"
#define LISTEN_BACKLOG 1024
#define LAST_ROUNDS 4
#define REFUSALS_PER_SECOND 5

/* libsoup stays with one connection for as long as that keeps up. After this much, others go. */
#define SLICE_BYTES ((gsize) 256 * 1024)

struct HonbuHub
{
  HonbuWorkspace *workspace;
  HonbuSessions *sessions;
  HonbuSparql *sparql;
  HonbuBlocks *blocks;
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
  HonbuWorkers *workers;
};

/* One request and its answer. It belongs to the message. */
typedef struct
{
  HonbuErrand errand;
  HonbuHub *hub;
  SoupServerMessage *message;
  gint64 arrived;
  gboolean abandoned;
} Exchange;

static void
exchange_free (gpointer data)
{
  honbu_errand_clear (data);
  g_free (data);
}

static void
let_others_go (SoupServerMessage *message)
{
  soup_server_message_pause (message);
  soup_server_message_unpause (message);
}

static void
set_body (SoupServerMessage *message, GBytes *body)
{
  gsize length = g_bytes_get_size (body);

  for (gsize start = 0; start < length; start += SLICE_BYTES)
    {
      g_autoptr (GBytes) slice = g_bytes_new_from_bytes (body, start,
                                                         MIN (SLICE_BYTES, length - start));

      soup_message_body_append_bytes (soup_server_message_get_response_body (message), slice);
    }
  if (length > SLICE_BYTES)
    g_signal_connect (message, "wrote-chunk", G_CALLBACK (let_others_go), NULL);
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

  if (response->status == HONBU_STATUS_TOO_MANY_REQUESTS
      || response->status == SOUP_STATUS_SERVICE_UNAVAILABLE)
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
      set_body (message, response->body);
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

  honbu_lines_announce_close (message);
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
got_chunk_cb (SoupServerMessage *message, GBytes *chunk, HonbuErrand *errand)
{
  gsize before = errand->n_bytes;

  errand->n_bytes += g_bytes_get_size (chunk);
  check_size (message, (goffset) errand->n_bytes);
  if (soup_server_message_get_status (message) == SOUP_STATUS_NONE)
    g_ptr_array_add (errand->chunks, g_bytes_ref (chunk));
  if (before / SLICE_BYTES != errand->n_bytes / SLICE_BYTES)
    let_others_go (message);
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
  if (refusal->code == HONBU_ERROR_UNREACHABLE)
    return honbu_fail_null (error, refusal->code, "%s", refusal->message);
  if (!honbu_throttle_take (self->strangers, address, error))
    return NULL;

  honbu_workers_note_stranger (self->workers, address);
  g_propagate_error (error, g_steal_pointer (&refusal));
  return NULL;
}

static void
tell_health (const HonbuHub *self, SoupServerMessage *message)
{
  gboolean healthy = honbu_store_is_healthy (self->doorkeeper);
  const char *text = healthy ? "ok\n" : "no database\n";

  honbu_lines_keep_alive (message);
  soup_server_message_set_response (message, "text/plain", SOUP_MEMORY_STATIC, text, strlen (text));
  soup_server_message_set_status (message,
                                  healthy ? SOUP_STATUS_OK : SOUP_STATUS_SERVICE_UNAVAILABLE, NULL);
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

  soup_message_body_set_accumulate (soup_server_message_get_request_body (message), FALSE);

  /* Unless honbu_lines_keep_alive() takes it back. "100 Continue" would go out with it. */
  if (soup_message_headers_get_expectations (headers) != SOUP_EXPECTATION_CONTINUE)
    honbu_lines_announce_close (message);

  if (g_str_equal (path, HEALTH_ROUTE))
    {
      tell_health (self, message);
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
  HonbuErrand *errand = &exchange->errand;

  exchange->hub = self;
  exchange->message = message;
  errand->chunks = g_ptr_array_new_with_free_func ((GDestroyNotify) g_bytes_unref);
  errand->request = (HonbuRequest){ user, g_strdup (soup_server_message_get_method (message)),
                                    g_strdup (path), find_session_cookie (headers) };
  errand->address = g_strdup (soup_server_message_get_remote_host (message));
  errand->compressed = soup_message_headers_header_contains (headers, "Content-Encoding", "gzip");
  errand->may_compress = soup_message_headers_header_contains (headers, "Accept-Encoding", "gzip");
  errand->request.bearer = honbu_routes_is_bearer (
      soup_message_headers_get_one (headers, "Authorization"));
  errand->request.accept = g_strdup (soup_message_headers_get_list (headers, "Accept"));
  errand->request.media_type = g_strdup (soup_message_headers_get_content_type (headers, NULL));
  errand->request.agent = g_strdup (soup_message_headers_get_one (headers, "User-Agent"));
  errand->request.query = g_strdup (g_uri_get_query (uri));
  errand->request.sparql = self->sparql;
  errand->request.blocks = self->blocks;
  errand->request.base_url = honbu_base_url_find (headers, uri, self->certificate != NULL);
  g_object_set_data_full (G_OBJECT (message), EXCHANGE_KEY, exchange, exchange_free);
  g_signal_connect (message, "got-chunk", G_CALLBACK (got_chunk_cb), errand);
  g_signal_connect_swapped (message, "finished", G_CALLBACK (finished_cb), exchange);
  check_size (message, soup_message_headers_get_content_length (headers));
}

static void
answered_cb (HonbuErrand *errand)
{
  const Exchange *exchange = (Exchange *) errand;
  g_autoptr (SoupServerMessage) message = exchange->message;

  /* A large write is slow whatever else goes on. */
  if (errand->response.n_changed > 0)
    honbu_news_note_write (exchange->hub->news, errand->response.n_changed == 1
                                                    ? g_get_monotonic_time () - exchange->arrived
                                                    : 0);
  if (exchange->abandoned)
    return;

  if (errand->compressed)
    soup_message_headers_replace (soup_server_message_get_response_headers (message),
                                  "Content-Encoding", "gzip");

  respond (message, &errand->response);
  soup_server_message_unpause (message);
}

static void
hand_to_workers (SoupServerMessage *message)
{
  Exchange *exchange = g_object_get_data (G_OBJECT (message), EXCHANGE_KEY);

  /* A hub that is stopping takes on no more, or under load it would never be done. */
  if (g_atomic_int_get (&exchange->hub->stopping))
    return;

  g_object_ref (message);
  exchange->arrived = g_get_monotonic_time ();
  exchange->errand.answered = answered_cb;
  honbu_workers_answer (exchange->hub->workers, &exchange->errand);
}

static void
got_body_cb (SoupServer *server,
             SoupServerMessage *message,
             const char *path,
             GHashTable *query,
             gpointer user_data)
{
  Exchange *exchange = g_object_get_data (G_OBJECT (message), EXCHANGE_KEY);

  honbu_lines_keep_alive (message);
  if (g_str_equal (path, HONBU_NEWS_ROUTE))
    {
      honbu_news_await (exchange->hub->news, message,
                        query != NULL ? g_hash_table_lookup (query, "after") : NULL);
      return;
    }

  soup_server_message_pause (message);
  if (g_str_equal (path, PULL_ROUTE))
    honbu_news_pace_pull (exchange->hub->news, message, hand_to_workers);
  else
    hand_to_workers (message);
}

static gpointer
serve_thread (gpointer data)
{
  HonbuHub *self = data;

  g_main_context_push_thread_default (self->context);

  SoupServer *server = soup_server_new ("server-header", "Honbu", NULL);
  HonbuLines *lines = honbu_lines_new (self->socket, server);

  self->workers = honbu_workers_new (self->workspace, self->sessions);
  self->news = honbu_news_new (self->doorkeeper);
  if (self->certificate != NULL)
    soup_server_set_tls_certificate (server, self->certificate);
  soup_server_add_early_handler (server, NULL, got_headers_cb, self, NULL);
  soup_server_add_handler (server, NULL, got_body_cb, self, NULL);

  while (!g_atomic_int_get (&self->stopping) || honbu_workers_are_busy (self->workers))
    g_main_context_iteration (self->context, TRUE);

  /* The last answers go out, as far as they can at once. */
  for (guint i = 0; i < LAST_ROUNDS || honbu_workers_are_busy (self->workers); i++)
    g_main_context_iteration (self->context, i >= LAST_ROUNDS);

  honbu_news_free (self->news);
  soup_server_disconnect (server);
  honbu_lines_free (lines);
  honbu_workers_free (self->workers);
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
  self->blocks = honbu_blocks_new ();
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
  honbu_blocks_free (self->blocks);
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
