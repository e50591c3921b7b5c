/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-packs.h"

#include "model/honbu-text.h"
#include "store/honbu-sql-private.h"

#define SETTING_STAMP "packs-changed"

HonbuPack *
honbu_pack_new (void)
{
  HonbuPack *self = g_new0 (HonbuPack, 1);

  self->bounds = HONBU_BOUNDS_EMPTY;
  return self;
}

void
honbu_pack_free (HonbuPack *self)
{
  g_free (self->name);
  g_free (self->kind);
  g_free (self->series);
  g_free (self->edition);
  g_free (self->digest);
  g_free (self->credit);
  g_free (self);
}

/* At random, so that neither another workspace nor a restored backup can repeat it. */
static gboolean
renew_stamp (HonbuStore *store, GError **error)
{
  g_autofree char *stamp = g_strdup_printf ("%" G_GINT64_FORMAT,
                                            (gint64) g_random_int () << 31 | g_random_int () | 1);

  return honbu_store_set_setting (store, SETTING_STAMP, stamp, error);
}

gboolean
honbu_store_save_pack (HonbuStore *store, HonbuPack *pack, GError **error)
{
  const HonbuBounds *bounds = &pack->bounds;

  pack->id = honbu_sql_int (
      store,
      pack->id == 0
          ? "INSERT INTO packs (name, kind, series, edition, digest, credit, count, west, south, east, north)"
            " VALUES (?2, coalesce (?3, ''), coalesce (?4, ''), ?5, ?6, ?7, ?8, ?9, ?10, ?11, ?12) RETURNING id"
          : "UPDATE packs SET name = ?2, kind = ?3, series = ?4, edition = ?5, digest = ?6,"
            " credit = ?7, count = ?8, west = ?9, south = ?10, east = ?11, north = ?12 WHERE id = ?1 RETURNING id",
      SQL_ARGS (SQL_INT (pack->id), SQL_TEXT (pack->name), SQL_TEXT (pack->kind),
                SQL_TEXT (pack->series), SQL_TEXT (pack->edition), SQL_TEXT (pack->digest),
                SQL_TEXT (pack->credit), SQL_INT (pack->count), SQL_REAL (bounds->west),
                SQL_REAL (bounds->south), SQL_REAL (bounds->east), SQL_REAL (bounds->north)));
  return renew_stamp (store, error);
}

/* The file may be anyone's. */
static char *
read_text (HonbuRows *rows, int column, const char *fallback)
{
  char *text = honbu_text_clean (honbu_rows_text (rows, column));

  return text != NULL ? text : g_strdup (fallback);
}

GPtrArray *
honbu_store_get_packs (HonbuStore *store, GError **error)
{
  g_autoptr (GPtrArray) packs = g_ptr_array_new_with_free_func ((GDestroyNotify) honbu_pack_free);
  g_autoptr (HonbuRows) rows = honbu_sql_query (
      store,
      "SELECT id, name, kind, series, edition, digest, credit, count, west, south, east, north"
      " FROM packs ORDER BY id",
      NULL);

  while (honbu_rows_next (rows))
    {
      HonbuPack pack = {
        .id = honbu_rows_int (rows, 0),
        .name = read_text (rows, 1, ""),
        .kind = read_text (rows, 2, ""),
        .series = read_text (rows, 3, ""),
        .edition = read_text (rows, 4, NULL),
        .digest = read_text (rows, 5, ""),
        .credit = read_text (rows, 6, NULL),
        .count = honbu_rows_int (rows, 7),
        .bounds = { honbu_rows_real (rows, 8), honbu_rows_real (rows, 9),
                    honbu_rows_real (rows, 10), honbu_rows_real (rows, 11) },
      };

      g_ptr_array_add (packs, g_memdup2 (&pack, sizeof pack));
    }
  return honbu_store_ok (store, error) ? g_steal_pointer (&packs) : NULL;
}

gboolean
honbu_store_remove_pack (HonbuStore *store, gint64 id, GError **error)
{
  g_autoptr (HonbuTxn) txn = honbu_store_begin (store, error);

  if (txn == NULL)
    return FALSE;

  honbu_sql_run (store, "DELETE FROM packs WHERE id = ?", SQL_ARGS (SQL_INT (id)));
  return renew_stamp (store, error) && honbu_txn_commit (txn, error);
}

gint64
honbu_store_get_packs_stamp (HonbuStore *store)
{
  gint64 stamp = honbu_sql_int (store,
                                "SELECT value FROM settings WHERE name = '" SETTING_STAMP
                                "' AND EXISTS (SELECT 1 FROM packs)",
                                NULL);

  return honbu_store_ok (store, NULL) ? stamp : 0;
}
