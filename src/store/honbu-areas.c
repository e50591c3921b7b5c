/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-areas.h"

#include "model/honbu-text.h"
#include "model/honbu-wkb.h"
#include "store/honbu-sql-private.h"

void
honbu_area_free (HonbuArea *self)
{
  g_free (self->scheme);
  g_free (self->code);
  g_free (self->name);
  g_free (self->kana);
  g_free (self->english);
  g_free (self->parent);
  g_clear_pointer (&self->geometry, honbu_geometry_unref);
  g_free (self);
}

gboolean
honbu_store_add_area (HonbuStore *store, gint64 pack, const HonbuArea *area, GError **error)
{
  g_autoptr (GBytes) wkb = area->geometry != NULL ? honbu_geometry_to_wkb (area->geometry) : NULL;

  honbu_sql_run (store, "INSERT INTO areas VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
                 SQL_ARGS (SQL_INT (pack), SQL_TEXT (area->scheme), SQL_TEXT (area->code),
                           SQL_TEXT (area->name), SQL_TEXT (area->kana), SQL_TEXT (area->english),
                           SQL_TEXT (area->parent), SQL_BLOB (wkb)));
  return honbu_store_ok (store, error);
}

/* Takes from the row whatever @area still lacks. */
static void
complete (HonbuArea *area, HonbuRows *rows)
{
  char **texts[] = { &area->scheme, &area->code,    &area->name,
                     &area->kana,   &area->english, &area->parent };
  gsize length = 0;
  gconstpointer wkb = honbu_rows_blob (rows, G_N_ELEMENTS (texts), &length);

  for (gsize i = 0; i < G_N_ELEMENTS (texts); i++)
    if (*texts[i] == NULL)
      *texts[i] = honbu_text_clean (honbu_rows_text (rows, (int) i));
  if (area->geometry == NULL && wkb != NULL)
    area->geometry = honbu_geometry_from_wkb (wkb, length, NULL);
}

GPtrArray *
honbu_store_find_areas (HonbuStore *store,
                        const char *scheme_or_null,
                        const char *code_or_name,
                        GError **error)
{
  g_autoptr (GPtrArray) areas = g_ptr_array_new_with_free_func ((GDestroyNotify) honbu_area_free);
  g_autoptr (HonbuRows) rows = honbu_sql_query (
      store,
      "SELECT scheme, code, a.name, kana, english, parent, geometry"
      " FROM areas a JOIN packs p ON p.id = a.pack"
      " WHERE (code = ?2 OR a.name = ?2 OR (scheme, code) IN"
      "  (SELECT scheme, code FROM areas WHERE name = ?2)) AND (?1 IS NULL OR scheme = ?1)"
      " ORDER BY scheme, code NULLS LAST, p.edition DESC NULLS LAST, p.id DESC",
      SQL_ARGS (SQL_TEXT (scheme_or_null), SQL_TEXT (code_or_name)));
  HonbuArea *area = NULL;

  while (honbu_rows_next (rows))
    {
      const char *code = honbu_rows_text (rows, 1);

      if (area == NULL || g_strcmp0 (area->scheme, honbu_rows_text (rows, 0)) != 0
          || (code != NULL && g_strcmp0 (area->code, code) != 0))
        {
          area = g_new0 (HonbuArea, 1);
          g_ptr_array_add (areas, area);
        }
      complete (area, rows);
    }
  return honbu_store_ok (store, error) ? g_steal_pointer (&areas) : NULL;
}
