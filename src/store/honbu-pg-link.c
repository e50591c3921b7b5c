/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-pg-link-private.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <poll.h>

#include "model/honbu-error.h"

#define GREETING_MS 5000
#define BRIEF_MS 30000
#define FOR_EVER (-1)

/* Statements go in batches, and no more than so many batches are left unanswered. */
#define BATCH_STATEMENTS 64
#define MAX_BATCHES 32

/* libpq sends nothing of a batch until it has ended or passed 8 KiB. */
#define HELD_BYTES 7000
#define FRAMING_BYTES 48

/* The statements were written for indexes, and a plan made while a table was empty must not come to
 * read all of it. Nothing waits for a standby unless it asks to, with HONBU_PG_AWAIT_STANDBY. */
static const char greeting[] =
    "SELECT set_config ('search_path', 'honbu, ' || coalesce ((SELECT extnamespace::regnamespace::text"
    "  FROM pg_extension WHERE extname = 'postgis'), 'public'), false);"
    "SELECT set_config ('honbu.synchronous_commit', CASE current_setting ('synchronous_commit')"
    "  WHEN 'remote_apply' THEN 'remote_apply' ELSE 'on' END, false);"
    "SET synchronous_commit = local;"
    "SET enable_seqscan = off; SET enable_mergejoin = off; SET random_page_cost = 1.1; SET jit = off;"
    "SET max_parallel_workers_per_gather = 0; SET plan_cache_mode = force_generic_plan;"
    "SET default_transaction_isolation = 'read committed'; SET standard_conforming_strings = on;"
    "SET statement_timeout = 0; SET lock_timeout = '20s'; SET client_min_messages = warning;"
    "SET tcp_keepalives_idle = 4; SET tcp_keepalives_interval = 2; SET tcp_keepalives_count = 3;"
    "DO $$ BEGIN"
    "  IF current_setting ('transaction_read_only') = 'on' THEN RAISE read_only_sql_transaction; END IF;"
    "  END $$";

/* A server that restarts shows what it had committed without its standby. This makes the first
 * connection after that, and all behind it, wait until the standby has caught up. */
static const char catching_up[] =
    "DO $$ BEGIN PERFORM " HONBU_PG_AWAIT_STANDBY ";"
    "  IF to_regclass ('honbu.state') IS NOT NULL THEN UPDATE honbu.state"
    "    SET started = pg_postmaster_start_time () WHERE started != pg_postmaster_start_time ();"
    "  END IF; END $$";

/* By the start of the SQLSTATE. */
static const struct
{
  const char *state;
  HonbuError code;
  const char *advice;
} troubles[] = {
  { "25006", HONBU_ERROR_UNREACHABLE,
    N_ ("The database is read-only, as a standby is. Give the primary’s address too, or promote it") },
  { "55P03", HONBU_ERROR_UNREACHABLE,
    N_ ("Another program is still writing to the workspace. Try again when it has finished") },
  { "53100", HONBU_ERROR_STORAGE,
    N_ ("The disk is full, so nothing was changed. Free some space and try again") },
  { "42501", HONBU_ERROR_STORAGE,
    N_ ("The database’s user lacks a privilege. Make it the owner of the database") },
  { "25P03", HONBU_ERROR_UNREACHABLE },
  { "08", HONBU_ERROR_UNREACHABLE },
  { "40", HONBU_ERROR_UNREACHABLE },
  { "53", HONBU_ERROR_UNREACHABLE },
  { "57", HONBU_ERROR_UNREACHABLE },
  { "", HONBU_ERROR_STORAGE },
};

struct HonbuPgLink
{
  PGconn *connection;
  const char *name;
  GHashTable *statements; /* the arguments' types and the SQL → the name it is prepared under */
  GString *key;
  int patience_ms;
  guint n_unbatched;
  gsize unbatched_bytes;
  guint n_batches;
  gboolean brief;
  gboolean broken;
  gboolean unconfirmed;
};

static void
fail (HonbuPgLink *self, HonbuError code, const char *advice, const char *cause, GError **failure)
{
  g_autofree char *valid = g_utf8_make_valid (cause, -1);
  g_autoptr (GRegex) gaps = g_regex_new ("\\s+", 0, 0, NULL);
  g_autofree char *line = g_regex_replace_literal (gaps, g_strstrip (valid), -1, 0, " ", 0, NULL);

  if (*failure == NULL && advice != NULL)
    *failure = g_error_new (HONBU_ERROR, code, "%s: %s (%s)", self->name, advice, line);
  else if (*failure == NULL)
    *failure = g_error_new (HONBU_ERROR, code, "%s: %s", self->name, line);
}

static void
give_up (HonbuPgLink *self, const char *cause, GError **failure)
{
  self->broken = TRUE;
  fail (self, HONBU_ERROR_UNREACHABLE, _("The database cannot be reached"), cause, failure);
}

static void
note_error (HonbuPgLink *self, const PGresult *result, GError **failure)
{
  const char *state = PQresultErrorField (result, PG_DIAG_SQLSTATE);
  const char *message = PQresultErrorField (result, PG_DIAG_MESSAGE_PRIMARY);
  gsize i = 0;

  if (state == NULL || message == NULL)
    {
      give_up (self, PQresultErrorMessage (result), failure);
      return;
    }
  while (!g_str_has_prefix (state, troubles[i].state))
    i++;
  /* Another of the address's hosts may be the primary now. */
  self->broken |= g_str_equal (state, "25006");
  fail (self, troubles[i].code, troubles[i].advice != NULL ? gettext (troubles[i].advice) : NULL,
        message, failure);
}

/* A commit whose wait for the standby is cancelled is reported as a success, after a warning that
 * has no code of its own. */
static void
notice_cb (void *data, const PGresult *notice)
{
  ((HonbuPgLink *) data)->unconfirmed |=
      g_strcmp0 (PQresultErrorField (notice, PG_DIAG_SOURCE_FUNCTION), "SyncRepWaitForLSN") == 0;
}

/* NULL between two statements' results, and for good once the link is broken. */
static PGresult *
receive (HonbuPgLink *self, GError **failure)
{
  while (!self->broken && PQisBusy (self->connection))
    {
      struct pollfd socket = { PQsocket (self->connection), POLLIN };
      int ready = poll (&socket, 1, self->patience_ms);

      if (ready == 0 || (ready < 0 && errno != EINTR))
        give_up (self, _("it does not answer, or is waiting for its standby"), failure);
      else if (!PQconsumeInput (self->connection))
        give_up (self, PQerrorMessage (self->connection), failure);
    }

  PGresult *result = self->broken ? NULL : PQgetResult (self->connection);

  if (result != NULL && PQresultStatus (result) == PGRES_FATAL_ERROR)
    note_error (self, result, failure);
  if (result != NULL && PQresultStatus (result) == PGRES_PIPELINE_SYNC)
    self->n_batches--;
  if (self->broken || PQstatus (self->connection) != CONNECTION_OK)
    give_up (self, PQerrorMessage (self->connection), failure);
  else if (self->unconfirmed)
    give_up (self, _("it did not wait for its standby"), failure);
  return result;
}

static void
check_sent (HonbuPgLink *self, int sent, GError **failure)
{
  if (!sent)
    give_up (self, PQerrorMessage (self->connection), failure);
}

static void
end_batch (HonbuPgLink *self, GError **failure)
{
  if (self->n_unbatched == 0)
    return;
  check_sent (self, !self->broken && PQpipelineSync (self->connection), failure);
  self->n_unbatched = 0;
  self->unbatched_bytes = 0;
  self->n_batches++;
}

/* NULL if it cannot be prepared. */
static const char *
prepare (HonbuPgLink *self, const char *sql, const HonbuPgArgs *args, GError **failure)
{
  g_string_truncate (self->key, 0);
  for (int i = 0; i < args->count; i++)
    g_string_append_c (self->key, (char) ('A' + args->types[i] % 26));
  g_string_append (g_string_append_c (self->key, ' '), sql);

  const char *known = g_hash_table_lookup (self->statements, self->key->str);

  if (known != NULL)
    return known;

  g_autofree char *worded = honbu_pg_word (sql);
  g_autofree char *name = g_strdup_printf ("s%u", g_hash_table_size (self->statements));

  check_sent (self, PQsendPrepare (self->connection, name, worded, args->count, args->types),
              failure);
  self->n_unbatched++;
  PQclear (honbu_pg_link_finish (self, failure));
  if (*failure != NULL)
    {
      /* It is not known whether the name has been taken. */
      self->broken = TRUE;
      return NULL;
    }
  g_hash_table_insert (self->statements, g_strdup (self->key->str), name);
  return g_steal_pointer (&name);
}

static void
greet (HonbuPgLink *self, GError **failure)
{
  honbu_pg_link_script (self, greeting, failure);
  if (*failure != NULL)
    return;

  honbu_pg_link_script (self, catching_up, failure);
  if (!g_error_matches (*failure, HONBU_ERROR, HONBU_ERROR_UNREACHABLE)
      || PQstatus (self->connection) != CONNECTION_OK)
    return;

  g_clear_error (failure);
  fail (
      self, HONBU_ERROR_UNREACHABLE, NULL,
      _("The database has restarted and waits for its standby. Start the standby, or if it is lost, clear synchronous_standby_names"),
         failure);
}

HonbuPgLink *
honbu_pg_link_open (const HonbuPgAddress *address, gboolean brief, GError **error)
{
  g_autoptr (HonbuPgLink) self = g_new0 (HonbuPgLink, 1);
  GError *failure = NULL;

  self->name = address->name;
  self->brief = brief;
  self->statements = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  self->key = g_string_new (NULL);
  self->connection = PQconnectdbParams ((const char *const *) address->keywords,
                                        (const char *const *) address->values, FALSE);
  PQsetNoticeReceiver (self->connection, notice_cb, self);

  const char *encoding = PQparameterStatus (self->connection, "server_encoding");

  self->patience_ms = brief ? GREETING_MS : BRIEF_MS;
  if (PQstatus (self->connection) != CONNECTION_OK)
    fail (self, HONBU_ERROR_UNREACHABLE,
          _("No database that can be written to was reached"), PQerrorMessage (self->connection),
             &failure);
  else if (g_strcmp0 (encoding, "UTF8") != 0)
    fail (
        self, HONBU_ERROR_UNSUPPORTED,
        _("The database’s encoding must be UTF8. Make another with “createdb -E UTF8 -T template0”"),
           encoding != NULL ? encoding : "", &failure);
  else
    greet (self, &failure);
  self->patience_ms = brief ? BRIEF_MS : FOR_EVER;

  if (failure == NULL)
    return g_steal_pointer (&self);
  g_propagate_error (error, failure);
  return NULL;
}

void
honbu_pg_link_close (HonbuPgLink *self)
{
  PQfinish (self->connection);
  g_hash_table_unref (self->statements);
  g_string_free (self->key, TRUE);
  g_free (self);
}

gboolean
honbu_pg_link_is_fit (const HonbuPgLink *self)
{
  /* A server speaks unasked only to take its leave. */
  struct pollfd socket = { PQsocket (self->connection), POLLIN };

  return !self->broken && self->n_batches + self->n_unbatched == 0
         && PQtransactionStatus (self->connection) == PQTRANS_IDLE && poll (&socket, 1, 0) == 0;
}

void
honbu_pg_link_send (HonbuPgLink *self, const char *sql, const HonbuSqlArg *args, GError **failure)
{
  g_auto (HonbuPgArgs) sent = honbu_pg_args_make (args);

  check_sent (self, !self->broken, failure);

  const char *name = *failure == NULL ? prepare (self, sql, &sent, failure) : NULL;
  gsize bytes = FRAMING_BYTES;

  if (name == NULL)
    return;
  for (int i = 0; i < sent.count; i++)
    bytes += (gsize) sent.lengths[i] + sizeof (gint64);

  /* The server times a silent client only between batches, and a hub may hang at any point. So its
   * batches go whole. */
  if (self->brief && self->unbatched_bytes + bytes > HELD_BYTES)
    end_batch (self, failure);
  check_sent (self,
              PQsendQueryPrepared (self->connection, name, sent.count, sent.values, sent.lengths,
                                   sent.formats, 1),
              failure);
  self->unbatched_bytes += bytes;
  if (++self->n_unbatched >= BATCH_STATEMENTS || (self->brief && bytes > HELD_BYTES))
    end_batch (self, failure);
  while (self->n_batches > MAX_BATCHES && !self->broken)
    PQclear (receive (self, failure));
}

PGresult *
honbu_pg_link_finish (HonbuPgLink *self, GError **failure)
{
  g_autoptr (PGresult) rows = NULL;

  end_batch (self, failure);
  while (self->n_batches > 0 && !self->broken)
    {
      PGresult *result = receive (self, failure);

      if (result != NULL && PQresultStatus (result) != PGRES_PIPELINE_SYNC)
        {
          PQclear (rows);
          rows = result;
        }
      else
        PQclear (result);
    }
  return *failure == NULL ? g_steal_pointer (&rows) : NULL;
}

void
honbu_pg_link_stream (HonbuPgLink *self, const char *sql, const HonbuSqlArg *args, GError **failure)
{
  PQclear (honbu_pg_link_finish (self, failure));
  honbu_pg_link_send (self, sql, args, failure);
  if (*failure == NULL)
    check_sent (self, PQsetSingleRowMode (self->connection), failure);
  end_batch (self, failure);
}

PGresult *
honbu_pg_link_read_row (HonbuPgLink *self, GError **failure)
{
  g_autoptr (PGresult) row = self->n_batches > 0 ? receive (self, failure) : NULL;

  return row != NULL && PQresultStatus (row) == PGRES_SINGLE_TUPLE ? g_steal_pointer (&row) : NULL;
}

void
honbu_pg_link_script (HonbuPgLink *self, const char *sql, GError **failure)
{
  g_autofree char *worded = honbu_pg_word (sql);
  PGresult *result = NULL;

  /* A pipeline takes one statement at a time. */
  PQclear (honbu_pg_link_finish (self, failure));
  check_sent (self,
              !self->broken && PQexitPipelineMode (self->connection)
                  && PQsendQuery (self->connection, worded),
              failure);
  while ((result = receive (self, failure)) != NULL)
    PQclear (result);
  check_sent (self, !self->broken && PQenterPipelineMode (self->connection), failure);
}
