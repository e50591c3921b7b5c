/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "store/honbu-query.h"

#include "model/honbu-json.h"
#include "model/honbu-ogr.h"
#include "model/honbu-text.h"
#include "store/honbu-versions-private.h"

#define N_FILTER_ARGS 17

typedef enum
{
  SOURCE_VERSIONS,
  SOURCE_EXTENTS,
  SOURCE_SPELLS, /* every version that has been shown, with the time at which it gave way */
} Source;

#define SUPERSEDED(condition)                                                                      \
  "EXISTS (SELECT 1 FROM versions later WHERE later.record = v.record AND later.seq > v.seq"       \
  " AND later.reported <= ?2 AND later.standing != " SET_ASIDE condition ")"

/* A filter as SQL. Only fixed clauses go into the text; every value is an argument. */
typedef struct
{
  GString *where;
  GString *hidden_themes;
  GString *hidden_styles; /* of the zones */
  GString *classes;
  GString *class_themes; /* lets the index by theme find a class */
  GString *unmapped;
  GString *lasting;
  char *text;
  HonbuRows *rows;
} Selection;

static void
selection_clear (Selection *self)
{
  g_clear_pointer (&self->rows, honbu_rows_free);
  g_string_free (self->where, TRUE);
  g_string_free (self->hidden_themes, TRUE);
  g_string_free (self->hidden_styles, TRUE);
  g_string_free (self->classes, TRUE);
  g_string_free (self->class_themes, TRUE);
  g_string_free (self->unmapped, TRUE);
  g_string_free (self->lasting, TRUE);
  g_free (self->text);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Selection, selection_clear)

/* Each list is a JSON array, which SQL reads with json_each(). */
static void
list_names (Selection *self, const HonbuFilter *filter)
{
  const GPtrArray *classes = honbu_dictionary_get_classes ();
  GString **lists[] = { &self->hidden_themes, &self->classes, &self->class_themes,
                        &self->unmapped,      &self->lasting, &self->hidden_styles };
  const HonbuTheme *zones = honbu_theme_get_zones ();
  gboolean hides_ambient = filter->without_ambient && filter->klass == NULL && filter->text == NULL;

  for (gsize i = 0; i < G_N_ELEMENTS (lists); i++)
    *lists[i] = g_string_new ("[");

  for (guint i = 0; i < honbu_theme_count (); i++)
    if (filter->hidden_themes & HONBU_THEME_BIT (honbu_theme_get (i)))
      honbu_json_add_string (self->hidden_themes, NULL, honbu_theme_get (i)->name);

  for (guint i = 0; i < zones->n_styles; i++)
    if (filter->hidden_kinds & HONBU_KIND_BIT (&zones->styles[i]))
      honbu_json_add_string (self->hidden_styles, NULL, zones->styles[i].name);

  for (guint i = 0; i < classes->len; i++)
    {
      const HonbuClass *klass = g_ptr_array_index (classes, i);

      if (honbu_class_is_a (klass, filter->klass))
        {
          honbu_json_add_string (self->classes, NULL, klass->name);
          honbu_json_add_string (self->class_themes, NULL, klass->theme->name);
        }
      if ((filter->mapped_only ? !klass->mapped : klass->internal)
          || (klass->ambient && hides_ambient))
        honbu_json_add_string (self->unmapped, NULL, klass->name);
      if (klass->lasting || filter->with_unassigned)
        honbu_json_add_string (self->lasting, NULL, klass->name);
    }

  for (gsize i = 0; i < G_N_ELEMENTS (lists); i++)
    honbu_json_close (*lists[i], ']');
}

static GString *
write_where (const HonbuFilter *filter, Source source)
{
  static const char *const scopes[] = {
    [HONBU_SCOPE_LIVE] = "v.deleted = 0",
    [HONBU_SCOPE_UNPLACED] = ("v.deleted = 0 AND v.geometry IS NULL"
                              " AND NOT (v.style = 'lifted' AND v.theme IN ('quake', 'weather'))"),
    [HONBU_SCOPE_DELETED] = "v.deleted = 1",
    [HONBU_SCOPE_CONFLICTED] = "v.deleted = 0 AND v.record IN (SELECT record FROM conflicts)",
    [HONBU_SCOPE_UNSENT] = ("v.record IN (SELECT record FROM outbox CROSS JOIN versions USING (seq)"
                            " UNION SELECT record FROM blobs_unsent)"),
  };
  const struct
  {
    gboolean applies;
    const char *sql;
  } clauses[] = {
    { TRUE, scopes[filter->scope] },
    { filter->at == NULL && source != SOURCE_SPELLS, "v.standing = " CURRENT },
    /* The first test settles most versions by one step along an index. The + keeps SQLite off the
     * index by time, which would narrow nothing. */
    { filter->at != NULL,
      "v.standing != " SET_ASIDE " AND +v.reported <= ?2"
      " AND NOT " SUPERSEDED (" AND later.number > v.number") " AND NOT " SUPERSEDED ("") },
    { filter->since != 0, "v.reported >= ?17" },
    { filter->hidden_themes != 0, "v.theme NOT IN (SELECT value FROM json_each (?3))" },
    { filter->hidden_kinds != 0,
      "(v.theme != ?14 OR v.style NOT IN (SELECT value FROM json_each (?15)))" },
    { filter->klass != NULL,
      "v.theme IN (SELECT value FROM json_each (?13)) AND v.class IN (SELECT value FROM json_each (?4))" },
    { filter->mapped_only || filter->reports_only,
      "v.class NOT IN (SELECT value FROM json_each (?5))" },
    { filter->disaster != NULL, "(v.disaster = ?6 OR v.disaster IS NULL"
                                " AND v.class IN (SELECT value FROM json_each (?7)))" },
    { filter->text != NULL, "instr (loosen (v.search), ?8) > 0" },
    { filter->attached != NULL, "v.seq IN (SELECT seq FROM links WHERE target = ?16)" },
    { filter->bounds != NULL,
      "e.east >= ?9 AND e.north >= ?10 AND e.west <= ?11 AND e.south <= ?12" },
  };
  GString *where = g_string_new ("v.training = ?1");

  for (gsize i = 0; i < G_N_ELEMENTS (clauses); i++)
    if (clauses[i].applies)
      g_string_append_printf (where, " AND %s", clauses[i].sql);
  return where;
}

static void
select_rows (Selection *self,
             HonbuStore *store,
             const HonbuFilter *filter,
             const char *columns,
             Source source,
             const char *tail)
{
  HonbuBounds bounds = filter->bounds != NULL ? *filter->bounds : HONBU_BOUNDS_EMPTY;

  list_names (self, filter);
  self->where = write_where (filter, source);
  self->text = filter->text != NULL ? honbu_text_loosen (honbu_text_fold (filter->text)) : NULL;

  const HonbuSqlArg args[N_FILTER_ARGS + 1] = {
    SQL_INT (filter->training),
    SQL_INT (filter->at != NULL ? *filter->at : 0),
    SQL_TEXT (self->hidden_themes->str),
    SQL_TEXT (self->classes->str),
    SQL_TEXT (self->unmapped->str),
    SQL_TEXT (filter->disaster),
    SQL_TEXT (self->lasting->str),
    SQL_TEXT (self->text),
    SQL_REAL (bounds.west),
    SQL_REAL (bounds.south),
    SQL_REAL (bounds.east),
    SQL_REAL (bounds.north),
    SQL_TEXT (self->class_themes->str),
    SQL_TEXT (honbu_theme_get_zones ()->name),
    SQL_TEXT (self->hidden_styles->str),
    SQL_TEXT (filter->attached),
    SQL_INT (filter->since),
  };
  static const char *const sources[] = {
    [SOURCE_VERSIONS] = "versions v",
    /* CROSS JOIN makes SQLite start from the spatial index. */
    [SOURCE_EXTENTS] = "extents e CROSS JOIN versions v USING (seq)",
    [SOURCE_SPELLS] = ("(SELECT training, deleted, theme, style, class, disaster, people, reported,"
                       " min (reported) OVER (PARTITION BY record ORDER BY seq DESC"
                       " ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) AS until FROM versions"
                       " WHERE training = ?1 AND standing != " SET_ASIDE
                       " AND theme NOT IN (SELECT value FROM json_each (?3))) v"),
  };
  const char *tables = sources[filter->bounds != NULL ? SOURCE_EXTENTS : source];
  g_autofree char *sql = g_strdup_printf ("SELECT %s FROM %s WHERE %s %s", columns, tables,
                                          self->where->str, tail);

  self->rows = honbu_sql_query (store, sql, args);
}

/* The index knows only bounding boxes, and those in single precision. */
static gboolean
really_meets (const HonbuFilter *filter, const HonbuGeometry *geometry)
{
  return filter->bounds == NULL
         || (geometry != NULL && honbu_geometry_meets_bounds (geometry, filter->bounds));
}

static gboolean
count_glimpse (const HonbuGlimpse *glimpse, gpointer count)
{
  ++*(guint *) count;
  return TRUE;
}

gboolean
honbu_store_each_record (HonbuStore *store,
                         const HonbuFilter *filter,
                         HonbuRecordFunc func,
                         gpointer user_data,
                         GError **error)
{
  g_auto (Selection) selection = { 0 };

  select_rows (&selection, store, filter, VERSION_COLUMNS, SOURCE_VERSIONS, "ORDER BY v.seq");
  while (TRUE)
    {
      g_autoptr (HonbuRecord) record = honbu_versions_read (store, selection.rows);

      if (record == NULL)
        break;
      if (!really_meets (filter, record->geometry)
          || (filter->impersonal && record->klass->personal))
        continue;
      if (filter->impersonal)
        honbu_record_drop_personal_values (record);
      if (!func (record, user_data))
        break;
    }
  return honbu_store_ok (store, error);
}

gboolean
honbu_store_each_glimpse (HonbuStore *store,
                          const HonbuFilter *filter,
                          HonbuGlimpseFunc func,
                          gpointer user_data,
                          GError **error)
{
  g_auto (Selection) selection = { 0 };

  select_rows (&selection, store, filter,
               "v.record, v.class, v.style, v.title, v.place, v.reported, v.geometry",
               SOURCE_VERSIONS, "");
  while (honbu_rows_next (selection.rows))
    {
      HonbuRows *rows = selection.rows;
      g_autoptr (HonbuGeometry) geometry = honbu_versions_read_geometry (store, rows, 6);
      const HonbuClass *klass = honbu_dictionary_resolve (honbu_rows_text (rows, 1));
      HonbuGlimpse glimpse = {
        .id = honbu_rows_text (rows, 0),
        .klass = klass,
        .style = honbu_theme_get_style (klass->theme, honbu_rows_text (rows, 2)),
        .title = honbu_rows_text (rows, 3),
        .place = honbu_rows_text (rows, 4),
        .reported = honbu_rows_int (rows, 5),
        .geometry = geometry,
      };

      if (really_meets (filter, geometry) && !func (&glimpse, user_data))
        break;
    }
  return honbu_store_ok (store, error);
}

gboolean
honbu_store_count (HonbuStore *store, const HonbuFilter *filter, guint *count, GError **error)
{
  *count = 0;
  if (filter->bounds != NULL)
    return honbu_store_each_glimpse (store, filter, count_glimpse, count, error);

  g_auto (Selection) selection = { 0 };

  select_rows (&selection, store, filter, "count(*)", SOURCE_VERSIONS, "");
  if (honbu_rows_next (selection.rows))
    *count = (guint) honbu_rows_int (selection.rows, 0);
  return honbu_store_ok (store, error);
}

gboolean
honbu_store_count_by_style (HonbuStore *store,
                            const HonbuFilter *filter,
                            HonbuCountFunc func,
                            gpointer user_data,
                            GError **error)
{
  g_return_val_if_fail (filter->bounds == NULL, FALSE);

  g_auto (Selection) selection = { 0 };

  select_rows (&selection, store, filter,
               "v.theme, v.style, count(*), iif (count (v.people), total (v.people), -1)",
               SOURCE_VERSIONS, "GROUP BY v.theme, v.style");
  while (honbu_rows_next (selection.rows))
    {
      HonbuRows *rows = selection.rows;
      const HonbuTheme *theme = honbu_theme_find (honbu_rows_text (rows, 0), NULL);

      if (theme != NULL)
        func (honbu_theme_get_style (theme, honbu_rows_text (rows, 1)),
              (guint) honbu_rows_int (rows, 2), honbu_rows_int (rows, 3), user_data);
    }
  return honbu_store_ok (store, error);
}

gboolean
honbu_store_each_spell (HonbuStore *store,
                        const HonbuFilter *filter,
                        HonbuSpellFunc func,
                        gpointer user_data,
                        GError **error)
{
  g_auto (Selection) selection = { 0 };
  HonbuFilter timeless = { .training = filter->training,
                           .hidden_themes = filter->hidden_themes,
                           .mapped_only = filter->mapped_only,
                           .reports_only = filter->reports_only,
                           .with_unassigned = filter->with_unassigned,
                           .klass = filter->klass,
                           .disaster = filter->disaster };

  select_rows (&selection, store, &timeless,
               "v.theme, v.style, ifnull (v.people, -1), v.reported, v.until", SOURCE_SPELLS,
               "AND (v.until IS NULL OR v.until > v.reported)");
  while (honbu_rows_next (selection.rows))
    {
      HonbuRows *rows = selection.rows;
      const HonbuTheme *theme = honbu_theme_find (honbu_rows_text (rows, 0), NULL);

      if (theme != NULL)
        func (&(HonbuSpell){ honbu_theme_get_style (theme, honbu_rows_text (rows, 1)),
                             honbu_rows_int (rows, 2), honbu_rows_int (rows, 3),
                             honbu_rows_int (rows, 4) != 0 ? honbu_rows_int (rows, 4)
                                                           : HONBU_TIME_LAST },
              user_data);
    }
  return honbu_store_ok (store, error);
}

gboolean
honbu_store_get_extent (HonbuStore *store,
                        const HonbuFilter *filter,
                        HonbuBounds *extent,
                        GError **error)
{
  g_return_val_if_fail (filter->bounds == NULL, FALSE);

  g_auto (Selection) selection = { 0 };

  select_rows (&selection, store, filter,
               "min (west), min (south), max (east), max (north), count(*)", SOURCE_EXTENTS, "");
  *extent = HONBU_BOUNDS_EMPTY;
  if (honbu_rows_next (selection.rows) && honbu_rows_int (selection.rows, 4) > 0)
    *extent =
        (HonbuBounds){ honbu_rows_real (selection.rows, 0), honbu_rows_real (selection.rows, 1),
                       honbu_rows_real (selection.rows, 2), honbu_rows_real (selection.rows, 3) };
  return honbu_store_ok (store, error);
}

GStrv
honbu_store_get_disasters (HonbuStore *store, gboolean training, GError **error)
{
  g_auto (GStrv) names = honbu_sql_texts (
      store,
      "SELECT DISTINCT disaster FROM versions WHERE standing = " CURRENT
      " AND training = ? AND deleted = 0 AND disaster IS NOT NULL ORDER BY disaster",
      SQL_ARGS (SQL_INT (training)));

  return honbu_store_ok (store, error) ? g_steal_pointer (&names) : NULL;
}
