/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The driver for PostgreSQL. */

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "store/honbu-driver-private.h"
#include "store/honbu-pg-pool-private.h"
#include "store/honbu-pg-schema-private.h"

/* How long the server lets a writer say nothing before it ends its transaction, so that the others
 * can go on. A command may be reading a large file. */
#define HUB_SILENCE "5s"
#define COMMAND_SILENCE "5min"

#define WRITE_LOCK 1213088341 /* "HNBU" */

struct HonbuPostgres
{
  HonbuPgPool *pool;
  HonbuPgLink *link; /* while it is in a snapshot or a transaction, or streaming */
  HonbuPgUse use;
  gboolean served;
};

typedef struct
{
  HonbuRows parent;
  PGresult *result;
  int row;
  gboolean streaming;
  gboolean owns_link;
  GSList *numerals; /* the row's numbers that have been asked for as text */
} Rows;

GError *
honbu_postgres_new_outage (void)
{
  return g_error_new_literal (HONBU_ERROR, HONBU_ERROR_UNREACHABLE,
                              _("The hub’s database is away or busy. Try again shortly"));
}

static void
note_outage (HonbuStore *store)
{
  if (!g_error_matches (store->failure, HONBU_ERROR, HONBU_ERROR_UNREACHABLE))
    return;

  store->suffered_outage = TRUE;
  if (store->postgres->served)
    {
      g_clear_error (&store->failure);
      store->failure = honbu_postgres_new_outage ();
    }
}

/* FALSE if it has one already, or there is none to be had. */
static gboolean
take_link (HonbuStore *store, HonbuPgUse use)
{
  HonbuPostgres *self = store->postgres;

  if (self->link != NULL || store->failure != NULL)
    return FALSE;
  self->link = honbu_pg_pool_take (self->pool, use, &store->failure);
  self->use = use;
  note_outage (store);
  return self->link != NULL;
}

static void
give_back_link (HonbuPostgres *self)
{
  honbu_pg_pool_give_back (self->pool, self->use, g_steal_pointer (&self->link));
}

static void
send_statement (HonbuStore *store, const char *sql, const HonbuSqlArg *args)
{
  if (store->failure == NULL)
    honbu_pg_link_send (store->postgres->link, sql, args, &store->failure);
  note_outage (store);
}

static PGresult *
finish (HonbuStore *store)
{
  HonbuPgLink *link = store->postgres->link;
  PGresult *result = link != NULL ? honbu_pg_link_finish (link, &store->failure) : NULL;

  note_outage (store);
  return result;
}

static HonbuRows *
query (HonbuStore *store, const char *sql, const HonbuSqlArg *args, gboolean vast)
{
  Rows *rows = g_new (Rows, 1);
  gboolean owns_link = take_link (store, HONBU_PG_STATEMENT);

  *rows = (Rows){ { store }, .row = -1, .streaming = vast && store->failure == NULL };
  if (rows->streaming)
    {
      rows->owns_link = owns_link;
      honbu_pg_link_stream (store->postgres->link, sql, args, &store->failure);
      return &rows->parent;
    }

  send_statement (store, sql, args);
  rows->result = finish (store);
  if (owns_link)
    give_back_link (store->postgres);
  return &rows->parent;
}

static void
roll_back (HonbuStore *store)
{
  HonbuPostgres *self = store->postgres;
  g_autoptr (GError) ignored = NULL;

  if (self->link == NULL)
    return;
  honbu_pg_link_script (self->link, "ROLLBACK", &ignored);
  give_back_link (self);
}

/* Since every transaction writes the row of "state", even one that only finds that an edit has
 * arrived before is not acknowledged until the standby has all that came before it. */
static void
begin (HonbuStore *store)
{
  take_link (store, HONBU_PG_TRANSACTION);
  send_statement (store, "BEGIN", NULL);
  send_statement (store,
                  "SELECT set_config ('idle_in_transaction_session_timeout', ?, true),"
                  " set_config ('tcp_user_timeout', ?1, true), " HONBU_PG_AWAIT_STANDBY ","
                  " pg_advisory_xact_lock (" G_STRINGIFY (WRITE_LOCK) ")",
                  SQL_ARGS (SQL_TEXT (store->postgres->served ? HUB_SILENCE : COMMAND_SILENCE)));
  if (!store->created)
    honbu_schema_check_format (
        store,
        honbu_sql_int (store, "UPDATE state SET commits = commits + 1 RETURNING format", NULL));
  if (store->failure != NULL)
    roll_back (store);
}

static void
commit (HonbuStore *store)
{
  send_statement (store, "COMMIT", NULL);
  PQclear (finish (store));
  if (store->failure == NULL)
    give_back_link (store->postgres);
}

static gboolean
begin_snapshot (HonbuStore *store)
{
  gboolean outermost = take_link (store, HONBU_PG_SNAPSHOT);

  if (outermost)
    send_statement (store, "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY", NULL);
  return outermost;
}

static void
run (HonbuStore *store, const char *sql, const HonbuSqlArg *args)
{
  gboolean alone = store->postgres->link == NULL;

  if (alone)
    begin (store);
  send_statement (store, sql, args);
  if (alone)
    {
      commit (store);
      roll_back (store);
    }
}

static void
script (HonbuStore *store, const char *sql)
{
  gboolean owns_link = take_link (store, HONBU_PG_STATEMENT);

  if (store->failure == NULL)
    honbu_pg_link_script (store->postgres->link, sql, &store->failure);
  note_outage (store);
  if (owns_link)
    give_back_link (store->postgres);
}

static gboolean
next (HonbuRows *parent)
{
  Rows *rows = (Rows *) parent;
  HonbuStore *store = parent->store;

  g_clear_slist (&rows->numerals, g_free);
  if (rows->streaming)
    {
      PQclear (rows->result);
      rows->result = honbu_pg_link_read_row (store->postgres->link, &store->failure);
      rows->row = -1;
    }
  return ++rows->row < PQntuples (rows->result);
}

static HonbuSqlType
get_type (HonbuRows *parent, int column)
{
  const Rows *rows = (Rows *) parent;

  return honbu_pg_get_type (rows->result, rows->row, column);
}

static gint64
get_int (HonbuRows *parent, int column)
{
  const Rows *rows = (Rows *) parent;

  return honbu_pg_get_int (rows->result, rows->row, column);
}

static double
get_real (HonbuRows *parent, int column)
{
  const Rows *rows = (Rows *) parent;

  return honbu_pg_get_real (rows->result, rows->row, column);
}

static const char *
get_text (HonbuRows *parent, int column)
{
  Rows *rows = (Rows *) parent;
  HonbuSqlType type = get_type (parent, column);

  if (type != HONBU_SQL_INTEGER)
    return type != HONBU_SQL_NULL ? PQgetvalue (rows->result, rows->row, column) : NULL;

  rows->numerals = g_slist_prepend (
      rows->numerals, g_strdup_printf ("%" G_GINT64_FORMAT, get_int (parent, column)));
  return rows->numerals->data;
}

static gconstpointer
get_blob (HonbuRows *parent, int column, gsize *length)
{
  const Rows *rows = (Rows *) parent;

  *length = (gsize) PQgetlength (rows->result, rows->row, column);
  return *length > 0 ? PQgetvalue (rows->result, rows->row, column) : NULL;
}

static void
free_rows (HonbuRows *parent)
{
  Rows *rows = (Rows *) parent;

  if (rows->streaming)
    PQclear (finish (parent->store));
  if (rows->owns_link)
    give_back_link (parent->store->postgres);
  g_slist_free_full (rows->numerals, g_free);
  PQclear (rows->result);
  g_free (rows);
}

static void
close_store (HonbuStore *store)
{
  roll_back (store);
  honbu_pg_pool_unref (store->postgres->pool);
  g_free (store->postgres);
}

static const HonbuDriver driver = {
  .query = query,
  .run = run,
  .script = script,
  .next = next,
  .get_type = get_type,
  .get_int = get_int,
  .get_real = get_real,
  .get_text = get_text,
  .get_blob = get_blob,
  .free_rows = free_rows,
  .begin = begin,
  .commit = commit,
  .begin_snapshot = begin_snapshot,
  .roll_back = roll_back,
  .close = close_store,
};

static void
attach (HonbuStore *store, HonbuPgPool *owned_pool, gboolean served)
{
  store->driver = &driver;
  store->postgres = g_memdup2 (&(HonbuPostgres){ owned_pool, .served = served },
                               sizeof (HonbuPostgres));
  store->path = g_strdup (honbu_pg_pool_get_name (owned_pool));
}

gboolean
honbu_postgres_attach (HonbuStore *store, const char *address, HonbuStoreMode mode, GError **error)
{
  HonbuPgPool *pool = honbu_pg_pool_new (address, mode == HONBU_STORE_SERVED, error);

  if (pool == NULL)
    return FALSE;
  attach (store, pool, mode == HONBU_STORE_SERVED);
  return honbu_pg_schema_prepare (store, mode, error);
}

void
honbu_postgres_attach_beside (HonbuStore *store, HonbuStore *other)
{
  attach (store, honbu_pg_pool_ref (other->postgres->pool), other->postgres->served);
}
