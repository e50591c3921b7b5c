/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "reports/honbu-hazard-words.h"

#include "bulletins/honbu-bulletin.h"
#include "reports/honbu-fact-words.h"
#include "store/honbu-areas.h"

#define MAX_INTENSITIES 2
#define MAX_WARNINGS 4
#define MAX_PLACES 4

static void
append_quake (GString *text, const HonbuRecord *quake)
{
  const char *centre = honbu_record_get (quake, "center");
  const char *magnitude = honbu_record_get (quake, "scale");
  const HonbuCode *intensity = honbu_field_find_code (honbu_class_find_field (quake->klass, "rank"),
                                                      honbu_record_get (quake, "rank"));
  g_autofree char *time = honbu_time_to_japanese (honbu_record_get_time (quake));

  g_string_append_printf (text, "%s頃、地震が発生（震源 %s、マグニチュード %s、最大震度 %s）。\n",
                          time, centre != NULL ? centre : "不明",
                          magnitude != NULL ? magnitude : "不明",
                          intensity != NULL ? intensity->japanese : "不明");
}

/* NULL for a coast or a river. */
static const HonbuPrefecture *
get_prefecture (const HonbuReading *reading)
{
  if (reading->prefecture > 0)
    return honbu_prefecture_get (reading->prefecture - 1);
  if (reading->code == NULL
      || (g_strcmp0 (reading->scheme, HONBU_SCHEME_CITY) != 0
          && g_strcmp0 (reading->scheme, HONBU_SCHEME_FORECAST) != 0))
    return NULL;

  g_autofree char *code = g_strndup (reading->code, 2);

  return honbu_prefecture_find (code);
}

static void
gather (GPtrArray *readings, const HonbuBulletin *bulletin, const HonbuPrefecture *prefecture)
{
  for (guint i = 0; i < bulletin->readings->len; i++)
    {
      HonbuReading *reading = g_ptr_array_index (bulletin->readings, i);
      const HonbuPrefecture *own = get_prefecture (reading);

      if (reading->style != NULL && reading->style->alert && reading->name != NULL
          && reading->aspect != HONBU_ASPECT_EARLY
          && g_strcmp0 (reading->scheme, HONBU_SCHEME_INTENSITY) != 0
          && !honbu_bulletin_refines (bulletin, reading)
          && (prefecture == NULL || own == NULL || own == prefecture))
        g_ptr_array_add (readings, reading);
    }
}

static int
compare_readings (gconstpointer a, gconstpointer b)
{
  const HonbuReading *first = *(const HonbuReading *const *) a;
  const HonbuReading *second = *(const HonbuReading *const *) b;

  return first->style->rank != second->style->rank
             ? (int) second->style->rank - (int) first->style->rank
             : strcmp (first->what, second->what);
}

/* 大津波警報（石川県能登）. Returns the index of the first reading that says something else. */
static guint
append_group (GString *text, const GPtrArray *readings, guint start)
{
  const char *what = ((const HonbuReading *) readings->pdata[start])->what;
  g_autoptr (GHashTable) named = g_hash_table_new (g_str_hash, g_str_equal);
  guint end = start;

  g_string_append_printf (text, "%s（", what);
  for (; end < readings->len
         && g_str_equal (((const HonbuReading *) readings->pdata[end])->what, what);
       end++)
    {
      const char *name = ((const HonbuReading *) readings->pdata[end])->name;

      if (g_hash_table_add (named, (gpointer) name) && g_hash_table_size (named) <= MAX_PLACES)
        g_string_append_printf (text, "%s%s", end > start ? "、" : "", name);
    }
  if (g_hash_table_size (named) > MAX_PLACES)
    g_string_append_printf (text, " ほか%u", g_hash_table_size (named) - MAX_PLACES);
  g_string_append (text, "）");
  return end;
}

/* Returns whether all were told. */
static gboolean
append_groups (GString *text, GPtrArray *readings, guint max_groups)
{
  guint next = 0;

  g_ptr_array_sort (readings, compare_readings);
  for (guint i = 0; i < max_groups && next < readings->len; i++)
    next = append_group (g_string_append (text, i > 0 ? "、" : ""), readings, next);
  return next == readings->len;
}

char *
honbu_survey_describe_hazards (const HonbuSurvey *self, const HonbuPrefecture *prefecture_or_null)
{
  const HonbuPrefecture *prefecture = prefecture_or_null != NULL
                                          ? prefecture_or_null
                                          : honbu_survey_find_prefecture (self);
  g_autoptr (GPtrArray) intensities = g_ptr_array_new ();
  g_autoptr (GPtrArray) warnings = g_ptr_array_new ();
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < self->bulletins->len; i++)
    gather (honbu_bulletin_is_earthquake (self->bulletins->pdata[i]) ? intensities : warnings,
            self->bulletins->pdata[i], prefecture);
  if (self->quake != NULL)
    append_quake (text, self->quake->record);
  if (intensities->len > 0)
    {
      append_groups (g_string_append (text, "主な震度："), intensities, MAX_INTENSITIES);
      g_string_append_c (text, '\n');
    }
  if (warnings->len > 0)
    g_string_append (text,
                     append_groups (g_string_append (text, "発表中："), warnings, MAX_WARNINGS)
                         ? "\n"
                         : " など\n");
  return g_string_free (text, FALSE);
}
