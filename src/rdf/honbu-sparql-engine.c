/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "rdf/honbu-sparql-engine.h"

#include <errno.h>
#include <gio/gunixfdmessage.h>
#include <glib/gi18n.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "honbu-resources.h"
#include "model/honbu-error.h"
#include "model/honbu-json.h"
#include "model/honbu-text.h"

#define PYTHON "/usr/bin/python3"
#define MODULES "/org/honbu/Honbu/sparql/"
/* The modules come as the first line of input, so that nothing need be installed beside us. */
#define LOADER                                                                                     \
  "import json, sys, types\n"                                                                      \
  "for name, source in json.loads(sys.stdin.buffer.readline()):\n"                                 \
  "    module = sys.modules[name] = types.ModuleType(name)\n"                                      \
  "    exec(compile(source, name, 'exec'), vars(module))\n"                                        \
  "module.main()  # Honbu's SPARQL engine"
#define SOCKETS_FD 3
#define BUFFER_BYTES 65536
#define SILENCE_SECONDS 120
#define CAUSE_CHARS 300

struct HonbuEngine
{
  HonbuStatements statements;
  GSubprocess *process;
  GSocket *commands;
  GSocket *sockets;
  GString *line;
};

/* Returns our end. Unlike a pipe's, it raises no SIGPIPE. */
static GSocket *
open_pair (int *their_end, GError **error)
{
  int ends[2];

  if (socketpair (AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
    return honbu_fail_null (error, HONBU_ERROR_UNREACHABLE, "%s", g_strerror (errno));

  GSocket *socket = g_socket_new_from_fd (ends[0], NULL);

  g_socket_set_timeout (socket, SILENCE_SECONDS);
  *their_end = ends[1];
  return socket;
}

static gboolean
fail_stopped (GError **error)
{
  return honbu_fail (error, HONBU_ERROR_UNREACHABLE,
                     _("The SPARQL engine has stopped. It needs the package python3-rdflib"));
}

static void
add_cb (HonbuStatements *out, const char *subject, const char *predicate, const HonbuTerm *object)
{
  GString *line = ((HonbuEngine *) out)->line;
  g_autofree char *language = object->language != NULL ? g_ascii_strdown (object->language, -1)
                                                       : NULL;
  const char *datatype = object->datatype != NULL && honbu_rdf_is_iri (object->datatype)
                                 && !g_str_equal (object->datatype, NS_XSD "string")
                             ? object->datatype
                             : "";
  g_autofree char *literal = object->is_resource
                                 ? NULL
                                 : g_strconcat (language != NULL ? "\"@" : "\"",
                                                language != NULL ? language : datatype, " ",
                                                object->text, NULL);

  honbu_json_add_string (line, NULL, subject);
  honbu_json_add_string (line, NULL, predicate);
  honbu_json_add_string (line, NULL, literal != NULL ? literal : object->text);
}

static void
add_list (GString *line, const char *const *texts_or_null)
{
  honbu_json_open (line, NULL, '[');
  for (; texts_or_null != NULL && *texts_or_null != NULL; texts_or_null++)
    honbu_json_add_string (line, NULL, *texts_or_null);
  honbu_json_close (line, ']');
}

static gboolean
send_line (HonbuEngine *self, GError **error)
{
  g_string_append (self->line, "]\n");
  for (gsize done = 0; done < self->line->len;)
    {
      gssize sent = g_socket_send (self->commands, self->line->str + done, self->line->len - done,
                                   NULL, NULL);

      if (sent <= 0)
        return fail_stopped (error);
      done += (gsize) sent;
    }
  return TRUE;
}

/* If that fails, so will whatever is sent next. */
static void
send_modules (HonbuEngine *self)
{
  static const char *const names[] = { "statements", "postings", "expressions",
                                       "solutions",  "results",  "engine" };

  g_string_assign (self->line, "[");
  for (gsize i = 0; i < G_N_ELEMENTS (names); i++)
    {
      g_autofree char *path = g_strconcat (MODULES, names[i], ".py", NULL);
      g_autoptr (GBytes) source = g_resource_lookup_data (honbu_get_resource (), path, 0, NULL);

      add_list (self->line, (const char *[]){ names[i], g_bytes_get_data (source, NULL), NULL });
    }
  send_line (self, NULL);
}

HonbuEngine *
honbu_engine_start (GError **error)
{
  g_autoptr (GSubprocessLauncher) launcher = g_subprocess_launcher_new (
      G_SUBPROCESS_FLAGS_STDOUT_SILENCE);
  int their_end = -1;
  g_autoptr (GSocket) commands = open_pair (&their_end, error);

  if (commands == NULL)
    return NULL;
  g_subprocess_launcher_take_stdin_fd (launcher, their_end);

  g_autoptr (GSocket) sockets = open_pair (&their_end, error);

  if (sockets == NULL)
    return NULL;
  g_subprocess_launcher_take_fd (launcher, their_end, SOCKETS_FD);

  GSubprocess *process = g_subprocess_launcher_spawn (launcher, NULL, PYTHON, "-I", "-c", LOADER,
                                                      NULL);

  if (process == NULL)
    {
      fail_stopped (error);
      return NULL;
    }

  HonbuEngine self = { { add_cb },
                       process,
                       g_steal_pointer (&commands),
                       g_steal_pointer (&sockets),
                       g_string_new (NULL) };

  send_modules (&self);
  return g_memdup2 (&self, sizeof self);
}

void
honbu_engine_stop (HonbuEngine *self)
{
  g_object_unref (self->commands);
  g_object_unref (self->sockets);
  g_subprocess_force_exit (self->process);
  g_subprocess_wait (self->process, NULL, NULL);
  g_object_unref (self->process);
  g_string_free (self->line, TRUE);
  g_free (self);
}

HonbuStatements *
honbu_engine_begin_unit (HonbuEngine *self,
                         const char *key,
                         const char *graph,
                         const char *const *members)
{
  g_string_assign (self->line, "[\"set\"");
  honbu_json_add_string (self->line, NULL, key);
  if (graph != NULL)
    honbu_json_add_string (self->line, NULL, graph);
  else
    honbu_json_add_literal (self->line, NULL, "null");
  add_list (self->line, members);
  honbu_json_open (self->line, NULL, '[');
  return &self->statements;
}

gboolean
honbu_engine_end_unit (HonbuEngine *self, GError **error)
{
  honbu_json_close (self->line, ']');
  return send_line (self, error);
}

GSocket *
honbu_engine_ask (HonbuEngine *self, const HonbuQuery *query, GError **error)
{
  int their_end = -1;
  g_autoptr (GSocket) socket = open_pair (&their_end, error);
  g_autoptr (GSocketControlMessage) message = g_unix_fd_message_new ();

  if (socket == NULL)
    return NULL;
  g_unix_fd_message_append_fd (G_UNIX_FD_MESSAGE (message), their_end, NULL);
  close (their_end);
  g_string_assign (self->line, "[\"ask\"");
  honbu_json_add_string (self->line, NULL, query->text);
  honbu_json_add_string (self->line, NULL, query->format);
  honbu_json_add_number (self->line, NULL, query->seconds);
  add_list (self->line, query->default_graphs);
  add_list (self->line, query->named_graphs);
  if (g_socket_send_message (self->sockets, NULL, &(GOutputVector){ "", 1 }, 1, &message, 1, 0,
                             NULL, NULL)
          <= 0
      && !fail_stopped (error))
    return NULL;
  return send_line (self, error) ? g_steal_pointer (&socket) : NULL;
}

static gboolean
explain (const char *word, const char *detail, GError **error)
{
  g_autofree char *clean = honbu_text_clean (detail);
  g_autofree char *cause = honbu_text_shorten (clean != NULL ? clean : word, CAUSE_CHARS);

  if (g_str_equal (word, "syntax"))
    return honbu_fail (error, HONBU_ERROR_INVALID,
                       _("It is not a SELECT, ASK, CONSTRUCT or DESCRIBE query: %s"), cause);
  if (g_str_equal (word, "prefix"))
    return honbu_fail (error, HONBU_ERROR_INVALID,
                       _("The query has no PREFIX line for “%s”"), cause);
  if (g_str_equal (word, "service"))
    return honbu_fail (error, HONBU_ERROR_INVALID,
                       _("SERVICE is not allowed: a query reaches no other host"));
  if (g_str_equal (word, "graph"))
    return honbu_fail (error, HONBU_ERROR_INVALID,
                       _("No graph “%s” has been posted here, and a query fetches none"), cause);
  if (g_str_equal (word, "size"))
    return honbu_fail (error, HONBU_ERROR_TOO_LARGE,
                       _("The query’s results are too large. Narrow it, or give it a LIMIT"));
  return honbu_fail (error, HONBU_ERROR_INVALID, _("The query could not be evaluated: %s"), cause);
}

gboolean
honbu_engine_await (GSocket *socket,
                    const HonbuQuery *query,
                    HonbuQueryResult *result,
                    GError **error)
{
  g_autoptr (GString) answer = g_string_new (NULL);
  g_autofree char *buffer = g_malloc (BUFFER_BYTES);
  gint64 start = g_get_monotonic_time ();
  gssize length = 0;

  while ((length = g_socket_receive (socket, buffer, BUFFER_BYTES, NULL, NULL)) > 0)
    g_string_append_len (answer, buffer, length);

  const char *newline = strchr (answer->str, '\n');
  double waited = (double) (g_get_monotonic_time () - start) / G_USEC_PER_SEC;

  /* One that is out of time is killed, and so says nothing. */
  if (length == 0 && newline == NULL && waited > query->seconds / 2)
    return honbu_fail (error, HONBU_ERROR_UNREACHABLE,
                       _("The query was stopped at its time limit of %g seconds"), query->seconds);
  if (length < 0 || newline == NULL)
    return fail_stopped (error);

  g_autofree char *word = g_strndup (answer->str, (gsize) (newline - answer->str));

  result->is_graph = g_str_equal (word, "triples");
  if (!result->is_graph && !g_str_equal (word, "results"))
    return explain (word, newline + 1, error);
  g_string_erase (answer, 0, newline + 1 - answer->str);
  result->body = g_string_free_to_bytes (g_steal_pointer (&answer));
  return TRUE;
}

void
honbu_query_result_clear (HonbuQueryResult *self)
{
  g_clear_pointer (&self->body, g_bytes_unref);
}
