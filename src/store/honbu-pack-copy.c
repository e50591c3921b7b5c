/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-pack-copy.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "store/honbu-sql-private.h"

#define PART_BYTES ((gint64) 2 * 1024 * 1024)
#define SETTING_NEXT "next-row"
#define SETTING_ROWS "rows"

G_DEFINE_AUTOPTR_CLEANUP_FUNC (sqlite3_stmt, sqlite3_finalize)

typedef struct
{
  HonbuStore *from;
  gint64 from_pack;
  HonbuStore *to;
  gint64 to_pack;
  GCancellable *cancellable;
  gint64 skip;   /* rows, counted through all of the pack's tables */
  gint64 room;   /* bytes */
  gint64 n_rows; /* that the pack has */
  gint64 n_copied;
} Copy;

static sqlite3_stmt *
prepare (HonbuStore *store, const char *sql)
{
  sqlite3_stmt *statement = NULL;
  int code = sqlite3_prepare_v2 (store->db, sql, -1, &statement, NULL);

  if (code != SQLITE_OK)
    honbu_store_fail (store, code);
  return statement;
}

static void
copy_rows (Copy *copy, sqlite3_stmt *select, sqlite3_stmt *insert)
{
  sqlite3_bind_int64 (select, 1, copy->from_pack);
  sqlite3_bind_int64 (select, 2, copy->skip);
  sqlite3_bind_int64 (insert, 1, copy->to_pack);

  while (copy->room > 0 && !g_cancellable_is_cancelled (copy->cancellable))
    {
      int code = sqlite3_step (select);

      if (code != SQLITE_ROW)
        {
          if (code != SQLITE_DONE)
            honbu_store_fail (copy->from, code);
          return;
        }

      for (int i = 0; i < sqlite3_column_count (select); i++)
        {
          int type = sqlite3_column_type (select, i);

          sqlite3_bind_value (insert, i + 2, sqlite3_column_value (select, i));
          copy->room -= type == SQLITE_BLOB || type == SQLITE_TEXT
                            ? sqlite3_column_bytes (select, i)
                            : (int) sizeof (double);
        }

      code = sqlite3_step (insert);
      if ((code & 0xFF) == SQLITE_CONSTRAINT)
        honbu_store_fail_damaged (copy->from);
      else if (code != SQLITE_DONE)
        honbu_store_fail (copy->to, code);
      if (code != SQLITE_DONE)
        return;
      sqlite3_reset (insert);
      copy->n_copied++;
    }
}

/* Names come from the schema of @copy->to, since the other file may be anyone's. */
static void
copy_table (Copy *copy, const char *table)
{
  g_auto (GStrv) names = honbu_sql_texts (
      copy->to, "SELECT name FROM pragma_table_info (?) WHERE name NOT IN ('id', 'pack')",
      SQL_ARGS (SQL_TEXT (table)));
  g_autofree char *columns = g_strjoinv (", ", names);
  g_autofree char *count_sql = g_strdup_printf ("SELECT count (*) FROM %s WHERE pack = ?", table);
  g_autofree char *select_sql = g_strdup_printf (
      "SELECT %s FROM %s WHERE pack = ? LIMIT -1 OFFSET ?", columns, table);
  g_autoptr (GString) insert_sql = g_string_new (NULL);

  /* A view of that name could run for ever. */
  if (honbu_sql_int (copy->from,
                     "SELECT type = 'table' FROM pragma_table_list (?) WHERE schema = 'main'",
                     SQL_ARGS (SQL_TEXT (table)))
      == 0)
    honbu_store_fail_damaged (copy->from);

  gint64 count = honbu_sql_int (copy->from, count_sql, SQL_ARGS (SQL_INT (copy->from_pack)));

  g_string_printf (insert_sql, "INSERT INTO %s (pack, %s) VALUES (?", table, columns);
  for (guint i = 0; names[i] != NULL; i++)
    g_string_append (insert_sql, ", ?");
  g_string_append_c (insert_sql, ')');

  if (count > copy->skip && copy->to->failure == NULL)
    {
      g_autoptr (sqlite3_stmt) select = prepare (copy->from, select_sql);
      g_autoptr (sqlite3_stmt) insert = prepare (copy->to, insert_sql->str);

      if (select != NULL && insert != NULL)
        copy_rows (copy, select, insert);
    }
  copy->n_rows += count;
  copy->skip = MAX (copy->skip - count, 0);
}

/* Saves @pack in @copy->to first, unless it is there already. */
static gboolean
run_copy (Copy *copy, const HonbuPack *pack, GError **error)
{
  HonbuPack saved = *pack;

  saved.id = copy->to_pack;
  if (saved.id == 0 && !honbu_store_save_pack (copy->to, &saved, error))
    return FALSE;

  g_auto (GStrv) tables = honbu_sql_texts (
      copy->to,
      "SELECT t.name FROM sqlite_schema t, pragma_foreign_key_list (t.name) k"
      " WHERE t.type = 'table' AND k.\"table\" = 'packs' ORDER BY t.name",
      NULL);

  copy->from_pack = pack->id;
  copy->to_pack = saved.id;
  for (guint i = 0; tables[i] != NULL; i++)
    copy_table (copy, tables[i]);
  return honbu_store_ok (copy->from, error) && honbu_store_ok (copy->to, error)
         && !g_cancellable_set_error_if_cancelled (copy->cancellable, error);
}

HonbuPack *
honbu_store_copy_pack (HonbuStore *from,
                       const HonbuPack *pack,
                       HonbuStore *to,
                       GCancellable *cancellable,
                       GError **error)
{
  Copy copy = { .from = from, .to = to, .cancellable = cancellable, .room = G_MAXINT64 };

  if (!run_copy (&copy, pack, error))
    return NULL;

  HonbuPack added = { copy.to_pack,
                      g_strdup (pack->name),
                      g_strdup (pack->kind),
                      g_strdup (pack->series),
                      g_strdup (pack->edition),
                      g_strdup (pack->digest),
                      g_strdup (pack->credit),
                      pack->count,
                      pack->bounds };

  return g_memdup2 (&added, sizeof added);
}

gboolean
honbu_store_become_pack_file (HonbuStore *store, GError **error)
{
  honbu_sql_script (store, "PRAGMA journal_mode = DELETE");
  return honbu_store_set_setting (store, HONBU_SETTING_KIND, HONBU_KIND_PACK, error);
}

GBytes *
honbu_store_write_pack_part (HonbuStore *store, const HonbuPack *pack, gint64 first, GError **error)
{
  g_autoptr (HonbuStore) part = honbu_store_open_in_memory (error);
  Copy copy = { .from = store, .to = part, .skip = first, .room = PART_BYTES };
  sqlite3_int64 length = 0;

  if (part == NULL || !run_copy (&copy, pack, error))
    return NULL;

  gint64 next = first + copy.n_copied;

  honbu_sql_run (part,
                 "INSERT INTO settings VALUES ('" SETTING_NEXT "', ?), ('" SETTING_ROWS "', ?)",
                 SQL_ARGS (SQL_INT (next < copy.n_rows ? next : 0), SQL_INT (copy.n_rows)));

  guchar *bytes = sqlite3_serialize (part->db, "main", &length, 0);
  g_autoptr (GBytes) result = g_bytes_new_with_free_func (bytes, (gsize) MAX (length, 0),
                                                          sqlite3_free, bytes);

  return honbu_store_ok (part, error) ? g_steal_pointer (&result) : NULL;
}

gboolean
honbu_store_read_pack_part (HonbuStore *store,
                            GBytes *part,
                            HonbuPack **pack,
                            gint64 *next,
                            gint64 *n_rows,
                            GError **error)
{
  static const char setting_sql[] = "SELECT value FROM settings WHERE name = ?";
  g_autoptr (HonbuStore) from = honbu_store_open_bytes (part, NULL);
  g_autoptr (GPtrArray) packs = from != NULL ? honbu_store_get_packs (from, NULL) : NULL;
  Copy copy = {
    .from = from, .to = store, .to_pack = *pack != NULL ? (*pack)->id : 0, .room = G_MAXINT64
  };

  if (packs == NULL || packs->len != 1)
    return honbu_fail (error, HONBU_ERROR_INVALID,
                       _("What the hub sent is no pack of this version of Honbu"));

  *next = honbu_sql_int (from, setting_sql, SQL_ARGS (SQL_TEXT (SETTING_NEXT)));
  *n_rows = honbu_sql_int (from, setting_sql, SQL_ARGS (SQL_TEXT (SETTING_ROWS)));
  if (!run_copy (&copy, g_ptr_array_index (packs, 0), error))
    return FALSE;

  if (*pack == NULL)
    *pack = g_ptr_array_steal_index (packs, 0);
  (*pack)->id = copy.to_pack;
  return TRUE;
}
