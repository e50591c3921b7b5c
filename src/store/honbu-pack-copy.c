/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-pack-copy.h"

#include <glib/gi18n.h>

#include "model/honbu-error.h"
#include "store/honbu-shared.h"
#include "store/honbu-sql-private.h"
#include "store/honbu-tables-private.h"

#define PART_BYTES ((gint64) 2 * 1024 * 1024)
#define LEAST_ROW_BYTES 32
#define SETTING_NEXT "next-row"
#define SETTING_ROWS "rows"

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

static void
copy_rows (Copy *copy, const char *table, GStrv names)
{
  g_autofree char *columns = g_strjoinv (", ", names);
  g_autofree char *select = g_strdup_printf (
      "SELECT ?3, %s FROM %s WHERE pack = ?1" EITHER ("", " ORDER BY rowid") " LIMIT ?4 OFFSET ?2",
      columns, table);
  g_autofree char *all_columns = g_strconcat ("pack, ", columns, NULL);
  g_auto (HonbuRowCopier) copier = honbu_row_copier_start (copy->to, table, all_columns);
  g_autoptr (HonbuRows) rows = honbu_sql_stream (
      copy->from, select,
      SQL_ARGS (SQL_INT (copy->from_pack), SQL_INT (copy->skip), SQL_INT (copy->to_pack),
                SQL_INT (copy->room / LEAST_ROW_BYTES + 1)));

  while (copy->room > 0 && copy->to->failure == NULL
         && !g_cancellable_is_cancelled (copy->cancellable) && honbu_rows_next (rows))
    {
      copy->room -= (gint64) honbu_row_copier_take (&copier, rows);
      copy->n_copied++;
    }

  if (copy->to->failure != NULL && copy->to->db != NULL
      && sqlite3_errcode (copy->to->db) == SQLITE_CONSTRAINT)
    honbu_store_fail_damaged (copy->from);
}

/* Names come from the schema of @model, since the other file may be anyone's. */
static void
copy_table (Copy *copy, HonbuStore *model, const char *table)
{
  g_auto (GStrv) names = honbu_sql_texts (
      model, "SELECT name FROM pragma_table_info (?) WHERE name NOT IN ('id', 'pack')",
      SQL_ARGS (SQL_TEXT (table)));
  g_autofree char *count_sql = g_strdup_printf ("SELECT count (*) FROM %s WHERE pack = ?", table);

  /* A view of that name could run for ever. */
  if (!honbu_store_is_shared (copy->from)
      && honbu_sql_int (copy->from,
                        "SELECT type = 'table' FROM pragma_table_list (?) WHERE schema = 'main'",
                        SQL_ARGS (SQL_TEXT (table)))
             == 0)
    honbu_store_fail_damaged (copy->from);

  gint64 count = honbu_sql_int (copy->from, count_sql, SQL_ARGS (SQL_INT (copy->from_pack)));

  if (count > copy->skip && copy->room > 0 && copy->to->failure == NULL)
    copy_rows (copy, table, names);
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

  g_autoptr (HonbuStore) blank = honbu_store_is_shared (copy->to)
                                     ? honbu_store_open_in_memory (error)
                                     : NULL;
  HonbuStore *model = honbu_store_is_shared (copy->to) ? blank : copy->to;

  if (model == NULL)
    return FALSE;

  g_auto (GStrv) tables = honbu_sql_texts (
      model,
      "SELECT t.name FROM sqlite_schema t, pragma_foreign_key_list (t.name) k"
      " WHERE t.type = 'table' AND k.\"table\" = 'packs' ORDER BY t.name",
      NULL);

  copy->from_pack = pack->id;
  copy->to_pack = saved.id;
  for (guint i = 0; tables[i] != NULL; i++)
    copy_table (copy, model, tables[i]);

  /* Damage in the one is the cause of a failure in the other. */
  gboolean read = honbu_store_ok (copy->from, error);

  return honbu_store_ok (copy->to, read ? error : NULL) && read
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
