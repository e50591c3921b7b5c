/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-tables-private.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"

/* The same for the same rows, in any order. */
typedef struct
{
  guint64 n_rows;
  guint64 sum;
} Digest;

typedef struct
{
  HonbuStore *from;
  HonbuStore *to;
  HonbuMeter *meter;
  GCancellable *cancellable;
  GChecksum *checksum;
} Copy;

/* A blob is left in @bytes alone. */
static HonbuSqlArg
read_value (HonbuRows *rows, int column, gconstpointer *bytes, gsize *length)
{
  HonbuSqlArg value = { honbu_rows_type (rows, column) };

  *bytes = NULL;
  *length = sizeof (gint64);
  if (value.type == HONBU_SQL_INTEGER)
    value.integer = honbu_rows_int (rows, column);
  else if (value.type == HONBU_SQL_REAL)
    value.real = honbu_rows_real (rows, column) + 0.0; /* SQLite has no negative zero */
  else if (value.type == HONBU_SQL_BLOB)
    *bytes = honbu_rows_blob (rows, column, length);
  else if (value.type == HONBU_SQL_TEXT)
    {
      *bytes = value.text = honbu_rows_text (rows, column);
      *length = strlen (value.text);
    }
  return value;
}

static void
add_row (Digest *digest, HonbuRows *rows, int n_columns, GChecksum *checksum)
{
  guint64 hash[2] = { 0 };

  g_checksum_reset (checksum);
  for (int i = 0; i < n_columns; i++)
    {
      gconstpointer bytes = NULL;
      gsize length = 0;
      HonbuSqlArg value = read_value (rows, i, &bytes, &length);
      gint64 head[] = { value.type + (gint64) (length << 8), value.integer };

      if (value.type == HONBU_SQL_REAL)
        memcpy (&head[1], &value.real, sizeof value.real);
      g_checksum_update (checksum, (const guchar *) head, sizeof head);
      if (bytes != NULL)
        g_checksum_update (checksum, bytes, (gssize) length);
    }
  g_checksum_get_digest (checksum, (guint8 *) hash, &(gsize){ sizeof hash });
  digest->n_rows++;
  digest->sum += hash[0];
}

static Digest
send_rows (const Copy *copy, const char *select, HonbuRowCopier *copier, guint n_expected)
{
  g_autoptr (HonbuRows) rows = honbu_sql_stream (copy->from, select, NULL);
  Digest digest = { 0 };

  while (copy->to->failure == NULL && !g_cancellable_is_cancelled (copy->cancellable)
         && honbu_rows_next (rows))
    {
      add_row (&digest, rows, copier->n_columns, copy->checksum);
      honbu_row_copier_take (copier, rows);
      if (n_expected > 0)
        honbu_meter_set (copy->meter, (HonbuMeterReading){ (guint) digest.n_rows, n_expected,
                                                           (double) digest.n_rows / n_expected });
    }
  return digest;
}

static Digest
read_back (const Copy *copy, const char *select, int n_columns)
{
  g_autoptr (HonbuRows) rows = honbu_sql_stream (copy->to, select, NULL);
  Digest digest = { 0 };

  while (honbu_rows_next (rows))
    add_row (&digest, rows, n_columns, copy->checksum);
  return digest;
}

static gboolean
copy_table (const Copy *copy, const char *table, const char *columns, GError **error)
{
  g_autofree char *select = g_strdup_printf ("SELECT %s FROM %s", columns, table);
  g_autofree char *empty = g_strconcat ("DELETE FROM ", table, NULL);
  g_auto (HonbuRowCopier) copier = honbu_row_copier_start (copy->to, table, columns);
  gint64 n_expected = g_str_equal (table, "versions")
                          ? honbu_sql_int (copy->from, "SELECT count (*) FROM versions", NULL)
                          : 0;

  honbu_sql_script (copy->to, empty);

  Digest sent = send_rows (copy, select, &copier, (guint) n_expected);

  if (g_cancellable_set_error_if_cancelled (copy->cancellable, error))
    return FALSE;

  Digest arrived = read_back (copy, select, copier.n_columns);

  return honbu_store_ok (copy->from, error) && honbu_store_ok (copy->to, error)
         && ((sent.n_rows == arrived.n_rows && sent.sum == arrived.sum)
             || honbu_fail (
                 error, HONBU_ERROR_STORAGE,
                 _("The copy of the table “%s” differs from the original, so nothing was kept"),
                    table));
}

HonbuRowCopier
honbu_row_copier_start (HonbuStore *to, const char *table, const char *columns)
{
  GString *insert = g_string_new (NULL);
  int n_columns = 1;

  g_string_printf (insert, "INSERT INTO %s (%s) VALUES (?", table, columns);
  for (const char *comma = columns; (comma = strchr (comma + 1, ',')) != NULL; n_columns++)
    g_string_append (insert, ", ?");
  g_string_append_c (insert, ')');
  return (HonbuRowCopier){ to, g_string_free (insert, FALSE),
                           g_new0 (HonbuSqlArg, (gsize) n_columns + 1), n_columns };
}

void
honbu_row_copier_clear (HonbuRowCopier *self)
{
  g_clear_pointer (&self->insert, g_free);
  g_clear_pointer (&self->args, g_free);
}

gsize
honbu_row_copier_take (HonbuRowCopier *self, HonbuRows *rows)
{
  gsize size = 0;

  for (int i = 0; i < self->n_columns; i++)
    {
      gconstpointer bytes = NULL;
      gsize length = 0;

      self->args[i] = read_value (rows, i, &bytes, &length);
      if (self->args[i].type == HONBU_SQL_BLOB)
        self->args[i].blob = g_bytes_new_static (bytes, length);
      size += length;
    }

  honbu_sql_run (self->to, self->insert, self->args);
  for (int i = 0; i < self->n_columns; i++)
    g_clear_pointer (&self->args[i].blob, g_bytes_unref);
  return size;
}

gboolean
honbu_tables_copy_all (HonbuStore *from,
                       HonbuStore *to,
                       HonbuMeter *meter,
                       GCancellable *cancellable,
                       GError **error)
{
  /* The names come from a new workspace, since a file may be anyone's. */
  g_autoptr (HonbuStore) model = honbu_store_open_in_memory (error);

  if (model == NULL)
    return FALSE;

  g_autoptr (GChecksum) checksum = g_checksum_new (G_CHECKSUM_MD5);
  Copy copy = { from, to, meter, cancellable, checksum };
  g_autoptr (HonbuRows) tables = honbu_sql_query (
      model,
      "SELECT t.name, (SELECT group_concat ('\"' || name || '\"', ', ') FROM pragma_table_info (t.name))"
      " FROM sqlite_schema t WHERE type = 'table' AND name NOT LIKE 'sqlite%'"
      " ORDER BY EXISTS (SELECT 1 FROM pragma_foreign_key_list (t.name)), t.name",
      NULL);

  while (honbu_rows_next (tables))
    if (!copy_table (&copy, honbu_rows_text (tables, 0), honbu_rows_text (tables, 1), error))
      return FALSE;
  return honbu_store_ok (model, error);
}
