/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-area-table.h"

#include <glib/gi18n.h>

#include "formats/honbu-area-figures.h"
#include "formats/honbu-as-of.h"
#include "model/honbu-text.h"
#include "place/honbu-pattern.h"
#include "place/honbu-prefecture.h"

#define REGISTERED "(登録|報告|集計|発表)(時刻|日時)"

typedef enum
{
  ROLE_PREFECTURE,
  ROLE_NAME,
  ROLE_CODE,
  ROLE_TIME,
  ROLE_DISASTER,
  N_ROLES,
} Role;

typedef struct
{
  GPtrArray *cells;
  guint line;
  const char *prefecture; /* interned; its own, or that of a row above */
  gboolean whole;         /* it is about that prefecture */
} Row;

struct HonbuAreaTable
{
  const HonbuSource *source;
  const HonbuPlan *plan;
  int roles[N_ROLES];          /* columns, or -1 */
  const HonbuFigureKey **keys; /* for each column */
  double *multiples;           /* likewise, as in HonbuAreaFigure */
  GArray *rows;
  const char *prefecture;
  GHashTable *divided; /* the prefectures that have rows for their municipalities */
};

static gboolean
matches (HonbuPattern *pattern, const char *text)
{
  return honbu_profile_matches (pattern, text);
}

static Role
find_role (const char *column)
{
  static HonbuPattern patterns[N_ROLES] = {
    { "^都道府県名?$" },
    { "^(行政区[画域]?|地方公共団体)(名称?)?$" },
    { "^(市区?町村|(全国)?地方公共団体|団体|自治体|行政区域?)コード$" },
    { "^(" REGISTERED "|日時)$" },
    { "^災害名称?$" },
  };
  static const HonbuColumnKind kinds[] = { HONBU_HOLDS_PREFECTURE, HONBU_HOLDS_CITY,
                                           HONBU_N_COLUMN_KINDS, HONBU_HOLDS_AS_OF,
                                           HONBU_N_COLUMN_KINDS };
  HonbuColumnKind kind = honbu_profile_get_column_kind (column);
  Role role = 0;

  while (role < N_ROLES && kind != kinds[role] && !matches (&patterns[role], column))
    role++;
  return role;
}

/* A list of incidents may well give each one's municipality and casualties. */
static gboolean
lists_places (const HonbuPlan *plan)
{
  static HonbuPattern finer = {
    "住所|所在地|場所$|[地箇]点|施設名|^名称|件名|^被害(内容|箇所)|地区|町丁?名|路線|^種[別類]$|発生(日|時)|緯度|経度|座標|^(lat|lon|wkt)"
  };

  for (guint i = 0; i < plan->n_columns; i++)
    if (matches (&finer, plan->columns[i]) && find_role (plan->columns[i]) == N_ROLES)
      return TRUE;
  return plan->has_shapes;
}

static const char *
get_cell (const HonbuAreaTable *self, const GPtrArray *cells, Role role)
{
  return self->roles[role] >= 0 ? cells->pdata[self->roles[role]] : NULL;
}

static void
row_clear (gpointer row)
{
  g_ptr_array_unref (((Row *) row)->cells);
}

/* The title has a line for each cell, so a value is in its label's line or the next. */
static char *
find_in_title (const HonbuAreaTable *self, HonbuPattern *labelled)
{
  g_autoptr (GMatchInfo) match = self->plan->title != NULL
                                     ? honbu_pattern_match (labelled, self->plan->title)
                                     : NULL;

  return match != NULL ? honbu_match_get_text (match, "value") : NULL;
}

/* A unit such as 千戸 in a column's name, or for supplies that have none there, in the title. */
static double
find_multiple (const HonbuAreaTable *self, guint column)
{
  static HonbuPattern own = { "(?<value>[百千万])(人|名|棟|戸|軒|世帯|件|箇所|回線)" };
  static HonbuPattern plain = { "\\((単位:?)?(戸|軒|世帯|件|回線)\\)" };
  static HonbuPattern common = { "単位[:：\\s　]*(?<value>[百千万])(戸|軒|世帯|件|回線)" };
  const char *name = self->plan->columns[column];
  g_autoptr (GMatchInfo) match = honbu_pattern_match (&own, name);
  g_autofree char *unit = match != NULL ? honbu_match_get_text (match, "value") : NULL;

  if (unit == NULL && !matches (&plain, name)
      && g_strv_contains ((const char *const[]){ "households", "peak", "customers", NULL },
                          self->keys[column]->field))
    unit = find_in_title (self, &common);
  return honbu_area_figures_read_multiple (unit);
}

static HonbuTime
find_time (const HonbuAreaTable *self)
{
  static HonbuPattern registered = { REGISTERED "[:：\\s　]*(?<value>.+)" };
  static HonbuPattern stamp = {
    "(?<!\\d)(20\\d\\d)(\\d\\d)(\\d\\d)[_-]?(\\d\\d)(\\d\\d)(\\d\\d)?(?!\\d)"
  };
  g_autofree char *words = find_in_title (self, &registered);
  HonbuTime time = honbu_as_of_parse (words, NULL);

  for (guint i = g_strv_length (self->plan->context); time == HONBU_TIME_NONE && i-- > 0;)
    {
      g_autofree char *found = honbu_as_of_find (self->plan->context[i]);

      time = honbu_as_of_parse (found, NULL);
    }

  g_autoptr (GMatchInfo) match = honbu_pattern_match (&stamp, self->plan->name);
  g_autofree char *exported =
      match != NULL ? g_match_info_expand_references (match, "\\1-\\2-\\3 \\4:\\5", NULL) : NULL;

  return time != HONBU_TIME_NONE ? time : honbu_time_parse (exported, HONBU_TIME_NONE);
}

static gboolean
import_row (const HonbuAreaTable *self, const Row *row, HonbuAreaFigures area, GError **error)
{
  const char *time = get_cell (self, row->cells, ROLE_TIME);
  const char *disaster = get_cell (self, row->cells, ROLE_DISASTER);
  g_autoptr (GArray) figures = g_array_new (FALSE, FALSE, sizeof (HonbuAreaFigure));

  area.prefecture = row->prefecture;
  area.name = row->whole ? NULL : get_cell (self, row->cells, ROLE_NAME);
  area.code = get_cell (self, row->cells, ROLE_CODE);
  area.disaster = disaster != NULL ? disaster : area.disaster;
  area.as_of = time != NULL ? honbu_as_of_parse (time, NULL) : area.as_of;
  area.line = row->line;
  area.figures = figures;

  if (time != NULL && area.as_of == HONBU_TIME_NONE)
    {
      honbu_import_report_reject (self->source->report, self->plan->name, row->line,
                                  _("Its time cannot be read"));
      return TRUE;
    }

  for (guint i = 0; i < self->plan->n_columns; i++)
    {
      HonbuAreaFigure figure = { self->keys[i], self->plan->columns[i], row->cells->pdata[i],
                                 self->multiples[i] };
      gboolean has_role = FALSE;

      for (Role role = 0; role < N_ROLES; role++)
        has_role |= self->roles[role] == (int) i;
      if (!has_role)
        g_array_append_val (figures, figure);
    }
  return honbu_area_figures_import (self->source, &area, error);
}

HonbuAreaTable *
honbu_area_table_new (const HonbuSource *source, const HonbuPlan *plan)
{
  g_autoptr (HonbuAreaTable) self = g_new (HonbuAreaTable, 1);
  gboolean telling = FALSE;

  *self = (HonbuAreaTable){ source,
                            plan,
                            { -1, -1, -1, -1, -1 },
                            g_new0 (const HonbuFigureKey *, plan->n_columns),
                            g_new0 (double, plan->n_columns),
                            g_array_new (FALSE, FALSE, sizeof (Row)),
                            NULL,
                            g_hash_table_new (NULL, NULL) };
  g_array_set_clear_func (self->rows, row_clear);

  for (guint i = plan->n_columns; i-- > 0;)
    {
      Role role = find_role (plan->columns[i]);

      if (role < N_ROLES)
        self->roles[role] = (int) i;
    }
  if (MAX (self->roles[ROLE_PREFECTURE], MAX (self->roles[ROLE_NAME], self->roles[ROLE_CODE])) < 0
      || plan->own_export || lists_places (plan))
    return NULL;

  for (guint i = 0; i < plan->n_columns; i++)
    {
      self->keys[i] = honbu_figure_key_for_column (plan->columns[i],
                                                   (const char *const *) plan->context);
      self->multiples[i] = self->keys[i] != NULL ? find_multiple (self, i) : 0;
      telling |= self->keys[i] != NULL && self->keys[i]->telling;
    }
  return telling ? g_steal_pointer (&self) : NULL;
}

void
honbu_area_table_free (HonbuAreaTable *self)
{
  g_free (self->keys);
  g_free (self->multiples);
  g_array_unref (self->rows);
  g_hash_table_unref (self->divided);
  g_free (self);
}

void
honbu_area_table_add (HonbuAreaTable *self, const char *const *cells, guint line)
{
  static HonbuPattern total = { "^(全国|.{0,8}計|total|.{2,3}[都道府県]?全[域体])(\\(.*\\))?$" };
  const GPtrArray given = { (gpointer *) cells, self->plan->n_columns };
  const char *stated = get_cell (self, &given, ROLE_PREFECTURE);
  const char *name = get_cell (self, &given, ROLE_NAME);
  const char *first = name != NULL ? name : stated;
  const HonbuPrefecture *whole = honbu_prefecture_find (first);
  const HonbuPrefecture *within = whole != NULL ? whole : honbu_districts_find_prefecture (name);

  within = within != NULL ? within : honbu_prefecture_find (stated);
  if (within != NULL || stated != NULL)
    self->prefecture = within != NULL ? within->name : NULL;

  gboolean is_total = matches (&total, first);
  Row row = { NULL, line, self->prefecture, whole != NULL || is_total };

  /* A prefecture's total stands for it where its municipalities are not listed. */
  if ((is_total && (name == NULL || within == NULL))
      || honbu_profile_suggests (HONBU_HINT_FOOTNOTE, cells[0])
      || honbu_profile_suggests (HONBU_HINT_TOTAL, name == NULL ? cells[0] : NULL))
    return;
  if (first == NULL)
    row.prefecture = NULL;
  if (!row.whole)
    g_hash_table_add (self->divided, (gpointer) row.prefecture);

  row.cells = g_ptr_array_new_full (given.len, g_free);
  for (guint i = 0; i < given.len; i++)
    g_ptr_array_add (row.cells, g_strdup (cells[i]));
  g_array_append_val (self->rows, row);
}

gboolean
honbu_area_table_finish (HonbuAreaTable *self, GError **error)
{
  static HonbuPattern named = { "災害名称?[:：\\s　]*(?<value>.+)" };
  g_autoptr (GHashTable) seen = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autofree char *disaster = find_in_title (self, &named);
  HonbuAreaFigures common = { .disaster = disaster, .as_of = find_time (self), .seen = seen };

  self->source->report->document = _("Figures by municipality or prefecture");
  if (common.as_of == HONBU_TIME_NONE && self->roles[ROLE_TIME] < 0)
    honbu_import_report_note (
        self->source->report, self->plan->name, 0,
        _("Check the result"),
           _("It does not say when its figures were true, so they count from now"));

  for (guint i = 0; i < self->rows->len; i++)
    {
      const Row *row = &g_array_index (self->rows, Row, i);

      if (row->whole && g_hash_table_contains (self->divided, row->prefecture))
        honbu_import_report_note (
            self->source->report, self->plan->name, row->line,
            _("Passed over"), _("It is taken for the total of its prefecture’s other rows"));
      else if (!import_row (self, row, common, error))
        return FALSE;
    }
  return TRUE;
}
