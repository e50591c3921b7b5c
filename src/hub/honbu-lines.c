/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "hub/honbu-lines.h"

#include <glib-unix.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/epoll.h>
#include <sys/resource.h>

#define LINE_KEY "honbu-line"
#define MAX_OPEN_FILES 65536
#define EVENTS_AT_ONCE 32
#define SWEEP_SECONDS 5

/* A laptop that loses its link never says so. */
#define SILENCE_SECONDS 120

/* For the workspace's files, and whatever else the process does. */
#define SPARE_FILES 256

/* Each request that follows at once on another is read through one more of libsoup's buffers. */
#define MAX_BUFFERS 16

struct HonbuLines
{
  SoupServer *server;
  int poller;
  GQueue waiting; /* of Line, the longest first */
  guint max_waiting;
  GSource *sources[3];
};

typedef struct
{
  HonbuLines *lines;
  GSocket *socket;
  GIOStream *stream;
  guint n_buffers;
  gint64 deadline;
  GList link;
} Line;

static void
line_free (gpointer data)
{
  Line *line = data;

  g_object_unref (line->stream);
  g_object_unref (line->socket);
  g_free (line);
}

/* Closing the socket first keeps TLS from waiting to say goodbye. */
static void
hang_up (Line *line)
{
  g_socket_close (line->socket, NULL);
  line_free (line);
}

static Line *
stop_waiting (Line *line)
{
  epoll_ctl (line->lines->poller, EPOLL_CTL_DEL, g_socket_get_fd (line->socket), NULL);
  g_queue_unlink (&line->lines->waiting, &line->link);
  return line;
}

static void
start_waiting (Line *line)
{
  HonbuLines *self = line->lines;
  struct epoll_event event = { EPOLLIN, { .ptr = line } };

  if (epoll_ctl (self->poller, EPOLL_CTL_ADD, g_socket_get_fd (line->socket), &event) != 0)
    {
      hang_up (line);
      return;
    }

  line->n_buffers = 0;
  line->deadline = g_get_monotonic_time () + SILENCE_SECONDS * G_TIME_SPAN_SECOND;
  line->link = (GList){ line };
  g_queue_push_tail_link (&self->waiting, &line->link);
  if (self->waiting.length > self->max_waiting)
    hang_up (stop_waiting (g_queue_peek_head (&self->waiting)));
}

/* The line goes with its address, which is all that a message tells of its connection. */
static void
lend (Line *line, GIOStream *stream)
{
  g_autoptr (GSocketAddress) local = g_socket_get_local_address (line->socket, NULL);
  g_autoptr (GSocketAddress) peer = g_socket_get_remote_address (line->socket, NULL);
  char byte = 0;

  if (local == NULL || peer == NULL
      || (stream == line->stream
          && recv (g_socket_get_fd (line->socket), &byte, 1, MSG_PEEK | MSG_DONTWAIT) == 0))
    {
      hang_up (line);
      return;
    }

  /* The socket keeps the address that it gave, and the line keeps the socket. */
  g_autoptr (GSocketAddress) remote = g_inet_socket_address_new (
      g_inet_socket_address_get_address (G_INET_SOCKET_ADDRESS (peer)),
      g_inet_socket_address_get_port (G_INET_SOCKET_ADDRESS (peer)));

  g_object_set_data_full (G_OBJECT (remote), LINE_KEY, line, line_free);
  soup_server_accept_iostream (line->lines->server, stream, local, remote, NULL);
}

static gboolean
readable_cb (int poller, GIOCondition condition, gpointer data)
{
  struct epoll_event events[EVENTS_AT_ONCE];
  int count = epoll_wait (poller, events, EVENTS_AT_ONCE, 0);

  for (int i = 0; i < count; i++)
    stop_waiting (events[i].data.ptr);
  for (int i = 0; i < count; i++)
    lend (events[i].data.ptr, ((Line *) events[i].data.ptr)->stream);
  return G_SOURCE_CONTINUE;
}

static void
take_in (HonbuLines *self, GSocket *socket)
{
  g_autoptr (GSocketConnection) connection = g_socket_connection_factory_create_connection (socket);
  GTlsCertificate *certificate = soup_server_get_tls_certificate (self->server);
  GIOStream *stream = certificate != NULL ? g_tls_server_connection_new (G_IO_STREAM (connection),
                                                                         certificate, NULL)
                                          : g_object_ref (G_IO_STREAM (connection));

  g_socket_set_timeout (socket, SILENCE_SECONDS);

  /* A reply's body would otherwise wait for its headers to be acknowledged. */
  g_socket_set_option (socket, IPPROTO_TCP, TCP_NODELAY, TRUE, NULL);
  if (stream != NULL)
    start_waiting (g_memdup2 (&(Line){ self, g_object_ref (socket), stream }, sizeof (Line)));
}

static gboolean
incoming_cb (GSocket *listener, GIOCondition condition, gpointer data)
{
  HonbuLines *self = data;
  g_autoptr (GError) error = NULL;

  for (guint i = 0; i < EVENTS_AT_ONCE && error == NULL; i++)
    {
      g_autoptr (GSocket) socket = g_socket_accept (listener, NULL, &error);

      if (socket != NULL)
        take_in (self, socket);
    }

  if (!g_error_matches (error, G_IO_ERROR, G_IO_ERROR_TOO_MANY_OPEN_FILES))
    return G_SOURCE_CONTINUE;

  if (self->waiting.length > 0)
    hang_up (stop_waiting (g_queue_peek_head (&self->waiting)));
  else
    g_usleep (G_TIME_SPAN_MILLISECOND);
  return G_SOURCE_CONTINUE;
}

static gboolean
sweep_cb (gpointer data)
{
  HonbuLines *self = data;

  while (self->waiting.length > 0
         && ((Line *) g_queue_peek_head (&self->waiting))->deadline < g_get_monotonic_time ())
    hang_up (stop_waiting (g_queue_peek_head (&self->waiting)));
  return G_SOURCE_CONTINUE;
}

static void
wrote_body_cb (SoupServerMessage *message)
{
  Line *line = g_object_steal_data (G_OBJECT (soup_server_message_get_remote_address (message)),
                                    LINE_KEY);
  g_autoptr (GIOStream) buffered = soup_server_message_steal_connection (message);

  if (buffered == NULL)
    hang_up (line);
  else if (g_pollable_input_stream_is_readable (
               G_POLLABLE_INPUT_STREAM (g_io_stream_get_input_stream (buffered))))
    {
      line->n_buffers++;
      lend (line, buffered);
    }
  else
    start_waiting (line);
}

static guint
raise_file_limit (void)
{
  struct rlimit limit = { 0 };

  getrlimit (RLIMIT_NOFILE, &limit);
  limit.rlim_cur = MAX (limit.rlim_cur, MIN (limit.rlim_max, MAX_OPEN_FILES));
  setrlimit (RLIMIT_NOFILE, &limit);
  return (guint) CLAMP (limit.rlim_cur, (rlim_t) 2 * SPARE_FILES, MAX_OPEN_FILES);
}

HonbuLines *
honbu_lines_new (GSocket *listener, SoupServer *server)
{
  HonbuLines *self = g_new0 (HonbuLines, 1);
  const GSourceFunc callbacks[] = { G_SOURCE_FUNC (incoming_cb), G_SOURCE_FUNC (readable_cb),
                                    sweep_cb };

  self->server = server;
  self->max_waiting = (raise_file_limit () - SPARE_FILES) / 2;
  self->poller = epoll_create1 (EPOLL_CLOEXEC);
  self->sources[0] = g_socket_create_source (listener, G_IO_IN, NULL);
  self->sources[1] = g_unix_fd_source_new (self->poller, G_IO_IN);
  self->sources[2] = g_timeout_source_new_seconds (SWEEP_SECONDS);
  for (gsize i = 0; i < G_N_ELEMENTS (self->sources); i++)
    {
      g_source_set_callback (self->sources[i], callbacks[i], self, NULL);
      g_source_attach (self->sources[i], g_main_context_get_thread_default ());
    }
  return self;
}

void
honbu_lines_free (HonbuLines *self)
{
  for (gsize i = 0; i < G_N_ELEMENTS (self->sources); i++)
    {
      g_source_destroy (self->sources[i]);
      g_source_unref (self->sources[i]);
    }
  while (self->waiting.length > 0)
    hang_up (stop_waiting (g_queue_peek_head (&self->waiting)));
  close (self->poller);
  g_free (self);
}

void
honbu_lines_announce_close (SoupServerMessage *message)
{
  soup_message_headers_replace (soup_server_message_get_response_headers (message), "Connection",
                                "close");
}

void
honbu_lines_keep_alive (SoupServerMessage *message)
{
  const Line *line = g_object_get_data (G_OBJECT (soup_server_message_get_remote_address (message)),
                                        LINE_KEY);

  if (line->n_buffers == MAX_BUFFERS
      || soup_server_message_get_http_version (message) != SOUP_HTTP_1_1
      || g_str_equal (soup_server_message_get_method (message), SOUP_METHOD_HEAD)
      || soup_message_headers_header_contains (soup_server_message_get_request_headers (message),
                                               "Connection", "close"))
    {
      honbu_lines_announce_close (message);
      return;
    }

  soup_message_headers_remove (soup_server_message_get_response_headers (message), "Connection");
  g_signal_connect (message, "wrote-body", G_CALLBACK (wrote_body_cb), NULL);
}
