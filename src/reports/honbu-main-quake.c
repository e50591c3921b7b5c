/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "reports/honbu-main-quake.h"

#include "bulletins/honbu-intensity.h"
#include "bulletins/honbu-overview.h"

#define REACH_M 500000

/* Where and when things have happened. */
typedef struct
{
  HonbuBounds bounds;
  HonbuTime first_damage;
  HonbuTime last_quake;
} Setting;

static Setting
read_setting (const GPtrArray *facts)
{
  Setting self = { HONBU_BOUNDS_EMPTY, HONBU_TIME_LAST, 0 };

  for (guint i = 0; i < facts->len; i++)
    {
      const HonbuRecord *record = ((const HonbuFact *) facts->pdata[i])->record;
      const char *theme = record->klass->theme->name;

      if (g_str_equal (theme, "quake"))
        self.last_quake = MAX (self.last_quake, honbu_record_get_time (record));
      else if (record->geometry != NULL)
        honbu_bounds_extend (&self.bounds, &record->geometry->bounds);
      if (g_str_equal (theme, "damage"))
        self.first_damage = MIN (self.first_damage, honbu_record_get_time (record));
    }
  return self;
}

static gboolean
bears_on (const HonbuRecord *quake, const Setting *setting)
{
  if (quake->disaster != NULL)
    return TRUE;
  if (honbu_record_get_time (quake)
      < MIN (setting->first_damage, setting->last_quake) - HONBU_OVERVIEW_SPAN)
    return FALSE;
  if (quake->geometry == NULL || setting->bounds.west > setting->bounds.east)
    return TRUE;

  HonbuBounds reach = honbu_bounds_around (honbu_geometry_get_anchor (quake->geometry), REACH_M);

  return honbu_bounds_intersect (&reach, &setting->bounds);
}

static HonbuIntensity
get_intensity (const HonbuFact *quake)
{
  const char *code = honbu_record_get (quake->record, "rank");

  /* The scale had no lower and upper grades before 1996. */
  return honbu_intensity_parse (g_strcmp0 (code, "5") == 0   ? "5-"
                                : g_strcmp0 (code, "6") == 0 ? "6-"
                                                             : code);
}

static gboolean
outranks (const HonbuFact *quake, const HonbuFact *other)
{
  if (get_intensity (quake) != get_intensity (other))
    return get_intensity (quake) > get_intensity (other);
  return honbu_record_get_time (quake->record) < honbu_record_get_time (other->record);
}

const HonbuFact *
honbu_facts_find_main_quake (const GPtrArray *facts)
{
  g_autoptr (GPtrArray) quakes = honbu_facts_select_class (facts, HONBU_EARTHQUAKE_CLASS);
  const Setting setting = read_setting (facts);
  const HonbuFact *strongest = NULL;

  for (guint i = 0; i < quakes->len; i++)
    {
      const HonbuFact *quake = g_ptr_array_index (quakes, i);

      if (get_intensity (quake) >= HONBU_INTENSITY_5_LOWER && bears_on (quake->record, &setting)
          && (strongest == NULL || outranks (quake, strongest)))
        strongest = quake;
    }
  return strongest;
}
