/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "sync/honbu-spelling.h"

#include "formats/honbu-column.h"
#include "model/honbu-text.h"
#include "sync/honbu-remote-feature.h"

#define MAX_SPELLINGS 100

static gboolean
reads_as (const HonbuColumn *column, const HonbuField *field, const char *text, const char *value)
{
  g_autofree char *read = NULL;

  return honbu_column_parse (column, field, text, &read, NULL) && g_strcmp0 (read, value) == 0;
}

/* The different texts in a column, in the order in which they come. */
static GPtrArray *
list_spellings (const GPtrArray *features, const char *column)
{
  GPtrArray *spellings = g_ptr_array_new ();

  for (guint i = 0; i < features->len && spellings->len < MAX_SPELLINGS; i++)
    {
      char *text = g_hash_table_lookup (((const HonbuRemoteFeature *) features->pdata[i])->cells,
                                        column);

      if (text != NULL && !g_ptr_array_find_with_equal_func (spellings, text, g_str_equal, NULL))
        g_ptr_array_add (spellings, text);
    }
  return spellings;
}

/* A time with no zone is read as JST, and so is written in it. */
static char *
spell_time (HonbuTime time, HonbuFieldType type, const char *example)
{
  if (type == HONBU_FIELD_DATE)
    return honbu_time_format (time, "%F");
  if (example == NULL || g_regex_match_simple (":\\d\\d.*[+-]\\d\\d(:?\\d\\d)?$", example, 0, 0))
    return honbu_time_to_jst (time);
  if (g_str_has_suffix (example, "Z"))
    return honbu_time_to_utc (time);
  if (type == HONBU_FIELD_TIME || strchr (example, 'T') != NULL)
    return honbu_time_format (time, "%FT%T");
  return honbu_time_format (time, strchr (example, '-') != NULL ? "%F %T" : "%Y/%m/%d %T");
}

static char *
spell_choice (const HonbuColumn *column,
              const HonbuField *field,
              HonbuFieldType type,
              const GPtrArray *spellings,
              const char *value)
{
  static const char *const pairs[][2] = {
    { "1", "0" }, { "○", "×" }, { "有", "無" }, { "あり", "なし" }, { "可", "不可" }
  };
  const char *example = spellings->len > 0 ? spellings->pdata[0] : NULL;
  const HonbuCode *code = field->type == HONBU_FIELD_CODE ? honbu_field_find_code (field, value)
                                                          : NULL;
  gboolean numeric = type == HONBU_FIELD_INTEGER || type == HONBU_FIELD_NUMBER
                     || type == HONBU_FIELD_BOOLEAN;

  for (guint i = 0; i < spellings->len; i++)
    if (reads_as (column, field, spellings->pdata[i], value))
      return g_strdup (spellings->pdata[i]);

  for (gsize i = 0; i < G_N_ELEMENTS (pairs); i++)
    for (gsize side = 0; side < 2; side++)
      if (((i == 0 && numeric) || g_strcmp0 (example, pairs[i][1 - side]) == 0)
          && reads_as (column, field, pairs[i][side], value))
        return g_strdup (pairs[i][side]);

  return g_strdup (code != NULL && !numeric
                           && !g_str_is_ascii (example != NULL ? example : column->name)
                           && reads_as (column, field, code->japanese, value)
                       ? code->japanese
                       : value);
}

char *
honbu_spelling_choose (const HonbuPlan *plan,
                       guint column,
                       const char *key,
                       HonbuFieldType type,
                       const GPtrArray *features,
                       const char *value,
                       gboolean as_stored)
{
  const HonbuField *field = honbu_class_find_field (plan->klass, plan->targets[column].field);
  HonbuColumn reader = honbu_column_for_plan (plan, column);
  gboolean is_choice = field->type == HONBU_FIELD_CODE
                       || (field->type == HONBU_FIELD_BOOLEAN && type != HONBU_FIELD_BOOLEAN);
  HonbuTime time = field->type == HONBU_FIELD_TIME || type == HONBU_FIELD_TIME
                           || type == HONBU_FIELD_DATE
                       ? honbu_time_parse (value, HONBU_TIME_NONE)
                       : HONBU_TIME_NONE;

  if (as_stored || (!is_choice && time == HONBU_TIME_NONE))
    return g_strdup (value);

  g_autoptr (GPtrArray) spellings = list_spellings (features, key);

  return is_choice ? spell_choice (&reader, field, type, spellings, value)
                   : spell_time (time, type, spellings->len > 0 ? spellings->pdata[0] : NULL);
}
