/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-plan.h"

#include <glib/gi18n.h>

#include "formats/honbu-as-of.h"
#include "formats/honbu-geojson.h"
#include "formats/honbu-ordinate.h"
#include "model/honbu-error.h"
#include "model/honbu-text.h"
#include "place/honbu-degrees.h"
#include "place/honbu-pattern.h"

typedef gboolean (*Test) (const char *text, gconstpointer data);

static HonbuPattern fine_angle = { "\\.\\d{3}|[°度]" };
static HonbuPattern municipality = {
  "(?m)(?:^|[ 　_【（(])(?:\\p{Han}{2,3}[都道府県])?([\\p{Han}\\p{Hiragana}ヶケノ]{1,5}?[市町村])(?![町村])(?<!市町|町村|区市|区町|各市|各町)"
};
static HonbuPattern wkt = { "(?i)^(multi)?(point|linestring|polygon) ?z? ?\\(" };

static gboolean
is_free (const HonbuPlan *self, guint column)
{
  return self->targets[column].field == NULL && self->targets[column].kind == HONBU_HOLDS_OTHER;
}

static gboolean
applies (const HonbuPlan *self, const HonbuColumnRule *rule)
{
  return rule->when == NULL
         || honbu_profile_matches_any (rule->when, (const char *const *) self->context);
}

/* The one free column in which most of the sample passes @test, or -1. */
static int
find_by_values (const HonbuPlan *self, Test test, gconstpointer data)
{
  int found = -1;

  for (guint i = 0; i < self->n_columns; i++)
    {
      guint passed = 0;

      for (guint r = 0; is_free (self, i) && r < self->sample->len; r++)
        {
          const char *text = ((const GPtrArray *) self->sample->pdata[r])->pdata[i];

          passed += text != NULL && test (text, data) ? 1 : 0;
        }
      if (passed * 2 <= self->sample->len)
        continue;
      if (found >= 0)
        return -1;
      found = (int) i;
    }
  return found;
}

static gboolean
looks_right (const char *text, gconstpointer pattern)
{
  return honbu_profile_matches ((HonbuPattern *) pattern, text);
}

static gboolean
is_angle (const char *text, gconstpointer kind)
{
  HonbuPosition position = { 137, 36 };
  double *ordinate = GPOINTER_TO_UINT (kind) == HONBU_HOLDS_LONGITUDE ? &position.lon
                                                                      : &position.lat;

  return honbu_profile_matches (&fine_angle, text)
         && honbu_ordinate_parse (text, HONBU_NOTATION_DEGREES, ordinate)
         && honbu_position_is_near_japan (position);
}

static gboolean
is_position (const char *text, gconstpointer unused)
{
  g_autoptr (HonbuPlace) place = honbu_profile_matches (&fine_angle, text)
                                     ? honbu_degrees_locate (text)
                                     : NULL;

  return place != NULL;
}

static gboolean
is_part_of_angle (const HonbuPlan *self, guint column, HonbuColumnKind kind)
{
  HonbuColumnKind before = column > 0 ? self->targets[column - 1].kind : HONBU_HOLDS_OTHER;

  return kind == HONBU_HOLDS_SECONDS
             ? before == HONBU_HOLDS_MINUTES
             : before == HONBU_HOLDS_LONGITUDE || before == HONBU_HOLDS_LATITUDE;
}

static void
find_kinds_by_name (HonbuPlan *self)
{
  for (guint i = 0; i < self->n_columns; i++)
    {
      HonbuColumnKind kind = honbu_profile_get_column_kind (self->columns[i]);

      if (kind == HONBU_HOLDS_MINUTES || kind == HONBU_HOLDS_SECONDS
              ? is_part_of_angle (self, i, kind)
              : kind == HONBU_HOLDS_IGNORED || honbu_plan_find (self, kind) < 0)
        self->targets[i].kind = kind;
    }
}

static void
find_position_by_values (HonbuPlan *self)
{
  int east = honbu_plan_find (self, HONBU_HOLDS_LONGITUDE);
  int north = honbu_plan_find (self, HONBU_HOLDS_LATITUDE);
  int shape = find_by_values (self, looks_right, &wkt);
  int both = find_by_values (self, is_position, NULL);

  if (east < 0)
    east = find_by_values (self, is_angle, GUINT_TO_POINTER (HONBU_HOLDS_LONGITUDE));
  if (north < 0)
    north = find_by_values (self, is_angle, GUINT_TO_POINTER (HONBU_HOLDS_LATITUDE));

  if (shape >= 0)
    self->targets[shape].kind = HONBU_HOLDS_WKT;
  else if (east >= 0 && north >= 0)
    {
      self->targets[east].kind = HONBU_HOLDS_LONGITUDE;
      self->targets[north].kind = HONBU_HOLDS_LATITUDE;
    }
  else if (both >= 0)
    self->targets[both].kind = HONBU_HOLDS_POSITION;
}

static void
offer (HonbuPlan *self, guint column, const char *field)
{
  if (self->targets[column].field == NULL && !honbu_plan_has_field (self, field))
    self->targets[column].field = honbu_text_intern (field);
}

/* As Honbu's own tables are headed, in the user's language. */
static void
find_fields_by_label (HonbuPlan *self)
{
  for (guint f = 0; f < self->klass->fields->len; f++)
    {
      const HonbuField *field = self->klass->fields->pdata[f];

      for (guint i = 0; i < self->n_columns; i++)
        if (field->type != HONBU_FIELD_GROUP && is_free (self, i)
            && g_str_equal (self->columns[i], field->label))
          offer (self, i, field->name);
    }
}

/* The first that @rule fits; or, of a column for each day, the latest. -1 if there is none. */
static int
find_by_name (const HonbuPlan *self, const HonbuColumnRule *rule)
{
  HonbuTime latest = HONBU_TIME_NONE;
  int found = -1;

  for (guint i = 0; i < self->n_columns; i++)
    {
      if (self->targets[i].field != NULL
          || !honbu_profile_matches (rule->pattern, self->columns[i]))
        continue;

      g_autofree char *date = honbu_as_of_find_date (self->columns[i]);
      HonbuTime time = honbu_as_of_parse (date, NULL);

      if (found < 0 || (latest != HONBU_TIME_NONE && time > latest))
        {
          found = (int) i;
          latest = time;
        }
    }
  return found;
}

static void
find_fields (HonbuPlan *self)
{
  const GArray *rules = honbu_profile_get (self->klass)->columns;

  for (guint i = 0; i < self->n_columns; i++)
    if (honbu_class_find_field (self->klass, self->columns[i]) != NULL)
      offer (self, i, self->columns[i]);

  for (guint r = 0; r < rules->len; r++)
    {
      const HonbuColumnRule *rule = &g_array_index (rules, HonbuColumnRule, r);
      int column = applies (self, rule) ? find_by_name (self, rule) : -1;

      if (column >= 0)
        offer (self, (guint) column, rule->field);
    }

  find_fields_by_label (self);
  for (guint r = 0; r < rules->len; r++)
    {
      const HonbuColumnRule *rule = &g_array_index (rules, HonbuColumnRule, r);
      int column = rule->looks != NULL && !honbu_plan_has_field (self, rule->field)
                           && applies (self, rule)
                       ? find_by_values (self, looks_right, rule->looks)
                       : -1;

      if (column >= 0)
        offer (self, (guint) column, rule->field);
    }
}

static void
point_into_context (HonbuPlan *self)
{
  guint n_names = g_strv_length (self->context) - self->n_columns - 1;

  self->part = n_names > 1 ? self->context[n_names - 1] : NULL;
  self->title = self->context[n_names];
  self->columns = (const char *const *) self->context + n_names + 1;
}

HonbuPlan *
honbu_plan_new (const char *const *names, const char *title, const char *const *columns)
{
  g_autoptr (GStrvBuilder) context = g_strv_builder_new ();
  HonbuPlan *self = g_new0 (HonbuPlan, 1);

  g_strv_builder_addv (context, (const char **) names);
  g_strv_builder_add (context, title != NULL ? title : "");
  g_strv_builder_addv (context, (const char **) columns);

  self->name = g_strjoinv (" / ", (GStrv) names);
  self->context = g_strv_builder_end (context);
  self->n_columns = g_strv_length ((GStrv) columns);
  point_into_context (self);
  self->sample = g_ptr_array_new_with_free_func ((GDestroyNotify) g_ptr_array_unref);
  self->targets = g_new0 (HonbuTarget, self->n_columns + 1);
  self->own_export = g_strv_contains (columns, "class")
                     && g_strv_contains (columns, HONBU_GEOJSON_TRAINING);
  return self;
}

static gpointer
copy_cb (gconstpointer original, gpointer unused)
{
  const HonbuPlan *self = original;
  HonbuPlan *copy = g_memdup2 (self, sizeof *self);

  copy->name = g_strdup (self->name);
  copy->context = g_strdupv (self->context);
  point_into_context (copy);
  copy->stated_crs = g_strdup (self->stated_crs);
  copy->sample = g_ptr_array_ref (self->sample);
  copy->targets = g_memdup2 (self->targets, (self->n_columns + 1) * sizeof *self->targets);
  copy->crs = g_strdup (self->crs);
  return copy;
}

void
honbu_plan_free (HonbuPlan *self)
{
  g_free (self->name);
  g_strfreev (self->context);
  g_free (self->stated_crs);
  g_ptr_array_unref (self->sample);
  g_free (self->targets);
  g_free (self->crs);
  g_free (self);
}

GPtrArray *
honbu_plan_array_new (void)
{
  return g_ptr_array_new_with_free_func ((GDestroyNotify) honbu_plan_free);
}

GPtrArray *
honbu_plan_array_copy (const GPtrArray *plans)
{
  return g_ptr_array_copy ((GPtrArray *) plans, copy_cb, NULL);
}

const HonbuClass *
honbu_plan_guess_class (const HonbuPlan *self)
{
  guint n_names = g_strv_length (self->context) - self->n_columns;
  g_autofree const char **names = g_new0 (const char *, n_names + 1);

  for (guint i = 0; i < n_names; i++)
    names[i] = self->context[i];
  return honbu_profile_guess_class (names, self->columns);
}

void
honbu_plan_set_class (HonbuPlan *self, const HonbuClass *klass_or_null)
{
  self->klass = self->own_export ? NULL : klass_or_null;
  for (guint i = 0; i < self->n_columns; i++)
    self->targets[i] = (HonbuTarget){ 0 };

  find_kinds_by_name (self);
  if (self->klass != NULL)
    find_fields (self);
  if (!self->own_export && !honbu_plan_has_positions (self))
    find_position_by_values (self);
}

void
honbu_plan_set_target (HonbuPlan *self, guint column, HonbuTarget target)
{
  gboolean only_one = target.kind != HONBU_HOLDS_IGNORED && target.kind != HONBU_HOLDS_MINUTES
                      && target.kind != HONBU_HOLDS_SECONDS;

  for (guint i = 0; i < self->n_columns; i++)
    {
      if (self->targets[i].field == target.field)
        self->targets[i].field = NULL;
      if (self->targets[i].kind == target.kind && only_one)
        self->targets[i].kind = HONBU_HOLDS_OTHER;
    }
  self->targets[column] = target;
}

gboolean
honbu_plan_follow (HonbuPlan *self, const HonbuPlan *other, GError **error)
{
  if (!g_strv_equal (self->columns, other->columns))
    return honbu_fail (error, HONBU_ERROR_STALE,
                       _("The file has changed since it was shown. Import it again"));

  self->klass = other->klass;
  self->hazard = other->hazard;
  self->skipped = other->skipped;
  honbu_text_replace (&self->crs, other->crs);
  for (guint i = 0; i < self->n_columns; i++)
    self->targets[i] = other->targets[i];
  return TRUE;
}

int
honbu_plan_find (const HonbuPlan *self, HonbuColumnKind kind)
{
  for (guint i = 0; i < self->n_columns; i++)
    if (self->targets[i].kind == kind)
      return (int) i;
  return -1;
}

GHashTable *
honbu_plan_list_implied (const HonbuPlan *self)
{
  GHashTable *values = honbu_profile_list_implied (
      honbu_profile_get (self->klass), (const char *const *) self->context,
      g_strv_length (self->context) - self->n_columns, self->columns);

  if (self->hazard == NULL || !honbu_plan_holds_zones (self))
    return values;

  if (self->hazard == honbu_theme_get_style (self->klass->theme, NULL))
    g_hash_table_remove (values, "kind");
  else
    g_hash_table_insert (values, (char *) "kind", (char *) self->hazard->name);
  return values;
}

gboolean
honbu_plan_holds_zones (const HonbuPlan *self)
{
  return self->klass != NULL && self->klass->theme->zones
         && honbu_class_find_field (self->klass, "kind") != NULL;
}

gboolean
honbu_plan_has_field (const HonbuPlan *self, const char *field)
{
  for (guint i = 0; i < self->n_columns; i++)
    if (g_strcmp0 (self->targets[i].field, field) == 0)
      return TRUE;
  return FALSE;
}

char *
honbu_plan_find_municipality (const HonbuPlan *self)
{
  for (guint i = g_strv_length (self->context) - self->n_columns; i-- > 0;)
    {
      g_autoptr (GMatchInfo) match = honbu_pattern_match (&municipality, self->context[i]);

      if (match != NULL)
        return g_match_info_fetch (match, 1);
    }
  return NULL;
}

gboolean
honbu_plan_has_positions (const HonbuPlan *self)
{
  return self->has_shapes || honbu_plan_find (self, HONBU_HOLDS_WKT) >= 0
         || honbu_plan_find (self, HONBU_HOLDS_POSITION) >= 0
         || (honbu_plan_find (self, HONBU_HOLDS_LONGITUDE) >= 0
             && honbu_plan_find (self, HONBU_HOLDS_LATITUDE) >= 0);
}

const HonbuColumnRule *
honbu_plan_get_rule (const HonbuPlan *self, guint column)
{
  const char *field = self->targets[column].field;
  const GArray *rules = field != NULL ? honbu_profile_get (self->klass)->columns : NULL;

  for (guint r = 0; rules != NULL && r < rules->len; r++)
    {
      const HonbuColumnRule *rule = &g_array_index (rules, HonbuColumnRule, r);

      if (rule->field == field && honbu_profile_matches (rule->pattern, self->columns[column])
          && applies (self, rule))
        return rule;
    }
  return NULL;
}

gboolean
honbu_plan_is_export_in_words (const char *const *columns)
{
  return (g_strv_contains (columns, "凡例の区分") && g_strv_contains (columns, "報数"))
         || (g_strv_contains (columns, "In the legend")
             && g_strv_contains (columns, "Report number"));
}
