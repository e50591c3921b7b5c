/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-places.h"

#include <math.h>

#include "model/honbu-text.h"
#include "model/honbu-wkb.h"
#include "store/honbu-versions-private.h"

/* Sorts after every text that begins with what it is put behind. */
#define LAST_CHARACTER "\U0010FFFF"

gboolean
honbu_store_add_place (HonbuStore *store,
                       const HonbuPlace *place,
                       const HonbuPlaceEntry *entry,
                       const char *key,
                       GError **error)
{
  g_autoptr (GBytes) wkb = place->geometry != NULL ? honbu_geometry_to_wkb (place->geometry) : NULL;

  honbu_sql_run (
      store,
      "INSERT INTO places (pack, type, level, scope, spelling, key, rank, lon, lat, km, bank,"
      " precision_m, name, code, prefecture, city, town, detail, postcode, route, branch, geometry)"
      " VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
      SQL_ARGS (SQL_INT (entry->pack), SQL_INT (place->type), SQL_INT (place->level),
                SQL_TEXT (entry->scope), SQL_TEXT (entry->spelling), SQL_TEXT (key),
                SQL_INT (entry->rank), SQL_REAL (entry->position.lon),
                SQL_REAL (entry->position.lat), SQL_REAL (place->km), SQL_INT (place->bank),
                SQL_REAL (place->precision_m), SQL_TEXT (place->name), SQL_TEXT (place->code),
                SQL_TEXT (place->prefecture), SQL_TEXT (place->city), SQL_TEXT (place->town),
                SQL_TEXT (place->detail), SQL_TEXT (place->postcode), SQL_TEXT (place->route),
                SQL_TEXT (place->branch), SQL_BLOB (wkb)));
  return honbu_store_ok (store, error);
}

/* A pack may be anyone's, so nothing that is read is taken on trust. */
static double
read_number (HonbuRows *rows, int column, double limit)
{
  double number = honbu_rows_real (rows, column);

  return fabs (number) <= limit ? number : 0;
}

static HonbuPosition
read_position (HonbuRows *rows, int column)
{
  return (HonbuPosition){ read_number (rows, column, 180), read_number (rows, column + 1, 90) };
}

static guint
read_choice (HonbuRows *rows, int column, guint last)
{
  return (guint) CLAMP (honbu_rows_int (rows, column), 0, (gint64) last);
}

/* One block with its texts. */
static HonbuPlaceEntry *
read_entry (HonbuRows *rows)
{
  const char *scope = honbu_rows_text (rows, 6);
  const char *spelling = honbu_rows_text (rows, 7);

  if (scope == NULL || spelling == NULL || !g_utf8_validate (scope, -1, NULL)
      || !g_utf8_validate (spelling, -1, NULL))
    return NULL;

  gsize scope_size = strlen (scope) + 1;
  gsize spelling_size = strlen (spelling) + 1;
  HonbuPlaceEntry *entry = g_malloc (sizeof *entry + scope_size + spelling_size);
  char *texts = (char *) (entry + 1);

  *entry = (HonbuPlaceEntry){
    .id = honbu_rows_int (rows, 0),
    .pack = honbu_rows_int (rows, 1),
    .rank = read_choice (rows, 2, HONBU_RANK_GIVEN),
    .position = read_position (rows, 3),
    .km = read_number (rows, 5, HONBU_PLACE_MAX_KM),
    .scope = memcpy (texts, scope, scope_size),
    .spelling = memcpy (texts + scope_size, spelling, spelling_size),
  };
  return entry;
}

static char *
write_query (const HonbuPlaceQuery *query)
{
  gboolean is_address = query->type == HONBU_PLACE_ADDRESS;
  gboolean by_key = query->key != NULL
                    || (query->part != NULL && query->scope == NULL && query->bounds == NULL);
  const struct
  {
    gboolean applies;
    const char *sql;
  } clauses[] = {
    { query->key != NULL,
      query->longer_keys ? "key >= ?4 AND key < ?4 || '" LAST_CHARACTER "'" : "key = ?4" },
    { query->scope != NULL,
      query->deeper_scopes ? "scope >= ?5 AND scope < ?5 || '" LAST_CHARACTER "'" : "scope = ?5" },
    { query->part != NULL, is_address ? "instr (replace (scope, '/', '') || spelling, ?6) > 0"
                                      : "instr (spelling, ?6) > 0" },
    { query->bounds != NULL, "lon BETWEEN ?7 AND ?9 AND lat BETWEEN ?8 AND ?10" },
    { query->km_range != NULL, "km BETWEEN ?11 AND ?12" },
    { query->code != NULL, "code = ?13" },
  };
  const char *index = query->bounds != NULL ? "position" : "scope";
  GString *sql = g_string_new (NULL);

  g_string_printf (sql,
                   "SELECT rowid, pack, rank, lon, lat, %s, scope, spelling"
                   " FROM places" INDEXED_BY ("places_by_%s") "WHERE type = ?1 AND level = ?2",
                   by_key ? "0" : "km", by_key ? "key" : index);
  for (gsize i = 0; i < G_N_ELEMENTS (clauses); i++)
    if (clauses[i].applies)
      g_string_append (g_string_append (sql, " AND "), clauses[i].sql);

  /* The order in which SQLite's index gives them. */
  if (by_key)
    g_string_append (sql,
                     EITHER ("", " ORDER BY key, scope, spelling, pack, rank, lon, lat, rowid"));
  else
    g_string_append (sql, query->bounds != NULL ? EITHER ("", " ORDER BY lat, lon, rowid")
                                                : EITHER ("", " ORDER BY scope, km, rowid"));
  return g_string_free (g_string_append (sql, " LIMIT ?3"), FALSE);
}

GPtrArray *
honbu_store_find_places (HonbuStore *store, const HonbuPlaceQuery *query)
{
  GPtrArray *entries = g_ptr_array_new_with_free_func (g_free);
  HonbuBounds bounds = query->bounds != NULL ? *query->bounds : HONBU_BOUNDS_EMPTY;
  g_autofree char *sql = write_query (query);
  g_autoptr (HonbuRows) rows = honbu_sql_query (
      store, sql,
      SQL_ARGS (
          SQL_INT (query->type), SQL_INT (query->level),
          SQL_INT (query->limit > 0 ? (gint64) query->limit : G_MAXINT64), SQL_TEXT (query->key),
          SQL_TEXT (query->scope), SQL_TEXT (query->part), SQL_REAL (bounds.west),
          SQL_REAL (bounds.south), SQL_REAL (bounds.east), SQL_REAL (bounds.north),
          SQL_REAL (query->km_range != NULL ? query->km_range[0] : 0),
          SQL_REAL (query->km_range != NULL ? query->km_range[1] : 0), SQL_TEXT (query->code)));

  while (honbu_rows_next (rows))
    {
      HonbuPlaceEntry *entry = read_entry (rows);

      if (entry != NULL)
        g_ptr_array_add (entries, entry);
    }
  return entries;
}

HonbuPlace *
honbu_store_read_place (HonbuStore *store, gint64 id)
{
  g_autoptr (HonbuRows) rows = honbu_sql_query (
      store,
      "SELECT name, code, prefecture, city, town, detail, postcode, route, branch,"
      " type, level, lon, lat, precision_m, km, bank, geometry FROM places WHERE rowid = ?",
      SQL_ARGS (SQL_INT (id)));

  if (!honbu_rows_next (rows))
    return NULL;

  HonbuPlace *place = honbu_place_new (read_choice (rows, 9, HONBU_N_PLACE_TYPES - 1),
                                       read_choice (rows, 10, HONBU_LEVEL_POINT),
                                       read_position (rows, 11));
  char **texts[] = { &place->name,     &place->code,  &place->prefecture,
                     &place->city,     &place->town,  &place->detail,
                     &place->postcode, &place->route, &place->branch };
  gsize length = 0;
  gconstpointer wkb = honbu_rows_blob (rows, 16, &length);

  for (int i = 0; i < (int) G_N_ELEMENTS (texts); i++)
    *texts[i] = honbu_text_clean (honbu_rows_text (rows, i));
  place->precision_m = fabs (read_number (rows, 13, HONBU_PLACE_MAX_KM * 1000));
  place->km = read_number (rows, 14, HONBU_PLACE_MAX_KM);
  place->bank = read_choice (rows, 15, HONBU_BANK_RIGHT);
  place->geometry = wkb != NULL ? honbu_geometry_from_wkb (wkb, length, NULL) : NULL;
  honbu_place_complete (place);
  return place;
}

gboolean
honbu_store_end_place_reads (HonbuStore *store, GError **error)
{
  return honbu_store_ok (store, error);
}

gboolean
honbu_store_has_places (HonbuStore *store)
{
  return honbu_sql_int (store, "SELECT 1 FROM places LIMIT 1", NULL) != 0;
}
