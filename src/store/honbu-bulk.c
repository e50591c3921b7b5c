/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-bulk.h"

#include <fcntl.h>
#include <unistd.h>

#include "model/honbu-prints.h"
#include "store/honbu-index-private.h"
#include "store/honbu-unsent-private.h"
#include "store/honbu-versions-private.h"

#define LEAST_WORTH_SORTING 4096
/* Sorting takes about this many times less for each version than adding one does, so it at most
 * doubles the work, however often the bulk is paused. */
#define SORTING_GAIN 8
#define PACKING_ROWS 32768

/* There is a statement for 1 row, one for 2, one for 4, and so on. */
#define N_STATEMENTS 7
#define MOST_ROWS (1U << (N_STATEMENTS - 1))
#define N_ARGS 21

struct HonbuBulk
{
  HonbuStore *store;
  char *statements[N_STATEMENTS];
  const HonbuNewcomer *waiting[MOST_ROWS];
  guint n_waiting;

  gint64 n_in_run;   /* added since a record was last found, or the index made */
  char *index;       /* the statement that makes it again; NULL while it is there */
  HonbuPrints known; /* the ids that were in it */
};

/* With OR FAIL, SQLite keeps no copy of the pages that the statement changes. */
static char *
write_statement (guint n_rows)
{
  GString *sql = g_string_new ("INSERT " EITHER (
      "OR FAIL",
      "") " INTO versions (standing, number, channel, deleted, withheld,"
          " local, seq, fingerprint, record, class, training, change, reported, author, source, disaster,"
          " theme, style, happened, people, title, place, placement, precision_m, fields, search, geometry) VALUES ");

  for (guint i = 0; i < n_rows; i++)
    g_string_append (
        g_string_append (sql, i > 0 ? "," : ""),
        "(" CURRENT ",1,'import',0,0,0,?,?,?,?,?,?,?,?,?,?,?,?,?,CAST(? AS BIGINT),?,?,?,?,?,?,?)");
  return g_string_free (sql, FALSE);
}

static GBytes *
wrap_geometry (const HonbuNewcomer *row)
{
  return row->geometry != NULL ? g_bytes_new_static (row->geometry, row->geometry_length) : NULL;
}

static void
append_args (GArray *args, const HonbuNewcomer *row, gint64 seq, gint64 fingerprint, GBytes *shape)
{
  const HonbuSqlArg own[] = {
    SQL_INT (seq),
    SQL_INT (fingerprint),
    SQL_TEXT (row->id),
    SQL_TEXT (row->klass->name),
    SQL_INT (row->training),
    SQL_TEXT (row->change),
    SQL_INT (row->reported),
    SQL_TEXT (row->author),
    SQL_TEXT (row->source),
    SQL_TEXT (row->disaster),
    SQL_TEXT (row->klass->theme->name),
    SQL_TEXT (row->style->name),
    SQL_INT (row->happened),
    SQL_TEXT (row->people),
    SQL_TEXT (row->title),
    SQL_TEXT (row->place),
    SQL_TEXT (honbu_placement_to_name (row->placement)),
    SQL_REAL (row->precision_m),
    SQL_TEXT (row->values),
    SQL_TEXT (row->search),
    SQL_BLOB (shape),
  };

  g_array_append_vals (args, own, G_N_ELEMENTS (own));
}

/* Sets the disk to work on what SQLite has written so far, so that the commit has less to wait for.
 */
static void
write_behind (const HonbuStore *store)
{
  static const char *const suffixes[] = { "", "-wal" };

  for (gsize i = 0; g_path_is_absolute (store->path) && i < G_N_ELEMENTS (suffixes); i++)
    {
      g_autofree char *path = g_strconcat (store->path, suffixes[i], NULL);
      int file = open (path, O_RDONLY | O_CLOEXEC);

      if (file >= 0)
        {
          sync_file_range (file, 0, 0, SYNC_FILE_RANGE_WRITE);
          close (file);
        }
    }
}

/* Inserts 2 to the @power of @rows, and returns the seq of the last. */
static gint64
insert (HonbuBulk *self, const HonbuNewcomer *const *rows, guint power)
{
  HonbuStore *store = self->store;
  guint n_rows = 1U << power;
  g_autoptr (GArray) args = g_array_sized_new (TRUE, FALSE, sizeof (HonbuSqlArg), n_rows * N_ARGS);
  g_autoptr (GPtrArray) shapes = g_ptr_array_new_full (n_rows, (GDestroyNotify) g_bytes_unref);
  g_autoptr (HonbuRows) tail = honbu_sql_query (
      store, "SELECT seq, fingerprint FROM versions ORDER BY seq DESC LIMIT 1", NULL);
  gboolean any = honbu_rows_next (tail);
  gint64 last = any ? honbu_rows_int (tail, 0) : 0;
  guint64 sum = any ? (guint64) honbu_rows_int (tail, 1) : 0;

  g_clear_pointer (&tail, honbu_rows_free);
  if (last < 0 || last > G_MAXINT64 - MOST_ROWS - 1)
    {
      honbu_store_fail_damaged (store);
      return 0;
    }

  for (guint i = 0; i < n_rows; i++)
    {
      sum = (sum + (guint64) rows[i]->fingerprint) << 4 >> 4;
      g_ptr_array_add (shapes, wrap_geometry (rows[i]));
      append_args (args, rows[i], last + 1 + i, (gint64) sum, shapes->pdata[i]);
    }
  if (self->statements[power] == NULL)
    self->statements[power] = write_statement (n_rows);
  honbu_sql_run (store, self->statements[power], &g_array_index (args, HonbuSqlArg, 0));
  store->last_seq = last + n_rows;
  honbu_index_note_inserted (store, last + 1);
  honbu_unsent_add_newcomers (store, rows[0]->training, last + 1, n_rows);

  /* While the rows are still in memory. */
  if ((last + 1) / PACKING_ROWS != (last + 1 + n_rows) / PACKING_ROWS)
    {
      honbu_index_flush (store);
      write_behind (store);
    }
  return last + n_rows;
}

/* On PostgreSQL it stays, since dropping it would shut readers out. */
static void
drop_index (HonbuBulk *self)
{
  self->index = honbu_sql_text (
      self->store,
      EITHER ("SELECT sql FROM sqlite_schema WHERE type = 'index' AND name = 'versions_by_record'",
              "SELECT CAST (NULL AS text)"),
      NULL);
  self->n_in_run = 0;
  if (self->index == NULL)
    return;

  g_autoptr (HonbuRows) rows = honbu_sql_query (self->store, "SELECT record FROM versions", NULL);

  while (honbu_rows_next (rows))
    if (honbu_rows_text (rows, 0) != NULL)
      honbu_prints_add (&self->known, honbu_print_of (honbu_rows_text (rows, 0), 0));
  g_clear_pointer (&rows, honbu_rows_free);
  honbu_sql_run (self->store, "DROP INDEX versions_by_record", NULL);
}

static void
insert_waiting (HonbuBulk *self)
{
  const HonbuNewcomer *const *next = self->waiting;
  gint64 last = 0;

  if (self->n_waiting == 0)
    return;

  for (guint power = 0; power < N_STATEMENTS; power++)
    if (self->n_waiting & 1U << power)
      {
        last = insert (self, next, power);
        next += 1U << power;
      }
  self->n_waiting = 0;
  if (self->index == NULL && self->n_in_run >= MAX (LEAST_WORTH_SORTING, last / SORTING_GAIN))
    drop_index (self);
}

static void
restore_index (HonbuBulk *self)
{
  g_autofree char *index = g_steal_pointer (&self->index);

  if (index == NULL)
    return;

  /* Each thread of the sort takes as much memory as the cache has. */
  g_autofree char *usual = g_strdup_printf (
      "PRAGMA threads = 0; PRAGMA cache_size = %" G_GINT64_FORMAT,
      honbu_sql_int (self->store, "PRAGMA cache_size", NULL));

  honbu_sql_script (self->store, "PRAGMA threads = 2; PRAGMA cache_size = -4000");
  honbu_sql_run (self->store, index, NULL);
  honbu_sql_script (self->store, usual);
  honbu_prints_clear (&self->known);
  self->n_in_run = 0;
}

HonbuBulk *
honbu_bulk_new (HonbuStore *store)
{
  g_return_val_if_fail (store->in_transaction, NULL);

  return g_memdup2 (&(HonbuBulk){ store }, sizeof (HonbuBulk));
}

void
honbu_bulk_free (HonbuBulk *self)
{
  for (guint i = 0; i < N_STATEMENTS; i++)
    g_free (self->statements[i]);
  honbu_prints_clear (&self->known);
  g_free (self->index);
  g_free (self);
}

gboolean
honbu_bulk_surely_lacks (HonbuBulk *self, const char *id)
{
  if (self->index != NULL)
    return !honbu_prints_has (&self->known, honbu_print_of (id, 0));
  return honbu_sql_int (self->store, "SELECT 1 FROM versions WHERE record = ? LIMIT 1",
                        SQL_ARGS (SQL_TEXT (id)))
         == 0;
}

HonbuBulkMatch
honbu_bulk_match (HonbuBulk *self, const HonbuNewcomer *newcomer)
{
  if (self->index != NULL && honbu_bulk_surely_lacks (self, newcomer->id))
    return HONBU_BULK_ABSENT;

  restore_index (self);

  g_autoptr (GBytes) shape = wrap_geometry (newcomer);
  g_autoptr (HonbuRows) rows = honbu_sql_query (
      self->store,
      "SELECT CASE WHEN standing = " CURRENT " AND channel = 'import' AND local = 0 AND deleted = 0"
      " AND class = ? AND fields = ? AND geometry = ? THEN 1 ELSE 0 END"
      " FROM versions WHERE record = ? ORDER BY seq DESC LIMIT 1",
      SQL_ARGS (SQL_TEXT (newcomer->klass->name), SQL_TEXT (newcomer->values), SQL_BLOB (shape),
                SQL_TEXT (newcomer->id)));

  if (!honbu_rows_next (rows))
    return HONBU_BULK_ABSENT;

  self->n_in_run = 0;
  return honbu_rows_int (rows, 0) != 0 ? HONBU_BULK_SAME : HONBU_BULK_OTHER;
}

void
honbu_bulk_add (HonbuBulk *self, const HonbuNewcomer *newcomer)
{
  g_return_if_fail (self->n_waiting == 0 || self->waiting[0]->training == newcomer->training);

  self->waiting[self->n_waiting++] = newcomer;
  self->n_in_run++;
  if (self->n_waiting == MOST_ROWS)
    insert_waiting (self);
}

gboolean
honbu_bulk_flush (HonbuBulk *self, GError **error)
{
  insert_waiting (self);
  return honbu_store_ok (self->store, error);
}

gboolean
honbu_bulk_pause (HonbuBulk *self, GError **error)
{
  /* So that the index is not dropped only to be made again. */
  self->n_in_run = 0;
  insert_waiting (self);
  restore_index (self);
  return honbu_store_ok (self->store, error);
}
