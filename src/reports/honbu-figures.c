/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "reports/honbu-figures.h"

#include "model/honbu-path.h"
#include "model/honbu-text.h"

#define MAX_FIGURE G_GINT64_CONSTANT (999999999999999)

typedef const char *const Pair[2];

static Pair totals[] = {
  { HONBU_FIGURE_SERIOUS, HONBU_FIGURE_INJURED },
  { HONBU_FIGURE_SLIGHT, HONBU_FIGURE_INJURED },
  { "公立文教施設", "小計" },
  { "農林水産業施設", "小計" },
  { "公共土木施設", "小計" },
  { "その他の公共施設", "小計" },
  { "小計", "被害総額" },
  { NULL },
};

static Pair outline_items[] = {
  { "死傷者.死者", HONBU_FIGURE_DEAD },           { "死傷者.不明", HONBU_FIGURE_MISSING },
  { "死傷者.負傷者", HONBU_FIGURE_INJURED },      { "住家.全壊_棟", HONBU_FIGURE_DESTROYED },
  { "住家.半壊_棟", "住家被害.半壊_棟" },         { "住家.一部破損_棟", "住家被害.一部破損_棟" },
  { "住家.床上浸水_棟", "住家被害.床上浸水_棟" }, { NULL },
};

/* By the codes of 被害状況_詳細情報 */
static Pair casualties[] = {
  { "1", HONBU_FIGURE_DEAD },
  { "2", HONBU_FIGURE_MISSING },
  { "3", HONBU_FIGURE_SERIOUS },
  { "4", HONBU_FIGURE_SLIGHT },
  { NULL },
};

static Pair houses[] = {
  { "1", "住家被害.全壊" },     { "2", "住家被害.半壊" },     { "3", "住家被害.一部破損" },
  { "4", "住家被害.床上浸水" }, { "5", "住家被害.床下浸水" }, { NULL },
};

/* Farmland and lifelines are not counted in places, so one report says nothing of their figures. */
static Pair objects[] = {
  { "03", "非住家被害.公共建物_棟" },
  { "04", "非住家被害.非住家被害_その他_棟" },
  { "07", "その他被害.文教施設" },
  { "08", "その他被害.病院" },
  { "09", "その他被害.道路" },
  { "10", "その他被害.橋りょう" },
  { "11", "その他被害.河川" },
  { "12", "その他被害.港湾" },
  { "13", "その他被害.砂防" },
  { "14", "その他被害.清掃施設" },
  { "15", "その他被害.崖くずれ" },
  { "16", "その他被害.鉄道不通" },
  { "17", "その他被害.被害船舶" },
  { "22", "その他被害.ブロック塀等" },
  { NULL },
};

static Pair classes[] = {
  { "applic:道路被害情報", "その他被害.道路" },
  { "cao:DisasterDamageOnRoad", "その他被害.道路" },
  { "applic:橋梁被害情報", "その他被害.橋りょう" },
  { NULL },
};

static Pair lifelines[] = {
  { "water", "その他被害.水道" },
  { "telephone", "その他被害.電話" },
  { "power", "その他被害.電気" },
  { "gas", "その他被害.ガス" },
  { NULL },
};

/* A total comes after its parts. */
static Pair table_columns[] = {
  { "dead", HONBU_FIGURE_DEAD },
  { "missing", HONBU_FIGURE_MISSING },
  { "seriouslyInjured", HONBU_FIGURE_SERIOUS },
  { "slightlyInjured", HONBU_FIGURE_SLIGHT },
  { "injured", HONBU_FIGURE_INJURED },
  { "destroyed", HONBU_FIGURE_DESTROYED },
  { "halfDestroyed", "住家被害.半壊_棟" },
  { "partlyDamaged", "住家被害.一部破損_棟" },
  { "floodedAbove", "住家被害.床上浸水_棟" },
  { "floodedBelow", "住家被害.床下浸水_棟" },
  { "publicBuildings", "非住家被害.公共建物_棟" },
  { "otherBuildings", "非住家被害.非住家被害_その他_棟" },
  { "fires", "火災発生.建物" },
  { "slopeFailures", "その他被害.崖くずれ" },
  { NULL },
};

static const char *
look_up (Pair *pairs, const char *key)
{
  while ((*pairs)[0] != NULL && g_strcmp0 ((*pairs)[0], key) != 0)
    pairs++;
  return (*pairs)[1];
}

static const char *
find_total (const char *name)
{
  return g_str_has_prefix (name, "被害額その他.") ? "被害総額" : look_up (totals, name);
}

gint64
honbu_figure_parse (const char *text_or_null)
{
  gint64 value = 0;

  return text_or_null != NULL
                 && g_ascii_string_to_signed (text_or_null, 10, -MAX_FIGURE, MAX_FIGURE, &value,
                                              NULL)
             ? value
             : HONBU_FIGURE_UNKNOWN;
}

char *
honbu_figure_to_text (gint64 value)
{
  return value != HONBU_FIGURE_UNKNOWN ? g_strdup_printf ("%" G_GINT64_FORMAT, value) : NULL;
}

gint64
honbu_figure_sum (gint64 a, gint64 b)
{
  if (a == HONBU_FIGURE_UNKNOWN || b == HONBU_FIGURE_UNKNOWN)
    return MAX (a, b);
  return CLAMP (a + b, -MAX_FIGURE, MAX_FIGURE);
}

HonbuFigures *
honbu_figures_new (void)
{
  return g_hash_table_new_full (g_str_hash, g_str_equal, NULL, g_free);
}

gint64
honbu_figures_get (HonbuFigures *self, const char *name)
{
  const gint64 *value = g_hash_table_lookup (self, name);

  return value != NULL ? *value : HONBU_FIGURE_UNKNOWN;
}

void
honbu_figures_put (HonbuFigures *self, const char *name, gint64 value)
{
  if (value == HONBU_FIGURE_UNKNOWN)
    g_hash_table_remove (self, name);
  else
    g_hash_table_insert (self, (gpointer) honbu_text_intern (name),
                         g_memdup2 (&value, sizeof value));
}

void
honbu_figures_add (HonbuFigures *self, const char *name, gint64 value)
{
  honbu_figures_put (self, name, honbu_figure_sum (honbu_figures_get (self, name), value));
}

void
honbu_figures_add_all (HonbuFigures *self, HonbuFigures *more, int sign)
{
  GHashTableIter iter;
  gpointer name = NULL;

  for (g_hash_table_iter_init (&iter, more); g_hash_table_iter_next (&iter, &name, NULL);)
    honbu_figures_add (self, name, sign * honbu_figures_get (more, name));
}

gboolean
honbu_figures_equal (HonbuFigures *self, HonbuFigures *other)
{
  GHashTableIter iter;
  gpointer name = NULL;

  for (g_hash_table_iter_init (&iter, self); g_hash_table_iter_next (&iter, &name, NULL);)
    if (honbu_figures_get (self, name) != honbu_figures_get (other, name))
      return FALSE;
  return g_hash_table_size (self) == g_hash_table_size (other);
}

static void
count (HonbuFigures *self, const char *name_or_null, gint64 value)
{
  for (const char *name = name_or_null; name != NULL; name = find_total (name))
    honbu_figures_add (self, name, value);
}

void
honbu_figures_set (HonbuFigures *self, const char *name, gint64 value)
{
  gint64 old = honbu_figures_get (self, name);

  count (self, find_total (name),
         honbu_figure_sum (value, old != HONBU_FIGURE_UNKNOWN ? -old : old));
  honbu_figures_put (self, name, value);
}

gboolean
honbu_figures_cover (HonbuFigures *self, const char *name)
{
  while (name != NULL && !g_hash_table_contains (self, name))
    name = find_total (name);
  return name != NULL;
}

const char *
honbu_figure_for_item (const char *key)
{
  const HonbuField *field = honbu_class_find_field (honbu_dictionary_resolve (HONBU_DETAIL_CLASS),
                                                    key);

  if (field == NULL)
    return look_up (outline_items, key);
  return field->type == HONBU_FIELD_INTEGER && !field->key
                 && !g_str_equal (key, "災害救助法適用市町村数")
             ? field->name
             : NULL;
}

HonbuFigures *
honbu_figures_read (const HonbuRecord *report)
{
  HonbuFigures *self = honbu_figures_new ();

  /* A total comes after its parts, so one that is stated replaces their sum. */
  for (guint i = 0; i < report->klass->fields->len; i++)
    {
      const HonbuField *field = g_ptr_array_index (report->klass->fields, i);
      const char *name = honbu_figure_for_item (field->name);
      gint64 value = honbu_figure_parse (honbu_record_get (report, field->name));

      if (name != NULL && value != HONBU_FIGURE_UNKNOWN)
        honbu_figures_set (self, name, value);
    }
  honbu_figures_add (
      self, HONBU_FIGURE_INJURED,
      honbu_figure_parse (honbu_record_get (report, HONBU_EXTRA_PREFIX HONBU_UNGRADED_KEY)));
  return self;
}

static void
count_house (HonbuFigures *self, const HonbuRecord *record, const HonbuValue *value)
{
  const char *grade = look_up (houses, value->text);
  g_autofree char *group = g_strndup (value->name, strcspn (value->name, "."));
  g_autofree char *path = g_strconcat (group, ".世帯数", NULL);
  g_autofree char *buildings = grade != NULL ? g_strconcat (grade, "_棟", NULL) : NULL;
  g_autofree char *households = grade != NULL ? g_strconcat (grade, "_世帯", NULL) : NULL;

  count (self, buildings, 1);
  count (self, households, honbu_figure_parse (honbu_record_get (record, path)));
}

static void
count_details (HonbuFigures *self, const HonbuRecord *record)
{
  for (guint i = 0; i < record->values->len; i++)
    {
      const HonbuValue *value = &g_array_index (record->values, HonbuValue, i);
      g_autofree char *field = honbu_path_get_field_name (value->name);

      if (g_str_equal (field, "人的被害.被害区分"))
        count (self, look_up (casualties, value->text), 1);
      else if (g_str_equal (field, "住家被害.被害区分"))
        count_house (self, record, value);
      else if (g_str_equal (field, "非住家被害.被害対象")
               || g_str_equal (field, "その他被害.被害対象"))
        count (self, look_up (objects, value->text), 1);
    }
}

static gboolean
is_a (const HonbuRecord *record, const char *class_name)
{
  return honbu_class_is_a (record->klass, honbu_dictionary_resolve (class_name));
}

void
honbu_figures_count (HonbuFigures *self, const HonbuRecord *record)
{
  const char *style = honbu_record_get_style (record)->name;

  for (Pair *pair = classes; (*pair)[0] != NULL; pair++)
    if (is_a (record, (*pair)[0]))
      count (self, (*pair)[1], 1);

  if (is_a (record, "applic:被害状況_詳細情報"))
    count_details (self, record);
  if (is_a (record, "mlit:ConstructionSiteDamages"))
    {
      count (self, HONBU_FIGURE_INJURED, honbu_figure_parse (honbu_record_get (record, "injured")));
      count (self, HONBU_FIGURE_MISSING, honbu_figure_parse (honbu_record_get (record, "missing")));
    }
  if (is_a (record, "honbu:Outage"))
    count (self, look_up (lifelines, honbu_record_get (record, "kind")),
           g_str_equal (style, "restored")
               ? 0
               : honbu_figure_parse (honbu_record_get (record, "households")));
  if (is_a (record, "cao:CurrentRailStatus") && g_str_equal (style, "suspended"))
    count (self, "その他被害.鉄道不通", 1);
}

gboolean
honbu_record_is_table_row (const HonbuRecord *record)
{
  return g_str_equal (record->klass->name, "honbu:AreaDamage")
         || g_str_equal (record->klass->name, "honbu:AreaOutage");
}

HonbuFigures *
honbu_figures_read_table_row (const HonbuRecord *row)
{
  HonbuFigures *self = honbu_figures_new ();

  for (Pair *pair = table_columns; (*pair)[0] != NULL; pair++)
    {
      gint64 value = honbu_figure_parse (honbu_record_get (row, (*pair)[0]));

      if (value > honbu_figures_get (self, (*pair)[1]))
        honbu_figures_set (self, (*pair)[1], value);
    }
  honbu_figures_count (self, row);
  return self;
}
